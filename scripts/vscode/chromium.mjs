import path from "node:path";
import { chromium } from "playwright-core";
import { inRoot } from "../lib/paths.mjs";
import { findOnPath, isFile, run } from "../lib/shell.mjs";

const COMMANDS = ["chromium", "chromium-browser", "google-chrome", "google-chrome-stable", "microsoft-edge"];
const APPLICATIONS = [
  "/Applications/Google Chrome.app/Contents/MacOS/Google Chrome",
  "/Applications/Chromium.app/Contents/MacOS/Chromium",
  path.join(process.env.ProgramFiles ?? "", "Google/Chrome/Application/chrome.exe"),
  path.join(process.env["ProgramFiles(x86)"] ?? "", "Microsoft/Edge/Application/msedge.exe"),
];

/** @returns {string} the path of a Chromium, installed first if the machine has none */
export function ensureChromium() {
  const found = findChromium() ?? installChromium();
  if (!found) throw new Error("Found no Chromium. Install Chromium or Chrome, or set CHROMIUM_PATH.");
  return found;
}

function findChromium() {
  const chosen = process.env.CHROMIUM_PATH;
  if (chosen && !isFile(chosen)) throw new Error(`CHROMIUM_PATH names ${chosen}, which is not a file.`);
  return (
    chosen ||
    COMMANDS.map(findOnPath).find(Boolean) ||
    [...APPLICATIONS, chromium.executablePath()].find(isFile)
  );
}

function installChromium() {
  console.log("Installing Chromium for the editor tests ...");
  if (process.getuid?.() === 0 && findOnPath("apt-get")) {
    const env = { ...process.env, DEBIAN_FRONTEND: "noninteractive" };
    const apt = ["-qq", "-o", "DPkg::Lock::Timeout=600"];
    run("apt-get", [...apt, "update"], { env });
    run("apt-get", [...apt, "install", "-y", "--no-install-recommends", "chromium", "fonts-dejavu-core"], {
      env,
    });
  } else {
    run(process.execPath, [
      inRoot("node_modules/playwright-core/cli.js"),
      "install",
      "--no-shell",
      "chromium",
    ]);
  }
  return findChromium();
}

/**
 * A headless page that can reach one origin and nothing else.
 * @param {string} origin
 * @param {import("playwright-core").BrowserContextOptions} [options]
 */
export async function openPage(origin, options) {
  const browser = await chromium.launch({
    executablePath: ensureChromium(),
    args: ["--disable-gpu", "--disable-quic", "--host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1"],
  });
  const context = await browser.newContext({ viewport: { width: 1280, height: 800 }, ...options });
  await context.route(
    (url) => url.origin !== origin,
    (route) => route.abort(),
  );
  return { browser, page: await context.newPage() };
}
