/** This derives a related record from the one at the cursor, and leads through its gaps. */

import * as vscode from "vscode";
import { LSPErrorCodes, ResponseError } from "vscode-languageclient/node";

import { applyAndTell, asPlainText, asWorkspaceEdit, openAll } from "./collection-edits";
import { type Derivation, DERIVATIONS, DERIVE, type SuccessorYears } from "./protocol";
import { activeRecords, type Server } from "./server";

/** A code action names the record's line and the derivation. The command asks for the derivation. */
export async function newRelatedRecord(server: Server, chosen?: { line?: number; name?: string }): Promise<void> {
  const editor = activeRecords();
  if (!editor) {
    return;
  }
  try {
    await derive(server, editor.document, chosen?.line ?? editor.selection.active.line, chosen?.name);
  } catch (error) {
    if (!(error instanceof ResponseError) || error.code !== LSPErrorCodes.RequestFailed) {
      throw error;
    }
    void vscode.window.showWarningMessage(asPlainText(error.message));
  }
}

async function derive(server: Server, document: vscode.TextDocument, line: number, name?: string): Promise<void> {
  const record = { uri: document.uri.toString(), line };
  const offers = await server.ask(DERIVATIONS, record);
  const derivation = offers && (offers.find((it) => it.name === name) ?? (await chooseDerivation(offers)));
  const years = derivation?.years ? await askForYears(derivation.years) : {};
  const change = derivation && years && (await server.ask(DERIVE, { ...record, name: derivation.name, ...years }));
  if (!change) {
    return;
  }
  const files = await openAll(change);
  const own = files.opened.find((it) => it.document === document);
  const newRecord = own?.edits.pop();
  if (!own || !newRecord) {
    void vscode.window.showWarningMessage(vscode.l10n.t("The text has changed meanwhile. Try again."));
    return;
  }
  // Only the editor in front takes a snippet.
  await vscode.window.showTextDocument(document);
  const edit = asWorkspaceEdit(files.opened.filter((it) => it !== own));
  const snippet = vscode.SnippetTextEdit.replace(newRecord.range, new vscode.SnippetString(newRecord.newText));
  edit.set(document.uri, [...own.edits, snippet]);
  await applyAndTell(edit, files);
}

async function chooseDerivation(offers: Derivation[]): Promise<Derivation | undefined> {
  const items = offers.map((offer) => ({
    label: offer.title.replace(/^./, (initial) => initial.toUpperCase()),
    description: offer.label,
    offer,
  }));
  const placeHolder = vscode.l10n.t("What the new record is to this one");
  return (await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true }))?.offer;
}

async function askForYears(possible: SuccessorYears): Promise<{ year: number; lastYear?: number } | undefined> {
  const { earliest, latest, likely, hasEnded } = possible;
  const isPossible = (text: string) => /^\d{4}$/.test(text.trim()) && Number(text) >= earliest && Number(text) <= latest;
  const typed = await vscode.window.showInputBox({
    prompt: vscode.l10n.t("In which year does the successor start?"),
    value: String(likely),
    validateInput: (text) => (isPossible(text) ? undefined : vscode.l10n.t("Type a year from {0} to {1}.", earliest, latest)),
  });
  if (typed === undefined) {
    return undefined;
  }
  const year = Number(typed);
  if (hasEnded || year === earliest) {
    return { year };
  }
  const placeHolder = vscode.l10n.t("In which year does the old title end?");
  const lastYear = await vscode.window.showQuickPick([String(year - 1), String(year)], { placeHolder });
  return lastYear === undefined ? undefined : { year, lastYear: Number(lastYear) };
}
