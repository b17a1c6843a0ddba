// Opens examples/ with the packaged extension: npm start [-- [--embedded] [FOLDER]]
import fs from "node:fs";
import path from "node:path";
import { parseArgs } from "node:util";
import { bundle } from "./lib/bundle.mjs";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { inRoot } from "./lib/paths.mjs";
import { findOnPath, main, run } from "./lib/shell.mjs";
import { writeVsix } from "./lib/vsix.mjs";
import { installExtension, startServer, userDataDir, writeUserSettings } from "./vscode/server.mjs";

const FIRST_SETTINGS = { "workbench.colorTheme": "Default Dark Modern", "workbench.startupEditor": "none" };

/** @typedef {{ workspace: string, openFile?: string }} Window */

/**
 * @param {string} code
 * @param {string} vsix
 * @param {Window} window
 */
function openOnDesktop(code, vsix, { workspace, openFile }) {
  run(code, ["--install-extension", vsix, "--force"]);
  run(code, ["--new-window", workspace, ...(openFile ? [openFile] : [])]);
}

/**
 * @param {string} vsix
 * @param {Window} window
 */
async function openEmbedded(vsix, window) {
  const dataDir = inRoot(".vscode-test", "start");
  if (!fs.existsSync(dataDir)) writeUserSettings(userDataDir(dataDir), FIRST_SETTINGS);
  installExtension(dataDir, vsix);
  const isOwnCode = window.workspace === inRoot("examples");
  const server = await startServer(dataDir, isOwnCode ? ["--disable-workspace-trust"] : []);
  for (const signal of ["SIGINT", "SIGTERM", "SIGHUP"]) process.once(signal, () => process.exit(0));
  console.log(`\nVS Code is running with No Raw Loops. Open this address in a browser:\n`);
  console.log(`  ${server.url(window)}\n\nPress Ctrl+C to stop it.`);
  await server.exited;
  throw new Error("VS Code's server has stopped.");
}

await main(async () => {
  const { values, positionals } = parseArgs({
    options: { embedded: { type: "boolean" } },
    allowPositionals: true,
  });
  const [folder] = positionals;
  const window = folder
    ? { workspace: path.resolve(process.env.INIT_CWD ?? ".", folder) }
    : { workspace: inRoot("examples"), openFile: inRoot("examples/src/orders/queries.ts") };
  if (!fs.existsSync(window.workspace)) throw new Error(`There is no folder ${window.workspace}.`);
  ensureDependencies();
  await bundle();
  const vsix = await writeVsix();
  const code = values.embedded ? undefined : findOnPath("code");
  if (code) openOnDesktop(code, vsix, window);
  else await openEmbedded(vsix, window);
});
