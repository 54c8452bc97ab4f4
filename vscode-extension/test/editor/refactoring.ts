import assert from "node:assert/strict";
import { test } from "node:test";

import { type Editor, eventually } from "./editor";
import { lines } from "./records";

const HEAD = ["0500 Abxz", "0501 Text$btxt", "0502 ohne Hilfsmittel zu benutzen$bn", "0503 Band$bnc"];
const RUNNING = lines(
  "0100 300000510",
  ...HEAD,
  "1100 1990",
  "1500 /1ger",
  "4000 Deichblatt",
  "4024 $j1990$6",
  "4025 1990-",
  "4030 Husum : Deichverlag",
  "4242 Supplement$n2005-!300000529!",
);
const ENDED = RUNNING.replace("1100 1990", "$&$$b2019").replace("$6", "$k2019").replace(/(1990|2005)-/g, "$&2019");
const SUCCESSOR = lines(
  ...HEAD,
  "1100 2020",
  "1500 /1ger",
  "1505 $erda",
  "4000 Deich und Düne",
  "4024 $j2020$6",
  "4025 Heft 1 (2020)-",
  "4030 Husum : Deichverlag",
  "4242 Supplement$n2020-!300000529!",
  "4244 f#Fortsetzung von!300000510!",
);
const SUPPLEMENT = "0100 300000529\r\n0500 Abxz\r\n4000 Kalender für Fährleute\r\n4241 Supplement zu$n2005-!300000510!\r\n";
const SHARED_SUPPLEMENT = `${SUPPLEMENT.replace("2005-", "2005-2019")}4241 Supplement zu$n2020-!300000537!\r\n`;
const SPLIT = `${ENDED}4244 s#Fortgesetzt durch!300000537!\n\n0100 300000537\n${SUCCESSOR}`;

const RENAMED = lines("0100 300000545", "0500 Abxz", "4000 Sielbote", "4242 Supplement!300000553!");
const LINKING = "0100 300000553\r\n0500 Abxz\r\n4000 Grüße vom Siel\r\n4241 Supplement zu!300000545!\r\n";
const DUMP = "003@ \x1f0300000588\x1e002@ \x1f0Abxz\x1e021A \x1faSielpost\x1e039Z \x1faIndex zu\x1f9300000545\x1e\n";

