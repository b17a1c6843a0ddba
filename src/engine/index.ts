import type { ts } from "ts-morph";
import { createContext } from "../analysis/context";
import type {
  BatchApi,
  BulkFix,
  EngineApi,
  FileEdits,
  FileReport,
  FindingKey,
  Offer,
  OpenDocument,
  Prepared,
  Selection,
  WorkspaceRoot,
} from "../data/engine-api";
import type { Finding } from "../data/finding";
import type { FindingKind } from "../data/rules";
import type { Settings } from "../data/settings";
import { FINDERS } from "../refactors";
import type { Candidate, Finder } from "../refactors/finder";
import { syntaxProblemsOf } from "./findings/damage";
import { everything, fixable, reported, selected } from "./findings/filters";
import { ignoreEdit } from "./findings/ignore-edit";
import { type Examined, Survey } from "./findings/survey";
import { fixInBulk } from "./fixes/bulk";
import { newError } from "./fixes/net";
import { prepareChoice } from "./fixes/prepare";
import { sourceOf } from "./projects/parsed-files";
import type { Project } from "./projects/project";
import { Session, type Skip } from "./session";

export interface EngineOptions {
  readonly finders?: readonly Finder[];
  /** How many projects stay loaded. */
  readonly maxProjects?: number;
  /** Called often during long work. */
  readonly pulse?: () => void;
  /** Called between findings, where it may throw to give the request up. */
  readonly checkpoint?: () => void;
}

/** A file that can be analysed. */
interface Subject {
  readonly project: Project;
  readonly fileName: string;
  readonly text: string;
  readonly survey: Survey;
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
    return this.report(path, this.subjectOf(path), (survey) => {
      const eager = survey.candidates.filter((candidate) => candidate.offerTitle === undefined);
      return { findings: survey.findings(everything, eager), offers: survey.candidates.flatMap(offerOf) };
    });
  }

  scan(path: string): FileReport & { readonly text: string } {
    const subject = this.subjectOf(path);
    const findings = (survey: Survey): Finding[] =>
      survey.findings(reported).filter(({ onRequest }) => !onRequest);
    const report = this.report(path, subject, (survey) => ({ findings: findings(survey) }));
    return { ...report, text: "text" in subject ? subject.text : "" };
  }

  check(path: string, selection: Selection): FileReport {
    return this.report(path, this.subjectOf(path, selection.rules), (survey) => {
      syntaxProblemsOf(survey.context.file).forEach((problem) => survey.problems.add(problem));
      const findings = survey.findings(selected(selection));
      const showsRequests = selection.all || selection.rules.length > 0;
      return { findings: findings.filter(({ onRequest }) => showsRequests || !onRequest) };
    });
  }

  examine(path: string, key: FindingKey): Finding | undefined {
    return find(this.subjectOf(path), key)?.finding;
  }

  explain(path: string, key: FindingKey): ReturnType<EngineApi["explain"]> {
    const found = find(this.subjectOf(path), key);
    return found && { finding: found.finding, explanation: found.draft.explain() };
  }

  prepare(path: string, key: FindingKey, choiceId: string): Prepared {
    const subject = this.subjectOf(path);
    if ("reason" in subject) return { ok: false, reason: `The file is not analysed: ${subject.reason}.` };
    const choice = find(subject, key)?.finding.choices.find(({ id }) => id === choiceId);
    if (!choice) return { ok: false, reason: "The code has changed, and this rewrite no longer applies." };
    const others = choice.edits
      .flatMap((edit) => edit.path ?? [])
      .map((other) => this.session.sources.fileNameOf(other));
    const stale = [...new Set(others)].filter((other) => this.session.refresh(other));
    if (stale.length > 0) return this.prepare(path, key, choiceId);
    return prepareChoice(subject.project, { path, fileName: subject.fileName }, choice);
  }

  fixAll(path: string): BulkFix {
    const { before, edits, applied, dropped } = this.fix(path, []);
    return { path, before, edits, applied, dropped };
  }

  ignore(path: string, key: FindingKey): FileEdits | undefined {
    const subject = this.subjectOf(path);
    if ("reason" in subject) return undefined;
    return {
      path,
      before: subject.text,
      edits: [ignoreEdit(subject.survey.context.file, subject.text, key)],
    };
  }

  fix(path: string, rules: readonly FindingKind[]): ReturnType<BatchApi["fix"]> {
    const subject = this.subjectOf(path, rules);
    const untouched = { path, before: "", edits: [], applied: 0, dropped: [] };
    if ("reason" in subject) return { ...untouched, skipped: subject, problems: [] };
    const { project, fileName, text: original, survey } = subject;
    const programOf = (text: string): ts.Program => project.programWith(new Map([[fileName, text]]));
    const { edits, applied, dropped } = fixInBulk(
      {
        original,
        survey: (text) =>
          text === original ? survey : this.surveyOf(project, programOf(text), fileName, rules),
        newError: (text) => newError(project.program, programOf(text), fileName),
      },
      fixable(rules),
    );
    const problems = [...this.problemsOf(subject), ...syntaxProblemsOf(survey.context.file)];
    return { path, before: original, edits, applied, dropped, problems };
  }

  private report(
    path: string,
    subject: Subject | Skip,
    collect: (survey: Survey) => Pick<FileReport, "findings"> & Partial<FileReport>,
  ): FileReport {
    if ("reason" in subject) return { path, findings: [], offers: [], skipped: subject, problems: [] };
    return { path, offers: [], ...collect(subject.survey), problems: this.problemsOf(subject) };
  }

  private problemsOf({ project, fileName, survey }: Subject): string[] {
    return [
      ...project.plan.problems,
      ...this.session.workspace.settingsOf(fileName).problems,
      ...survey.problems,
    ];
  }

  private subjectOf(path: string, picked: readonly FindingKind[] = []): Subject | Skip {
    const fileName = this.session.sources.fileNameOf(path);
    const project = this.session.locate(fileName);
    if ("reason" in project) return project;
    const survey = this.surveyOf(project, project.program, fileName, picked);
    if (!survey) return { reason: "the compiler could not load it", quiet: false };
    const { file } = survey.context;
    return { project, fileName: file.fileName, text: sourceOf(file).text, survey };
  }

  private surveyOf(
    project: Project,
    program: ts.Program,
    fileName: string,
    picked: readonly FindingKind[],
  ): Survey | undefined {
    const file = program.getSourceFile(fileName);
    if (!file) return undefined;
    const embedded = sourceOf(file).blocks !== undefined;
    const context = createContext(program, file, { installedTypeScript: project.plan.version, embedded });
    const settings = this.session.workspace.settingsOf(fileName, picked);
    const { finders = FINDERS, checkpoint = () => undefined } = this.options;
    return new Survey(context, settings, finders, checkpoint);
  }
}

function offerOf({ offerTitle, rules: [rule], header, extent }: Candidate): Offer[] {
  if (offerTitle === undefined || rule === undefined) return [];
  return [{ rule, title: offerTitle, start: header.start, end: header.end, extent }];
}

function find(subject: Subject | Skip, key: FindingKey): Examined | undefined {
  if ("reason" in subject) return undefined;
  return subject.survey.candidates
    .filter(({ header, rules }) => header.start === key.start && rules.includes(key.rule))
    .map((candidate) => subject.survey.examine(candidate, everything))
    .find((examined) => examined?.finding.rule === key.rule);
}
