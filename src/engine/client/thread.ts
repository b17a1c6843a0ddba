import { type ResourceLimits, Worker } from "node:worker_threads";
import { END, type Request, type Response, SIGNAL, type WorkerData } from "./protocol";

export interface ThreadOptions extends Omit<WorkerData, "signals"> {
  readonly workerPath: string;
  /** How long a request may go without a sign of progress. */
  readonly hangMs?: number;
  readonly resourceLimits?: ResourceLimits;
}

interface Listener {
  onResponse(response: Response): void;
  /** Called at most once; the thread is of no more use. */
  onFailure(cause: string): void;
}

/**
 * The compiler recurses deeply. The young generation must stay small: Node gives a worker that is out of
 * memory only a little more in which to stop, and what does not fit there aborts the whole process.
 */
const RESOURCE_LIMITS: ResourceLimits = { stackSizeMb: 64, maxYoungGenerationSizeMb: 24 };
const HANG_MS = 60_000;
/** Counting ticks, not time, keeps a laptop's sleep from looking like a hang. */
const TICKS_TO_HANG = 10;

/** One run of the worker, watched for crashes and hangs. */
export class Thread {
  private readonly worker: Worker;
  private readonly signals = new Int32Array(new SharedArrayBuffer(2 * Int32Array.BYTES_PER_ELEMENT));
  /** Set while a question is running. */
  private watchdog?: NodeJS.Timeout;
  private stopped = false;

  constructor(
    private readonly options: ThreadOptions,
    private readonly listener: Listener,
  ) {
    const { maxProjects, recordsReads } = options;
    const workerData: WorkerData = { signals: this.signals, maxProjects, recordsReads };
    const resourceLimits = { ...RESOURCE_LIMITS, ...options.resourceLimits };
    // The host's own flags, such as a debugger or a module hook, are not meant for the worker.
    this.worker = new Worker(options.workerPath, { workerData, resourceLimits, execArgv: [] })
      .on("message", (response: Response) => this.receive(response))
      .on("error", (error: NodeJS.ErrnoException) =>
        this.fail(
          error.code === "ERR_WORKER_OUT_OF_MEMORY" ? "ran out of memory" : `crashed (${error.message})`,
        ),
      )
      .on("exit", (code) => this.fail(`stopped with exit code ${code}`));
  }

  send(request: Request): void {
    if (request.wantsAnswer) {
      Atomics.store(this.signals, SIGNAL.stale, 0);
      this.watch();
    }
    this.worker.postMessage(request);
  }

  /** Asks the worker to give up the running request at its next chance. */
  markStale(): void {
    Atomics.store(this.signals, SIGNAL.stale, 1);
  }

  stop(): void {
    this.stopped = true;
    clearInterval(this.watchdog);
    if (this.watchdog) void this.worker.terminate();
    else this.worker.postMessage(END);
  }

  private receive(response: Response): void {
    if (this.stopped) return;
    if (response.kind !== "log") {
      clearInterval(this.watchdog);
      this.watchdog = undefined;
    }
    this.listener.onResponse(response);
  }

  private fail(cause: string): void {
    if (this.stopped) return;
    this.stop();
    this.listener.onFailure(cause);
  }

  private watch(): void {
    const { hangMs = HANG_MS } = this.options;
    let lastPulse = Atomics.load(this.signals, SIGNAL.pulse);
    let silentTicks = 0;
    this.watchdog = setInterval(() => {
      const pulse = Atomics.load(this.signals, SIGNAL.pulse);
      silentTicks = pulse === lastPulse ? silentTicks + 1 : 0;
      lastPulse = pulse;
      if (silentTicks >= TICKS_TO_HANG) this.fail(`made no progress for ${hangMs / 1000} s`);
    }, hangMs / TICKS_TO_HANG);
  }
}
