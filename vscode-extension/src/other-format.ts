/** This shows the record at the cursor in its other format, PICA3 or PICA+, read-only beside the editor. */

import * as vscode from "vscode";

import { OTHER_FORM } from "./protocol";
import { activeRecords, type Server } from "./server";

export const OTHER_FORM_SCHEME = "picalint-form";

export class OtherFormView implements vscode.TextDocumentContentProvider {
  private readonly texts = new Map<string, string>();
  private readonly changed = new vscode.EventEmitter<vscode.Uri>();
  readonly onDidChange = this.changed.event;

  constructor(private readonly server: Server) {}

  provideTextDocumentContent(uri: vscode.Uri): string {
    return this.texts.get(uri.toString()) ?? "";
  }

  async show(): Promise<void> {
    const editor = activeRecords();
    if (!editor) {
      return;
    }
    const source = editor.document.uri;
    const other = await this.server.ask(OTHER_FORM, { uri: source.toString(), line: editor.selection.active.line });
    if (!other) {
      if (!this.server.hasFailed) {
        void vscode.window.showInformationMessage(vscode.l10n.t("Put the cursor in a record first."));
      }
      return;
    }
    const stem = source.path.replace(/^.*\/|\.[^./]*$/g, "");
    const name = other.form === "pica3" ? `${stem} (PICA3).pica3` : `${stem} (PICA+).pica`;
    const uri = vscode.Uri.from({ scheme: OTHER_FORM_SCHEME, path: `/${name}`, query: source.toString() });
    // What is missing must be seen by whoever copies the record.
    const problems = other.problems.map((problem) => `# ${problem.replace(/[\r\n]+/g, " ")}\n`);
    this.texts.set(uri.toString(), problems.join("") + other.text);
    this.changed.fire(uri);
    await vscode.window.showTextDocument(uri, { viewColumn: vscode.ViewColumn.Beside, preserveFocus: true });
  }
}
