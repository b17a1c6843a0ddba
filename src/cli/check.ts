import type { CheckedFinding, FileReport } from "../data/engine-api";
import type { Choice } from "../data/finding";
import type { EngineClient } from "../engine/client";
import type { Call, Format } from "./arguments";
import { oldAmong, updateBaselines } from "./baseline";
import type { Batch, Failure } from "./batch";
import { Cache } from "./cache";
import type { Engines } from "./engines";
import type { CheckResult, ListedFinding } from "./formats/result";
import { asSarif } from "./formats/sarif";
import { asText } from "./formats/text";
import { shown } from "./terminal";

type Answers = (FileReport<CheckedFinding> | Failure)[];

const FILES_AT_ONCE = 25;

const FORMATTERS: Record<Format, (result: CheckResult) => string> = {
  text: asText,
  json: ({ files, skipped }) =>
    `${JSON.stringify({ files, skipped: skipped.map(({ path, reason }) => ({ path, reason })) })}\n`,
  sarif: asSarif,
};

/** Prints the findings, and tells whether any of them should fail a build. */
export async function check(
  engines: Engines,
  batch: Batch,
  roots: readonly string[],
  call: Call,
): Promise<boolean> {
  const reports = batch.take(await answersOf(engines, batch, roots, call));
  reports.sort((a, b) => (shown(a.path) < shown(b.path) ? -1 : 1));
  if (call.updateBaseline) {
    updateBaselines(batch, roots, reports, call.rules);
    return false;
  }
  const findings = reports.flatMap((report) => report.findings);
  const old = oldAmong(findings);
  const files = reports.map((report) => ({
    path: shown(report.path),
    findings: report.findings
      .filter((finding) => call.all || !old.has(finding))
      .map((finding) => listed(finding, old.has(finding))),
  }));
  const { skipped, problems } = batch;
  process.stdout.write(
    FORMATTERS[call.format]({ files, skipped, problems: [...problems], baselined: old.size }),
  );
  return findings.some((finding) => finding.match && !old.has(finding));
}

/** In the order of the listing, whichever worker or earlier run they come from. */
async function answersOf(
  engines: Engines,
  batch: Batch,
  roots: readonly string[],
  call: Call,
): Promise<Answers> {
  const selection = { all: call.all, rules: call.rules };
  const cache = call.cache ? new Cache([roots, selection], batch.terminal) : undefined;
  const list = (): Promise<string[][]> => engines.at(0).listProjects();
  const projects =
    cache?.get<string[][]>("projects") ?? (await (cache?.record("projects", engines.at(0), list) ?? list()));
  const answers = new Map<readonly string[], Answers | undefined>(
    projects.map((files) => [files, cache?.get(files)]),
  );

  const checkEach = async (engine: EngineClient, files: readonly string[]): Promise<Answers> => {
    const results: Answers = [];
    for (let start = 0; start < files.length; start += FILES_AT_ONCE) {
      const some = files.slice(start, start + FILES_AT_ONCE);
      results.push(...(await batch.attempt(some, (paths) => engine.checkEach(paths, selection))));
      batch.terminal.step(some.length);
    }
    return results;
  };
  const isWhole = (results: Answers): boolean => !results.some((result) => "failure" in result);
  const pending = projects.filter((files) => !answers.get(files));
  batch.terminal.startProgress("Checking", pending.flat().length);
  await engines.share(pending, call.workers, async (engine, files) => {
    const work = (): Promise<Answers> => checkEach(engine, files);
    answers.set(files, await (cache?.record(files, engine, work, isWhole) ?? work()));
  });
  batch.terminal.endProgress();
  cache?.save();
  return [...answers.values()].flatMap((results) => results ?? []);
}

function listed({ match, ...finding }: CheckedFinding, isOld: boolean): ListedFinding {
  const located = (choice: Choice): Choice => ({
    ...choice,
    edits: choice.edits.map((edit) => (edit.path === undefined ? edit : { ...edit, path: shown(edit.path) })),
  });
  return {
    ...finding,
    choices: finding.choices.map(located),
    ...(match && isOld && { severity: "hint", baselined: true }),
  };
}
