import { spawn } from "node:child_process";
import { randomUUID } from "node:crypto";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { IS_WINDOWS, run } from "../lib/shell.mjs";
import { ensureVSCode } from "./install.mjs";

/** A socket's whole path may have about 100 bytes, and VS Code's names take 53 of them. */
const LONGEST_SOCKET_FOLDER = 48;

/**
 * With no gallery, the server makes no request of its own. Its sockets go where its data goes, if they fit.
 * @param {string} dataDir
 */
const environment = (dataDir) => ({
  ...process.env,
  EXTENSIONS_GALLERY: "{}",
  ...(dataDir.length <= LONGEST_SOCKET_FOLDER && { TMPDIR: dataDir }),
});

/** @param {string} dataDir */
const commandLine = (dataDir) => [ensureVSCode(), "--server-data-dir", dataDir, "--telemetry-level", "off"];

/** @param {string} dataDir */
export const userDataDir = (dataDir) => path.join(dataDir, "data");

/**
 * @param {string} userData
 * @param {Record<string, unknown>} settings
 * @param {"User" | "Machine"} [scope] the embedded VS Code watches only the machine's file
 */
export function writeUserSettings(userData, settings, scope = "User") {
  fs.mkdirSync(path.join(userData, scope), { recursive: true });
  fs.writeFileSync(path.join(userData, scope, "settings.json"), JSON.stringify(settings, null, 2));
}

/**
 * @param {string} dataDir
 * @param {string} vsix
 */
export function installExtension(dataDir, vsix) {
  run(process.execPath, [...commandLine(dataDir), "--install-extension", vsix, "--force"], {
    env: environment(dataDir),
    stdio: "pipe",
  });
}

/**
 * @typedef {object} Window What a browser tab opens.
 * @property {string} workspace a folder or a .code-workspace file
 * @property {string} [openFile]
 * @property {string} [extensionDevelopmentPath]
 * @property {string} [extensionTestsPath]
 */

/**
 * Starts the embedded VS Code on a free loopback port, guarded by a token.
 * @param {string} dataDir
 * @param {string[]} [args]
 */
export async function startServer(dataDir, args = []) {
  const token = randomUUID();
  // In a file, since every user of the machine can read a command line.
  const tokenFile = path.join(dataDir, "connection-token");
  fs.mkdirSync(dataDir, { recursive: true });
  fs.writeFileSync(tokenFile, token, { mode: 0o600 });
  const listen = ["--host", "127.0.0.1", "--port", "0", "--connection-token-file", tokenFile];
  const child = spawn(process.execPath, [...commandLine(dataDir), ...listen, ...args], {
    env: environment(dataDir),
    // A process group of its own, so that its extension hosts end with it.
    detached: !IS_WINDOWS,
    stdio: ["ignore", "pipe", "pipe"],
  });
  const exited = once(child, "exit");
  const kill = () => killTree(child);
  process.once("exit", kill);
  const host = `127.0.0.1:${await readPort(child)}`;
  return {
    origin: `http://${host}`,
    exited,
    url: (/** @type {Window} */ window) => windowUrl(host, token, window),
    async stop() {
      process.off("exit", kill);
      kill();
      await exited;
    },
  };
}

/** @param {import("node:child_process").ChildProcess} child */
function killTree(child) {
  try {
    if (IS_WINDOWS) run("taskkill", ["/pid", String(child.pid), "/t", "/f"], { stdio: "ignore" });
    else if (child.pid) process.kill(-child.pid, "SIGKILL");
  } catch {
    // It has ended already.
  }
}

/**
 * @param {import("node:child_process").ChildProcess} child
 * @returns {Promise<string>}
 */
function readPort(child) {
  return new Promise((resolve, reject) => {
    let log = "";
    const read = (/** @type {Buffer} */ chunk) => {
      log = (log + chunk).slice(-10_000);
      const port = /Extension host agent listening on (\d+)\s/.exec(log)?.[1];
      if (port) resolve(port);
    };
    child.stdout?.on("data", read);
    child.stderr?.on("data", read);
    child.once("close", () => reject(new Error(`VS Code's server ended before it was ready:\n${log}`)));
  });
}

/**
 * @param {string} host
 * @param {string} token
 * @param {Window} window
 */
function windowUrl(host, token, { workspace, ...paths }) {
  const remote = (/** @type {string} */ file) => `vscode-remote://${host}${pathToFileURL(file).pathname}`;
  const payload = Object.entries(paths).flatMap(([key, file]) => (file ? [[key, remote(file)]] : []));
  const query = new URLSearchParams({
    tkn: token,
    [workspace.endsWith(".code-workspace") ? "workspace" : "folder"]: decodeURIComponent(
      pathToFileURL(workspace).pathname,
    ),
    ...(payload.length > 0 && { payload: JSON.stringify(payload) }),
  });
  return `http://${host}/?${query}`;
}
