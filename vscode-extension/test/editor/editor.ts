/** Real VS Code: code-server with the built extension, driven through Chromium. */

import assert from "node:assert/strict";
import { type ChildProcess, execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import * as fs from "node:fs";
import { type AddressInfo, createServer } from "node:net";
import { tmpdir } from "node:os";
import * as path from "node:path";
import { setTimeout as sleep } from "node:timers/promises";

import { type Browser, chromium, type Locator, type Page } from "playwright-core";

const CODE_SERVER = process.env.CODE_SERVER_HOME ?? "";
const SCREENSHOTS = path.resolve("build/screenshots");
// Only a failing test waits this long.
const PATIENCE_MILLISECONDS = 90_000;
const QUIET_BROWSER = [
  "--disable-gpu",
  "--disable-quic",
  "--no-first-run",
  "--disable-background-networking",
  "--disable-component-update",
  "--disable-sync",
];
const USER_SETTINGS = {
  "workbench.startupEditor": "none",
  "workbench.colorTheme": "Default Light Modern",
  "workbench.secondarySideBar.defaultVisibility": "hidden",
  "chat.disableAIFeatures": true,
  "editor.minimap.enabled": false,
  "editor.cursorBlinking": "solid",
  "workbench.reduceMotion": "on",
  "git.enabled": false,
  "files.autoSave": "off",
  "security.workspace.trust.startupPrompt": "never",
};

/** Waits until the check passes, and fails with its last complaint. */
export async function eventually<T>(check: () => T | Promise<T>): Promise<T> {
  const deadline = Date.now() + PATIENCE_MILLISECONDS;
  for (;;) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) {
        throw error;
      }
      await sleep(200);
    }
  }
}

export class Editor {
  readonly home = fs.mkdtempSync(path.join(tmpdir(), "picalint-editor-"));
  readonly folder = path.join(this.home, "Zeitschriften");
  readonly python = path.join(this.home, "python");
  page!: Page;
  private browser?: Browser;
  private process?: ChildProcess;

  /** The only Python on the PATH is a fresh one without picalint. The folder starts untrusted. */
  async start(file: string): Promise<void> {
    execFileSync("python3", ["-m", "venv", "--without-pip", this.python]);
    const port = await freePort();
    // VSCODE_CLI keeps VS Code from asking a login shell for its own PATH.
    const env = { HOME: this.home, PATH: path.join(this.python, "bin"), EXTENSIONS_GALLERY: "{}", VSCODE_CLI: "1" };
    const node = path.join(CODE_SERVER, "node24/node");
    const entry = path.join(CODE_SERVER, "server/node_modules/code-server/out/node/entry.js");
    const common = [entry, "--user-data-dir", `${this.home}/data`, "--extensions-dir", `${this.home}/extensions`];
    this.write("../data/User/settings.json", JSON.stringify(USER_SETTINGS));
    this.configure({}, "user");
    execFileSync(node, [...common, "--install-extension", path.resolve("../dist/picalint.vsix")], { env });
    const flags = ["telemetry", "update-check", "getting-started-override", "proxy"];
    const disabled = flags.map((flag) => `--disable-${flag}`);
    const serving = [...common, "--bind-addr", `127.0.0.1:${port}`, "--auth", "none", ...disabled];
    this.process = spawn(node, serving, { env, stdio: "ignore", detached: true });
    await eventually(() => fetch(`http://127.0.0.1:${port}/healthz`));

    const executablePath = execFileSync("which", ["chromium"], { encoding: "utf8" }).trim();
    this.browser = await chromium.launch({ executablePath, args: QUIET_BROWSER });
    this.page = await this.browser.newPage({ viewport: { width: 1200, height: 720 } });
    this.page.setDefaultTimeout(PATIENCE_MILLISECONDS);
    await this.page.route((url) => url.hostname !== "127.0.0.1", (route) => route.abort());
    const payload = JSON.stringify([["openFile", `vscode-remote://127.0.0.1:${port}${this.folder}/${file}`]]);
    await this.page.goto(`http://127.0.0.1:${port}/?folder=${this.folder}&payload=${encodeURIComponent(payload)}`);
    await this.page.locator(".view-line").first().waitFor();
  }

