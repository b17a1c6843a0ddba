import type { ts } from "ts-morph";
import type {
  BatchApi,
  BulkFix,
  EngineApi,
  FileEdits,
  FileReport,
  FindingKey,
  FixReport,
  Offer,
  OpenDocument,
  PlacedFinding,
  Prepared,
  Selection,
  WorkspaceRoot,
} from "../data/engine-api";
import type { Finding } from "../data/finding";
import type { FindingKind } from "../data/rules";
import type { Settings } from "../data/settings";
import { FINDERS } from "../refactors";
import type { Candidate } from "../refactors/finder";
import { withSlashes } from "./files/paths";
import { syntaxProblemsOf } from "./findings/damage";
import { everything, fixable, reported, selected } from "./findings/filters";
import { ignoreEdit } from "./findings/ignore-edit";
import type { Examined, Survey } from "./findings/survey";
import { fixInBulk, type Outcome } from "./fixes/bulk";
import { prepareChoice } from "./fixes/prepare";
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

  constructor(private readonly options: EngineOptions = {}) {
    this.session = new Session(options.maxProjects ?? 6, options.pulse ?? (() => undefined));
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
    return this.session.listFiles();
  }

  analyse(path: string): FileReport {
    return report(path, this.subjectOf(path), (survey) => {
      const eager = survey.candidates.filter((candidate) => candidate.offerTitle === undefined);
      return { findings: survey.findings(everything, eager), offers: survey.candidates.flatMap(offerOf) };
    });
  }

  headlines(path: string): FileReport {
    const filter = selected({ all: false, rules: [] });
    return report(path, this.subjectOf(path), (survey) => ({
      findings: survey.findings(filter).filter(({ onRequest }) => !onRequest),
    }));
  }

  scan(path: string): FileReport & { readonly text: string } {
    const subject = this.subjectOf(path);
    const findings = (survey: Survey): Finding[] =>
      survey.findings(reported).filter(({ onRequest }) => !onRequest);
    const result = report(path, subject, (survey) => ({ findings: findings(survey) }));
    return { ...result, text: "text" in subject ? subject.text : "" };
  }

  check(path: string, selection: Selection): FileReport<PlacedFinding> {
    const subject = this.subjectOf(path, selection.rules);
    const isQuiet = "survey" in subject && subject.survey.isGenerated && !selection.all;
    return report(path, isQuiet ? { reason: "it is generated", quiet: true } : subject, (survey) => {
      syntaxProblemsOf(survey.context.file).forEach((problem) => survey.problems.add(problem));
      const findings = survey.findings(selected(selection));
      const showsRequests = selection.all || selection.rules.length > 0;
      return {
        findings: findings
          .filter(({ onRequest }) => showsRequests || !onRequest)
          .map((finding) => placed(survey.context.file, finding)),
      };
    });
  }

  examine(path: string, key: FindingKey): Finding | undefined {
    return this.find(path, key)?.finding;
  }

  explain(path: string, key: FindingKey): ReturnType<EngineApi["explain"]> {
    const found = this.find(path, key);
    return found && { finding: found.finding, explanation: found.draft.explain() };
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

  ignore(path: string, key: FindingKey): FileEdits | undefined {
    const subject = this.subjectOf(path);
    if ("reason" in subject) return undefined;
    return { path, before: subject.text, edits: [ignoreEdit(subject.file, subject.text, key)] };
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
      const subject = this.subjectOf(path, rules);
      if ("reason" in subject) {
        reports.push({
          path,
          before: "",
          edits: [],
          applied: 0,
          dropped: [],
          skipped: subject,
          problems: [],
        });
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
    const { finders = FINDERS, checkpoint = () => undefined } = this.options;
    const settings = this.session.workspace.settingsOf(fileName, picked);
    return new Subject(path, located.project, located.file, settings, { finders, checkpoint });
  }
}

function report<Item extends Finding>(
  path: string,
  subject: Subject | Skip,
  collect: (survey: Survey) => { findings: Item[]; offers?: Offer[] },
): FileReport<Item> {
  if ("reason" in subject) return { path, findings: [], offers: [], skipped: subject, problems: [] };
  return { path, offers: [], ...collect(subject.survey), problems: subject.problems };
}

function fixReportOf({ subject, edits, applied, dropped }: Outcome): FixReport {
  const problems = [...subject.problems, ...syntaxProblemsOf(subject.file)];
  return { path: subject.path, before: subject.text, edits, applied, dropped, problems };
}

function placed(file: ts.SourceFile, finding: Finding): PlacedFinding {
  const { line, character } = file.getLineAndCharacterOfPosition(finding.end);
  return { ...finding, endLine: line + 1, endColumn: character + 1 };
}

function offerOf({ offerTitle, rules: [rule], header, extent }: Candidate): Offer[] {
  if (offerTitle === undefined || rule === undefined) return [];
  return [{ rule, title: offerTitle, start: header.start, end: header.end, extent }];
}
