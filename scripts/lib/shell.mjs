import { spawnSync } from "node:child_process";
import { statSync } from "node:fs";
import path from "node:path";
import { ROOT } from "./paths.mjs";

/** @typedef {import("node:child_process").SpawnSyncOptions} Options */

export const IS_WINDOWS = process.platform === "win32";

/**
 * Runs a program to its end, and throws if it fails.
 * @param {string} program
 * @param {string[]} args
 * @param {Options} [options]
 */
export function run(program, args, options = {}) {
  // Windows starts a batch file only through a shell.
  const shell = /\.cmd$/i.test(program);
  const quoted = (/** @type {string} */ word) => (shell ? `"${word}"` : word);
  const result = spawnSync(quoted(program), args.map(quoted), {
    cwd: ROOT,
    stdio: "inherit",
    shell,
    ...options,
  });
  if (result.status === 0) return;
  const cause = result.error?.message ?? `it ended with ${result.signal ?? `code ${result.status}`}`;
  throw new Error(`\`${[path.basename(program), ...args].join(" ")}\` failed: ${cause}.`);
}

/**
 * @param {string[]} args
 * @param {Options} [options]
 */
export function npm(args, options) {
  run(findOnPath("npm") ?? "npm", args, options);
}

/** @param {string} file */
export const isFile = (file) => statSync(file, { throwIfNoEntry: false })?.isFile() ?? false;

/** @param {string} name */
export function findOnPath(name) {
  const spellings = IS_WINDOWS ? [`${name}.exe`, `${name}.cmd`] : [name];
  return (process.env.PATH ?? "")
    .split(path.delimiter)
    .filter((folder) => folder !== "")
    .flatMap((folder) => spellings.map((spelling) => path.join(folder, spelling)))
    .find(isFile);
}

/**
 * Runs a script's body, and reports a failure as one line.
 * @param {() => Promise<void> | void} body
 */
export async function main(body) {
  try {
    await body();
  } catch (error) {
    console.error(error instanceof Error ? error.message : error);
    process.exitCode = 1;
  }
}
