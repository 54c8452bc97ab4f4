/** This finds the program that runs the server. It knows nothing of VS Code, so it can be tested alone. */

import { execFile } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import * as path from "node:path";

export interface Command {
  command: string;
  args: string[];
}

export interface Choice {
  serverPath: string;
  interpreter: string;
}

type Log = (line: string) => void;

const OLDEST_MINOR = 11;
const PROBE_SECONDS = 20;
const PROBE = "import json, sys; print(json.dumps([sys.version_info[:2], sys.executable]))";

/**
 * `home` is the extension's folder. Everything runs there and not in the workspace, because
 * Windows looks for programs in the working folder first.
 */
export async function findServer(choice: Choice, home: string, log: Log): Promise<Command | undefined> {
  if (choice.serverPath) {
    const version = await output({ command: choice.serverPath, args: ["--version"] }, home, log);
    // A program that names no version is no server, and starting it would bring a flood of errors.
    return version?.trim() ? { command: choice.serverPath, args: ["--stdio"] } : undefined;
  }
  const candidates = choice.interpreter ? [{ command: choice.interpreter, args: [] }] : usualPythons(home);
  for (const candidate of candidates) {
    const python = await recentPython(candidate, home, log);
    if (python) {
      // No module comes from the working folder or PYTHONPATH. A chosen interpreter keeps the
      // user's own site-packages, where plugins may be.
      const isolation = choice.interpreter ? ["-E", "-P"] : ["-I"];
      return { command: python, args: [...isolation, path.join(home, "server", "launch.py"), "--stdio"] };
    }
  }
  return undefined;
}

/** The interpreter that the extension for Windows carries. */
export function ownPython(home: string): string | undefined {
  const python = path.join(home, "python", "python.exe");
  return existsSync(python) ? python : undefined;
}

/** Some PCs may run no program from the user's folders, so the search goes on after our own. */
function usualPythons(home: string): Command[] {
  const own = ownPython(home);
  const names = ["python3", "python", "python3.14", "python3.13", "python3.12", "python3.11"];
  return [
    ...(own ? [{ command: own, args: [] }] : []),
    { command: "py", args: ["-3"] },
    ...[...names, ...pythonsOffThePath()].map((command) => ({ command, args: [] })),
  ];
}

/** Where python.org's installer for Windows puts it. It leaves the PATH alone unless it is told. */
function pythonsOffThePath(): string[] {
  const programs = path.join(process.env.LOCALAPPDATA ?? "", "Programs", "Python");
  if (!path.isAbsolute(programs) || !existsSync(programs)) {
    return [];
  }
  const versions = readdirSync(programs).filter((name) => name.startsWith("Python3"));
  return versions.map((name) => path.join(programs, name, "python.exe"));
}

/** The Windows Store stub fails here like a missing program: given arguments, it only complains. */
async function recentPython(python: Command, home: string, log: Log): Promise<string | undefined> {
  const printed = await output({ ...python, args: [...python.args, "-I", "-c", PROBE] }, home, log);
  if (printed === undefined) {
    return undefined;
  }
  try {
    const lastLine = printed.trim().split("\n").pop() ?? "";
    const [[major, minor], executable] = JSON.parse(lastLine) as [[number, number], string];
    const isRecent = major > 3 || (major === 3 && minor >= OLDEST_MINOR);
    log(`${python.command}: Python ${major}.${minor} at ${executable}${isRecent ? "" : " is too old"}`);
    return isRecent ? executable : undefined;
  } catch {
    log(`${python.command}: did not answer like Python`);
    return undefined;
  }
}

function output({ command, args }: Command, cwd: string, log: Log): Promise<string | undefined> {
  return new Promise((resolve) => {
    const fail = (reason: string) => {
      log(`${command}: ${reason}`);
      resolve(undefined);
    };
    try {
      const options = { cwd, timeout: PROBE_SECONDS * 1000, windowsHide: true };
      execFile(command, args, options, (error, stdout, stderr) => {
        if (error) {
          fail(error.code === "ENOENT" ? "not found" : `failed (${error.code ?? error.signal}) ${stderr.trim()}`);
        } else {
          resolve(stdout);
        }
      });
    } catch (error) {
      fail(String(error));
    }
  });
}
