/** This keeps VS Code from destroying characters, by reading or by saving a file in the wrong encoding. */

import { setTimeout as sleep } from "node:timers/promises";
import * as vscode from "vscode";

import { ENCODING } from "./protocol";
import { isRecords, type Server } from "./server";

const MILLISECONDS_TO_CHECK = 500;
const MILLISECONDS_TO_READ = 10_000;
const NAMES: Record<string, string> = {
  windows1252: "Windows-1252",
  cp850: "DOS (CP 850)",
  macroman: "Mac Roman",
  utf8: "UTF-8",
};

// VS Code tells and takes a document's encoding from version 1.100 on, and ignores it before.
type OpenInEncoding = (uri: vscode.Uri, options: { encoding: string }) => Thenable<vscode.TextDocument>;

const beingConverted = new WeakSet<vscode.TextDocument>();

function encodingOf(document: vscode.TextDocument): string | undefined {
  return (document as { encoding?: string }).encoding;
}

export function openIn(uri: vscode.Uri, encoding: string): Thenable<vscode.TextDocument> {
  return (vscode.workspace.openTextDocument as OpenInEncoding)(uri, { encoding });
}

/** Returns a file's name for a notification, which would turn [text](target) into a link. */
export function nameOf(uri: vscode.Uri): string {
  return vscode.workspace.asRelativePath(uri).replaceAll("](", "] (");
}

export function guardEncodings(server: Server): vscode.Disposable[] {
  return [
    offerReopening(server),
    ...reportEncodings(server),
    vscode.workspace.onDidSaveTextDocument((document) => warnOfLoss(server, document)),
  ];
}

/** Tells the server in which encoding each document will be saved. */
function reportEncodings(server: Server): vscode.Disposable[] {
  let reported = new WeakMap<vscode.TextDocument, string>();

  async function report(document: vscode.TextDocument): Promise<void> {
    const encoding = encodingOf(document);
    if (encoding && isRecords(document) && server.stateOf(document) && reported.get(document) !== encoding) {
      reported.set(document, encoding);
      await (await server.running())?.sendNotification(ENCODING, { uri: document.uri.toString(), encoding });
    }
  }

  return [
    server.onDidDescribe(() => vscode.workspace.textDocuments.forEach((document) => void report(document))),
    server.onDidStart(() => (reported = new WeakMap())),
    // A new encoding comes as a change without any text.
    vscode.workspace.onDidChangeTextDocument(({ document }) => report(document)),
    vscode.workspace.onDidCloseTextDocument((document) => reported.delete(document)),
  ];
}

/** No extension can stop a save. But the tab keeps the characters, so saving again brings them back. */
async function warnOfLoss(server: Server, document: vscode.TextDocument): Promise<void> {
  // The fixes that were made on saving may have mended it, which the server has yet to see.
  await sleep(MILLISECONDS_TO_CHECK);
  if (server.stateOf(document)?.losesCharacters && !beingConverted.has(document) && !document.isClosed) {
    const message = vscode.l10n.t(
      "{0} was saved with ? for the characters that its encoding can't hold. They are lost once you close it, unless you save it as UTF-8.",
      nameOf(document.uri),
    );
    if (await vscode.window.showWarningMessage(message, vscode.l10n.t("Save as UTF-8"))) {
      await saveAsUtf8(document.uri);
    }
  }
}

export async function saveAsUtf8(target: vscode.Uri | string): Promise<void> {
  const { document } = await vscode.window.showTextDocument(asUri(target));
  if (!encodingOf(document) || document.isUntitled) {
    await vscode.commands.executeCommand("workbench.action.editor.changeEncoding");
    return;
  }
  beingConverted.add(document);
  try {
    // VS Code changes the encoding only of a saved document. Its text stays whole meanwhile.
    while (document.isDirty) {
      if (!(await document.save())) {
        return;
      }
    }
    await vscode.workspace.fs.writeFile(document.uri, Buffer.from(document.getText(), "utf8"));
    await openIn(document.uri, "utf8");
    vscode.window.setStatusBarMessage(vscode.l10n.t("Saved in UTF-8"), MILLISECONDS_TO_READ);
    await sleep(2 * MILLISECONDS_TO_CHECK);
  } finally {
    beingConverted.delete(document);
  }
}

/** The server's commands name a file by a string. */
function asUri(target: vscode.Uri | string): vscode.Uri {
  return typeof target === "string" ? vscode.Uri.parse(target) : target;
}

function offerReopening(server: Server): vscode.Disposable {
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
  const message = vscode.l10n.t(
    "{0} is in {1}, but was opened in another encoding. Saving it like this can destroy its umlauts.",
    nameOf(document.uri),
    NAMES[encoding] ?? encoding,
  );
  if (await vscode.window.showWarningMessage(message, reopenTitle(encoding))) {
    await reopen(document.uri, encoding);
  }
}

export async function reopen(target: vscode.Uri | string, encoding: string): Promise<void> {
  const { document } = await vscode.window.showTextDocument(asUri(target));
  if (!encodingOf(document)) {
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
  await openIn(document.uri, encoding);
}
