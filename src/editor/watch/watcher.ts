import { readFile } from "node:fs/promises";
import * as vscode from "vscode";
import type { Span } from "../../data/finding";
import type { WatchMessage } from "../../data/panel-messages";
import type { WatchView } from "../../data/watch";
import { rangeOf, reveal } from "../documents";
import { inform } from "../messages";
import { editsOf, moveAnchor, type Anchor } from "../panel/anchor";
import { Highlighter } from "../panel/highlighter";
import type { Services } from "../services";
import { Targets } from "./debugger/targets";
import { Watch } from "./watch";

export const NOTHING_TO_WATCH =
  "Put the cursor in a loop, or in a chain such as filter and map, to watch it run.";

/** A busy loop reports thousands of times a second. */
const REDRAW_MS = 150;

/** Holds the one watch that there is. Its values live here and in the panel's page, and nowhere else. */
export class Watcher implements vscode.Disposable {
  /** Where the watched code is, kept up to date through edits. */
  place: { readonly document: vscode.TextDocument; readonly anchor: Anchor } | undefined;
  private watch: Watch | undefined;
  private lit: readonly Span[] = [];
  private timer: NodeJS.Timeout | undefined;
  private readonly targets = new Targets();
  private readonly highlighter = new Highlighter();
  private readonly changes = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changes.event;
  private readonly owned = vscode.Disposable.from(
    this.targets,
    this.highlighter,
    this.changes,
    vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
    vscode.workspace.onDidSaveTextDocument(() => this.watch && this.changedSoon()),
    vscode.workspace.onDidGrantWorkspaceTrust(() => this.armAgain()),
  );

  constructor(
    private readonly services: Services,
    private readonly recorderPath: string,
  ) {}

  get view(): WatchView | undefined {
    return this.watch?.view;
  }

  /** Whether there was something to watch. If not, the user has been told. */
  async arm(document: vscode.TextDocument, offset: number): Promise<boolean> {
    const { version } = document;
    const path = this.services.pathOf(document);
    const bundle = await readFile(this.recorderPath, "utf8");
    const plan = path === undefined ? undefined : await this.services.engine.watchPlan(path, offset);
    if (!plan || document.version !== version) {
      inform(NOTHING_TO_WATCH);
      return false;
    }
    this.stop();
    const { start, end } = plan.extent;
    const anchor: Anchor =
      plan.kind === "loop" ? { rule: "raw-loop", start, end: start } : { rule: "to-loop", start, end };
    this.place = { document, anchor };
    this.watch = new Watch(document, plan, {
      targets: this.targets,
      bundle,
      changed: () => this.changedSoon(),
      log: (message) => this.services.log(message),
    });
    return true;
  }

  async handle(message: WatchMessage): Promise<void> {
    if (message.type === "round") this.light(message);
    else if ("span" in message) await this.point(message.span, message.type === "watch-reveal");
    else if (message.type === "watch-again") await this.armAgain();
    else await vscode.commands.executeCommand("workbench.action.debug.start");
  }

  /** Lights the lines of the round at hand again, or none while the watch is out of sight. */
  relight(isShown: boolean): void {
    if (isShown && this.watch) this.highlighter.show(this.watch.document, this.lit);
    else this.highlighter.clear();
  }

  stop(): void {
    this.watch?.dispose();
    this.watch = this.place = undefined;
    this.darken();
  }

  dispose(): void {
    this.stop();
    clearTimeout(this.timer);
    this.owned.dispose();
  }

  private async armAgain(): Promise<void> {
    if (!this.place) return;
    // A document that was closed meanwhile gets no more news of edits.
    await this.arm(await vscode.workspace.openTextDocument(this.place.document.uri), this.place.anchor.start);
    this.changedSoon();
  }

  private light({ recording, run, round }: Extract<WatchMessage, { type: "round" }>): void {
    const { watch, view } = this;
    if (!watch || watch.isStale || view?.recording !== recording) return;
    this.lit = view.runs[run]?.rounds[round]?.lit ?? [];
    this.highlighter.show(watch.document, this.lit, true);
  }

  private async point(span: Span, goThere: boolean): Promise<void> {
    if (!this.watch || this.watch.isStale) return;
    const { document } = this.watch;
    if (!goThere) return this.highlighter.show(document, [span]);
    const { start } = rangeOf(document, span);
    const editor = await reveal(document);
    editor.selection = new vscode.Selection(start, start);
    editor.revealRange(editor.selection);
  }

  private edited({ document, contentChanges }: vscode.TextDocumentChangeEvent): void {
    if (document.uri.toString() !== this.place?.document.uri.toString() || contentChanges.length === 0)
      return;
    this.place = { document, anchor: moveAnchor(this.place.anchor, editsOf(contentChanges)) };
    this.watch?.expire();
    this.darken();
  }

  private darken(): void {
    this.lit = [];
    this.highlighter.clear();
  }

  private changedSoon(): void {
    this.timer ??= setTimeout(() => {
      this.timer = undefined;
      this.changes.fire();
    }, REDRAW_MS);
  }
}
