/** This starts, stops and asks the language server. */

import * as vscode from "vscode";
import {
  DidChangeConfigurationNotification,
  ErrorCodes,
  LanguageClient,
  type RequestParam,
  type RequestType,
  ResponseError,
  State,
} from "vscode-languageclient/node";

import { explainFailure, explainMissing } from "./start-errors";
import { completionMiddleware, SUGGEST } from "./completion";
import { type Command, findServer } from "./launch";
import { DOCUMENT, type DocumentState } from "./protocol";
import { renameMiddleware } from "./rename";
import { programChoice, type Settings } from "./settings";

/** One language for PICA3 and PICA+, since only the content tells them apart. */
export const LANGUAGE = "pica3";
export const SCHEMES = ["file", "untitled"];

export function isRecords(document: vscode.TextDocument): boolean {
  return document.languageId === LANGUAGE && SCHEMES.includes(document.uri.scheme);
}

export function activeRecords(): vscode.TextEditor | undefined {
  const editor = vscode.window.activeTextEditor;
  return editor && isRecords(editor.document) ? editor : undefined;
}

export class Server {
  private client?: Promise<LanguageClient | undefined>;
  private readonly states = new Map<string, DocumentState>();
  private readonly described = new vscode.EventEmitter<DocumentState>();
  private readonly started = new vscode.EventEmitter<void>();
  private readonly failed = new vscode.EventEmitter<void>();
  readonly onDidDescribe = this.described.event;
  readonly onDidStart = this.started.event;
  readonly onDidFail = this.failed.event;
  hasFailed = false;

  constructor(
    private readonly home: string,
    private readonly log: vscode.LogOutputChannel,
    private readonly settings: Settings,
  ) {}

  /** Drops what is known of a closed document, since the next one may have its name. */
  forget(document: vscode.TextDocument): void {
    this.states.delete(document.uri.toString());
  }

  /** The client, which starts when it is first needed. */
  async running(): Promise<LanguageClient | undefined> {
    const client = await (this.client ??= this.start());
    return client?.isRunning() ? client : undefined;
  }

  /** Undefined without a server, or if an older one from `picalint.serverPath` lacks the request. */
  async ask<P, R>(request: RequestType<P, R, void>, params: RequestParam<P>): Promise<R | undefined> {
    try {
      return await (await this.running())?.sendRequest(request, params);
    } catch (error) {
      if (error instanceof ResponseError && error.code === ErrorCodes.MethodNotFound) {
        this.log.warn(`This server does not know ${request.method}.`);
        return undefined;
      }
      throw error;
    }
  }

  stateOf(document: vscode.TextDocument): DocumentState | undefined {
    return this.states.get(document.uri.toString());
  }

  restart(): void {
    if (this.client) {
      this.client = this.stop().then(() => this.start());
    }
  }

  async stop(): Promise<void> {
    const client = await this.client;
    await client?.dispose().catch((error: unknown) => this.log.warn(String(error)));
  }

  async sendSettings(): Promise<void> {
    const client = this.client && (await this.running());
    await client?.sendNotification(DidChangeConfigurationNotification.type, {
      settings: { picalint: this.settings.forServer() },
    });
  }

  private async start(): Promise<LanguageClient | undefined> {
    this.states.clear();
    const choice = programChoice();
    const command = await findServer(choice, this.home, (line) => this.log.info(line));
    if (!command) {
      this.setFailed(true);
      void explainMissing(choice, this.home);
      return undefined;
    }
    this.log.info(`Starting ${command.command} ${command.args.join(" ")}`);
    const client = this.clientFor(command);
    client.onNotification(DOCUMENT, (state) => {
      this.states.set(state.uri, state);
      this.described.fire(state);
    });
    client.onDidChangeState(({ newState }) => this.setFailed(newState === State.Stopped));
    try {
      await client.start();
      return client;
    } catch (error) {
      this.log.error(String(error));
      this.setFailed(true);
      void explainFailure();
      return undefined;
    }
  }

  private setFailed(hasFailed: boolean): void {
    this.hasFailed = hasFailed;
    (hasFailed ? this.failed : this.started).fire();
  }

  private clientFor(command: Command): LanguageClient {
    return new LanguageClient(
      "picalint",
      { ...command, options: { cwd: this.home } },
      {
        documentSelector: SCHEMES.map((scheme) => ({ scheme, language: LANGUAGE })),
        outputChannel: this.log,
        middleware: { ...completionMiddleware, ...renameMiddleware(this) },
        initializationOptions: () => ({
          ...this.settings.forServer(),
          suggestCommand: SUGGEST,
          profileCommand: "picalint.chooseCatalogue",
          editCommand: "picalint.editOtherFile",
          editsCommand: "picalint.editFiles",
          deriveCommand: "picalint.newRelatedRecord",
          utf8Command: "picalint.saveAsUtf8",
          reopenCommand: "picalint.reopen",
          reportsDocuments: true,
        }),
      },
    );
  }
}
