import * as vscode from "vscode";
import { movedOffset, spansOverlap } from "../data/edits";
import type { FileReport } from "../data/engine-api";
import type { Finding, Span } from "../data/finding";
import { WorkerFailure } from "../engine/client";
import { debounce } from "./debounce";
import { isAnalysed, pathOf } from "./documents";
import { messageOf } from "./messages";
import type { Analysis, EngineQueries } from "./services";

const TYPING_PAUSE_MS = 250;
/** In a shorter file the whole analysis is over before a head start would be noticed. */
const LONG_FILE_LINES = 500;

interface Request {
  readonly version: number;
  readonly generation: number;
  readonly done: Promise<void>;
}

/** Decides when open documents are analysed, and keeps the last result of each. */
export class Analyses implements vscode.Disposable {
  private readonly results = new WeakMap<vscode.TextDocument, Analysis>();
  private readonly faults = new WeakMap<vscode.TextDocument, string>();
  private readonly requests = new WeakMap<vscode.TextDocument, Request>();
  /** The findings last shown, with their headers moved along by the edits since. */
  private readonly shown = new WeakMap<vscode.TextDocument, readonly Finding[]>();
  private readonly waiting = new Set<vscode.TextDocument>();
  /** Counts changes to anything that findings may rest on: any document, a file, a setting. */
  private generation = 0;
  private readonly afterPause = debounce(TYPING_PAUSE_MS, () => this.analyseWaiting());
  private readonly emitter = new vscode.EventEmitter<vscode.TextDocument>();
  readonly onDidAnalyse = this.emitter.event;
  private readonly viewEmitter = new vscode.EventEmitter<{
    document: vscode.TextDocument;
    findings: readonly Finding[];
  }>();
  /** Ahead of a long file's whole analysis: fresh findings on the lines in view, and the old ones elsewhere. */
  readonly onDidAnalyseView = this.viewEmitter.event;

  constructor(private readonly engine: EngineQueries) {}

  last(document: vscode.TextDocument): Analysis | undefined {
    return this.results.get(document);
  }

  /** The last analysis, unless the text has changed since. */
  fresh(document: vscode.TextDocument): Analysis | undefined {
    const analysis = this.last(document);
    return analysis?.version === document.version ? analysis : undefined;
  }

  /** Why the last attempt gave no analysis. */
  fault(document: vscode.TextDocument): string | undefined {
    return this.faults.get(document);
  }

  async current(document: vscode.TextDocument): Promise<Analysis | undefined> {
    let request: Request | undefined;
    while (!document.isClosed && isAnalysed(document) && request !== this.request(document)) {
      request = this.request(document);
      await request.done;
    }
    return this.fresh(document);
  }

  /** Analyses a document that has come into view, unless its findings still hold. */
  ensure(document: vscode.TextDocument): void {
    if (isAnalysed(document) && !this.waiting.has(document)) this.request(document);
  }

  /** Analyses the given documents and the visible ones after a pause; the others when they come into view. */
  invalidate(documents: readonly vscode.TextDocument[]): void {
    this.generation++;
    const visible = vscode.window.visibleTextEditors.map((editor) => editor.document);
    for (const document of [...documents, ...visible].filter(isAnalysed)) this.waiting.add(document);
    this.afterPause.schedule();
  }

  edited(document: vscode.TextDocument, changes: readonly vscode.TextDocumentContentChangeEvent[]): void {
    const edits = changes.map(({ rangeOffset: start, rangeLength, text }) => ({
      start,
      end: start + rangeLength,
      text,
    }));
    const moved = (finding: Finding): Finding => {
      const start = movedOffset(edits, finding.start);
      return { ...finding, start, end: start + finding.end - finding.start };
    };
    const untouched = this.shown
      .get(document)
      ?.filter((each) => !edits.some((edit) => spansOverlap(edit, each)));
    this.shown.set(document, untouched?.map(moved) ?? []);
    this.invalidate([document]);
  }

  forget(document: vscode.TextDocument): void {
    for (const store of [this.results, this.faults, this.requests, this.shown, this.waiting])
      store.delete(document);
  }

  dispose(): void {
    this.afterPause.dispose();
    this.emitter.dispose();
    this.viewEmitter.dispose();
  }

  private analyseWaiting(): void {
    const active = vscode.window.activeTextEditor?.document;
    const documents = [...this.waiting].toSorted((a, b) => Number(b === active) - Number(a === active));
    this.waiting.clear();
    for (const document of documents) this.request(document);
  }

  private request(document: vscode.TextDocument): Request {
    const { version } = document;
    const last = this.requests.get(document);
    if (last?.version === version && last.generation === this.generation) return last;
    const isWanted = (): boolean => this.requests.get(document) === request && document.version === version;
    const settle = (record: () => void): void => {
      if (!isWanted()) return;
      record();
      this.emitter.fire(document);
    };
    if (document.lineCount > LONG_FILE_LINES) void this.analyseView(document, isWanted);
    const done = this.analyse(document, isWanted).then(
      (report) => settle(() => this.record(document, { version, report })),
      (error: unknown) => settle(() => this.recordFault(document, messageOf(error))),
    );
    const request: Request = { version, generation: this.generation, done };
    this.requests.set(document, request);
    return request;
  }

  private async analyseView(document: vscode.TextDocument, isWanted: () => boolean): Promise<void> {
    const spans = spansInView(document);
    if (spans.length === 0) return;
    // A failure is left for the whole analysis to meet and report.
    const report = await this.engine.analyseWithin(pathOf(document.uri), spans).catch(() => undefined);
    if (!report || !isWanted()) return;
    const elsewhere = this.shown
      .get(document)
      ?.filter((each) => !spans.some((span) => spansOverlap(span, each)));
    const findings = [...report.findings, ...(elsewhere ?? [])];
    this.shown.set(document, findings);
    this.viewEmitter.fire({ document, findings });
  }

  /** A worker may die of something else than the question it was given, so that gets a second try. */
  private async analyse(document: vscode.TextDocument, isWanted: () => boolean): Promise<FileReport> {
    try {
      return await this.engine.analyse(pathOf(document.uri));
    } catch (error) {
      if (error instanceof WorkerFailure && isWanted()) return this.engine.analyse(pathOf(document.uri));
      throw error;
    }
  }

  private record(document: vscode.TextDocument, analysis: Analysis): void {
    this.results.set(document, analysis);
    this.shown.set(document, analysis.report.findings);
    this.faults.delete(document);
  }

  private recordFault(document: vscode.TextDocument, cause: string): void {
    this.results.delete(document);
    this.shown.delete(document);
    this.faults.set(document, cause);
  }
}

function spansInView(document: vscode.TextDocument): Span[] {
  return vscode.window.visibleTextEditors
    .filter((editor) => editor.document === document)
    .flatMap((editor) => editor.visibleRanges)
    .map(({ start, end }) => ({
      start: document.offsetAt(start),
      end: document.offsetAt(end.with(end.line + 1, 0)),
    }));
}
