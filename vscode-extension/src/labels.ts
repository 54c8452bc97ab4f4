/** This opens the right list: the labels on Ctrl+T, and the records inside an empty link. */

import * as vscode from "vscode";

import { SUGGEST } from "./completion";
import { type LabelRow, LABELS } from "./protocol";
import { activeRecords, isRecords, type Server } from "./server";

const BEFORE_LABEL = /^\d{4} (?:\$T.*?%%)?(?:[a-z]#|\|[a-z]\|)?/;
const OPEN_LINK = /^42\d\d [^!]*!!?$/;

/** In a relationship field, lists that field's labels. Elsewhere, lists all for a new field. */
export async function chooseLabel(server: Server): Promise<void> {
  const editor = activeRecords();
  if (!editor) {
    return;
  }
  const line = editor.document.lineAt(editor.selection.active);
  const rows = await server.ask(LABELS, { uri: editor.document.uri.toString(), line: line.lineNumber });
  if (!rows?.length) {
    await vscode.commands.executeCommand(SUGGEST);
  } else if (rows.some((row) => line.text.startsWith(row.tag))) {
    await suggestLabels(editor, line);
  } else {
    await addField(editor, line, rows);
  }
}

async function suggestLabels(editor: vscode.TextEditor, line: vscode.TextLine): Promise<void> {
  if (line.text.length === 4) {
    await editor.edit((builder) => builder.insert(line.range.end, " "));
  }
  const label = line.range.start.with({ character: BEFORE_LABEL.exec(line.text)?.[0].length ?? 5 });
  editor.selection = new vscode.Selection(label, label);
  await vscode.commands.executeCommand(SUGGEST);
}

async function addField(editor: vscode.TextEditor, line: vscode.TextLine, rows: LabelRow[]): Promise<void> {
  const items = rows.map((row) => ({
    label: `${row.tag} ${row.label}`,
    description: row.reciprocal,
    detail: row.meaning,
    snippet: row.snippet,
  }));
  const placeHolder = vscode.l10n.t("Relationship label for a new field");
  const chosen = await vscode.window.showQuickPick(items, { placeHolder, matchOnDetail: true });
  if (!chosen) {
    return;
  }
  const separator = partsRecords(editor.document, line.lineNumber) ? "\n" : "";
  if (line.isEmptyOrWhitespace) {
    await editor.insertSnippet(new vscode.SnippetString(`${chosen.snippet}$0${separator}`), line.range);
  } else {
    await editor.insertSnippet(new vscode.SnippetString(`\n${chosen.snippet}`), line.range.end);
  }
}

/** An empty line between two records must stay. After it, the tags start again from below. */
function partsRecords(document: vscode.TextDocument, number: number): boolean {
  if (number === 0 || number + 1 >= document.lineCount) {
    return false;
  }
  const above = document.lineAt(number - 1).text.slice(0, 4);
  const below = document.lineAt(number + 1).text.slice(0, 4);
  return below === "SET:" || (below !== "" && below < above);
}

/** Tab in a snippet puts the cursor after a link's `!` without a key that would open the list. */
export function suggestInOpenLink({ textEditor, selections, kind }: vscode.TextEditorSelectionChangeEvent): void {
  const [selection] = selections;
  const isByHand = kind === vscode.TextEditorSelectionChangeKind.Mouse || kind === vscode.TextEditorSelectionChangeKind.Keyboard;
  if (!isRecords(textEditor.document) || !selection?.isEmpty || isByHand) {
    return;
  }
  const { text } = textEditor.document.lineAt(selection.active);
  if (OPEN_LINK.test(text) && selection.active.character === text.indexOf("!") + 1) {
    void vscode.commands.executeCommand(SUGGEST);
  }
}
