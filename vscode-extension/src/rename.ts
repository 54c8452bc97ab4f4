/** This renames an IDN. Left to itself, VS Code would read and save every closed file as UTF-8. */

import * as vscode from "vscode";
import type { Middleware } from "vscode-languageclient/node";

import { asPlainText, asWorkspaceEdit, openAll } from "./collection-edits";
import { RENAME } from "./protocol";
import type { Server } from "./server";

export function renameMiddleware(server: Server): Middleware {
  return {
    async provideRenameEdits(document, { line, character }, newName) {
      let change;
      try {
        change = await server.ask(RENAME, { uri: document.uri.toString(), line, character, newName });
      } catch (error) {
        throw new Error(asPlainText((error as Error).message), { cause: error });
      }
      if (!change) {
        return undefined;
      }
      const { opened, remarks } = await openAll(change);
      if (remarks.length) {
        void vscode.window.showWarningMessage(asPlainText(remarks.join(" ")), vscode.l10n.t("OK"));
      }
      return asWorkspaceEdit(opened);
    },
  };
}
