/** The status bar shows the file's catalogue and any trouble. A click changes or mends it. */

import * as vscode from "vscode";

import { reopenTitle } from "./encoding";
import type { DocumentState } from "./protocol";
import { activeRecords, type Server } from "./server";
import type { Settings } from "./settings";

export function showStatus(server: Server): vscode.Disposable[] {
  const catalogue = statusItem("catalogue", vscode.l10n.t("picalint: catalogue"));
  const trouble = statusItem("trouble", vscode.l10n.t("picalint: warning"));
  catalogue.command = "picalint.chooseCatalogue";
  trouble.backgroundColor = new vscode.ThemeColor("statusBarItem.warningBackground");

  function update(): void {
    const document = activeRecords()?.document;
    const state = document && server.stateOf(document);
    if (state) {
      const form = state.form === "pica3" ? "PICA3" : "PICA+";
      show(catalogue, `$(library) ${state.catalogue} · ${form}`, `${origin(state)} ${vscode.l10n.t("Click to change it.")}`);
    } else {
      catalogue.hide();
    }
    if (document && server.hasFailed) {
      trouble.command = "picalint.restart";
      show(trouble, `$(warning) ${vscode.l10n.t("picalint is not running")}`, vscode.l10n.t("Try Again"));
    } else if (document && state?.reopenWith) {
      trouble.command = { command: "picalint.reopen", title: "", arguments: [document.uri, state.reopenWith] };
      show(trouble, `$(warning) ${reopenTitle(state.reopenWith)}`);
    } else if (document && state?.losesCharacters) {
      trouble.command = { command: "picalint.saveAsUtf8", title: "", arguments: [document.uri] };
      show(trouble, `$(warning) ${vscode.l10n.t("Save as UTF-8")}`, vscode.l10n.t("The file's encoding can't hold all of its characters."));
    } else {
      trouble.hide();
    }
  }

  return [
    catalogue,
    trouble,
    server.onDidDescribe(update),
    server.onDidStart(update),
    server.onDidFail(update),
    vscode.window.onDidChangeActiveTextEditor(update),
    // A change of language comes as closing and opening.
    vscode.workspace.onDidOpenTextDocument(update),
  ];
}

function statusItem(id: string, name: string): vscode.StatusBarItem {
  const item = vscode.window.createStatusBarItem(id, vscode.StatusBarAlignment.Right, 100);
  item.name = name;
  return item;
}

function show(item: vscode.StatusBarItem, text: string, tooltip?: string): void {
  item.text = text;
  item.tooltip = tooltip;
  item.show();
}

function origin({ source, catalogue }: DocumentState): string {
  switch (source) {
    case "chosen":
      return vscode.l10n.t("You chose the catalogue {0} for this file.", catalogue);
    case "configured":
      return vscode.l10n.t("The catalogue {0} is set in the configuration or the settings.", catalogue);
    case "detected":
      return vscode.l10n.t("The catalogue {0} was recognised by the content.", catalogue);
  }
}

export async function chooseCatalogue(server: Server, settings: Settings): Promise<void> {
  const document = activeRecords()?.document;
  const state = document && server.stateOf(document);
  if (!document || !state) {
    return;
  }
  const current = state.source === "chosen" ? state.profile : undefined;
  const automatic = {
    label: vscode.l10n.t("Automatic"),
    detail: vscode.l10n.t("As configured, or else by the content"),
    profile: undefined,
  };
  const items = [automatic, ...state.catalogues.map((it) => ({ label: it.catalogue, profile: it.profile }))].map((it) => ({
    ...it,
    description: it.profile === current ? "$(check)" : undefined,
  }));
  const chosen = await vscode.window.showQuickPick(items, { placeHolder: vscode.l10n.t("The catalogue of this file") });
  if (chosen) {
    await settings.chooseProfile(document.uri, chosen.profile);
  }
}
