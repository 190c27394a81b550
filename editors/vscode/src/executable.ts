import { execFile } from "node:child_process";
import { existsSync } from "node:fs";
import { homedir } from "node:os";
import * as path from "node:path";
import { promisify } from "node:util";
import * as vscode from "vscode";

const VERSION_TIMEOUT_MS = 30_000;

/** The configured executable, else the bundled one. */
export function findExecutable(extensionPath: string): string {
  const name = process.platform === "win32" ? "integrand.exe" : "integrand";
  return configuredExecutable() ?? path.join(extensionPath, "server", name);
}

/** Why `executable` cannot be the server, or nothing if it can. */
export async function whyUnusable(executable: string): Promise<string | undefined> {
  try {
    const options = { timeout: VERSION_TIMEOUT_MS, cwd: homedir() };
    const { stdout } = await promisify(execFile)(executable, ["--version"], options);
    return stdout.startsWith("integrand ") ? undefined : "is not Integrand";
  } catch (error) {
    const { code, message } = error as NodeJS.ErrnoException;
    if (code === "ENOENT" && !existsSync(executable)) return "does not exist";
    if (code === "EACCES") return "is not executable";
    return `does not run on this system (${message.trim()})`;
  }
}

function configuredExecutable(): string | undefined {
  // The manifest restricts this setting: in an untrusted workspace only the user's value is seen.
  const setting = vscode.workspace.getConfiguration("integrand").get<string>("server.path")?.trim();
  if (!setting) return undefined;
  if (/^~[/\\]/.test(setting)) return path.join(homedir(), setting.slice(2));
  if (path.basename(setting) === setting) return setting;
  const folder = vscode.workspace.isTrusted ? vscode.workspace.workspaceFolders?.[0] : undefined;
  return path.resolve(folder?.uri.fsPath ?? homedir(), setting);
}
