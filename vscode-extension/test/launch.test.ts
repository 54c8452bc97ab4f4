import assert from "node:assert/strict";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";

import { type Choice, findServer } from "../src/launch";

const STORE_STUB = "echo 'Python was not found; install it from the Microsoft Store' >&2; exit 49";
const python = (minor: number) => `echo '[[3, ${minor}], "/opt/python3.${minor}"]'`;

/** Searches a PATH that holds only these shell scripts. */
async function search(programs: Record<string, string>, choice: Partial<Choice> = {}) {
  const folder = mkdtempSync(path.join(tmpdir(), "picalint-"));
  for (const [name, script] of Object.entries(programs)) {
    mkdirSync(path.dirname(path.join(folder, name)), { recursive: true });
    writeFileSync(path.join(folder, name), `#!/bin/sh\n${script}\n`, { mode: 0o755 });
  }
  process.env.PATH = process.env.LOCALAPPDATA = folder;
  const log: string[] = [];
  const found = await findServer({ serverPath: "", interpreter: "", ...choice }, folder, (line) => log.push(line));
  rmSync(folder, { recursive: true });
  return { found, log: log.join("\n") };
}

test("skips the Store stub and a Python that is too old", async () => {
  const { found, log } = await search({ py: python(9), python3: STORE_STUB, python: python(12) });
  assert.equal(found?.command, "/opt/python3.12");
  assert.equal(found.args[0], "-I");
  assert.match(log, /py: Python 3\.9 .* is too old\npython3: failed .*Microsoft Store/);
});

test("finds nothing, and logs all that it tried", async () => {
  const { found, log } = await search({ python: "echo hello" });
  assert.equal(found, undefined);
  assert.match(log, /^py: not found\npython3: not found\npython: did not answer like Python/);
});

test("a chosen interpreter is the only one tried", async () => {
  const programs = { mine: python(13), python3: python(12) };
  assert.equal((await search(programs, { interpreter: "mine" })).found?.command, "/opt/python3.13");
  assert.equal((await search(programs, { interpreter: "gone" })).found, undefined);
});

test("the extension's own Python goes first, unless it can't run or another is chosen", async () => {
  const programs = { "python/python.exe": python(13), python3: python(12) };
  assert.equal((await search(programs)).found?.command, "/opt/python3.13");
  assert.equal((await search(programs, { interpreter: "python3" })).found?.command, "/opt/python3.12");
  const { found, log } = await search({ ...programs, "python/python.exe": "echo blocked >&2; exit 1" });
  assert.equal(found?.command, "/opt/python3.12");
  assert.match(log, /python\.exe: failed \(1\) blocked/);
});

test("finds a Python for Windows that is not on the PATH", async () => {
  const { found } = await search({ "Programs/Python/Python310/python.exe": python(10), "Programs/Python/Python313/python.exe": python(13) });
  assert.equal(found?.command, "/opt/python3.13");
});

test("an installed server goes before any interpreter", async () => {
  const { found } = await search({ "picalint-lsp": "echo 1", python3: python(12) }, { serverPath: "picalint-lsp" });
  assert.deepEqual(found, { command: "picalint-lsp", args: ["--stdio"] });
});

test("a program that names no version is no server", async () => {
  const { found } = await search({ "picalint-lsp": "true" }, { serverPath: "picalint-lsp" });
  assert.equal(found, undefined);
});
