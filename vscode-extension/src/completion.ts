/** This keeps the completion list in step with a typist who is quicker than the server. */

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

export const SUGGEST = "editor.action.triggerSuggest";
// Outside a template, this command does nothing.
const NEXT_GAP = { command: "jumpToNextSnippetPlaceholder", title: "" };

const MILLISECONDS_TO_CLOSE_A_LIST = 100;

let unanswered = 0;
const latestVersionAsked = new WeakMap<vscode.TextDocument, number>();

/**
 * Until the server answers, VS Code shows the list for an earlier key, and taking its entry would
 * replace what was typed since. For that time, key bindings make Enter a new line and Tab the next gap.
 */
function countUnanswered(change: number): Thenable<unknown> {
  unanswered += change;
  return vscode.commands.executeCommand("setContext", "picalint.listIsStale", unanswered > 0);
}

export const completionMiddleware: Middleware = {
  async provideCompletionItem(document, position, context, token, next) {
    const version = document.version;
    latestVersionAsked.set(document, version);
    void countUnanswered(1);
    try {
      const answer = await next(document, position, context, token);
      const items = (Array.isArray(answer) ? answer : answer?.items) ?? [];
      for (const item of items.filter((it) => !it.command && changesNothing(it, document))) {
        item.command = NEXT_GAP;
      }
      if (!token.isCancellationRequested && (items.length === 0 || document.version !== version)) {
        setTimeout(() => askAgainIfTypedOn(document, position, version), MILLISECONDS_TO_CLOSE_A_LIST);
      }
      return answer;
    } finally {
      await countUnanswered(-1);
    }
  },
};

/** Tab on a code that is fully typed would change nothing, so it goes on to the template's next gap. */
function changesNothing({ range, insertText }: vscode.CompletionItem, document: vscode.TextDocument): boolean {
  return range instanceof vscode.Range && insertText === document.getText(range);
}

/** VS Code closes a list in which nothing fits, even an incomplete one, and forgets the keys that came meanwhile. */
function askAgainIfTypedOn(document: vscode.TextDocument, asked: vscode.Position, version: number): void {
  const editor = vscode.window.activeTextEditor;
  if (editor?.document !== document || document.version === version || latestVersionAsked.get(document) !== version) {
    return;
  }
  const { active, isEmpty } = editor.selection;
  if (isEmpty && active.line === asked.line && active.character > asked.character) {
    void vscode.commands.executeCommand(SUGGEST, { auto: true });
  }
}
