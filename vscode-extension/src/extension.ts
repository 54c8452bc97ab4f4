import * as vscode from "vscode";

import { fixAll, fixOnSave } from "./fixing";
import { chooseLabel, suggestInEmptyLink } from "./labels";
import { Server } from "./server";

let active: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("picalint", { log: true });
  const server = new Server(context.extensionPath, log);
  active = server;
  context.subscriptions.push(
    log,
    vscode.commands.registerCommand("picalint.chooseLabel", () => chooseLabel(server)),
    vscode.commands.registerCommand("picalint.fixAll", () => fixAll(server)),
    vscode.commands.registerCommand("picalint.restart", () => server.restart()),
    vscode.commands.registerCommand("picalint.showLog", () => log.show()),
    vscode.window.onDidChangeTextEditorSelection(suggestInEmptyLink),
    vscode.workspace.onWillSaveTextDocument((event) => fixOnSave(server, event)),
    vscode.workspace.onDidGrantWorkspaceTrust(() => server.restart()),
    vscode.workspace.onDidChangeConfiguration((event) => {
      if (["interpreter", "serverPath"].some((key) => event.affectsConfiguration(`picalint.${key}`))) {
        server.restart();
      } else if (event.affectsConfiguration("picalint")) {
        void server.sendSettings();
      }
    }),
  );
  server.restart();
}

export function deactivate(): Promise<void> | undefined {
  return active?.stop();
}
