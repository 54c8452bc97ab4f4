/** One VS Code serves all these tests, since starting it takes longer than most of them. */

import assert from "node:assert/strict";
import { existsSync, renameSync } from "node:fs";
import { after, afterEach, before, describe, test } from "node:test";

import { Editor } from "./editor/editor";
import { keepingCharacters } from "./editor/encodings";
import { filesAsPeopleHaveThem } from "./editor/files";
import { linkingRecords } from "./editor/linking";
import { firstSteps } from "./editor/newcomer";
import { BOOK, ONLINE, PARENT, PRINT } from "./editor/records";
import { refactoringRecords } from "./editor/refactoring";
import { referencesAndTheCatalogue } from "./editor/references";
import { typingRecords } from "./editor/typing";

describe("VS Code", () => {
  const editor = new Editor();
  const trace = `${editor.home}/was-run`;

  before(async () => {
    editor.write("seewind.pica3", PRINT);
    editor.write("seewind-online.pica3", ONLINE);
    editor.write("foerdebote.pica3", PARENT);
    editor.write("seewind-buch.pica3", BOOK);
    editor.write("program", `#!/bin/sh\n: > ${trace}\n`);
    for (const module of ["json.py", "pygls/__init__.py", "picalint/__init__.py", "sitecustomize.py"]) {
      editor.write(module, `open(${JSON.stringify(trace)}, "w")\n`);
    }
    editor.configure({ serverPath: `${editor.folder}/program`, interpreter: `${editor.folder}/program` });
    await editor.start("seewind.pica3");
  });
  afterEach((context) => editor.screenshot(context.name));
  after(() => editor.stop());

  test("an untrusted workspace chooses no program and shadows no module", async () => {
    await editor.status("Restricted Mode").waitFor();
    await editor.page.locator(".squiggly-error").waitFor();
    assert.equal(existsSync(trace), false);
  });

  test("a trusted one does, and a program that is no server is reported", async () => {
    editor.configure({ serverPath: "./missing" });
    await editor.trust();
    await editor.notification("Correct the setting picalint.serverPath");
    await editor.palette(">Notifications: Clear All Notifications");
  });

  test("without Python, a message says what to install and the log what was tried", async () => {
    renameSync(editor.python, `${editor.python}-away`);
    editor.configure({ fixOnSave: true });
    await (await editor.notification("needs Python 3.11")).getByRole("button", { name: "Show Log" }).click();
    await editor.line("python3.11: not found").waitFor();
  });

  test("once Python is there, a click in the status bar starts the server", async () => {
    renameSync(`${editor.python}-away`, editor.python);
    await editor.open("seewind.pica3");
    await editor.status("picalint is not running").click();
    await editor.showProblemsOfActiveFile();
    await editor.problem("REL003").waitFor();
  });

  describe("linking records", () => linkingRecords(editor));
  describe("typing records", () => typingRecords(editor));
  describe("first steps", () => firstSteps(editor));
  describe("keeping characters", () => keepingCharacters(editor));
  describe("refactoring records", () => refactoringRecords(editor));
  describe("files as people have them", () => filesAsPeopleHaveThem(editor));
  describe("references and the catalogue", () => referencesAndTheCatalogue(editor));
});
