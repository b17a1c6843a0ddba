import { randomUUID } from "node:crypto";
import * as vscode from "vscode";
import type { WatchStatus, WatchView } from "../../data/watch";
import type { WatchPlan } from "../../data/watch-plan";
import { messageOf } from "../messages";
import { contestedLine, withProbes, type PlacedProbe } from "./debugger/breakpoints";
import { conditionOf } from "./debugger/conditions";
import { installRecorders } from "./debugger/recorders";
import { ignore, type Target, type Targets } from "./debugger/targets";
import { Recording } from "./trace/recording";

export interface Surroundings {
  readonly targets: Targets;
  /** The recorder's code. */
  readonly bundle: string;
  changed(): void;
  log(message: string): void;
}

let lastRecording = 0;

/** One armed loop, in one version of its document. Each debug run replaces the recording of the one before. */
export class Watch implements vscode.Disposable {
  private recording: Recording;
  private serial = ++lastRecording;
  /** Each with the function that takes its recorders out. */
  private readonly joined = new Map<Target, Promise<() => Promise<void>>>();
  private trouble: Extract<WatchStatus, "outdated" | "changed" | "failed"> | undefined;
  private hasRun = false;
  private isDisposed = false;
  private contested: number | undefined;
  private readonly line: number;
  private readonly text: string;
  private readonly listener: vscode.Disposable;

  constructor(
    readonly document: vscode.TextDocument,
    readonly plan: WatchPlan,
    private readonly around: Surroundings,
  ) {
    this.recording = new Recording(plan);
    this.text = document.getText();
    this.line = document.positionAt(plan.extent.start).line + 1;
    this.listener = around.targets.onDidEnd((target) => this.ended(target));
    around.targets.welcome = (target) => this.join(target);
    for (const target of around.targets.running) void this.join(target);
  }

  get view(): WatchView {
    const { sentence, picture } = this.plan;
    const note =
      this.contested === undefined
        ? undefined
        : `Behind a source map, the logpoint or hit count on line ${this.contested} hides that line from watching.`;
    return {
      recording: this.serial,
      file: vscode.workspace.asRelativePath(this.document.uri),
      line: this.line,
      sentence,
      picture,
      status: this.status,
      runs: this.recording.runs(this.joined.size === 0),
      note,
    };
  }

  get isStale(): boolean {
    return this.trouble === "changed";
  }

  /** The probes' places mean nothing in another text. What has been recorded stays. */
  expire(): void {
    this.trouble = "changed";
    this.dispose();
    this.around.changed();
  }

  dispose(): void {
    if (this.isDisposed) return;
    this.isDisposed = true;
    this.around.targets.welcome = undefined;
    this.listener.dispose();
    for (const target of this.joined.keys()) void this.leave(target);
    this.joined.clear();
  }

  private get status(): WatchStatus {
    const { isFull, isEmpty } = this.recording;
    if (!vscode.workspace.isTrusted) return "restricted";
    if (this.trouble === "changed" || (this.trouble && isEmpty)) return this.trouble;
    if (isFull) return "full";
    if (this.joined.size > 0) return isEmpty ? "waiting" : "recording";
    if (this.document.isDirty || this.document.isUntitled) return "unsaved";
    return !this.hasRun ? "idle" : isEmpty ? "unreached" : "ended";
  }

  private async join(target: Target): Promise<void> {
    if (!vscode.workspace.isTrusted) return;
    // VS Code tells of no change to a document that it has closed.
    const present = await vscode.workspace.openTextDocument(this.document.uri).then(undefined, ignore);
    if (present?.getText() !== this.text) this.expire();
    const isOutdated = await this.isNewerThan(target);
    if (this.isDisposed || !this.around.targets.running.includes(target)) return;
    if (this.joined.size === 0) this.startOver(isOutdated);
    if (isOutdated || this.recording.isFull) return this.around.changed();
    const name = `__noRawLoops${randomUUID().slice(0, 8)}`;
    const process = target.session.id;
    const { recording } = this;
    const installed = installRecorders(target.session, name, this.around.bundle, {
      heard: (realm, message) => this.record(() => recording.add(process, realm, message)),
      returned: (value) => this.record(() => recording.addReturn(process, value)),
    });
    this.joined.set(target, installed);
    try {
      await installed;
      if (!this.joined.has(target)) return;
      this.lodge(target, name);
      await target.refresh(this.document.uri.fsPath);
    } catch (error) {
      if (this.joined.has(target)) this.trouble = "failed";
      this.around.log(`Watch It Run could not reach ${target.session.name}: ${messageOf(error)}`);
    }
    this.around.changed();
  }

  /** The program runs the text that was on disk when it started. */
  private async isNewerThan({ startedAt }: Target): Promise<boolean> {
    if (this.document.isDirty || this.document.isUntitled) return true;
    const stat = await vscode.workspace.fs.stat(this.document.uri).then(undefined, ignore);
    return !stat || (stat.mtime > startedAt && stat.mtime <= Date.now());
  }

  private startOver(isOutdated: boolean): void {
    this.recording = new Recording(this.plan);
    this.serial = ++lastRecording;
    this.trouble = isOutdated ? "outdated" : undefined;
    this.hasRun = true;
  }

  private lodge(target: Target, recorder: string): void {
    const { plan, document } = this;
    const placed = plan.probes.map(({ at, kind }, index): PlacedProbe => {
      const { line, character } = document.positionAt(at);
      const startsLine = document.lineAt(line).firstNonWhitespaceCharacterIndex === character;
      const condition = kind === "return" ? undefined : conditionOf(plan, index, recorder);
      return { line: line + 1, column: character + 1, startsLine, condition };
    });
    target.guest = {
      path: document.uri.fsPath,
      mindsPauses: placed.some(({ condition }) => !condition),
      joined: (theirs) => {
        // A pause would make the debugger forget a step that the user is taking.
        const probes = this.recording.probes
          .flatMap((index) => placed[index] ?? [])
          .filter(({ condition }) => condition ?? !target.isPaused);
        this.contested = contestedLine(theirs, probes) ?? this.contested;
        return withProbes(theirs, probes);
      },
    };
  }

  private record(add: () => void): void {
    const before = this.recording.probes.length;
    add();
    if (this.recording.probes.length < before)
      for (const target of this.joined.keys()) target.refresh(this.document.uri.fsPath).catch(ignore);
    this.around.changed();
  }

  private ended(target: Target): void {
    this.joined.delete(target);
    this.around.changed();
  }

  private async leave(target: Target): Promise<void> {
    const installed = this.joined.get(target);
    target.guest = undefined;
    await target.refresh(this.document.uri.fsPath).catch(ignore);
    await installed?.then((uninstall) => uninstall(), ignore);
  }
}