export function refactoringRecords(editor: Editor): void {
  const press = (key: string) => editor.page.keyboard.press(key);
  const clearNotifications = () => editor.palette(">Notifications: Clear All Notifications");

  async function fillGaps(...values: string[]): Promise<void> {
    for (const value of values) {
      await editor.type(value);
      await press("Tab");
    }
  }

  async function rename(idn: string): Promise<void> {
    await press("F2");
    await editor.page.locator(".rename-box input:focus").waitFor();
    await editor.type(idn);
    await press("Enter");
  }

  test("a successor asks for the years, ends the old title and leads through its gaps", async () => {
    editor.write("kalender.txt", Buffer.from(SUPPLEMENT, "latin1"));
    await editor.create("deichblatt.pica3", RUNNING);
    await editor.line("Kalender für Fährleute").waitFor();
    await editor.palette(">picalint: New Related Record", "What the new record is");
    await editor.screenshot("the related records to choose from");
    await editor.type("succ\n");
    await editor.page.getByText("In which year does the successor start?").waitFor();
    await editor.type("1980");
    await editor.page.getByText("Type a year from 1990 to").waitFor();
    await press("Control+A");
    await editor.type("2020\n");
    await editor.page.getByPlaceholder("In which year does the old title end?").waitFor();
    await press("Enter");
    await editor.line("4000 ++").waitFor();
    await editor.notification("not saved yet: kalender.txt");
    await editor.screenshot("a successor with its gaps");
    await fillGaps("Deich und Düne", "Heft 1 (2020)");
    await editor.saves("deichblatt.pica3", `${ENDED}\n${SUCCESSOR}`);
    await editor.palette(">File: Save All Files");
    await eventually(() => assert.equal(editor.read("kalender.txt", "latin1"), SUPPLEMENT.replace("2005-", "2005-2019")));
  });

  test("once it has an IDN, one action adds both links back", async () => {
    await editor.palette(":14:1");
    await editor.typeLines("0100 300000537");
    await press("ArrowUp");
    const action = await editor.offerFixes("Add the links back in");
    await editor.screenshot("the links back are offered");
    await action.hover();
    await press("Enter");
    await editor.line("4244 s#Fortgesetzt durch").waitFor();
    await editor.saves("deichblatt.pica3", SPLIT);
    await editor.palette(">File: Save All Files");
    await eventually(() => assert.equal(editor.read("kalender.txt", "latin1"), SHARED_SUPPLEMENT));
  });

  test("a refactoring makes the online edition, whose year is typed once", async () => {
    await editor.palette(":15:1");
    await (await editor.offerFixes("New related record: online edition")).hover();
    await press("Enter");
    await editor.line("1100 ++").waitFor();
    await fillGaps("2021", "2021", "https://example.org/deich");
    await press("Control+S");
    await eventually(() => assert.match(editor.read("deichblatt.pica3"), /4085 =u https:\/\/example.org\/deich=x H\n/));
    assert.match(editor.read("deichblatt.pica3"), /1100 2021\n[^]*4024 \$j2021\$6\n4025 2021-\n/);
    await editor.screenshot("an online edition");
    await clearNotifications();
  });

  test("one undo takes a successor back in both files", async () => {
    const renumbered = (text: string) => text.replaceAll("300000510", "300000596").replaceAll("300000529", "30000057X");
    editor.write("beilage.txt", Buffer.from(renumbered(SUPPLEMENT), "latin1"));
    await editor.create("wattblatt.pica3", renumbered(RUNNING));
    await editor.line("Kalender für Fährleute").waitFor();
    await editor.palette(">picalint: New Related Record", "What the new record is");
    await editor.type("succ\n");
    await editor.page.getByText("In which year does the successor start?").waitFor();
    await editor.type("2020\n");
    await editor.page.getByPlaceholder("In which year does the old title end?").waitFor();
    await press("Enter");
    await editor.notification("not saved yet: beilage.txt");
    await editor.open("wattblatt.pica3");
    await press("Control+Z");
    await editor.page.locator(".tab.dirty", { hasText: /beilage|wattblatt/ }).first().waitFor({ state: "detached" });
    await editor.line("4025 1990-").waitFor();
    assert.equal(await editor.line("4000 ++").count(), 0);
    await clearNotifications();
  });

  test("renaming refuses a wrong check digit and a taken IDN", async () => {
    editor.write("gruesse.txt", Buffer.from(LINKING, "latin1"));
    editor.write("sielpost.dat", DUMP);
    await editor.create("sielbote.pica3", RENAMED);
    await editor.line("Grüße vom Siel").waitFor();
    await editor.palette(":1:8");
    await rename("300000560");
    await editor.notification("check digit of 300000560 is wrong");
    await rename("300000553");
    await editor.notification("taken by `Grüße vom Siel`");
    await editor.screenshot("refused names");
    await clearNotifications();
  });

  test("renaming keeps the umlauts of a closed file, names a dump, and one undo takes it back", async () => {
    await editor.palette(":1:8");
    await rename("300000561");
    await eventually(() => assert.equal(editor.read("gruesse.txt", "latin1"), LINKING.replace("300000545", "300000561")));
    await editor.line("0100 300000561").waitFor();
    await editor.notification("sielpost.dat (its format takes no fixes)");
    await editor.screenshot("a renamed IDN");
    await press("Control+Z");
    await editor.line("0100 300000545").waitFor();
    // Saving all reaches the closed file only once VS Code has given it a tab, a moment later.
    await eventually(async () => {
      await editor.palette(">File: Save All Files");
      assert.equal(editor.read("gruesse.txt", "latin1"), LINKING);
    });
    await eventually(() => assert.equal(editor.read("sielbote.pica3"), RENAMED));
    await clearNotifications();
  });
}
