#!/usr/bin/env node
// Takes the command line that @vscode/test-electron gives a desktop VS Code,
// and runs the same tests in the extension host of the embedded one.
import path from "node:path";
import { format, parseArgs } from "node:util";
import { openPage } from "./chromium.mjs";
import { startServer } from "./server.mjs";

/** With no output for this long, the workbench has hung. */
const SILENCE_MS = 10 * 60_000;
/** The workbench's start-up log, and its complaints about the parts of code-server that are not installed. */
const CHATTER =
  /^(Resolv\w+ connection token|Creating a socket|ChatSessionStore|Creation of workbench|\[Service Worker\])|additional builtin extensions|Release\/watchdog/;

const { values, positionals } = parseArgs({ strict: false, allowPositionals: true });
const dataDir = path.dirname(String(values["user-data-dir"]));
const server = await startServer(dataDir, ["--disable-workspace-trust", "--enable-remote-auto-shutdown"]);
const { browser, page } = await openPage(server.origin);

/** @type {(code: number) => void} */
let finish;
const finished = new Promise((resolve) => (finish = resolve));
const fail = (/** @type {string} */ reason) => {
  console.error(reason);
  finish(1);
};
const watchdog = setTimeout(() => fail("VS Code stopped answering."), SILENCE_MS);
page.on("crash", () => fail("The workbench crashed."));

await page.exposeFunction("codeAutomationExit", (/** @type {number} */ code) => finish(code));
await page.exposeFunction("codeAutomationLog", (/** @type {string} */ _, /** @type {unknown[]} */ args) => {
  watchdog.refresh();
  const line = format(...args);
  if (!CHATTER.test(line)) console.log(line);
});
await page.goto(
  server.url({
    workspace: String(positionals[0]),
    extensionDevelopmentPath: String(values.extensionDevelopmentPath),
    extensionTestsPath: String(values.extensionTestsPath),
  }),
  { timeout: SILENCE_MS },
);

process.exitCode = await finished;
clearTimeout(watchdog);
await browser.close();
await server.stop();
