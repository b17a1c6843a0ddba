import fs from "node:fs";
import path from "node:path";
import { inRoot } from "../lib/paths.mjs";
import { IS_WINDOWS, npm, run } from "../lib/shell.mjs";

/** The last release that runs on Node 20. It carries VS Code 1.100.3. */
const CODE_SERVER = "4.100.3";
/** Unlike the release that VS Code asks for, this one has its binaries in the registry. */
const RIPGREP = "1.18.0";

const CACHE = inRoot(".cache");
const HOME = path.join(CACHE, `vscode-${CODE_SERVER}`);
const STAGING = "vscode-staging-";
const INSTALL = ["install", "--omit=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"];

/**
 * Installs the embedded VS Code unless it is there. It is put together aside and renamed into place,
 * so neither an interrupted run nor two at once leave half an installation.
 * @returns {string} the script that starts its server
 */
export function ensureVSCode() {
  if (!fs.existsSync(HOME)) {
    console.log(`Installing VS Code (code-server ${CODE_SERVER}) into .cache ...`);
    fs.mkdirSync(CACHE, { recursive: true });
    removeAbandonedStaging();
    const staging = fs.mkdtempSync(path.join(CACHE, `${STAGING}${process.pid}-`));
    try {
      publish(assemble(staging));
    } finally {
      fs.rmSync(staging, { recursive: true, force: true });
    }
  }
  return path.join(HOME, "out", "server-main.js");
}

/** @param {string} staging */
function assemble(staging) {
  fs.writeFileSync(path.join(staging, "package.json"), "{}");
  npm(["pack", `code-server@${CODE_SERVER}`, "--loglevel=error"], {
    cwd: staging,
    stdio: ["ignore", "ignore", "inherit"],
  });
  run("tar", ["-xzf", `code-server-${CODE_SERVER}.tgz`], { cwd: staging });
  const vscode = path.join(staging, "package", "lib", "vscode");
  npm(INSTALL, { cwd: vscode });
  npm(INSTALL, { cwd: path.join(vscode, "extensions") });
  npm([...INSTALL, `@vscode/ripgrep@${RIPGREP}`], { cwd: staging });
  fs.cpSync(
    path.join(staging, "node_modules", "@vscode", `ripgrep-${process.platform}-${process.arch}`, "bin"),
    path.join(vscode, "node_modules", "@vscode", "ripgrep", "bin"),
    { recursive: true },
  );
  replaceNativeLogger(path.join(vscode, "node_modules", "@vscode", "spdlog"));
  if (!IS_WINDOWS) fs.symlinkSync("node_modules", path.join(vscode, "node_modules.asar"));
  return vscode;
}

/** @param {string} folder */
function replaceNativeLogger(folder) {
  fs.copyFileSync(inRoot("scripts", "vscode", "file-logger.mjs"), path.join(folder, "index.js"));
  fs.writeFileSync(path.join(folder, "package.json"), JSON.stringify({ type: "module", main: "index.js" }));
}

/** @param {string} assembled */
function publish(assembled) {
  try {
    fs.renameSync(assembled, HOME);
  } catch (error) {
    const anotherRunWasFirst = fs.existsSync(HOME);
    if (!anotherRunWasFirst) throw error;
  }
}

function removeAbandonedStaging() {
  const abandoned = fs
    .readdirSync(CACHE)
    .filter((name) => name.startsWith(STAGING) && !isRunning(parseInt(name.slice(STAGING.length))));
  for (const name of abandoned) fs.rmSync(path.join(CACHE, name), { recursive: true, force: true });
}

/** @param {number} pid */
function isRunning(pid) {
  try {
    return process.kill(pid, 0);
  } catch (error) {
    return /** @type {NodeJS.ErrnoException} */ (error).code === "EPERM";
  }
}
