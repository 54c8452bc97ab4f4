/** The extension for Windows, on a PC without Python. Runs on Node.js for Windows. */

import assert from "node:assert/strict";
import { spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { test } from "node:test";
import { pathToFileURL } from "node:url";

import { createMessageConnection } from "vscode-jsonrpc/node";

import { findServer } from "../src/launch";

interface Published {
  uri: string;
  diagnostics: { code: string; message: string }[];
}

const UNPACKED = path.resolve(process.env.UNPACKED_VSIX ?? "");
const FAULTY = "0100 300000014\r\n0500 Abxz\r\n4000 Küstenblätter\r\n4241 Beilage zu!300000022!\r\n";

/** As VS Code spells it: `file:///c%3A/…`. */
function uriOf(file: string): string {
  return pathToFileURL(file).href.replace(/\/([A-Z]):/, (_, drive: string) => `/${drive.toLowerCase()}%3A`);
}

test("it is marked for 64-bit Windows, and holds Python's licence", () => {
  assert.match(fs.readFileSync(path.join(UNPACKED, "extension.vsixmanifest"), "utf8"), /TargetPlatform="win32-x64"/);
  assert.match(fs.readFileSync(path.join(UNPACKED, "extension/python/LICENSE.txt"), "utf8"), /Python Software Foundation/);
});

test("the command that it builds gives a diagnostic", { timeout: 120_000 }, async (context) => {
  const user = fs.mkdtempSync(path.join(tmpdir(), "Jürgen Groß "));
  const home = path.join(user, "extension");
  const folder = path.join(user, "Lieferung [2024]");
  fs.cpSync(path.join(UNPACKED, "extension"), home, { recursive: true });
  fs.mkdirSync(folder);
  fs.writeFileSync(path.join(folder, "Küste.pica3"), FAULTY);
  // What another program's Python may have left in the environment.
  Object.assign(process.env, { PATH: "", PYTHONHOME: folder, PYTHONPATH: folder });

  const found = await findServer({ serverPath: "", interpreter: "" }, home, (line) => context.diagnostic(line));
  assert.equal(found?.command, path.join(home, "python", "python.exe"));
  const server = spawn(found.command, found.args, { cwd: home });
  const ended = once(server, "exit");
  server.stderr.on("data", (data) => context.diagnostic(String(data)));
  context.after(async () => {
    server.kill();
    await ended;
    fs.rmSync(user, { recursive: true, maxRetries: 5 });
  });

  const connection = createMessageConnection(server.stdout, server.stdin);
  const published = new Promise<Published>((resolve) => {
    connection.onNotification("textDocument/publishDiagnostics", resolve);
  });
  connection.listen();
  const uri = uriOf(path.join(folder, "Küste.pica3"));
  await connection.sendRequest("initialize", { processId: null, rootUri: uriOf(folder), locale: "de", capabilities: {} });
  await connection.sendNotification("initialized", {});
  const textDocument = { uri, languageId: "pica3", version: 1, text: FAULTY };
  await connection.sendNotification("textDocument/didOpen", { textDocument });

  const { uri: answered, diagnostics } = await published;
  assert.equal(answered, uri);
  assert.deepEqual(diagnostics.map(({ code }) => code), ["REL003"]);
  assert.match(diagnostics[0]?.message ?? "", /Supplement zu/);
  await connection.sendRequest("shutdown");
  await connection.sendNotification("exit");
  assert.deepEqual(await ended, [0, null]);
});
