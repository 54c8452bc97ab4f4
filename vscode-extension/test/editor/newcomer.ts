import { test } from "node:test";

import type { Editor } from "./editor";
import { lines } from "./records";

export function firstSteps(editor: Editor): void {
  async function chooseK10plus(): Promise<void> {
    await editor.status("ZDB · PICA3").click();
    await editor.pick("K10plus");
    await editor.status("K10plus · PICA3").waitFor();
  }

  test("a record from WinIBW that is pasted into a new tab is checked", async () => {
    // In a browser, this stands for Ctrl+N.
    await editor.page.keyboard.press("Control+Alt+N");
    await editor.status("Plain Text").waitFor();
    await editor.paste(lines(" *** Titeldatenkopie *** ", "0500 Abxz", "4000 Leuchtfeuer", "4241 Beilage zu!300000014!"));
    await editor.problem("REL003").waitFor();
    await editor.problem("SYN0").waitFor({ state: "detached" });
  });

  test("a chosen catalogue stays when the tab is saved and the file renamed", async () => {
    await chooseK10plus();
    await editor.page.keyboard.press("Control+S");
    const name = editor.page.locator(".quick-input-box input");
    await editor.page.locator(".quick-input-title", { hasText: "Save As" }).waitFor();
    await editor.page.locator(".quick-input-list .monaco-list-row").first().waitFor();
    await name.fill(`${editor.folder}/gewaehlt.pica3`);
    await name.press("Enter");
    await editor.focused("gewaehlt.pica3").waitFor();
    await editor.status("K10plus · PICA3").waitFor();
    await editor.palette(">File: Reveal Active File in Explorer View");
    await editor.page.locator(".explorer-folders-view .monaco-list-row.focused", { hasText: "gewaehlt" }).waitFor();
    await editor.page.keyboard.press("F2");
    await editor.page.locator(".explorer-folders-view input").fill("umbenannt.pica3");
    await editor.page.keyboard.press("Enter");
    await editor.page.locator(".tab.active", { hasText: "umbenannt.pica3" }).waitFor();
    await editor.status("K10plus · PICA3").waitFor();
  });

  test("in a template, Tab leaves a gap whose code is fully typed", async () => {
    await editor.create("vorlage.pica3", "");
    await editor.palette(">picalint: New Record", "The kind of record");
    await editor.pick("New print serial");
    await editor.line("4060 Bände").waitFor();
    await editor.type("1990");
    await editor.page.keyboard.press("Tab");
    await editor.complete("eng", "English");
    await editor.typeUntil("XA-G", "XA-G");
    // The list for the key before is still shown at Tab.
    await editor.withServerHeld(async () => {
      await editor.page.keyboard.press("B", { delay: 1000 });
      await editor.page.keyboard.press("Tab");
      await editor.type("Tide");
    });
    for (const field of ["1100 1990", "1500 /1eng", "1700 /1XA-GB", "4000 Tide"]) {
      await editor.line(field).waitFor();
    }
    await editor.screenshot("a template");
    await editor.palette(">View: Revert and Close Editor");
  });

  test("the list opens although the server was busy at the first letter", async () => {
    await editor.create("land.pica3", lines("0500 Abxz", "4000 Marée"));
    await editor.status("ZDB · PICA3").waitFor();
    await editor.page.keyboard.press("Control+End");
    await editor.typeUntil("1700 /1", "XA-DE");
    await editor.page.keyboard.press("Escape");
    await editor.withServerHeld(() => editor.page.keyboard.type("Frankr", { delay: 300 }));
    await editor.suggested("XA-FR");
    await editor.page.keyboard.press("Enter");
    await editor.complete("/1USA", "XD-US");
    await editor.saves("land.pica3", `${lines("0500 Abxz", "4000 Marée")}1700 /1XA-FR/1XD-US`);
  });
}
