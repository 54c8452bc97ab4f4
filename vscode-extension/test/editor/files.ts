import assert from "node:assert/strict";
import { test } from "node:test";

import { type Editor, eventually } from "./editor";

const OLD = "0500 Abxz\r\n4000 Küstenblätter für Fährleute\r\n4249 ergänzung$tÖl\r\n";

export function filesAsPeopleHaveThem(editor: Editor): void {
  test("saving fixes a Windows-1252 file, and keeps its encoding and line ends", async () => {
    await editor.create("alt.dnl", Buffer.from(OLD, "latin1"));
    await editor.problem("Ergänzung").waitFor();
    await editor.page.keyboard.press("Control+S");
    await eventually(() => assert.equal(editor.read("alt.dnl", "latin1"), OLD.replace("ergänzung", "Ergänzung")));
  });

  test("settings apply at once, and the commands work after a restart", async () => {
    editor.configure({ lang: "de" });
    await editor.problem("zurückverknüpft").waitFor();
    await editor.palette(">picalint: Restart Server");
    await editor.create("neu.p3", "0500 Abxz\n4000 Ebbe\n4242 Beilage$tFlut\n");
    await editor.problem("Das Format ersetzt").waitFor();
    await editor.palette(">picalint: Make All Safe Fixes");
    await editor.line("4242 Supplement$tFlut").waitFor();
  });
}
