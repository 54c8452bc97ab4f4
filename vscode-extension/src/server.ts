/** Starting, stopping and restarting the language server. */

import * as vscode from "vscode";
import { DidChangeConfigurationNotification, LanguageClient } from "vscode-languageclient/node";

import { type Choice, type Command, findServer, ownPython } from "./launch";
import { programChoice, serverSettings } from "./settings";

export const LANGUAGE = "pica3";
export const SUGGEST = "editor.action.triggerSuggest";

export class Server {
  private client: Promise<LanguageClient | undefined> = Promise.resolve(undefined);

  constructor(
    private readonly home: string,
    private readonly log: vscode.LogOutputChannel,
  ) {}

  /** The running client, once any start that is under way has ended. */
  async running(): Promise<LanguageClient | undefined> {
    const client = await this.client;
    return client?.isRunning() ? client : undefined;
  }

  restart(): void {
    this.client = this.stop().then(() => this.start());
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  async sendSettings(): Promise<void> {
    const settings = { picalint: serverSettings() };
    await (await this.running())?.sendNotification(DidChangeConfigurationNotification.type, { settings });
  }

  private async start(): Promise<LanguageClient | undefined> {
    const choice = programChoice();
    const command = await findServer(choice, this.home, (line) => this.log.info(line));
    if (!command) {
      void this.explainMissing(choice);
      return undefined;
    }
    this.log.info(`Starting ${command.command} ${command.args.join(" ")}`);
    const client = this.clientFor(command);
    try {
      await client.start();
      return client;
    } catch (error) {
      this.log.error(String(error));
      void this.complain(vscode.l10n.t("The picalint server did not start. The log says why."));
      return undefined;
    }
  }

  private clientFor(command: Command): LanguageClient {
    return new LanguageClient(
      "picalint",
      { ...command, options: { cwd: this.home } },
      {
        documentSelector: ["file", "untitled"].map((scheme) => ({ scheme, language: LANGUAGE })),
        outputChannel: this.log,
        initializationOptions: () => ({ ...serverSettings(), suggestCommand: SUGGEST }),
      },
    );
  }

  private async explainMissing({ serverPath, interpreter }: Choice): Promise<void> {
    if (serverPath || interpreter) {
      const setting = serverPath ? "picalint.serverPath" : "picalint.interpreter";
      const program = serverPath || interpreter;
      await this.complain(
        vscode.l10n.t("picalint could not start {0}. Correct the setting {1}, or empty it.", program, setting),
      );
      return;
    }
    const download = vscode.l10n.t("Download Python");
    const name = vscode.l10n.t("Name a Python");
    const chosen = await this.complain(this.adviceWithoutPython(), download, name);
    if (chosen === download) {
      await vscode.env.openExternal(vscode.Uri.parse("https://www.python.org/downloads/"));
    } else if (chosen === name) {
      await vscode.commands.executeCommand("workbench.action.openSettings", "picalint.interpreter");
    }
  }

  private adviceWithoutPython(): string {
    const own = ownPython(this.home);
    if (own) {
      return vscode.l10n.t(
        "picalint could not start the Python that it carries. Ask your IT department to allow {0}, or to install Python 3.11 or newer.",
        own,
      );
    }
    if (process.platform === "win32") {
      return vscode.l10n.t(
        "picalint needs Python 3.11 or newer, and found none. Install picalint-win32-x64.vsix instead: it carries Python and needs no administrator. Or install Python from python.org, then restart VS Code.",
      );
    }
    return vscode.l10n.t(
      "picalint needs Python 3.11 or newer, and found none. Install it with your package manager or from python.org, then restart VS Code.",
    );
  }

  private async complain(message: string, ...buttons: string[]): Promise<string | undefined> {
    const showLog = vscode.l10n.t("Show Log");
    const chosen = await vscode.window.showErrorMessage(message, ...buttons, showLog);
    if (chosen === showLog) {
      this.log.show();
    }
    return chosen;
  }
}
