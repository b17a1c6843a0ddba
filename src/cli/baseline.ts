import fs from "node:fs";
import path from "node:path";
import type { BaselineEntry, CheckedFinding, FileReport } from "../data/engine-api";
import { counted } from "../data/prose";
import { BASELINE_FILE, CONFIG_FILE } from "../data/settings";
import { baselineIn, textOfBaseline } from "../engine/baseline/file";
import { cached, isFile, readIfPossible } from "../engine/files/disk";
import { causeOf } from "../engine/files/errors";
import { isWithin, join, ownFoldersAbove, relativeTo, withSlashes } from "../engine/files/paths";
import { saveText } from "../engine/files/save";
import type { Batch } from "./batch";
import { printable, shown } from "./terminal";

/** Code that has left one file excuses one finding, however many files it turns up in. */
export function oldAmong(findings: readonly CheckedFinding[]): Set<CheckedFinding> {
  const arrivals = new Map<string, number>();
  const old = new Set<CheckedFinding>();
  for (const finding of findings) {
    if (!finding.match?.isOld) continue;
    const { entry, vacancies } = finding.match;
    const earlier = arrivals.get(entry.hash) ?? 0;
    if (vacancies !== undefined) arrivals.set(entry.hash, earlier + 1);
    if (vacancies === undefined || earlier < vacancies) old.add(finding);
  }
  return old;
}

/** Replaces what is recorded for the files and rules that were checked, and keeps the rest. */
export function updateBaselines(
  batch: Batch,
  named: readonly string[],
  reports: readonly FileReport<CheckedFinding>[],
  rules: readonly string[],
): void {
  const roots = named.map(withSlashes);
  const failed = batch.skipped
    .filter((file) => file.failed)
    .map((file) => withSlashes(path.resolve(file.path)));
  const isRenewed = (file: string, { rule }: BaselineEntry): boolean =>
    (rules.length === 0 || rules.includes(rule)) &&
    roots.some((root) => isWithin(root, file)) &&
    !failed.some((each) => isWithin(each, file));
  const checked = reports.map((report) => {
    const file = withSlashes(report.path);
    return { file, home: homeOf(file), entries: report.findings.flatMap(({ match }) => match?.entry ?? []) };
  });

  for (const folder of new Set(checked.map(({ home }) => home))) {
    const { files: recorded = [], problem } = baselineIn(folder) ?? {};
    const files = new Map(
      [...recorded].map(([name, entries]) => [
        name,
        entries.filter((entry) => !isRenewed(join(folder, name), entry)),
      ]),
    );
    for (const { file, entries } of checked.filter(({ home }) => home === folder)) {
      const name = relativeTo(folder, file);
      files.set(name, [...(files.get(name) ?? []), ...entries]);
    }
    const file = join(folder, BASELINE_FILE);
    if (problem) batch.fail(file, "what it holds would be lost");
    else write(batch, file, files);
  }
  if (checked.length === 0) batch.terminal.warn("No file was checked, so nothing is recorded.");
}

const holds = (name: string): ((folder: string) => boolean) => cached((folder) => isFile(join(folder, name)));
const [holdsBaseline, holdsConfig] = [holds(BASELINE_FILE), holds(CONFIG_FILE)];

/** The folder of the baseline that governs a file, or of its config, or else where the user stands. */
function homeOf(file: string): string {
  const folders = ownFoldersAbove(file);
  const here = withSlashes(process.cwd());
  return (
    folders.find(holdsBaseline) ??
    folders.find(holdsConfig) ??
    folders.find((folder) => folder === here) ??
    folders.find((folder) => isFile(join(folder, "package.json"))) ??
    path.dirname(file)
  );
}

function write(batch: Batch, file: string, files: ReadonlyMap<string, readonly BaselineEntry[]>): void {
  const before = readIfPossible(file);
  const text = textOfBaseline(files).replaceAll("\n", before?.includes("\r\n") ? "\r\n" : "\n");
  try {
    if (before === undefined) fs.writeFileSync(file, text, { flag: "wx" });
    else if (text !== before) saveText(file, before, text);
  } catch (error) {
    return batch.fail(file, `it cannot be written (${causeOf(error)})`);
  }
  process.stdout.write(
    printable(`${shown(file)} holds ${counted([...files.values()].flat().length, "finding")}.\n`),
  );
}
