// Takes the place of @vscode/spdlog in the embedded VS Code. That module needs a C++ compiler,
// and without it every output channel stays empty.
import fs from "node:fs";
import path from "node:path";

const LEVELS = ["trace", "debug", "info", "warning", "error", "critical"];

export function setFlushOn() {}

/**
 * @param {string} _name
 * @param {string} file
 */
export async function createAsyncRotatingLogger(_name, file) {
  fs.mkdirSync(path.dirname(file), { recursive: true });
  const descriptor = fs.openSync(file, "a");
  let threshold = 0;
  let verbatim = false;
  const [trace, debug, info, warn, error, critical] = LEVELS.map(
    (name, level) => (/** @type {string} */ message) => {
      if (level < threshold) return;
      const time = new Date().toISOString().replace("T", " ").replace("Z", "");
      fs.writeSync(descriptor, verbatim ? message : `${time} [${name}] ${message}\n`);
    },
  );
  return {
    ...{ trace, debug, info, warn, error, critical },
    setLevel: (/** @type {number} */ level) => (threshold = level),
    clearFormatters: () => (verbatim = true),
    setPattern() {},
    flush() {},
    drop: () => fs.closeSync(descriptor),
  };
}
