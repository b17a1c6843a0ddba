import * as vscode from "vscode";
import type { FindingKey } from "../../data/engine-api";
import {
  isWatchMessage,
  parsePageMessage,
  type PageMessage,
  type PanelState,
} from "../../data/panel-messages";
import type { Services } from "../services";
import type { Watcher } from "../watch/watcher";
import { Decisions } from "./decisions";
import { Highlighter } from "./highlighter";
import { markCriterion, markedCriteria } from "./marks";
import { loadPage } from "./shell";
import { Subject } from "./subject";
import { emptyView, viewOf, type Shown } from "./views";

/** Long enough that a held arrow key does not ask about each loop that it passes. */
const SETTLE_MS = 80;

type About<Type> = Extract<PageMessage, { revision: number }> & { type: Type };

/** Keeps the page in step with its subject, and does what the page asks. */
export class ComparePanel {
  private readonly subject: Subject;
  private readonly decisions: Decisions;
  private readonly highlighter = new Highlighter();
  private shown: Shown = emptyView("Analysing…");
  private revision = 0;
  private latestRefresh = 0;
  private timer: NodeJS.Timeout | undefined;
  private isClosed = false;
  private isWatchInFront = false;

  constructor(
    private readonly host: vscode.WebviewPanel,
    private readonly context: vscode.ExtensionContext,
    private readonly services: Services,
    private readonly watcher: Watcher,
  ) {
    this.subject = new Subject(services, () => this.refreshSoon());
    this.decisions = new Decisions(services);
    const owned = vscode.Disposable.from(
      this.subject,
      this.highlighter,
      host.webview.onDidReceiveMessage((data) => this.receive(data)),
      vscode.workspace.onDidChangeTextDocument((event) => this.edited(event)),
      watcher.onDidChange(() => this.post()),
      host.onDidChangeViewState(() => (host.visible ? this.refreshSoon() : this.highlighter.clear())),
    );
    host.onDidDispose(() => {
      this.isClosed = true;
      clearTimeout(this.timer);
      owned.dispose();
      watcher.stop();
    });
    host.iconPath = vscode.Uri.joinPath(context.extensionUri, "media/icon.png");
    loadPage(host.webview, context.extensionUri);
  }

  reveal(takeFocus: boolean): void {
    const hidesEditor = this.host.viewColumn === vscode.window.activeTextEditor?.viewColumn;
    this.host.reveal(hidesEditor ? vscode.ViewColumn.Beside : undefined, !takeFocus);
  }

  close(): void {
    this.host.dispose();
  }

  showCursor(editor: vscode.TextEditor | undefined): Promise<void> {
    if (editor) this.subject.aimAtCursor(editor);
    this.isWatchInFront = false;
    return this.refresh();
  }

  showFinding(document: vscode.TextDocument, key: FindingKey | "file"): Promise<void> {
    this.subject.aimAt(document, key);
    this.isWatchInFront = false;
    return this.refresh();
  }

  /** The page stays on the watched loop, since starting a run takes the cursor elsewhere. */
  showWatch(): Promise<void> {
    const { place } = this.watcher;
    if (place) this.subject.pin(place.document, place.anchor);
    this.isWatchInFront = true;
    this.post();
    return this.refresh();
  }

  /** After an undo, "Applied" may no longer be so. */
  private edited({ reason }: vscode.TextDocumentChangeEvent): void {
    if (reason === vscode.TextDocumentChangeReason.Undo) this.decisions.say(undefined);
  }

