/** This reads the user's settings and keeps their choices, for the launcher and the server. */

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
    const keys = ["profile", "lang", "select", "extendSelect", "ignore", "minSeverity"];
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
    await this.remember({ ...Object.fromEntries(others), ...(profile && { [uri.toString()]: profile }) });
  }

  /** Keeps each choice of a catalogue with its file when that gets another name. */
  followFiles(): vscode.Disposable[] {
    return [
      vscode.workspace.onDidRenameFiles(({ files }) =>
        this.remember(files.reduce((chosen, it) => renamed(chosen, it.oldUri, it.newUri), this.chosenProfiles())),
      ),
      // This comes before the fixes on saving, which change the text and must know the catalogue.
      vscode.workspace.onWillSaveTextDocument((event) => event.waitUntil(this.inheritChoice(event.document))),
      vscode.workspace.onDidCloseTextDocument((document) => this.forgetUntitled(document)),
    ];
  }

  /** No event tells what "Save As" is saving. But the original is still open then, with the same text. */
  private async inheritChoice(saved: vscode.TextDocument): Promise<void> {
    const chosen = this.chosenProfiles();
    const original = vscode.workspace.textDocuments.find((it) => it.uri.toString() in chosen && haveSameText(it, saved));
    if (original && !(saved.uri.toString() in chosen)) {
      await this.chooseProfile(saved.uri, chosen[original.uri.toString()]);
    }
  }

  /** The next new tab gets the same name, and must not get the same catalogue. */
  private async forgetUntitled({ isUntitled, isClosed, uri }: vscode.TextDocument): Promise<void> {
    if (isUntitled && isClosed && uri.toString() in this.chosenProfiles()) {
      await this.chooseProfile(uri, undefined);
    }
  }

  private async remember(chosen: Record<string, string>): Promise<void> {
    await this.memory.update(CHOSEN_PROFILES, chosen);
    this.chosen.fire();
  }

  private chosenProfiles(): Record<string, string> {
    return this.memory.get(CHOSEN_PROFILES, {});
  }
}

/** Returns the choices after a file, or a folder with all its files, has been renamed. */
function renamed(chosen: Record<string, string>, from: vscode.Uri, to: vscode.Uri): Record<string, string> {
  const old = from.toString();
  const moved = (uri: string) => (`${uri}/`.startsWith(`${old}/`) ? to.toString() + uri.slice(old.length) : uri);
  return Object.fromEntries(Object.entries(chosen).map(([uri, profile]) => [moved(uri), profile]));
}

/** Saving may trim blanks and change line ends, so they don't count. */
function haveSameText(first: vscode.TextDocument, second: vscode.TextDocument): boolean {
  return first.getText().replace(/\s/g, "") === second.getText().replace(/\s/g, "");
}
