/** This makes one change in several files, so that one undo takes it back and no character is lost. */

import * as vscode from "vscode";

import { nameOf } from "./encoding";
import { openAsChecked } from "./other-files";
import type { CollectionEdits, FileEdits } from "./protocol";

// VS Code lets go of the documents that extensions opened once there are 60, and would read them again as UTF-8.
const MOST_IN_CODE_PAGES = 40;

export interface Opened {
  document: vscode.TextDocument;
  edits: vscode.TextEdit[];
}

export interface OpenedFiles {
  opened: Opened[];
  /** These sentences are for the user. They include the names of the files that are left as they are. */
  remarks: string[];
}

/** Opens each file in its encoding. Those that VS Code would misread by itself come last, and so stay open. */
export async function openAll({ files, remarks }: CollectionEdits): Promise<OpenedFiles> {
  const inCodePages = files.filter(isInCodePage);
  const wanted = [...files.filter((file) => !isInCodePage(file)), ...inCodePages.slice(0, MOST_IN_CODE_PAGES)];
  const documents = new Map<FileEdits, vscode.TextDocument | undefined>();
  for (const file of wanted) {
    documents.set(file, await openAsChecked(file).catch(() => undefined));
  }
  const opened: Opened[] = [];
  const left: string[] = [];
  for (const file of files) {
    const document = documents.get(file);
    if (document && !(document.isClosed && isInCodePage(file))) {
      opened.push({ document, edits: file.edits.map(toTextEdit) });
    } else {
      left.push(nameOf(vscode.Uri.parse(file.uri)));
    }
  }
  const warning = vscode.l10n.t(
    "These files were left as they are, because VS Code might have misread them. Open them and make the change there: {0}.",
    left.join(", "),
  );
  return { opened, remarks: left.length ? [...remarks, warning] : remarks };
}

function isInCodePage({ encoding }: FileEdits): boolean {
  return encoding !== null && !encoding.startsWith("utf");
}

function toTextEdit({ range: { start, end }, newText }: FileEdits["edits"][number]): vscode.TextEdit {
  return vscode.TextEdit.replace(new vscode.Range(start.line, start.character, end.line, end.character), newText);
}

export function asWorkspaceEdit(opened: Opened[]): vscode.WorkspaceEdit {
  const edit = new vscode.WorkspaceEdit();
  opened.forEach(({ document, edits }) => edit.set(document.uri, edits));
  return edit;
}

export async function editFiles(change: CollectionEdits): Promise<void> {
  const files = await openAll(change);
  await applyAndTell(asWorkspaceEdit(files.opened), files);
}

/** Applies the edit, shows the remarks, and offers to save the files that are not in front. */
export async function applyAndTell(edit: vscode.WorkspaceEdit, { opened, remarks }: OpenedFiles): Promise<void> {
  if (!(await vscode.workspace.applyEdit(edit))) {
    void vscode.window.showWarningMessage(vscode.l10n.t("VS Code has refused the change. Is one of the files read-only?"));
    return;
  }
  const others = opened.map((it) => it.document).filter((it) => it !== vscode.window.activeTextEditor?.document);
  const names = others.map((it) => nameOf(it.uri)).join(", ");
  const sentences = others.length ? [...remarks, vscode.l10n.t("Also changed, and not saved yet: {0}.", names)] : remarks;
  if (sentences.length) {
    // Only a message with a button is shown in full.
    const button = others.length ? vscode.l10n.t("Save") : vscode.l10n.t("OK");
    void vscode.window.showInformationMessage(asPlainText(sentences.join(" ")), button).then((clicked) => {
      return Promise.all(clicked ? others.map((it) => it.save()) : []);
    });
  }
}

/** A notification would turn [text](target) in a title or a file's name into a link. */
export function asPlainText(message: string): string {
  return message.replaceAll("](", "] (");
}
