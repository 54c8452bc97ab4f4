/** Making all safe fixes, on demand and on save. */

import * as vscode from "vscode";
import { CodeActionRequest } from "vscode-languageclient/node";

import { LANGUAGE, type Server } from "./server";

const FIX_ALL = "source.fixAll.picalint";

export async function fixAll(server: Server): Promise<void> {
  const editor = vscode.window.activeTextEditor;
  if (editor) {
    const edits = await safeFixes(server, editor.document);
    await editor.edit((builder) => edits.forEach((edit) => builder.replace(edit.range, edit.newText)));
  }
}

export function fixOnSave(server: Server, event: vscode.TextDocumentWillSaveEvent): void {
  const { document, reason } = event;
  const isWanted = vscode.workspace.getConfiguration("picalint", document).get("fixOnSave");
  // A timed auto-save comes in the middle of typing, where a fix would get in the way.
  if (isWanted && document.languageId === LANGUAGE && reason !== vscode.TextDocumentSaveReason.AfterDelay) {
    event.waitUntil(safeFixes(server, document));
  }
}

async function safeFixes(server: Server, document: vscode.TextDocument): Promise<vscode.TextEdit[]> {
  const client = await server.running();
  if (!client) {
    return [];
  }
  const version = document.version;
  const start = { line: 0, character: 0 };
  const actions = await client.sendRequest(CodeActionRequest.type, {
    textDocument: client.code2ProtocolConverter.asTextDocumentIdentifier(document),
    range: { start, end: start },
    context: { diagnostics: [], only: [FIX_ALL] },
  });
  const action = actions?.[0];
  const edit = action && "edit" in action ? await client.protocol2CodeConverter.asWorkspaceEdit(action.edit) : undefined;
  // Edits for a text that has changed meanwhile would land in the wrong places.
  return edit && document.version === version ? edit.get(document.uri) : [];
}
