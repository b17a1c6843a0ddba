import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import type { BrowserContextOptions } from "playwright-core";
import { ROOT } from "../../../scripts/lib/paths.mjs";
import { openPage } from "../../../scripts/vscode/chromium.mjs";
import {
  installExtension,
  startServer,
  userDataDir,
  writeUserSettings,
} from "../../../scripts/vscode/server.mjs";
import { TEST_SETTINGS } from "../../../scripts/vscode/test-settings.mjs";
import { PATIENCE_MS } from "../../support/eventually";
import { STRICT_TSCONFIG, writeFiles, type Files } from "../../support/write-files";
import { Workbench } from "./workbench";

export interface LaunchOptions {
  /** A folder to copy. Without one, the workspace starts with a strict tsconfig.json. */
  copyOf?: string;
  files?: Files;
  /** The file to show first. */
  open?: string;
  settings?: Record<string, unknown>;
  /** A package to install. Without one, the extension runs from `extensionPath`. */
  vsix?: string;
  /** By default this checkout, as last built. */
  extensionPath?: string;
  restricted?: boolean;
  browser?: BrowserContextOptions;
}

export const openWorkbenches = new Set<Workbench>();

/** Opens a clean VS Code on a temporary workspace. `close()` removes every trace of both. */
export async function launch(options: LaunchOptions = {}) {
  const temporary = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "no-raw-loops-")));
  const undo: (() => unknown)[] = [
    () => fs.rmSync(temporary, { recursive: true, force: true, maxRetries: 5 }),
  ];
  const close = async () => {
    for (const step of undo.splice(0).reverse()) await step();
  };
  try {
    const folder = createWorkspace(temporary, options);
    const dataDir = path.join(temporary, "vscode");
    writeUserSettings(userDataDir(dataDir), { ...TEST_SETTINGS, ...options.settings });
    const changed = {};
    const changeSettings = (changes: object) =>
      writeUserSettings(userDataDir(dataDir), Object.assign(changed, changes), "Machine");
    changeSettings({});
    if (options.vsix) installExtension(dataDir, options.vsix);

    const trust = options.restricted ? [] : ["--disable-workspace-trust"];
    const server = await startServer(dataDir, ["--enable-remote-auto-shutdown", ...trust]);
    undo.push(() => server.stop());
    const { browser, page } = await openPage(server.origin, {
      permissions: ["clipboard-read", "clipboard-write"],
      ...options.browser,
    });
    undo.push(() => browser.close());
    page.setDefaultTimeout(PATIENCE_MS);
    await page.goto(
      server.url({
        workspace: folder,
        openFile: options.open && path.join(folder, options.open),
        extensionDevelopmentPath: options.vsix ? undefined : path.resolve(options.extensionPath ?? ROOT),
      }),
    );
    const workbench = new Workbench(page, folder, changeSettings, close);
    openWorkbenches.add(workbench);
    undo.push(() => openWorkbenches.delete(workbench));
    await page.locator(".monaco-workbench .part.statusbar").waitFor();
    if (options.open) await workbench.editor.waitFor();
    return workbench;
  } catch (error) {
    await close();
    throw error;
  }
}

function createWorkspace(temporary: string, { copyOf, files = {} }: LaunchOptions) {
  const folder = path.join(temporary, copyOf ? path.basename(copyOf) : "project");
  if (copyOf) fs.cpSync(copyOf, folder, { recursive: true });
  else writeFiles(folder, { "tsconfig.json": STRICT_TSCONFIG });
  writeFiles(folder, files);
  return folder;
}
