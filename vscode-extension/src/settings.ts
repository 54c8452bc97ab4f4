/** The user's settings, as the launcher and the server need them. */

import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import type { Choice } from "./launch";

export function programChoice(): Choice {
  return { serverPath: program("serverPath"), interpreter: program("interpreter") };
}

/** An untrusted workspace chooses no program, neither by its settings nor by a path into it. */
function program(key: string): string {
  const settings = vscode.workspace.getConfiguration("picalint");
  const trusted = vscode.workspace.isTrusted;
  const value = ((trusted ? settings.get<string>(key) : settings.inspect<string>(key)?.globalValue) ?? "")
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace(/^~(?=[\\/])/, () => os.homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
  if (path.isAbsolute(value) || !/[\\/]/.test(value)) {
    return value;
  }
  const folder = vscode.workspace.workspaceFolders?.[0];
  return trusted && folder ? path.join(folder.uri.fsPath, value) : "";
}

export function serverSettings(): Record<string, unknown> {
  const settings = vscode.workspace.getConfiguration("picalint");
  const keys = ["profile", "lang", "select", "extendSelect", "ignore"];
  return Object.fromEntries(keys.map((key) => [key, settings.get(key)]));
}
