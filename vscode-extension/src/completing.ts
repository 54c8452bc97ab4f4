/**
 * Until the server answers, VS Code shows the list for an earlier key, and Enter would put its
 * entry in the place of what was typed since. A key binding makes Enter a new line for that time.
 */

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

let unanswered = 0;

function count(change: number): Thenable<unknown> {
  unanswered += change;
  return vscode.commands.executeCommand("setContext", "picalint.listIsStale", unanswered > 0);
}

export const markStaleLists: Middleware = {
  async provideCompletionItem(document, position, context, token, next) {
    void count(1);
    try {
      return await next(document, position, context, token);
    } finally {
      await count(-1);
    }
  },
};
