/** Reopening a file that VS Code has read in the wrong encoding, before saving destroys its umlauts. */

import * as vscode from "vscode";

import type { Server } from "./server";

const NAMES: Record<string, string> = {
  windows1252: "Windows-1252",
  cp850: "DOS (CP 850)",
  macroman: "Mac Roman",
  utf8: "UTF-8",
};

/** VS Code takes an encoding here from 1.100 on. */
type OpenInEncoding = (uri: vscode.Uri, options: { encoding: string }) => Thenable<vscode.TextDocument>;

export function offerEncodings(server: Server): vscode.Disposable {
  const offered = new WeakSet<vscode.TextDocument>();
  return server.onDidDescribe(({ uri, reopenWith }) => {
    const document = vscode.workspace.textDocuments.find((it) => it.uri.toString() === uri);
    if (document && !reopenWith) {
      offered.delete(document);
    } else if (document && reopenWith && !offered.has(document)) {
      offered.add(document);
      void offer(document, reopenWith);
    }
  });
}

export function reopenTitle(encoding: string): string {
  return vscode.l10n.t("Reopen in {0}", NAMES[encoding] ?? encoding);
}

async function offer(document: vscode.TextDocument, encoding: string): Promise<void> {
  // A notification turns [text](target) into a link, and a file may have any name.
  const name = vscode.workspace.asRelativePath(document.uri).replaceAll("](", "] (");
  const message = vscode.l10n.t(
    "{0} is in {1}, but was opened in another encoding. Saving it like this can destroy its umlauts.",
    name,
    NAMES[encoding] ?? encoding,
  );
  if (await vscode.window.showWarningMessage(message, reopenTitle(encoding))) {
    await reopen(document.uri, encoding);
  }
}

export async function reopen(uri: vscode.Uri, encoding: string): Promise<void> {
  const { document } = await vscode.window.showTextDocument(uri);
  if (!("encoding" in document)) {
    await vscode.commands.executeCommand("workbench.action.editor.changeEncoding");
    return;
  }
  if (document.isDirty) {
    const question = vscode.l10n.t("Reopening discards your unsaved changes to this file.");
    if (!(await vscode.window.showWarningMessage(question, { modal: true }, reopenTitle(encoding)))) {
      return;
    }
    // Reverting hits whatever has the focus.
    await vscode.window.showTextDocument(document);
    await vscode.commands.executeCommand("workbench.action.files.revert");
  }
  await (vscode.workspace.openTextDocument as OpenInEncoding)(uri, { encoding });
}
