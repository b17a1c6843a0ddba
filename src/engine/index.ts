import { spansOverlap } from "../data/edits";
import type {
  BatchApi,
  BulkFix,
  CheckedFinding,
  DiskRead,
  EngineApi,
  FileEdits,
  FileReport,
  FindingKey,
  FixReport,
  IgnoreScope,
  OpenDocument,
  Prepared,
  Selection,
  WorkspaceRoot,
} from "../data/engine-api";
import type { Finding, Span } from "../data/finding";
import type { FindingKind } from "../data/rules";
import type { Settings } from "../data/settings";
import type { WatchPlan } from "../data/watch-plan";
import { FINDERS } from "../refactors";
import { watchPlanAt } from "../refactors/watch";
import { withSlashes } from "./files/paths";
import { recorder } from "./files/reads";
import { everything, fixable, reported, selected } from "./findings/filters";
import { ignoreEdit, ignoreFileEdit } from "./findings/ignore-edit";
import type { Examined } from "./findings/survey";
import { fixInBulk } from "./fixes/bulk";
import { prepareChoice } from "./fixes/prepare";
import { fixReportOf, offerOf, Reports, skippedReport, withoutFixes } from "./reports";
import { Session, type Skip } from "./session";
import { type Analysts, Subject } from "./subject";

export interface EngineOptions extends Partial<Analysts> {
  /** How many projects stay loaded. */
  readonly maxProjects?: number;
  /** Called often during long work. */
  readonly pulse?: () => void;
}

export class Engine implements EngineApi, BatchApi {
  readonly session: Session;
  private readonly analysts: Analysts;
  private readonly reports: Reports;

  constructor(options: EngineOptions = {}) {
    const {
      maxProjects = 6,
      pulse = () => undefined,
      finders = FINDERS,
      checkpoint = () => undefined,
    } = options;
    this.session = new Session(maxProjects, pulse);
    this.analysts = { finders, checkpoint };
    this.reports = new Reports(this.session, this.analysts);
  }

  configure(roots: readonly WorkspaceRoot[], looseFileSettings: Settings): void {
    this.session.configure(roots, looseFileSettings);
  }

  setDocument(document: OpenDocument): void {
    this.session.open(document);
  }

  closeDocument(path: string): void {
    this.session.close(path);
  }

  filesChanged(paths: readonly string[]): void {
    this.session.filesChanged(paths);
  }

  listFiles(): string[] {
    return this.listProjects().flat();
  }

  listProjects(): string[][] {
    return this.session.listProjects();
  }

  startRecording(): void {
    this.session.forgetDisk();
    recorder.start();
  }

  stopRecording(): DiskRead[] | undefined {
    return recorder.stop();
  }

  analyse(path: string): FileReport {
    return this.analyseWithin(path, [{ start: 0, end: Infinity }]);
  }

  analyseWithin(path: string, spans: readonly Span[]): FileReport {
    const subject = this.subjectOf(path);
    if ("reason" in subject) return skippedReport(path, subject);
    const { survey } = subject;
    const candidates = survey.candidates.filter(({ header }) =>
      spans.some((span) => spansOverlap(span, header)),
    );
    const eager = candidates.filter((candidate) => candidate.offerTitle === undefined);
    const report = this.reports.forEditor(subject, survey.findings(everything, eager));
    return { ...report, offers: candidates.flatMap(offerOf) };
  }

  scan(path: string): FileReport & { readonly text: string } {
    const subject = this.subjectOf(path);
    if ("reason" in subject) return { ...skippedReport(path, subject), text: "" };
    const findings = subject.survey.findings(reported).filter(({ onRequest }) => !onRequest);
    return { ...this.reports.forEditor(subject, findings), text: subject.text };
  }

  check(path: string, selection: Selection): FileReport<CheckedFinding> {
    const clean = this.reports.ifClean(path, selection, selected(selection));
    if (clean) return clean;
    const subject = this.subjectOf(path, selection.rules);
    return "reason" in subject ? skippedReport(path, subject) : this.reports.forCheck(subject, selection);
  }

  checkEach(paths: readonly string[], selection: Selection): FileReport<CheckedFinding>[] {
    return paths.map((path) => this.check(path, selection));
  }

  examine(path: string, key: FindingKey): Finding | undefined {
    return this.find(path, key)?.finding;
  }

  explain(path: string, key: FindingKey): ReturnType<EngineApi["explain"]> {
    const found = this.find(path, key);
    return found && { finding: found.finding, explanation: found.draft.explain() };
  }

  watchPlan(path: string, offset: number): WatchPlan | undefined {
    const subject = this.subjectOf(path);
    return "reason" in subject ? undefined : watchPlanAt(subject.survey.context, offset);
  }

  prepare(path: string, key: FindingKey, choiceId: string): Prepared {
    const subject = this.subjectOf(path);
    if ("reason" in subject) return { ok: false, reason: `The file is not analysed: ${subject.reason}.` };
    const choice = subject.find(key)?.finding.choices.find(({ id }) => id === choiceId);
    if (!choice) return { ok: false, reason: "The code has changed, and this rewrite no longer applies." };
    const others = new Set(choice.edits.flatMap((edit) => edit.path ?? []));
    const stale = [...others].filter((other) => this.session.refresh(withSlashes(other)));
    if (stale.length > 0) return this.prepare(path, key, choiceId);
    return prepareChoice(subject, choice);
  }

  ignore(path: string, key: FindingKey, scope: IgnoreScope = "finding"): FileEdits | undefined {
    const subject = this.subjectOf(path);
    if ("reason" in subject) return undefined;
    const { file, text } = subject;
    return {
      path,
      before: text,
      edits: [scope === "file" ? ignoreFileEdit(file, key) : ignoreEdit(file, text, key)],
    };
  }

  fixAll(path: string): BulkFix {
    const [{ before = "", edits = [], applied = 0, dropped = [] } = {}] = this.fix([path], []);
    return { path, before, edits, applied, dropped };
  }

  fix(paths: readonly string[], rules: readonly FindingKind[]): FixReport[] {
    const reports: FixReport[] = [];
    let group: Subject[] = [];
    const finishGroup = (): void => {
      if (group[0]) reports.push(...fixInBulk(group[0].project, group, fixable(rules)).map(fixReportOf));
      group = [];
    };
    for (const path of paths) {
      const subject =
        this.reports.ifClean(path, { all: false, rules }, fixable(rules)) ?? this.subjectOf(path, rules);
      if (!(subject instanceof Subject)) {
        reports.push(withoutFixes("reason" in subject ? skippedReport(path, subject) : subject));
        continue;
      }
      if (subject.project !== group[0]?.project) finishGroup();
      group.push(subject);
    }
    finishGroup();
    return reports;
  }

  private find(path: string, key: FindingKey): Examined | undefined {
    const subject = this.subjectOf(path);
    return "reason" in subject ? undefined : subject.find(key);
  }

  private subjectOf(path: string, picked: readonly FindingKind[] = []): Subject | Skip {
    const fileName = this.session.sources.fileNameOf(path);
    const located = this.session.locate(fileName);
    if ("reason" in located) return located;
    const settings = this.session.workspace.settingsOf(fileName, picked);
    return new Subject(path, located.project, located.file, settings, this.analysts);
  }
}
