import { test } from "node:test";

import type { Editor } from "./editor";
import { FAULTY, lines } from "./records";

export function typingRecords(editor: Editor): void {
  async function isSound(name: string): Promise<void> {
    await editor.problem(name).waitFor({ state: "detached" });
  }

  test("a new serial of the ZDB", async () => {
    await editor.create("zdb.pica3", "");
    await editor.complete("05", "Record type");
    for (const meaning of ["Print", "Journal", "not locked", "ZDB"]) {
      await editor.accept(meaning);
    }
    await editor.complete("\n0503 Ban", "Band$bnc");
    await editor.complete("\n1500 Fren", "fre");
    await editor.complete("\n3110 Hafenverein$BHerausgebend", "Herausgebendes Organ$4isb");
    await editor.complete("\n4000 Seewind online\n4244", "Earlier or later title");
    await editor.accept("Fortsetzung von");
    await editor.type("300000065!\n");
    const fields = ["0500 Abxz", "0503 Band$bnc", "1500 /1fre", "3110 Hafenverein$BHerausgebendes Organ$4isb"];
    await editor.saves("zdb.pica3", lines(...fields, "4000 Seewind online", "4244 f#Fortsetzung von!300000065!"));
    await isSound("zdb.pica3");
  });

  test("a hover explains the code under the pointer and names the PICA+ tag", async () => {
    await editor.palette(":3:9");
    await editor.palette(">Show or Focus Hover");
    await editor.page.locator(".monaco-hover", { hasText: "French" }).filter({ hasText: "010@" }).waitFor();
    await editor.page.keyboard.press("Escape");
  });

  test("a new book of K10plus", async () => {
    await editor.create("k10plus.pica3", "");
    await editor.type("0500 A");
    await editor.suggested("Ab");
    // The list of the ZDB's types is still shown at Enter, and must not replace what was typed.
    await editor.withServerHeld(async () => {
      await editor.page.keyboard.type("au\n", { delay: 500 });
      await editor.line("0500 Aau").waitFor();
    });
    await editor.typeLines("1500 ger");
    await editor.status("K10plus").waitFor();
    await editor.complete("1700 Bavar", "XA-DE-BY");
    await editor.complete("\n3000 Muster, Erika$BVerfasserIn", "VerfasserIn$4aut");
    await editor.complete("\n4000 Ebbe$", "Other title information");
    await editor.type("Roman\n");
    const fields = ["1700 XA-DE-BY", "3000 Muster, Erika$BVerfasserIn$4aut", "4000 Ebbe$dRoman"];
    await editor.saves("k10plus.pica3", lines("0500 Aau", "1500 ger", ...fields));
    await isSound("k10plus.pica3");
  });

  test("a new person of the GND", async () => {
    await editor.create("gnd.pica3", "");
    await editor.complete("005 T", "Person");
    await editor.accept("Level 1");
    await editor.typeLines("", "008 piz", "011 f", "100 Muster, Erika", "548 1950$4datl");
    await editor.complete("551 Kiel$4birth", "ortg");
    const fields = ["005 Tp1", "008 piz", "011 f", "100 Muster, Erika", "548 1950$4datl", "551 Kiel$4ortg"];
    await editor.type("\n");
    await editor.saves("gnd.pica3", lines(...fields));
    await editor.status("GND").waitFor();
    await isSound("gnd.pica3");
  });

  test("a whole record has findings, link targets and completion at once", async () => {
    await editor.create("leuchtfeuer.pica3", FAULTY);
    await editor.palette(">View: Close Primary Side Bar");
    await editor.problem("REC007").waitFor();
    await editor.problem("REL003").waitFor();
    await editor.line("Fördebote").waitFor();
    await editor.page.mouse.move(900, 400);
    await editor.page.keyboard.press("Control+End");
    await editor.typeUntil("3010 Muster, Erika$BHerausg", "Herausgeber$4edt");
    await editor.screenshot("README");
    await editor.page.keyboard.press("Escape");
    await editor.page.keyboard.press("Control+Space");
    await editor.suggested("Herausgeber$4edt");
    await editor.page.keyboard.press("Enter");
    await editor.line("3010 Muster, Erika$BHerausgeber$4edt").waitFor();
    await editor.palette(">View: Revert and Close Editor");
  });

  test("a command starts a record of another catalogue in a new tab", async () => {
    await editor.palette(">picalint: New Record", "The kind of record");
    await editor.pick("New online serial");
    await editor.line("0500 Obxz").waitFor();
    await editor.status("ZDB").waitFor();
    await editor.palette(">View: Revert and Close Editor");
  });
}
