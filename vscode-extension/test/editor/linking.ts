import { test } from "node:test";

import type { Editor } from "./editor";
import { PRINT } from "./records";

export function linkingRecords(editor: Editor): void {
  test("a quick fix mends a finding", async () => {
    await editor.open("seewind.pica3");
    await editor.palette(":8:8");
    await editor.offerFixes("Supplement zu");
    await editor.page.keyboard.press("Enter");
    await editor.line("4241 Supplement zu").waitFor();
  });

  test("completion leads from the label to carrier and link by itself", async () => {
    await editor.page.keyboard.press("Control+End");
    await editor.type("4243 ");
    await editor.accept("Erscheint auch als");
    await editor.accept("Online-Ausgabe");
    await editor.accept("Seewind online");
    await editor.problem("LNK001").waitFor();
    const expected = PRINT.replace("Beilage", "Supplement") + "4243 Erscheint auch als$nOnline-Ausgabe!300000022!";
    await editor.saves("seewind.pica3", expected);
  });

  test("a link leads to the other file", async () => {
    await editor.palette(":9:45");
    await editor.page.keyboard.press("F12");
    await editor.focused("seewind-online.pica3").waitFor();
  });

  test("Ctrl+T lists the labels, for a new field and in a field", async () => {
    const { keyboard } = editor.page;
    await editor.palette(":4:1");
    await keyboard.press("Control+T");
    await editor.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: "4241 Supplement zu" }).waitFor();
    await keyboard.type("4244 Ersatz von");
    await editor.pick("4244 Ersatz von");
    await editor.line("4244 f#Ersatz von!").waitFor();
    await keyboard.press("Control+T");
    await editor.suggested("Fortsetzung von");
    await editor.palette(">File: Revert File");
  });
}
