import * as vscode from "vscode";

/** A breakpoint as the Debug Adapter Protocol has it. Lines and columns start at 1. */
export interface Breakpoint {
  readonly line: number;
  readonly column?: number;
  readonly condition?: string;
  readonly hitCondition?: string;
  readonly logMessage?: string;
}

interface Message {
  readonly type: string;
  readonly seq: number;
  readonly request_seq?: number;
  readonly event?: string;
  command?: string;
  arguments?: {
    source?: { readonly path?: string; readonly sourceReference?: number };
    /** The path of a request of this class's own. In a remote window, VS Code turns the one in `source` into a URI. */
    readonly repeatFor?: string;
    breakpoints?: readonly Breakpoint[];
  };
}

/** Whoever has breakpoints of their own in one file of a target. */
export interface Guest {
  readonly path: string;
  /** All the breakpoints that the file should have, given the user's. */
  joined(theirs: readonly Breakpoint[]): readonly Breakpoint[];
  /** Whether it has other breakpoints while the user is stepping. */
  readonly mindsPauses: boolean;
}

/** The longest that a program is kept from starting or continuing. */
const HOLD_MS = 15_000;
/** A request that the adapter answers and that changes nothing. */
const IDLE_REQUEST = "threads";

/**
 * One process, worker or page under VS Code's JavaScript debugger. A guest's breakpoints are added to the user's
 * on their way to the adapter, so VS Code neither shows nor stores them, and they cannot outlive the session.
 */
export class Target implements vscode.DebugAdapterTracker {
  readonly startedAt = Date.now();
  isConfigured = false;
  isPaused = false;
  guest: Guest | undefined;
  private readonly theirs = new Map<string, readonly Breakpoint[]>();
  private readonly held = new Map<number, { command: string; args: object; until: Promise<unknown> }>();

  constructor(
    readonly session: vscode.DebugSession,
    private readonly all: Targets,
  ) {}

  /** Sends a file's breakpoints again, with the guest's as they now are. */
  async refresh(path: string): Promise<void> {
    const breakpoints = this.theirs.get(keyOf(path)) ?? [];
    await this.session.customRequest("setBreakpoints", { source: { path }, breakpoints, repeatFor: path });
  }

  onWillReceiveMessage(message: Message): void {
    const { command, arguments: args } = message;
    if (args?.repeatFor) args.source = { path: args.repeatFor };
    if (command === "setBreakpoints" && args?.source?.path && !args.source.sourceReference) {
      const key = keyOf(args.source.path);
      if (!args.repeatFor) this.theirs.set(key, args.breakpoints ?? []);
      const theirs = this.theirs.get(key) ?? [];
      args.breakpoints = this.guest && keyOf(this.guest.path) === key ? this.guest.joined(theirs) : theirs;
    } else if (command === "configurationDone" && !this.isConfigured) {
      this.isConfigured = true;
      this.hold(message, this.all.welcome?.(this));
    } else if (command === "continue" && this.isPaused) {
      this.isPaused = false;
      if (this.guest?.mindsPauses) this.hold(message, this.refresh(this.guest.path));
    }
  }

  onDidSendMessage({ event, command, request_seq: request = -1 }: Message): void {
    const held = this.held.get(request);
    if (held && this.held.delete(request) && command === IDLE_REQUEST)
      void held.until.then(() => this.session.customRequest(held.command, held.args)).catch(ignore);
    if (event !== "stopped" || this.isPaused) return;
    this.isPaused = true;
    if (this.guest?.mindsPauses) this.refresh(this.guest.path).catch(ignore);
  }

  onWillStopSession(): void {
    this.all.remove(this);
  }

  onExit(): void {
    this.all.remove(this);
  }

  /**
   * A tracker cannot delay a request, and a short program would be over before its probes were set.
   * So the request is turned into an idle one, and made again when the work is done.
   */
  private hold(message: Message, work: Promise<unknown> | undefined): void {
    if (!work || !message.command) return;
    const until = Promise.race([work.catch(ignore), new Promise((resolve) => setTimeout(resolve, HOLD_MS))]);
    this.held.set(message.seq, { command: message.command, args: message.arguments ?? {}, until });
    message.command = IDLE_REQUEST;
  }
}

/** The targets of all debug runs. */
export class Targets implements vscode.Disposable {
  /** Called before a new target's program starts, which waits for it. */
  welcome: ((target: Target) => Promise<void>) | undefined;
  private readonly live = new Set<Target>();
  private readonly ended = new vscode.EventEmitter<Target>();
  readonly onDidEnd = this.ended.event;
  private readonly registration = vscode.debug.registerDebugAdapterTrackerFactory("*", {
    createDebugAdapterTracker: (session) => {
      // The JavaScript debugger gives each target a session of its own, below the one that the user started.
      if (!("__pendingTargetId" in session.configuration)) return undefined;
      const target = new Target(session, this);
      this.live.add(target);
      return target;
    },
  });

  get running(): Target[] {
    return [...this.live].filter(({ isConfigured }) => isConfigured);
  }

  remove(target: Target): void {
    if (this.live.delete(target)) this.ended.fire(target);
  }

  dispose(): void {
    this.registration.dispose();
    this.ended.dispose();
  }
}

/** For a request to a session that may have ended meanwhile. */
export function ignore(): void {}

function keyOf(path: string): string {
  return vscode.Uri.file(path).fsPath;
}
