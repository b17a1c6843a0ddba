import type { Explanation } from "./explanation";
import type { Choice, Edit, Finding, Span } from "./finding";
import type { FindingKind } from "./rules";
import type { Settings } from "./settings";
import type { WatchPlan } from "./watch-plan";

export type Language = "ts" | "tsx" | "js" | "jsx" | "vue" | "svelte";

/** An open document. `path` is absolute, or any unique name for a document that is not on disk. */
export interface OpenDocument {
  readonly path: string;
  readonly onDisk: boolean;
  readonly language: Language;
  readonly text: string;
}

export interface WorkspaceRoot {
  readonly path: string;
  /** Only what the user has set, so that defaults do not hide a config file. */
  readonly settings: Settings;
}

/** Names a finding within one version of a file. */
export interface FindingKey {
  readonly rule: FindingKind;
  readonly start: number;
}

/** A rewrite on request that syntax alone suggests; `examine` works it out once the user asks. */
export interface Offer extends Span, FindingKey {
  readonly title: string;
  readonly extent: Span;
}

export interface FileReport<Item extends Finding = Finding> {
  readonly path: string;
  readonly findings: readonly Item[];
  readonly offers: readonly Offer[];
  /** Why the file was not analysed. `quiet` is for what users expect, such as an excluded file. */
  readonly skipped?: { readonly reason: string; readonly quiet: boolean };
  /** Faults that did not stop the analysis: a broken config, a rule's exception. */
  readonly problems: readonly string[];
}

/** Edits together with the text that they were computed for, so that stale ones can be declined. */
export interface FileEdits {
  readonly path: string;
  readonly before: string;
  readonly edits: readonly Edit[];
}

export type Prepared =
  | { readonly ok: true; readonly choice: Choice; readonly files: readonly FileEdits[] }
  | { readonly ok: false; readonly reason: string };

export interface BulkFix extends FileEdits {
  readonly applied: number;
  /** One message for each rewrite that the final type check dropped. */
  readonly dropped: readonly string[];
}

/** The engine as the editor sees it. A path stands for its open document if there is one, else for the file. */
export interface EngineApi {
  configure(roots: readonly WorkspaceRoot[], looseFileSettings: Settings): void;
  setDocument(document: OpenDocument): void;
  closeDocument(path: string): void;
  /** Files changed, made or deleted on disk. */
  filesChanged(paths: readonly string[]): void;
  /** The files below the roots that a scan covers, those of one project together. */
  listFiles(): string[];
  analyse(path: string): FileReport;
  /** Only the findings whose headers touch these parts of the file, such as the lines in view. */
  analyseWithin(path: string, spans: readonly Span[]): FileReport;
  /** Reported findings only, with the text that their offsets refer to. */
  scan(path: string): FileReport & { readonly text: string };
  examine(path: string, key: FindingKey): Finding | undefined;
  explain(path: string, key: FindingKey): { finding: Finding; explanation: Explanation } | undefined;
  /** Where to look, and at what, to watch the loop or chain at an offset run. */
  watchPlan(path: string, offset: number): WatchPlan | undefined;
  /** Recomputes a choice on the present text and type-checks the result. */
  prepare(path: string, key: FindingKey, choiceId: string): Prepared;
  /** Each edit stands alone: it is a whole rewrite, or several that share text. */
  fixAll(path: string): BulkFix;
  /** The edit that puts an ignore comment above a finding or at the top of its file, if there is a place for one. */
  ignore(path: string, key: FindingKey, scope?: IgnoreScope): FileEdits | undefined;
}

export type IgnoreScope = "finding" | "file";

export type RemoteEngine = {
  [Name in keyof EngineApi]: (...args: Parameters<EngineApi[Name]>) => Promise<ReturnType<EngineApi[Name]>>;
};

/** Which findings the command line asks for. */
export interface Selection {
  /** Adds hints, rewrites on request and refused loops. */
  readonly all: boolean;
  /** Only these, whatever their level; empty leaves the choice to the settings. */
  readonly rules: readonly FindingKind[];
}

export interface PlacedFinding extends Finding {
  readonly endLine: number;
  readonly endColumn: number;
}

/** A finding as the baseline records it. */
export interface BaselineEntry {
  readonly rule: string;
  /** The function that it is in and its header, which outlast an edit of its body. */
  readonly at: string;
  /** Of its code without the layout, which outlasts a move. */
  readonly hash: string;
}

export interface BaselineMatch {
  readonly entry: BaselineEntry;
  readonly isOld: boolean;
  /** For old code that came from another file: how many of its kind have left the files that they were in. */
  readonly vacancies?: number;
}

export interface CheckedFinding extends PlacedFinding {
  /** Set if the finding fails a build unless it is old. */
  readonly match?: BaselineMatch;
}

/** One look at the disk, and a digest of what it showed. */
export type DiskRead = readonly [
  call: "stat" | "lstat" | "realpath" | "list" | "read",
  path: string,
  outcome: string,
];

/** What the command line needs besides. */
export interface BatchApi {
  /** `listFiles`, with a list for each program. */
  listProjects(): string[][];
  /** Several at once, which spares the worker a wait between one file and the next. */
  checkEach(paths: readonly string[], selection: Selection): FileReport<CheckedFinding>[];
  startRecording(): void;
  /** All that the answers since the start rest on. Nothing if the worker has restarted meanwhile. */
  stopRecording(): DiskRead[] | undefined;
  /** `fixAll` for the given rules. Neighbouring files of one project are type-checked together, which is faster. */
  fix(paths: readonly string[], rules: readonly FindingKind[]): FixReport[];
}

export interface FixReport extends BulkFix, Pick<FileReport, "skipped" | "problems"> {}
