// Runs test/editor inside VS Code's extension host: node scripts/test-editor.mjs [--desktop] [--grep TEXT] [FILE...]
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { parseArgs } from "node:util";
import { runTests } from "@vscode/test-electron";
import { build } from "esbuild";
import { inRoot, ROOT } from "./lib/paths.mjs";
import { IS_WINDOWS, main } from "./lib/shell.mjs";
import { userDataDir, writeUserSettings } from "./vscode/server.mjs";
import { TEST_SETTINGS } from "./vscode/test-settings.mjs";

const SUITE = inRoot(".vscode-test", "suite");
const LAUNCHER = inRoot("scripts", "vscode", IS_WINDOWS ? "launcher.cmd" : "launcher.mjs");

/** @param {string[]} files */
async function buildSuite(files) {
  fs.rmSync(SUITE, { recursive: true, force: true });
  await build({
    entryPoints: [inRoot("test/editor/index.ts"), ...files],
    entryNames: "[name]",
    outdir: SUITE,
    bundle: true,
    platform: "node",
    packages: "external",
    sourcemap: "inline",
    logLevel: "warning",
  });
}

/**
 * Two empty roots, which the tests fill.
 * @param {string} folder
 */
function createWorkspace(folder) {
  const roots = ["first", "second"];
  for (const root of roots) fs.mkdirSync(path.join(folder, root));
  const file = path.join(folder, "tests.code-workspace");
  fs.writeFileSync(file, JSON.stringify({ folders: roots.map((root) => ({ path: root })) }));
  return file;
}

await main(async () => {
  const { values, positionals } = parseArgs({
    options: { desktop: { type: "boolean" }, grep: { type: "string" } },
    allowPositionals: true,
  });
  await buildSuite(positionals.length > 0 ? positionals : [inRoot("test/editor/*.test.ts")]);
  const temporary = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "no-raw-loops-")));
  try {
    const userData = userDataDir(path.join(temporary, "vscode"));
    writeUserSettings(userData, TEST_SETTINGS);
    await runTests({
      // With no path, @vscode/test-electron downloads a desktop VS Code.
      vscodeExecutablePath: values.desktop ? process.env.VSCODE_PATH : LAUNCHER,
      extensionDevelopmentPath: path.resolve(ROOT),
      extensionTestsPath: path.join(SUITE, "index.js"),
      extensionTestsEnv: { MOCHA_GREP: values.grep },
      launchArgs: [
        createWorkspace(temporary),
        `--user-data-dir=${userData}`,
        `--extensions-dir=${path.join(temporary, "vscode", "extensions")}`,
      ],
    });
  } finally {
    fs.rmSync(temporary, { recursive: true, force: true, maxRetries: 5 });
  }
});
