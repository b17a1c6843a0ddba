import fs from "node:fs";
import { inRoot } from "./paths.mjs";
import { npm } from "./shell.mjs";

const OLDEST_NODE = 20;

/** Installs what the lock file lists, unless it is there. Scripts load packages only after this. */
export function ensureDependencies() {
  if (parseInt(process.versions.node) < OLDEST_NODE) {
    throw new Error(`Node ${OLDEST_NODE} or newer is needed; this is ${process.version}.`);
  }
  // npm writes this record last, so an interrupted install has none.
  const installed = readPackages("node_modules/.package-lock.json");
  const isUpToDate = Object.entries(readPackages("package-lock.json")).every(
    ([folder, { version, optional }]) => folder === "" || optional || installed[folder]?.version === version,
  );
  if (isUpToDate) return;
  console.log("Installing dependencies ...");
  npm(["ci", "--include=dev", "--ignore-scripts", "--no-audit", "--no-fund", "--loglevel=error"]);
}

/**
 * @param {string} lockFile
 * @returns {Record<string, { version?: string, optional?: boolean }>}
 */
function readPackages(lockFile) {
  const file = inRoot(lockFile);
  return fs.existsSync(file) ? JSON.parse(fs.readFileSync(file, "utf8")).packages : {};
}
