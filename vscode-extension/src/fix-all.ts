/** This makes all safe fixes, on demand and on save. */

import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";
import { CodeActionRequest } from "vscode-languageclient/node";

import { activeRecords, isRecords, type Server } from "./server";

const FIX_ALL = "source.fixAll.picalint";
// VS Code drops edits that come after 1.5 s, and stops asking a listener that is often late.
const MILLISECONDS_BEFORE_SAVING = 1000;

const savingAgain = new WeakSet<vscode.TextDocument>();

export async function fixAll(server: Server): Promise<void> {
  const document = activeRecords()?.document;
  if (document) {
    await apply(document, await safeFixes(server, document));
  }
}

export function fixOnSave(server: Server, event: vscode.TextDocumentWillSaveEvent): void {
  const { document, reason } = event;
  const isWanted = vscode.workspace.getConfiguration("picalint", document).get("fixOnSave");
  // A timed auto-save comes in the middle of typing, where a fix would get in the way.
  if (isWanted && isRecords(document) && reason !== vscode.TextDocumentSaveReason.AfterDelay && !savingAgain.has(document)) {
    event.waitUntil(fixesInTime(document, safeFixes(server, document)));
  }
}

async function fixesInTime(document: vscode.TextDocument, fixes: Promise<vscode.TextEdit[]>): Promise<vscode.TextEdit[]> {
  const edits = await Promise.race([fixes, sleep(MILLISECONDS_BEFORE_SAVING)]);
  if (!edits) {
    vscode.window.setStatusBarMessage(`$(sync~spin) ${vscode.l10n.t("Making safe fixes…")}`, fixAndSaveAgain(document, fixes));
  }
  return edits ?? [];
}

async function fixAndSaveAgain(document: vscode.TextDocument, fixes: Promise<vscode.TextEdit[]>): Promise<void> {
  if (await apply(document, await fixes)) {
    savingAgain.add(document);
    try {
      await document.save();
    } finally {
      savingAgain.delete(document);
    }
  }
}

async function apply(document: vscode.TextDocument, edits: vscode.TextEdit[]): Promise<boolean> {
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, edits);
  return edits.length > 0 && vscode.workspace.applyEdit(edit);
}

async function safeFixes(server: Server, document: vscode.TextDocument): Promise<vscode.TextEdit[]> {
  const version = document.version;
  const client = await server.running();
  if (!client) {
    return [];
  }
  const start = { line: 0, character: 0 };
  const actions = await client.sendRequest(CodeActionRequest.type, {
    textDocument: { uri: document.uri.toString() },
    range: { start, end: start },
    context: { diagnostics: [], only: [FIX_ALL] },
  });
  const action = actions?.[0];
  const edit = action && "edit" in action ? await client.protocol2CodeConverter.asWorkspaceEdit(action.edit) : undefined;
  // Edits for a text that has changed meanwhile would land in the wrong places.
  return edit && document.version === version && !document.isClosed ? edit.get(document.uri) : [];
}
