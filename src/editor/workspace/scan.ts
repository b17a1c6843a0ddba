import * as vscode from "vscode";
import { counted } from "../../data/prose";
import { debounce } from "../debounce";
import { findOpenDocument, isAnalysed, pathOf, positionsIn, uriOf } from "../documents";
import { messageOf, warnWithOutput } from "../messages";
import type { Problems } from "../problems";
import type { Services } from "../services";
import { troublesOf, type Output } from "../status";
import { walk, walkWithProgress, type Walk } from "./each-file";

/** Long enough to outlast a checkout or a burst of saves. */
const REFRESH_PAUSE_MS = 1500;

export interface ScanState {
  readonly visited: number;
  readonly cancelled: boolean;
}

/** Scans the files that are not open, and keeps their findings true until the results are cleared. */
export class Scan implements vscode.Disposable {
  /** Nothing until a scan has ended. */
  state: ScanState | undefined;
  /** The files whose findings outlive their editors. */
  private readonly scanned = new Set<string>();
  private readonly changed = new Set<string>();
  private running: Promise<void> | undefined;
  private refreshing = new vscode.CancellationTokenSource();
  private readonly afterPause = debounce(REFRESH_PAUSE_MS, () => void this.refresh());
  private readonly emitter = new vscode.EventEmitter<void>();
  readonly onDidChangeState = this.emitter.event;

  constructor(
    private readonly services: Services,
    private readonly problems: Problems,
    private readonly output: Output,
  ) {}

  run(): Promise<void> {
    return (this.running ??= this.scanForUser().finally(() => (this.running = undefined)));
  }

  clear(): void {
    this.refreshing.cancel();
    this.keepOnly([]);
    this.setState(undefined);
  }

  /** Any file's findings may rest on the ones that changed, so all are looked at again, those first. */
  invalidate(paths: readonly string[]): void {
    if (!this.state && !this.running) return;
    for (const path of paths) this.changed.add(path);
    this.refreshing.cancel();
    this.afterPause.schedule();
  }

  /** A scanned file goes back to the findings of its text on disk; any other leaves the list. */
  documentClosed({ uri }: vscode.TextDocument): void {
    if (!this.scanned.has(pathOf(uri))) return this.problems.delete(uri);
    this.scanFile(pathOf(uri)).catch(() => this.problems.delete(uri));
  }

  dispose(): void {
    this.refreshing.cancel();
    this.afterPause.dispose();
    this.emitter.dispose();
  }

  private async scanForUser(): Promise<void> {
    this.refreshing.cancel();
    const troubles = new Set<string>();
    const result = await walkWithProgress(this.services, "Scanning for raw loops", async (path) => {
      this.scanned.add(path);
      for (const trouble of await this.scanFile(path)) troubles.add(trouble);
    });
    this.finish(result);
    const count = troubles.size + result.faults;
    if (count > 0) warnWithOutput(`The scan met ${counted(count, "problem")}. ${[...troubles][0] ?? ""}`);
  }

  private async refresh(): Promise<void> {
    if (this.running) return this.afterPause.schedule();
    if (!this.state) return;
    const { token } = (this.refreshing = new vscode.CancellationTokenSource());
    // A scan that the user cancelled is not finished behind their back.
    const isWhole = !this.state.cancelled;
    try {
      const listed = await this.services.engine.listFiles();
      if (token.isCancellationRequested) return;
      const files = isWhole ? listed : listed.filter((path) => this.scanned.has(path));
      this.keepOnly(files);
      const ordered = files.toSorted((a, b) => Number(this.changed.has(b)) - Number(this.changed.has(a)));
      this.changed.clear();
      const result = await walk(this.services, ordered, token, (path) => this.refreshFile(path));
      if (isWhole && !result.cancelled) this.finish(result);
    } catch (error) {
      this.output.log(`Could not refresh the scan: ${messageOf(error)}`);
    }
  }

  private async refreshFile(path: string): Promise<void> {
    this.scanned.add(path);
    await this.scanFile(path);
  }

  private async scanFile(path: string): Promise<string[]> {
    const uri = uriOf(path);
    const report = await this.services.engine.scan(path);
    this.output.logTroubles(report);
    const document = findOpenDocument(uri);
    const isStale = document && isAnalysed(document) && document.getText() !== report.text;
    if (!isStale && this.scanned.has(path)) {
      if (report.findings.length > 0) this.problems.set(uri, report.findings, positionsIn(report.text));
      else this.problems.delete(uri);
    }
    return troublesOf(report);
  }

  private finish({ files, visited, cancelled }: Walk): void {
    if (!cancelled) this.keepOnly(files);
    this.setState({ visited, cancelled });
  }

  private keepOnly(files: readonly string[]): void {
    const kept = new Set(files);
    for (const path of [...this.scanned].filter((scanned) => !kept.has(scanned))) {
      this.scanned.delete(path);
      const document = findOpenDocument(uriOf(path));
      if (!document || !this.services.lastAnalysis(document)) this.problems.delete(uriOf(path));
    }
  }

  private setState(state: ScanState | undefined): void {
    this.state = state;
    this.emitter.fire();
  }
}
