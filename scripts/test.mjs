// Runs every suite, or one with its own arguments: node scripts/test.mjs [engine|editor|browser [FILE...] [--grep TEXT]]
import { bundle } from "./lib/bundle.mjs";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { inRoot } from "./lib/paths.mjs";
import { main, run } from "./lib/shell.mjs";

const MOCHA = inRoot("node_modules/mocha/bin/mocha.js");

/** @param {string[]} args */
const namesFiles = (args) => args.some((arg) => arg.endsWith(".ts"));

/** @type {Record<string, (args: string[]) => string[]>} Node's command line for each suite. */
const SUITES = {
  // Mocha adds named files to those of its config, so that one must stay out.
  engine: (args) => [
    MOCHA,
    ...(namesFiles(args) ? ["--no-config", "-r", "tsx/cjs", "-t", "120000"] : []),
    ...args,
  ],
  editor: (args) => [inRoot("scripts/test-editor.mjs"), ...args],
  browser: (args) => [
    ...[MOCHA, "--config", "test/browser/.mocharc.json"],
    ...(namesFiles(args) ? args : ["test/browser/*.test.ts", ...args]),
  ],
};

await main(async () => {
  const [chosen, ...args] = process.argv.slice(2);
  const suites = Object.entries(SUITES).filter(([name]) => chosen === undefined || name === chosen);
  if (suites.length === 0) throw new Error(`Name a suite first: ${Object.keys(SUITES).join(", ")}.`);
  ensureDependencies();
  await bundle();
  const failed = [];
  for (const [name, commandLine] of suites) {
    console.log(`\n== ${name} tests ==`);
    try {
      run(process.execPath, commandLine(args));
    } catch {
      failed.push(name);
    }
  }
  if (failed.length > 0) throw new Error(`Failed: ${failed.join(", ")} tests.`);
});
