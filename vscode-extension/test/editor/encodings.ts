import assert from "node:assert/strict";
import { test } from "node:test";

import { type Editor, eventually } from "./editor";
import { lines } from "./records";

const CLOSED = "0100 300000081\r\n0500 Abxz\r\n4000 Küstenblätter für Fährleute\r\n";
const LINKED_BACK = `${CLOSED}4241 Supplement zu!30000009X!\r\n`;

export function keepingCharacters(editor: Editor): void {
  test("a fix in a closed Windows-1252 file keeps its umlauts, shows the file and offers to save it", async () => {
    editor.write("ziel.txt", Buffer.from(CLOSED, "latin1"));
    await editor.create("quelle.pica3", lines("0100 30000009X", "0500 Abxz", "4000 Priel", "4242 Supplement!300000081!"));
    await editor.problem("LNK001").waitFor();
    await editor.palette(":4:20");
    await editor.offerFixes("in ziel.txt");
    await editor.page.keyboard.press("Enter");
    await editor.focused("ziel.txt").waitFor();
    await editor.line("Küstenblätter").waitFor();
    const notice = await editor.notification("has changed ziel.txt");
    await editor.screenshot("a fix in another file");
    await notice.getByRole("button", { name: "Save" }).click();
    await eventually(() => assert.equal(editor.read("ziel.txt", "latin1"), LINKED_BACK));
  });

  test("a pasted ä in two characters is reported and composed", async () => {
    await editor.open("ziel.txt");
    await editor.page.keyboard.press("Control+End");
    await editor.paste("4201 Periodizita\u0308t");
    await editor.problem("saved as `a?`").waitFor();
    await editor.page.keyboard.press("ArrowLeft");
    await editor.offerFixes("with whole letters");
    await editor.page.keyboard.press("Enter");
    await editor.problem("SYN013").waitFor({ state: "detached" });
    await editor.saves("ziel.txt", `${LINKED_BACK}4201 Periodizität`, "latin1");
  });

  test("Łódź is reported, and even after saving a click keeps it, in UTF-8", async () => {
    await editor.page.keyboard.press("Control+End");
    await editor.paste(" in Łódź");
    await editor.problem("?ód?").waitFor();
    await editor.status("Save as UTF-8").waitFor();
    await editor.page.keyboard.press("Control+S");
    const warning = await editor.notification("was saved with ?");
    await editor.screenshot("characters that saving loses");
    await warning.getByRole("button", { name: "Save as UTF-8" }).click();
    await editor.status("Saved in UTF-8").waitFor();
    await eventually(() => assert.equal(editor.read("ziel.txt"), `${LINKED_BACK}4201 Periodizität in Łódź`));
    await editor.status("Save as UTF-8").waitFor({ state: "hidden" });
    await editor.type(".");
    await editor.saves("ziel.txt", `${LINKED_BACK}4201 Periodizität in Łódź.`);
  });

  test("the quick fix saves unsaved text as UTF-8", async () => {
    await editor.create("polen.dnl", Buffer.from(CLOSED.replace("300000081", "300000103"), "latin1"));
    await editor.line("Küstenblätter").waitFor();
    await editor.page.keyboard.press("Control+End");
    await editor.paste("4030 Łódź");
    await editor.problem("SYN013").waitFor();
    await editor.offerFixes("Save the file as UTF-8");
    await editor.page.keyboard.press("Enter");
    await eventually(() => assert.match(editor.read("polen.dnl"), /Fährleute\r\n4030 Łódź$/));
    await editor.problem("SYN013").waitFor({ state: "detached" });
    await editor.line("4030 Łódź").waitFor();
  });
}
