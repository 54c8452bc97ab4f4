/** These messages tell a user whose server does not start what to do. */

import * as vscode from "vscode";

import { type Choice, ownPython } from "./launch";

export async function explainMissing({ serverPath, interpreter }: Choice, home: string): Promise<void> {
  const openSetting = (key: string) => () => vscode.commands.executeCommand("workbench.action.openSettings", key);
  if (serverPath || interpreter) {
    const setting = serverPath ? "picalint.serverPath" : "picalint.interpreter";
    const program = serverPath || interpreter;
    await complain(vscode.l10n.t("picalint could not start {0}. Correct the setting {1}, or empty it.", program, setting), {
      [vscode.l10n.t("Open the Setting")]: openSetting(setting),
    });
    return;
  }
  await complain(adviceWithoutPython(home), {
    [vscode.l10n.t("Download Python")]: () => vscode.env.openExternal(vscode.Uri.parse("https://www.python.org/downloads/")),
    [vscode.l10n.t("Name a Python")]: openSetting("picalint.interpreter"),
  });
}

export function explainFailure(): Promise<void> {
  return complain(vscode.l10n.t("The picalint server did not start. The log says why."), {});
}

function adviceWithoutPython(home: string): string {
  const own = ownPython(home);
  if (own) {
    return vscode.l10n.t(
      "picalint could not start the Python that it carries. Ask your IT department to allow {0}, or to install Python 3.11 or newer.",
      own,
    );
  }
  if (process.platform === "win32") {
    return vscode.l10n.t(
      "picalint needs Python 3.11 or newer, and found none. Install it from python.org or the Microsoft Store, which needs no administrator, then click “picalint is not running” in the status bar. Or ask for picalint-win32-x64.vsix, which carries Python.",
    );
  }
  return vscode.l10n.t(
    "picalint needs Python 3.11 or newer, and found none. Install it with your package manager or from python.org, then click “picalint is not running” in the status bar.",
  );
}

async function complain(message: string, buttons: Record<string, () => unknown>): Promise<void> {
  const all = { ...buttons, [vscode.l10n.t("Show Log")]: () => vscode.commands.executeCommand("picalint.showLog") };
  const chosen = await vscode.window.showErrorMessage(message, ...Object.keys(all));
  if (chosen) {
    await all[chosen]?.();
  }
}
