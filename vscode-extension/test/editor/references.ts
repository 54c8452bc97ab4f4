import assert from "node:assert/strict";
import { once } from "node:events";
import { createServer } from "node:http";
import type { AddressInfo } from "node:net";
import { after, before, test } from "node:test";

import type { Editor } from "./editor";
import { lines } from "./records";

const NO_RECORDS = "<searchRetrieveResponse><numberOfRecords>0</numberOfRecords></searchRetrieveResponse>";

export function referencesAndTheCatalogue(editor: Editor): void {
  const askedPaths = new Set<string | undefined>();
  const catalogue = createServer((request, response) => {
    askedPaths.add(request.url?.split("?")[0]);
    response.end(NO_RECORDS);
  });
  const address = (path: string) => `http://127.0.0.1:${(catalogue.address() as AddressInfo).port}${path}`;

  before(() => once(catalogue.listen(0, "127.0.0.1"), "listening"));
  after(() => catalogue.close());

  test("a reference gives targets to completion and to the hint after a link", async () => {
    editor.write("../abzug.pica3", lines("0100 300000073", "0500 Abxz", "4000 Wattenmeer-Kurier"));
    editor.configure({ reference: ["../abzug.pica3"] });
    await editor.create("ziele.pica3", lines("0500 Abxz", "4000 Priel", "4242 Supplement!300000073!"));
    await editor.line("Wattenmeer-Kurier").waitFor();
    await editor.page.keyboard.press("Control+End");
    await editor.complete("4244 f#Fortsetzung von!Watten", "Wattenmeer-Kurier");
    await editor.line("4244 f#Fortsetzung von!300000073!").waitFor();
    await editor.palette(">File: Revert File");
  });

  test("the workspace's settings cannot switch the catalogue on", async () => {
    // Even if this guard broke, no other host would be asked.
    editor.configure({});
    editor.configure({ sruUrl: address("/user"), extendSelect: ["LNK009"] }, "user");
    await editor.problem("LNK009").waitFor();
    editor.configure({ online: true, sruUrl: address("/workspace"), lang: "de" });
    await editor.problem("Datensatz").waitFor();
    // The catalogue would be asked after 0.4 s.
    await editor.page.waitForTimeout(2000);
    assert.deepEqual([...askedPaths], []);
  });

  test("the user's settings can, and only they name its address", async () => {
    editor.configure({ online: true, sruUrl: address("/user") }, "user");
    await editor.problem("LNK011").waitFor();
    assert.deepEqual([...askedPaths], ["/user"]);
    editor.configure({ sruUrl: address("/user") }, "user");
    await editor.problem("LNK011").waitFor({ state: "detached" });
  });
}
