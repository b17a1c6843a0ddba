import type { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import type { BaselineEntry, BaselineMatch } from "../../data/engine-api";
import type { Finding } from "../../data/finding";
import { cached } from "../files/disk";
import { join, relativeTo } from "../files/paths";
import { loneSurvey } from "../findings/syntax-only";
import type { Session } from "../session";
import type { Analysts } from "../subject";
import { entryOf, groupedBy, pairUp } from "./entries";
import type { Baseline } from "./file";

/** Which of a file's findings are old. Code that has moved here from another file is; a copy is not. */
export function matchBaseline(
  session: Session,
  analysts: Analysts,
  file: ts.SourceFile,
  findings: readonly Finding[],
): Map<Finding, BaselineMatch> {
  const entries = new Map(findings.map((each) => [each, entryOf(file, each.rule, each, each.extent)]));
  const baseline = session.workspace.baselineOf(file.fileName) ?? NO_BASELINE;
  const name = relativeTo(baseline.folder, file.fileName);
  const unpaired = new Set(pairUp([...entries.values()], baseline.files.get(name) ?? []).unpaired);

  const vacantIn = cached((other) => {
    const present = inventoryOf(session, analysts, join(baseline.folder, other));
    return pairUp(present, baseline.files.get(other) ?? []).vacant;
  });
  const vacanciesFor = (code: string): number =>
    [
      ...new Set(
        homesIn(baseline)
          .get(code)
          ?.map(({ home }) => home),
      ),
    ]
      .filter((home) => home !== name)
      .flatMap(vacantIn)
      .filter((entry) => codeOf(entry) === code).length;
  const moved = new Map(
    [...groupedBy([...unpaired], codeOf)].flatMap(([code, alike]) => {
      const vacancies = vacanciesFor(code);
      return alike.slice(0, vacancies).map((entry) => [entry, vacancies] as const);
    }),
  );
  const matchOf = (entry: BaselineEntry): BaselineMatch => ({
    entry,
    isOld: !unpaired.has(entry) || moved.has(entry),
    vacancies: moved.get(entry),
  });
  return new Map([...entries].map(([finding, entry]) => [finding, matchOf(entry)]));
}

const NO_BASELINE: Baseline = { folder: "", files: new Map() };

/** Whatever in another file could be a finding. Its syntax is enough to tell that something has left it. */
function inventoryOf(session: Session, analysts: Analysts, fileName: string): BaselineEntry[] {
  const file = session.loneTreeOf(fileName);
  if (!file) return [];
  const { candidates } = loneSurvey(file, session.workspace.settingsOf(fileName), analysts);
  return candidates.flatMap(({ rules, header, extent }) => {
    const entry = entryOf(file, "", header, extent);
    return rules.map((rule) => ({ ...entry, rule }));
  });
}

function codeOf({ rule, hash }: BaselineEntry): string {
  return `${rule} ${hash}`;
}

const homesIn = memoize(({ files }: Baseline) =>
  groupedBy(
    [...files].flatMap(([home, entries]) => entries.map((entry) => ({ ...entry, home }))),
    codeOf,
  ),
);
