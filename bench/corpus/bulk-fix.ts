import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { ruleFlags, runCli } from "../support/cli";
import { addedErrors, Compiler, errorsIn } from "../support/compiler";
import { type Pinned, provide } from "../support/packages";
import { table } from "../support/table";
import { LOOP_RULES } from "./shares";

interface Result {
  readonly row: (string | number)[];
  readonly sound: boolean;
}

/** Fixes a scratch copy of each package with all three loop rules, and tells whether all is still well. */
export async function printBulkFix(packages: readonly Pinned[], keepCopies: boolean): Promise<boolean> {
  const results: Result[] = [];
  for (const pinned of packages)
    results.push(await inCopyOf(pinned, keepCopies, (copy) => fixCopy(pinned, copy)));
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

export async function inCopyOf<Value>(
  pinned: Pinned,
  keep: boolean,
  work: (copy: string) => Value,
): Promise<Awaited<Value>> {
  const copy = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), `corpus-${pinned.name}-`)));
  try {
    const original = provide(pinned);
    const installed = path.join(original, "node_modules");
    fs.cpSync(original, copy, { recursive: true, filter: (file) => file !== installed });
    fs.symlinkSync(installed, path.join(copy, "node_modules"), "junction");
    return await work(copy);
  } finally {
    if (keep) console.log(`The fixed ${pinned.name} is in ${copy}`);
    else fs.rmSync(copy, { recursive: true });
  }
}

function fixCopy(pinned: Pinned, copy: string): Result {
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
