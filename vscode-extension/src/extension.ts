import * as vscode from "vscode";

import { editFiles } from "./collection-edits";
import { guardEncodings, reopen, saveAsUtf8 } from "./encoding";
import { fixAll, fixOnSave } from "./fix-all";
import { chooseLabel, suggestInOpenLink } from "./labels";
import { editOtherFile } from "./other-files";
import { OTHER_FORM_SCHEME, OtherFormView } from "./other-format";
import { recogniseRecords } from "./recognition";
import { newRelatedRecord } from "./related-records";
import { isRecords, Server } from "./server";
import { Settings } from "./settings";
import { chooseCatalogue, showStatus } from "./status";
import { newRecord } from "./templates";

let active: Server | undefined;

export function activate(context: vscode.ExtensionContext): void {
  const log = vscode.window.createOutputChannel("picalint", { log: true });
  const settings = new Settings(context.workspaceState);
  const server = new Server(context.extensionPath, log, settings);
  const otherForm = new OtherFormView(server);
  const startFor = (document: vscode.TextDocument) => isRecords(document) && void server.running();
  const commands = {
    chooseCatalogue: () => chooseCatalogue(server, settings),
    chooseLabel: () => chooseLabel(server),
    editFiles,
    editOtherFile,
    fixAll: () => fixAll(server),
    newRecord: () => newRecord(server),
    newRelatedRecord: (chosen?: { line?: number; name?: string }) => newRelatedRecord(server, chosen),
    reopen,
    restart: () => server.restart(),
    saveAsUtf8,
    showLog: () => log.show(),
    showOtherForm: () => otherForm.show(),
  };
  active = server;
  context.subscriptions.push(
    log,
    ...Object.entries(commands).map(([name, run]) => vscode.commands.registerCommand(`picalint.${name}`, run)),
    ...showStatus(server),
    ...recogniseRecords(server),
    ...guardEncodings(server),
    ...settings.followFiles(),
    settings.onDidChoose(() => server.sendSettings()),
    vscode.window.onDidChangeTextEditorSelection(suggestInOpenLink),
    vscode.workspace.registerTextDocumentContentProvider(OTHER_FORM_SCHEME, otherForm),
    vscode.workspace.onDidOpenTextDocument(startFor),
    vscode.workspace.onDidCloseTextDocument((document) => server.forget(document)),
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
  vscode.workspace.textDocuments.forEach(startFor);
}

export function deactivate(): Promise<void> | undefined {
  return active?.stop();
}