  /** While the user types, the analysis that follows is the cue, so the panel starts none of its own. */
  private refreshSoon(): void {
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      const { document } = this.subject;
      const analysis = document && this.services.lastAnalysis(document);
      const isAwaitingAnalysis = analysis !== undefined && analysis.version !== document?.version;
      if (this.host.visible && !isAwaitingAnalysis) void this.refresh();
    }, SETTLE_MS);
  }

  private async refresh(): Promise<void> {
    const ticket = ++this.latestRefresh;
    const next = await viewOf(this.subject, this.services, this.shown).catch((error: unknown) => {
      this.services.log(`The panel could not explain a finding: ${String(error)}`);
      return emptyView("This could not be explained. The No Raw Loops output channel says why.");
    });
    if (!next || ticket !== this.latestRefresh || this.isClosed) return;
    if (next.source?.finding) this.subject.settleOn(next.source.finding);
    if (identityOf(next) !== identityOf(this.shown)) {
      this.revision++;
      this.highlighter.clear();
      const isAfterEdit =
        next.source?.document === this.shown.source?.document &&
        next.source?.version !== this.shown.source?.version;
      if (!isAfterEdit) this.decisions.movedOn();
    }
    this.shown = next;
    this.post();
  }

  private post(): void {
    if (this.isClosed) return;
    const watch = this.watcher.view;
    if (!this.isWatchInFront) this.watcher.relight(false);
    this.host.title = watch && this.isWatchInFront ? "Watch It Run" : "Compare Choices";
    const state: PanelState = {
      revision: this.revision,
      view: this.shown.view,
      pinned: this.subject.pinned,
      marked: markedCriteria(this.context.workspaceState),
      notice: this.decisions.notice,
      watch: watch && { ...watch, isInFront: this.isWatchInFront },
    };
    void this.host.webview.postMessage(state);
  }

  private async receive(data: unknown): Promise<void> {
    const message = parsePageMessage(data);
    if (!message) return this.services.log("The panel ignored a malformed message from its page.");
    try {
      await this.handle(message);
    } catch (error) {
      this.services.log(`The panel could not ${message.type}: ${String(error)}`);
      this.decisions.say({
        tone: "declined",
        text: "That failed. The No Raw Loops output channel says why.",
      });
    }
    if (!/highlight|round/.test(message.type)) this.post();
  }

  private async handle(message: PageMessage): Promise<void> {
    const { source } = this.shown;
    if (isWatchMessage(message)) {
      await this.watcher.handle(message);
      return message.type === "watch-again" ? this.showWatch() : undefined;
    }
    switch (message.type) {
      case "watch":
        if (!source?.finding || !this.isCurrent(message.revision)) return;
        return (await this.watcher.arm(source.document, source.finding.start)) ? this.showWatch() : undefined;
      case "show-watch":
        return this.showWatch();
      case "stop-watching":
        this.watcher.stop();
        return this.isWatchInFront ? this.pin(false) : undefined;
      case "ready":
        return;
      case "list":
        return source && this.showFinding(source.document, "file");
      case "pin":
        return this.pin(message.pinned);
      case "mark":
        return markCriterion(this.context.workspaceState, message.criterion, message.marked);
      case "unhighlight":
        this.watcher.relight(this.isWatchInFront);
        return this.highlighter.clear();
      case "dismiss":
        return this.decisions.say(undefined);
      case "copy-applied":
        return this.decisions.copyApplied();
      case "highlight":
      case "reveal":
      case "open":
        return this.point(message);
      default:
        return this.decide(message);
    }
  }

  private async pin(pinned: boolean): Promise<void> {
    const { source } = this.shown;
    if (!pinned) this.subject.unpin();
    else if (source?.finding && this.isCurrent(this.revision))
      this.subject.pin(source.document, source.finding);
    await this.refresh();
  }

  /** An offset or an index from the page means something only in the text that it was shown for. */
  private isCurrent(revision: number): boolean {
    const { source } = this.shown;
    return revision === this.revision && source !== undefined && source.version === source.document.version;
  }

  private async point(message: About<"highlight" | "reveal" | "open">): Promise<void> {
    const { source } = this.shown;
    if (!source || !this.isCurrent(message.revision)) return;
    if (message.type === "highlight") return this.highlighter.show(source.document, [message.span]);
    const finding = message.type === "open" ? source.report.findings[message.index] : source.finding;
    if (!finding) return;
    const place = message.type === "open" ? finding : message.span;
    await this.subject.reveal(source.document, place, finding, message.type === "reveal");
    await this.refresh();
  }

  private decide({ type, choice, revision }: About<"preview" | "apply" | "copy">): Promise<void> {
    const shown = this.isCurrent(revision) ? this.shown : undefined;
    return this.decisions.act(type, choice, shown, markedCriteria(this.context.workspaceState));
  }
}

function identityOf({ view, source }: Shown): string {
  return JSON.stringify([view, source?.document.uri.toString(), source?.version]);
}
