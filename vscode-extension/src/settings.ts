/** The user's settings and choices, as the launcher and the server need them. */

import * as os from "node:os";
import * as path from "node:path";
import * as vscode from "vscode";

import type { Choice } from "./launch";

const CHOSEN_PROFILES = "documentProfiles";

export function programChoice(): Choice {
  return { serverPath: program("serverPath"), interpreter: program("interpreter") };
}

/** An untrusted workspace chooses no program, neither by its settings nor by a path into it. */
function program(key: string): string {
  const settings = vscode.workspace.getConfiguration("picalint");
  const trusted = vscode.workspace.isTrusted;
  const value = expanded((trusted ? settings.get<string>(key) : settings.inspect<string>(key)?.globalValue) ?? "");
  if (path.isAbsolute(value) || !/[\\/]/.test(value)) {
    return value;
  }
  const folder = vscode.workspace.workspaceFolders?.[0];
  return trusted && folder ? path.join(folder.uri.fsPath, value) : "";
}

/** Windows Explorer copies a path with quotes around it. */
function expanded(value: string): string {
  return value
    .trim()
    .replace(/^"(.*)"$/, "$1")
    .replace(/^~(?=[\\/])/, () => os.homedir())
    .replace(/^\$\{workspaceFolder\}/, ".");
}

export class Settings {
  private readonly chosen = new vscode.EventEmitter<void>();
  readonly onDidChoose = this.chosen.event;

  constructor(private readonly memory: vscode.Memento) {}

  forServer(): Record<string, unknown> {
    const settings = vscode.workspace.getConfiguration("picalint");
    const keys = ["profile", "lang", "select", "extendSelect", "ignore"];
    const reference = [settings.get<unknown>("reference") ?? []].flat();
    return {
      ...Object.fromEntries(keys.map((key) => [key, settings.get(key)])),
      reference: reference.map((it) => (typeof it === "string" ? expanded(it) : it)),
      documentProfiles: this.chosenProfiles(),
      // No file in a repository may send its numbers to a server.
      online: settings.inspect("online")?.globalValue === true,
      sruUrl: settings.inspect("sruUrl")?.globalValue ?? "",
    };
  }

  /** Without a profile, the file goes back to the configuration or its content. */
  async chooseProfile(uri: vscode.Uri, profile: string | undefined): Promise<void> {
    const others = Object.entries(this.chosenProfiles()).filter(([key]) => key !== uri.toString());
    await this.memory.update(CHOSEN_PROFILES, { ...Object.fromEntries(others), ...(profile && { [uri.toString()]: profile }) });
    this.chosen.fire();
  }

  /** The next new tab gets the same name. */
  async forgetUntitled({ isUntitled, isClosed, uri }: vscode.TextDocument): Promise<void> {
    if (isUntitled && isClosed && uri.toString() in this.chosenProfiles()) {
      await this.chooseProfile(uri, undefined);
    }
  }

  private chosenProfiles(): Record<string, string> {
    return this.memory.get(CHOSEN_PROFILES, {});
  }
}