  async stop(): Promise<void> {
    await this.browser?.close();
    if (this.process?.pid) {
      const ended = once(this.process, "exit");
      process.kill(-this.process.pid, "SIGKILL");
      await ended;
    }
    fs.rmSync(this.home, { recursive: true, force: true, maxRetries: 5 });
  }

  write(name: string, content: string | Buffer): void {
    const file = path.join(this.folder, name);
    fs.mkdirSync(path.dirname(file), { recursive: true });
    fs.writeFileSync(file, content, { mode: 0o755 });
  }

  read(name: string, encoding: BufferEncoding = "utf8"): string {
    return fs.readFileSync(path.join(this.folder, name), encoding);
  }

  /** Replaces the settings for picalint. code-server keeps the user's own as those of the machine. */
  configure(settings: Record<string, unknown>, whose: "workspace" | "user" = "workspace"): void {
    const entries = Object.entries(settings).map(([key, value]) => [`picalint.${key}`, value]);
    const folder = whose === "user" ? "../data/Machine" : ".vscode";
    this.write(`${folder}/settings.json`, JSON.stringify(Object.fromEntries(entries)));
  }

  async create(name: string, content: string | Buffer): Promise<void> {
    this.write(name, content);
    await this.open(name);
  }

  async open(name: string): Promise<void> {
    await this.page.keyboard.press("F1");
    await this.page.locator(".quick-input-box input").fill(path.join(this.folder, name));
    await this.pick(name);
    await this.focused(name).waitFor();
  }

  focused(name: string): Locator {
    return this.page.locator(`.monaco-editor.focused[data-uri$="/${name}"]`);
  }

  /** Saves the file that has the focus, and waits until it holds this on disk. */
  async saves(name: string, expected: string, encoding?: BufferEncoding): Promise<void> {
    await this.page.keyboard.press("Control+S");
    await eventually(() => assert.equal(this.read(name, encoding), expected));
  }

  /** Key by key, at the pace of a quick typist. */
  async type(text: string): Promise<void> {
    await this.page.keyboard.type(text, { delay: 40 });
  }

  /** Each with Enter, also where a list is open. */
  async typeLines(...lines: string[]): Promise<void> {
    for (const line of lines) {
      await this.type(line);
      await this.page.keyboard.press("Shift+Escape");
      await this.type("\n");
    }
  }

  /** Types the keys, after which this suggestion has the focus. */
  async typeUntil(keys: string, suggestion: string): Promise<void> {
    await this.type(keys);
    // On a busy machine the list may stay closed. Users then press Ctrl+Space, as the docs say.
    const list = this.page.locator(".suggest-widget.visible");
    await list.waitFor({ timeout: 15_000 }).catch(() => this.page.keyboard.press("Control+Space"));
    await this.suggested(suggestion);
  }

  /** Puts the text on the clipboard and presses Ctrl+V. */
  async paste(text: string): Promise<void> {
    await this.page.context().grantPermissions(["clipboard-read", "clipboard-write"]);
    await this.page.evaluate((it) => navigator.clipboard.writeText(it), text);
    await this.page.keyboard.press("Control+V");
  }

  async complete(keys: string, suggestion: string): Promise<void> {
    await this.typeUntil(keys, suggestion);
    await this.page.keyboard.press("Tab");
  }

  /** Keeps the language server from answering meanwhile. */
  async withServerHeld(work: () => Promise<void>): Promise<void> {
    const listed = execFileSync("pgrep", ["-f", `${this.home}/extensions/.*launch.py`], { encoding: "utf8" });
    const signal = (name: string) => listed.trim().split("\n").forEach((id) => process.kill(Number(id), name));
    signal("SIGSTOP");
    try {
      await work();
    } finally {
      signal("SIGCONT");
    }
  }

  async accept(suggestion: string): Promise<void> {
    await this.suggested(suggestion);
    // Enter would be a new line if the entry is from the list for the key before.
    await this.page.keyboard.press("Tab");
  }

