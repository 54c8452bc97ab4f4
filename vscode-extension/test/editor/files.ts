import assert from "node:assert/strict";
import { test } from "node:test";

import { type Editor, eventually } from "./editor";
import { lines } from "./records";

// In the theme Light Modern.
const MARKER = "rgb(0, 0, 255)";
const DIM = "rgb(128, 128, 128)";

const OLD = "0500 Abxz\r\n4000 Küstenblätter für Fährleute\r\n4249 ergänzung$tÖl\r\n";
const HEADER = "SET: S1 [1] TTL: 1          PPN: 300000057                           SEITE1 .";
const PLAIN = lines("002@ $0Abxz", "010@ $adeutsch", "021A $aLeuchtfeuer");

export function filesAsPeopleHaveThem(editor: Editor): void {
  test("a .txt file of records gets colours and findings, and its expansions are dim", async () => {
    await editor.create("liste.txt", lines("0500 Abxz", "4000 Tide", "4242 Beilage$n1970!300000065!--Abxz--: Priel"));
    await editor.problem("`Supplement` for `Beilage`").waitFor();
    await editor.coloured("$n", MARKER);
    await editor.coloured("Priel", DIM);
  });

  test("prose stays plain text", async () => {
    await editor.create("notiz.txt", lines("Zum Umzug:", "4000 Bände stehen noch im Keller.", "Sie kommen im Mai."));
    await editor.line("Keller").waitFor();
    // The server answers in order, so it has judged the prose once it has judged the next file.
    await editor.create("plain.txt", PLAIN);
    await editor.status("ZDB · PICA+").waitFor();
    await editor.open("notiz.txt");
    await editor.status("Plain Text").waitFor();
  });

  test("PICA Plain gets colours and findings, and a command shows it as PICA3", async () => {
    await editor.open("plain.txt");
    await editor.problem("`deutsch`").waitFor();
    await editor.coloured("$a", MARKER);
    await editor.palette(">picalint: Show Record in the Other Format");
    await editor.line("4000 Leuchtfeuer").waitFor();
    await editor.palette(">View: Close Editors in Other Groups");
  });

  test("a download with ƒ in Windows-1252 is reopened on a click", async () => {
    const download = [HEADER, "", "002@ \x830Abxz", "010@ \x83afranzösisch", "021A \x83aFährmann", ""].join("\r\n");
    await editor.create("download.txt", Buffer.from(download, "latin1"));
    const offer = await editor.notification("download.txt is in Windows-1252");
    await offer.getByRole("button", { name: "Reopen" }).click();
    await editor.line("021A ƒaFährmann").waitFor();
    await editor.problem("`französisch`").waitFor();
    await editor.coloured("ƒa", MARKER);
    await editor.status("Reopen in").waitFor({ state: "hidden" });
  });

  test("the status bar shows the catalogue and changes it", async () => {
    await editor.create("buch.pica3", lines("0500 Aau", "1500 ger", "4000 Ebbe und Flut"));
    await editor.status("K10plus · PICA3").click();
    await editor.pick("ZDB");
    await editor.status("ZDB · PICA3").waitFor();
    await editor.problem("REC004").waitFor();
  });

  test("a finding offers to change the catalogue, and names no flag", async () => {
    await editor.problem("with the profile `auto` or `k10plus`").waitFor();
    await editor.palette(":1:7");
    await (await editor.offerFixes("Choose the catalogue")).click({ force: true });
    await editor.pick("Automatic");
    await editor.status("K10plus · PICA3").waitFor();
    await editor.problem("REC004").waitFor({ state: "detached" });
  });

  test("a command shows PICA3 as PICA+", async () => {
    await editor.palette(">picalint: Show Record in the Other Format");
    await editor.line("021A $aEbbe und Flut").waitFor();
    await editor.palette(">View: Close Editors in Other Groups");
  });

  test("fields from before RDA are hints, which stay out of the Problems panel", async () => {
    await editor.create("1999.pica3", lines("0200 9001:22-11-99", "0500 Abvz", " 4000 Kompass", "4244 f#!300000065!"));
    await editor.problem("SYN002").waitFor();
    await editor.focused("1999.pica3").locator(".squiggly-hint").waitFor();
    assert.equal(await editor.problem("REL024").count(), 0);
  });

  test("saving fixes a Windows-1252 file, and keeps its encoding and line ends", async () => {
    await editor.create("alt.dnl", Buffer.from(OLD, "latin1"));
    await editor.problem("Ergänzung").waitFor();
    await editor.saves("alt.dnl", OLD.replace("ergänzung", "Ergänzung"), "latin1");
  });

  test("saving fixes 5,000 records", async () => {
    const record = (n: number) => lines("0500 Abxz", `4000 Heft ${n}`, `4242 ${n % 10 ? "Supplement" : "Beilage"}$tFlut`, "");
    const many = Array.from({ length: 5000 }, (_, n) => record(n)).join("");
    await editor.create("viele.pica3", many);
    await editor.focused("viele.pica3").locator(".squiggly-error").first().waitFor();
    await editor.page.keyboard.press("Control+S");
    await eventually(() => assert.ok(editor.read("viele.pica3") === many.replaceAll("Beilage", "Supplement")));
    await editor.palette(">View: Close Editor");
    editor.write("viele.pica3", "");
  });

  test("settings apply at once, and the commands work after a restart", async () => {
    editor.configure({ lang: "de" });
    await editor.palette(">picalint: Restart Server");
    await editor.create("neu.p3", lines("0500 Abxz", "4000 Ebbe", "4242 Beilage$tFlut"));
    await editor.problem("Das Format ersetzt").waitFor();
    await editor.palette(">picalint: Make All Safe Fixes");
    await editor.line("4242 Supplement$tFlut").waitFor();
  });
}
