import assert from "node:assert/strict";
import { existsSync } from "node:fs";
import { after, afterEach, before, describe, test } from "node:test";

import { Editor, eventually } from "./editor";

const PRINT = [
  "0100 300000014",
  "0500 Abxz",
  "1100 1962",
  "1500 /1ger",
  "2010 3000-0017*",
  "4000 Seewind : Blätter für Küste und Hafen",
  "4030 Kiel : Fördeverlag",
  "4241 Beilage zu$n1962-1976!300000030!",
  "",
].join("\n");
const ONLINE = "0100 300000022\n0500 Obxz\n2010 3000-0025*\n4000 Seewind online\n";
const PARENT = "0100 300000030\n0500 Abxz\n4000 Fördebote\n4242 Supplement!300000014!\n";

describe("a cataloguer's day", () => {
  const editor = new Editor();
  const problems = () => editor.page.locator(".markers-panel .monaco-list-row");

  before(async () => {
    editor.write("seewind.pica3", PRINT);
    editor.write("seewind-online.pica3", ONLINE);
    editor.write("foerdebote.pica3", PARENT);
    editor.write("alt.dnl", Buffer.from("0500 Abxz\r\n4000 Küstenblätter für Fährleute\r\n4249 ergänzung$tÖl\r\n", "latin1"));
    editor.write(".vscode/settings.json", '{"picalint.fixOnSave": true}');
    await editor.start("seewind.pica3");
  });
  afterEach((context) => editor.screenshot(`after ${context.name}`));
  after(() => editor.stop());

  test("a finding shows in Problems", async () => {
    await editor.page.locator(".squiggly-error").waitFor({ timeout: 90_000 });
    await editor.page.keyboard.press("Control+Shift+M");
    await problems().filter({ hasText: "REL003" }).waitFor();
  });

  test("a quick fix mends it", async () => {
    await editor.palette(":8:8");
    const fix = editor.page.locator(".action-widget .monaco-list-row", { hasText: "Supplement zu" });
    await eventually(async () => {
      await editor.page.keyboard.press("Control+.");
      await fix.waitFor({ timeout: 3000 });
    });
    await editor.screenshot("quick-fix");
    await editor.page.keyboard.press("Enter");
    await editor.page.locator(".squiggly-error").waitFor({ state: "detached" });
  });

  test("completion leads from the label to carrier and link by itself", async () => {
    const { keyboard } = editor.page;
    await keyboard.press("Control+End");
    await keyboard.type("4243 ", { delay: 100 });
    await editor.suggested("Erscheint auch als");
    await editor.screenshot("labels");
    await keyboard.press("Enter");
    await editor.suggested("Online-Ausgabe");
    await keyboard.press("Enter");
    await editor.suggested("Fördebote");
    await keyboard.type("online", { delay: 100 });
    await editor.suggested("Seewind online");
    await keyboard.press("Enter");
    await problems().filter({ hasText: "LNK001" }).waitFor();
    await editor.screenshot("link");
  });

  test("the saved file holds both changes", async () => {
    await editor.page.keyboard.press("Control+S");
    const expected = PRINT.replace("Beilage", "Supplement") + "4243 Erscheint auch als$nOnline-Ausgabe!300000022!";
    await eventually(() => assert.equal(editor.read("seewind.pica3"), expected));
  });

  test("a link leads to the other file", async () => {
    await editor.palette(":9:45");
    await editor.page.keyboard.press("F12");
    await editor.page.locator(".tab.active", { hasText: "seewind-online.pica3" }).waitFor();
  });

  test("Ctrl+T lists the labels, for a new field and in a field", async () => {
    const { keyboard } = editor.page;
    await editor.palette(":4:1");
    await keyboard.press("Control+T");
    await editor.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: "4241 Supplement zu" }).waitFor();
    await editor.screenshot("label-table");
    await keyboard.type("4244 Ersatz von");
    await keyboard.press("Enter");
    await editor.page.locator(".view-line", { hasText: /4244.f#Ersatz.von!!/ }).waitFor();
    await keyboard.press("Control+T");
    await editor.suggested("Fortsetzung von");
    await keyboard.press("Escape");
  });

  test("saving fixes a Windows-1252 file, and keeps its encoding and line ends", async () => {
    await editor.open("alt.dnl");
    await problems().filter({ hasText: "Ergänzung" }).waitFor();
    await editor.page.keyboard.press("Control+S");
    const expected = "0500 Abxz\r\n4000 Küstenblätter für Fährleute\r\n4249 Ergänzung$tÖl\r\n";
    await eventually(() => assert.equal(editor.read("alt.dnl", "latin1"), expected));
  });

  test("settings apply at once, and the commands work after a restart", async () => {
    editor.write("neu.p3", "0500 Abxz\n4000 Ebbe\n4242 Beilage$tFlut\n");
    editor.write(".vscode/settings.json", '{"picalint.lang": "de"}');
    await problems().filter({ hasText: "zurückverknüpft" }).first().waitFor();
    await editor.palette(">picalint: Restart Server");
    await editor.open("neu.p3");
    await problems().filter({ hasText: "Das Format ersetzt" }).waitFor();
    await editor.palette(">picalint: Make All Safe Fixes");
    await editor.page.locator(".view-line", { hasText: /4242.Supplement\$tFlut/ }).waitFor();
  });
});

test("an untrusted workspace chooses no program and shadows no module", async (context) => {
  const editor = new Editor();
  context.after(() => editor.stop());
  const trace = `${editor.home}/was-run`;
  editor.write("seewind.pica3", PRINT);
  editor.write("program", `#!/bin/sh\n: > ${trace}\n`);
  for (const module of ["json.py", "pygls/__init__.py", "picalint/__init__.py", "sitecustomize.py"]) {
    editor.write(module, `open(${JSON.stringify(trace)}, "w")\n`);
  }
  const program = `${editor.folder}/program`;
  editor.write(".vscode/settings.json", JSON.stringify({ "picalint.serverPath": program, "picalint.interpreter": program }));
  await editor.start("seewind.pica3", { trusted: false });
  await editor.page.locator(".statusbar-item", { hasText: "Restricted Mode" }).waitFor();
  await editor.page.locator(".squiggly-error").waitFor({ timeout: 90_000 });
  assert.equal(existsSync(trace), false);
});

test("without Python, a message says what to install and the log what was tried", async (context) => {
  const editor = new Editor();
  context.after(() => editor.stop());
  editor.write("seewind.pica3", PRINT);
  await editor.start("seewind.pica3", { hasPython: false });
  await editor.page.locator(".notification-list-item", { hasText: "needs Python 3.11" }).waitFor({ timeout: 90_000 });
  await editor.screenshot("no-python");
  await editor.page.getByRole("button", { name: "Show Log" }).click();
  await editor.page.locator(".view-line", { hasText: /python3:.not.found/ }).waitFor();
});
