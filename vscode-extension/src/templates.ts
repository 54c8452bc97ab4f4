/** This starts a new record: at the end of the open file, or else in a new tab. */

import * as vscode from "vscode";

import { TEMPLATES } from "./protocol";
import { activeRecords, LANGUAGE, type Server } from "./server";

export async function newRecord(server: Server): Promise<void> {
  const active = activeRecords();
  const state = active?.document.getText().trim() ? server.stateOf(active.document) : undefined;
  const templates = await server.ask(TEMPLATES, {});
  if (!templates) {
    return;
  }
  const items = templates
    .map((template) => ({ label: `${template.catalogue}: ${template.description}`, description: template.name, template }))
    .sort((a, b) => Number(b.template.profile === state?.profile) - Number(a.template.profile === state?.profile));
  const placeHolder = vscode.l10n.t("The kind of record");
  const chosen = await vscode.window.showQuickPick(items, { placeHolder, matchOnDescription: true });
  if (!chosen) {
    return;
  }
  // A file has one catalogue and one format.
  const fits = !state || (state.form === "pica3" && state.profile === chosen.template.profile);
  const editor = active && fits ? active : await newTab();
  const end = editor.document.lineAt(editor.document.lineCount - 1).range.end;
  const snippet = new vscode.SnippetString(separator(editor.document.getText()) + chosen.template.snippet);
  await editor.insertSnippet(snippet, end);
}

async function newTab(): Promise<vscode.TextEditor> {
  return vscode.window.showTextDocument(await vscode.workspace.openTextDocument({ language: LANGUAGE }));
}

/** The line breaks that leave an empty line after the last record. */
function separator(text: string): string {
  const content = text.trimEnd();
  const breaks = text.slice(content.length).split("\n").length - 1;
  return content ? "\n".repeat(Math.max(0, 2 - breaks)) : "";
}
