/** A fix may change another file than the one in front. That file must survive it, and be seen. */

import { createHash } from "node:crypto";
import * as vscode from "vscode";

import { nameOf, openIn } from "./encoding";
import type { FileEdits } from "./protocol";

export async function editOtherFile(file: FileEdits): Promise<void> {
  const uri = vscode.Uri.parse(file.uri);
  const document = await openAsChecked(file);
  if (!document) {
    const message = vscode.l10n.t(
      "{0} was left as it is, because VS Code reads another text in it than picalint has checked. Open it, make sure that its umlauts look right, and choose the fix again.",
      nameOf(uri),
    );
    void offer(vscode.window.showWarningMessage(message, vscode.l10n.t("Open")), () => vscode.window.showTextDocument(uri));
    return;
  }
  const edits = file.edits.map(({ range: { start, end }, newText }) =>
    vscode.TextEdit.replace(new vscode.Range(start.line, start.character, end.line, end.character), newText),
  );
  const edit = new vscode.WorkspaceEdit();
  edit.set(document.uri, edits);
  if (await vscode.workspace.applyEdit(edit)) {
    const start = edits[0]?.range.start;
    await vscode.window.showTextDocument(document, { preview: false, selection: start && new vscode.Range(start, start) });
    const message = vscode.l10n.t("The fix has changed {0}, which is not saved yet.", nameOf(uri));
    void offer(vscode.window.showInformationMessage(message, vscode.l10n.t("Save")), () => document.save());
  }
}

/** Opens a file in its encoding. Returns it only if its text is the one that the edits were made for. */
export async function openAsChecked({ uri, encoding, sha256 }: FileEdits): Promise<vscode.TextDocument | undefined> {
  const wanted = vscode.Uri.parse(uri);
  const isAsChecked = (document: vscode.TextDocument) =>
    createHash("sha256").update(document.getText().replace(/\r\n?/g, "\n")).digest("hex") === sha256;
  const open = vscode.workspace.textDocuments.find((it) => it.uri.toString() === wanted.toString());
  if (open && (open.isDirty || isAsChecked(open))) {
    return isAsChecked(open) ? open : undefined;
  }
  const document = await (encoding ? openIn(wanted, encoding) : vscode.workspace.openTextDocument(wanted));
  return isAsChecked(document) ? document : undefined;
}

async function offer(click: Thenable<string | undefined>, act: () => Thenable<unknown>): Promise<void> {
  if (await click) {
    await act();
  }
}
