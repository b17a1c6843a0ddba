import { spawnSync } from "node:child_process";
import path from "node:path";
import type { Finding } from "../../src/data/finding";
import { ROOT } from "./packages";

export const CLI = path.join(ROOT, "dist/cli.js");

export interface Located extends Finding {
  /** Absolute. */
  readonly file: string;
}

export function runCli(folder: string, args: readonly string[]): { stdout: string; stderr: string } {
  const result = spawnSync(process.execPath, [CLI, ...args], {
    cwd: folder,
    encoding: "utf8",
    maxBuffer: 1 << 30,
  });
  if (result.status !== 0 && result.status !== 1)
    throw new Error(`no-raw-loops ${args.join(" ")}: ${result.stderr}`);
  return result;
}

/** Everything that `check --all` lists. What it says on standard error, such as a rule's exception, is passed on. */
export function findingsIn(folder: string, source: string, rules: readonly string[] = []): Located[] {
  const { stdout, stderr } = runCli(folder, [
    "check",
    source,
    "--all",
    "--format",
    "json",
    ...ruleFlags(rules),
  ]);
  process.stderr.write(stderr);
  const { files } = JSON.parse(stdout) as { files: { path: string; findings: Finding[] }[] };
  return files.flatMap((file) =>
    file.findings.map((finding) => ({ ...finding, file: path.resolve(folder, file.path) })),
  );
}

export function ruleFlags(rules: readonly string[]): string[] {
  return rules.flatMap((rule) => ["--rule", rule]);
}
