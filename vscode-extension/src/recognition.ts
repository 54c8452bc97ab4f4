/** This recognises records in plain text: in `.txt` downloads, and pasted into a new tab. */

import * as vscode from "vscode";

import { mayHoldRecords } from "./glance";
import { RECOGNISE } from "./protocol";
import { LANGUAGE, SCHEMES, type Server } from "./server";

const CHARACTERS_TO_READ = 65_536;
const PAUSE_MILLISECONDS = 400;

export function recogniseRecords(server: Server): vscode.Disposable[] {
  // Whoever sets one of these back to plain text means it.
  const switched = new WeakSet<vscode.TextDocument>();
  const pauses = new WeakMap<vscode.TextDocument, NodeJS.Timeout>();
  const isCandidate = (document: vscode.TextDocument) =>
    // In a new tab, VS Code guesses a language by itself, and may be quicker.
    (document.languageId === "plaintext" || (document.isUntitled && document.languageId !== LANGUAGE)) &&
    SCHEMES.includes(document.uri.scheme) &&
    !document.isClosed &&
    !switched.has(document);

  async function look(document: vscode.TextDocument): Promise<void> {
    if (isCandidate(document) && (await holdsRecords(server, document)) && isCandidate(document)) {
      switched.add(document);
      await vscode.languages.setTextDocumentLanguage(document, LANGUAGE);
    }
  }

  vscode.workspace.textDocuments.forEach((document) => void look(document));
  return [
    vscode.workspace.onDidOpenTextDocument(look),
    server.onDidStart(() => vscode.workspace.textDocuments.forEach((document) => void look(document))),
    vscode.workspace.onDidChangeTextDocument(({ document }) => {
      if (isCandidate(document)) {
        clearTimeout(pauses.get(document));
        pauses.set(document, setTimeout(() => void look(document), PAUSE_MILLISECONDS));
      }
    }),
  ];
}

async function holdsRecords(server: Server, document: vscode.TextDocument): Promise<boolean> {
  const text = document.getText(new vscode.Range(document.positionAt(0), document.positionAt(CHARACTERS_TO_READ)));
  return mayHoldRecords(text) && Boolean((await server.ask(RECOGNISE, { uri: document.uri.toString(), text }))?.form);
}
