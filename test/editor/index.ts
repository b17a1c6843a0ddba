import fs from "node:fs";
import path from "node:path";
import { format } from "node:util";
import Mocha from "mocha";

/** VS Code calls this inside its extension host. The test files are bundled next to it. */
export async function run() {
  // The extension host forwards plain strings faithfully, but not format arguments.
  Mocha.reporters.Base.consoleLog = (...args) => console.log(format(...args));
  const mocha = new Mocha({ timeout: 240_000, slow: 10_000, failZero: true, grep: process.env.MOCHA_GREP });
  for (const name of fs.readdirSync(__dirname).sort()) {
    if (name.endsWith(".test.js")) mocha.addFile(path.join(__dirname, name));
  }
  const failures = await new Promise<number>((resolve) => mocha.run(resolve));
  if (failures > 0) throw new Error(`${failures} of the editor tests failed.`);
}
