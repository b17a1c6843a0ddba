import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { version } from "../../package.json";
import { causeOf } from "../engine/files/errors";
import { HELP, parseCall, UsageError } from "./arguments";
import { Batch } from "./batch";
import { check } from "./check";
import { Engines } from "./engines";
import { fix } from "./fix";
import { Terminal } from "./terminal";

const EXIT = { clean: 0, findings: 1, fault: 2 };
const terminal = new Terminal();

async function main(args: string[]): Promise<number> {
  const call = parseCall(args);
  if (typeof call === "string") {
    process.stdout.write(call === "help" ? HELP : `${version}\n`);
    return EXIT.clean;
  }
  const named = call.paths.map((given) => path.resolve(given));
  const batch = new Batch(terminal, new Set(named));
  const roots = named.filter((root) => isReadable(root, batch));
  if (roots.length === 0) return EXIT.fault;
  const engines = new Engines(roots, call.cache);
  try {
    const hasFindings = call.command === "check" && (await check(engines, batch, roots, call));
    if (call.command === "fix") await fix(engines.at(0), batch, call);
    if (batch.failed) return EXIT.fault;
    return hasFindings ? EXIT.findings : EXIT.clean;
  } finally {
    engines.dispose();
  }
}

function isReadable(root: string, batch: Batch): boolean {
  try {
    fs.accessSync(root, fs.constants.R_OK);
    return true;
  } catch (error) {
    batch.fail(root, `it cannot be read (${causeOf(error)})`);
    return false;
  }
}

// A reader such as `head` may close the pipe early, which is no fault.
process.stderr.on("error", () => undefined);
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code === "EPIPE") return;
  terminal.warn(`no-raw-loops: the output cannot be written (${causeOf(error)}).`);
  process.exit(EXIT.fault);
});
// With a handler, a signal waits until the file that is being saved is in place.
for (const signal of ["SIGINT", "SIGTERM"] as const) {
  process.on(signal, () => {
    terminal.endProgress();
    process.exit(128 + os.constants.signals[signal]);
  });
}

// Setting the code, rather than exiting, lets a pipe take all of the output.
main(process.argv.slice(2)).then(
  (code) => (process.exitCode = code),
  (error: unknown) => {
    const hint = error instanceof UsageError ? ' See "no-raw-loops --help".' : "";
    terminal.warn(`no-raw-loops: ${causeOf(error)}${hint}`);
    process.exitCode = EXIT.fault;
  },
);
