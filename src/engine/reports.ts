import type { CheckedFinding, FileReport, FixReport, Offer, Selection } from "../data/engine-api";
import type { Finding } from "../data/finding";
import { isAtLeast } from "../data/rules";
import type { Candidate } from "../refactors/finder";
import { matchBaseline } from "./baseline";
import { syntaxProblemsOf } from "./findings/damage";
import { selected } from "./findings/filters";
import type { Filter } from "./findings/survey";
import { surveyIfClean } from "./findings/syntax-only";
import type { Outcome } from "./fixes/bulk";
import type { Session, Skip } from "./session";
import type { Analysts, Subject } from "./subject";

const GENERATED: Skip = { reason: "it is generated", quiet: true };

/** Turns a file's findings into what the editor and the command line are told. */
export class Reports {
  constructor(
    private readonly session: Session,
    private readonly analysts: Analysts,
  ) {}

  /** What the baseline holds is a hint. */
  forEditor({ path, file, problems }: Subject, findings: readonly Finding[]): FileReport {
    const failing = this.session.workspace.baselineOf(file.fileName) ? findings.filter(isReported) : [];
    const matches = matchBaseline(this.session, this.analysts, file, failing);
    const lowered = (finding: Finding): Finding =>
      matches.get(finding)?.isOld ? { ...finding, severity: "hint" } : finding;
    return { path, findings: findings.map(lowered), offers: [], problems };
  }

  forCheck(subject: Subject, selection: Selection): FileReport<CheckedFinding> {
    const { path, file, survey } = subject;
    if (survey.isGenerated && !selection.all) return skippedReport(path, GENERATED);
    const hasPicks = selection.rules.length > 0;
    const findings = survey
      .findings(selected(selection))
      .filter((each) => selection.all || hasPicks || !each.onRequest);
    const failing = findings.filter((finding) => (hasPicks ? !finding.onRequest : isReported(finding)));
    const matches = matchBaseline(this.session, this.analysts, file, failing);
    const checked = (finding: Finding): CheckedFinding => {
      const { line, character } = file.getLineAndCharacterOfPosition(finding.end);
      return { ...finding, endLine: line + 1, endColumn: character + 1, match: matches.get(finding) };
    };
    const problems = [...subject.problems, ...syntaxProblemsOf(file)];
    return { path, findings: findings.map(checked), offers: [], problems };
  }

  /** The report on a file whose syntax shows that nothing passes the filter, which spares loading its project. */
  ifClean(path: string, { all, rules }: Selection, filter: Filter): FileReport<never> | undefined {
    const fileName = this.session.sources.fileNameOf(path);
    const unloaded = this.session.locateAlone(fileName);
    if (!unloaded) return undefined;
    const settings = this.session.workspace.settingsOf(fileName, rules);
    const survey = surveyIfClean(unloaded.file, settings, this.analysts, filter);
    if (survey?.isGenerated && !all) return skippedReport(path, GENERATED);
    if (!survey || survey.problems.size > 0) return undefined;
    const problems = [...unloaded.problems, ...settings.problems, ...syntaxProblemsOf(unloaded.file)];
    return { path, findings: [], offers: [], problems };
  }
}

export function skippedReport(path: string, skipped: Skip): FileReport<never> {
  return { path, findings: [], offers: [], skipped, problems: [] };
}

export function withoutFixes({ path, skipped, problems }: FileReport): FixReport {
  return { path, before: "", edits: [], applied: 0, dropped: [], skipped, problems };
}

export function fixReportOf({ subject, edits, applied, dropped }: Outcome): FixReport {
  const problems = [...subject.problems, ...syntaxProblemsOf(subject.file)];
  return { path: subject.path, before: subject.text, edits, applied, dropped, problems };
}

export function offerOf({ offerTitle, rules: [rule], header, extent }: Candidate): Offer[] {
  if (offerTitle === undefined || rule === undefined) return [];
  return [{ rule, title: offerTitle, start: header.start, end: header.end, extent }];
}

function isReported({ onRequest, severity }: Finding): boolean {
  return !onRequest && isAtLeast(severity, "information");
}
