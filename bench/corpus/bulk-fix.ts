import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ruleFlags, runCli } from "../support/cli";
import { addedErrors, Compiler, errorsIn } from "../support/compiler";
import { type Pinned, provide } from "../support/packages";
import { table } from "../support/table";
import { LOOP_RULES } from "./shares";

/** Fixes a scratch copy of each package with all three loop rules, and tells whether all is still well. */
export function printBulkFix(packages: readonly Pinned[], keepCopies: boolean): boolean {
  const results = packages.map((pinned) => {
    const copy = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `corpus-${pinned.name}-`)));
    try {
      return fixCopy(pinned, copy);
    } finally {
      if (keepCopies) console.log(`The fixed ${pinned.name} is in ${copy}`);
      else fs.rmSync(copy, { recursive: true });
    }
  });
  const head = [
    "package",
    "rewrites",
    "dropped by the net",
    "new compile errors",
    "a second fix",
    "the sample's build",
  ];
  console.log(`${table([head, ...results.map(({ row }) => row)])}\n`);
  return results.every(({ sound }) => sound);
}

function fixCopy(pinned: Pinned, copy: string): { row: (string | number)[]; sound: boolean } {
  const original = provide(pinned);
  const installed = path.join(original, "node_modules");
  fs.cpSync(original, copy, { recursive: true, filter: (file) => file !== installed });
  fs.symlinkSync(installed, path.join(copy, "node_modules"), "junction");
  const isWebpack = pinned.name === "webpack";
  const builtBefore = isWebpack && buildSample(copy);
  const errorsBefore = errorsOf(copy);

  const fix = ["fix", pinned.source, ...ruleFlags(LOOP_RULES)];
  const { stdout, stderr } = runCli(copy, fix);
  process.stderr.write(stderr);
  const added = [...errorsOf(copy)].flatMap(([file, errors]) =>
    addedErrors(errorsBefore.get(file) ?? [], errors),
  );
  added.forEach((error) => console.log(`new error in ${pinned.name}: ${error}`));
  const isSettled = runCli(copy, [...fix, "--dry-run"]).stdout === "";
  const buildsAlike = !isWebpack || buildSample(copy) === builtBefore;
  const row = [
    pinned.name,
    /^Rewrote (\d+)/m.exec(stdout)?.[1] ?? 0,
    stderr.match(/was dropped/g)?.length ?? 0,
    added.length,
    isSettled ? "changes nothing" : "CHANGES MORE",
    isWebpack ? (buildsAlike ? "the same bytes" : "DIFFERS") : "",
  ];
  return { row, sound: added.length === 0 && isSettled && buildsAlike };
}

function errorsOf(folder: string): Map<string, ReturnType<typeof errorsIn>> {
  const compiler = new Compiler(folder);
  const program = compiler.program();
  return new Map(compiler.config.fileNames.map((file) => [file, errorsIn(program, file)]));
}

/** A hash of each file that the webpack in `folder` emits. */
function buildSample(folder: string): string {
  return execFileSync(process.execPath, [path.join(__dirname, "build-sample.mjs"), folder], {
    encoding: "utf8",
  });
}