  /** Of the finding at the cursor. Now and then VS Code opens no menu. */
  async offerFixes(title: string): Promise<Locator> {
    const fix = this.page.locator(".action-widget .monaco-list-row", { hasText: title });
    await eventually(async () => {
      // In a menu that has opened late, the same keys would choose its first entry.
      await this.page.keyboard.press("Escape");
      await this.page.keyboard.press("Control+.");
      await fix.waitFor({ timeout: 5000 });
    });
    return fix;
  }

  async trust(): Promise<void> {
    await this.status("Restricted Mode").click();
    await this.page.locator(".workspace-trust-editor").getByRole("button", { name: /^Trust/ }).first().click();
    await this.status("Restricted Mode").waitFor({ state: "detached" });
    await this.page.getByLabel("Close Modal Editor").click();
  }

  line(text: string): Locator {
    return this.page.locator(".view-line", { hasText: onScreen(text) }).first();
  }

  /** Waits until the piece of a line that holds this text is drawn in this colour. */
  async coloured(text: string, colour: string): Promise<void> {
    const piece = this.page.locator(".view-line > span > span", { hasText: onScreen(text) }).first();
    await eventually(async () => assert.equal(await piece.evaluate((it) => getComputedStyle(it).color), colour));
  }

  status(text: string): Locator {
    return this.page.locator(".statusbar-item", { hasText: text });
  }

  /** VS Code may fold a toast away, and then the list of notifications has it. */
  async notification(text: string): Promise<Locator> {
    const item = this.page.locator(".notification-list-item", { hasText: text }).filter({ visible: true }).first();
    await eventually(async () => {
      try {
        await item.waitFor({ timeout: 5000 });
      } catch (error) {
        await this.palette(">Notifications: Show Notifications");
        throw error;
      }
    });
    return item;
  }

  /** The panel draws only the rows that fit, so other files must not crowd it. */
  async showProblemsOfActiveFile(): Promise<void> {
    await this.page.keyboard.press("Control+Shift+M");
    const choice = this.page.getByRole("menuitemcheckbox", { name: "Show Active File Only" });
    await this.page.locator(".viewpane-filter").getByRole("button", { name: /^More Filters/ }).click();
    await eventually(async () => {
      await choice.click({ delay: 200 });
      await choice.waitFor({ state: "detached", timeout: 3000 });
    });
  }

  problem(text: string): Locator {
    return this.page.locator(".markers-panel .monaco-list-row", { hasText: text }).first();
  }

  /** Chooses from the open quick pick. */
  async pick(text: string): Promise<void> {
    await this.page.locator(".quick-input-list .monaco-list-row", { hasText: text }).first().click();
    await this.page.locator(".quick-input-widget").waitFor({ state: "hidden" });
  }

  /** After `>`, runs a command by its title; after `:`, goes to a line and column. It may ask a question in turn. */
  async palette(text: string, question?: string): Promise<void> {
    const name = text.startsWith(":") ? /\d/ : text.replace(/^>/, "");
    // A late answer of the server may give the focus back to the text, which closes the palette.
    await eventually(async () => {
      const soon = { timeout: 10_000 };
      await this.page.keyboard.press("F1");
      await this.page.locator(".quick-input-box input").fill(text, soon);
      await this.page.locator(".quick-input-list .monaco-list-row.focused", { hasText: name }).waitFor(soon);
    });
    await this.page.keyboard.press("Enter");
    const widget = this.page.locator(".quick-input-widget");
    await (question ? widget.getByPlaceholder(question).waitFor() : widget.waitFor({ state: "hidden" }));
  }

  /** Waits until this entry of the completion list has the focus. */
  async suggested(text: string): Promise<void> {
    await this.page.locator(".suggest-widget.visible .monaco-list-row.focused", { hasText: text }).waitFor();
  }

  async screenshot(name: string): Promise<void> {
    await this.page.screenshot({ path: path.join(SCREENSHOTS, `${name}.png`) });
  }
}

/** VS Code draws a blank as a no-break space. */
function onScreen(text: string): RegExp {
  return new RegExp(text.replace(/[$()*+.?[\\\]^{|}]/g, "\\$&").replaceAll(" ", "\\s"));
}

async function freePort(): Promise<number> {
  const server = createServer().listen(0, "127.0.0.1");
  await once(server, "listening");
  const { port } = server.address() as AddressInfo;
  await new Promise((resolve) => server.close(resolve));
  return port;
}
