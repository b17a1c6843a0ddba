import type { PlacedFinding } from "../data/engine-api";
import type { Choice, Finding } from "../data/finding";
import { isAtLeast } from "../data/rules";
import type { EngineClient } from "../engine/client";
import type { Call, Format } from "./arguments";
import type { Batch } from "./batch";
import type { CheckResult, FileFindings } from "./formats/result";
import { asSarif } from "./formats/sarif";
import { asText } from "./formats/text";
import { shown } from "./terminal";

const FORMATTERS: Record<Format, (result: CheckResult) => string> = {
  text: asText,
  json: ({ files, skipped }) => `${JSON.stringify({ files, skipped })}\n`,
  sarif: asSarif,
};

/** Prints the findings, and tells whether any of them should fail a build. */
export async function check(
  engine: EngineClient,
  batch: Batch,
  paths: readonly string[],
  call: Call,
): Promise<boolean> {
  const { all, rules } = call;
  const files: FileFindings[] = [];
  const ask = (some: readonly string[]) =>
    Promise.all(some.map((file) => engine.check(file, { all, rules })));
  for await (const reports of batch.results("Checking", paths, 1, ask)) {
    files.push(
      ...reports.map(({ path, findings }) => ({ path: shown(path), findings: findings.map(withShownPaths) })),
    );
  }
  files.sort((a, b) => (a.path < b.path ? -1 : 1));
  process.stdout.write(FORMATTERS[call.format]({ files, skipped: batch.skipped }));
  const counts = ({ severity, onRequest }: Finding): boolean =>
    !onRequest && (rules.length > 0 || isAtLeast(severity, "information"));
  return files.some(({ findings }) => findings.some(counts));
}

function withShownPaths(finding: PlacedFinding): PlacedFinding {
  const located = (choice: Choice): Choice => ({
    ...choice,
    edits: choice.edits.map((edit) => (edit.path === undefined ? edit : { ...edit, path: shown(edit.path) })),
  });
  return { ...finding, choices: finding.choices.map(located) };
}
