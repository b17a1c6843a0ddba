import type { Method, Request, Response } from "./protocol";
import { Thread, type ThreadOptions } from "./thread";

export interface EngineStatus {
  readonly state: "idle" | "busy" | "restarting";
  /** Why the worker is restarting. */
  readonly cause?: string;
}

export interface ClientOptions extends ThreadOptions {
  readonly onStatus?: (status: EngineStatus) => void;
  readonly onLog?: (message: string) => void;
  /** The wait before the first restart, which doubles with each failure that follows soon. */
  readonly backOffMs?: number;
}

/** The worker died, as opposed to a request that failed in it. */
export class WorkerFailure extends Error {
  constructor(readonly failure: string) {
    super(`The analysis ${failure}.`);
  }
}

interface Waiter {
  resolve(result: unknown): void;
  reject(error: Error): void;
}

interface Job extends Request {
  readonly waiters: Waiter[];
}

const BACK_OFF = { firstMs: 250, longestMs: 30_000, forgetAfterMs: 120_000 };

/** Feeds the worker one question at a time, so that stale ones can be dropped, and restarts it when it dies. */
export class Supervisor {
  private thread?: Thread;
  private queue: Job[] = [];
  private running?: Job;
  private backOff?: NodeJS.Timeout;
  private failures = 0;
  private lastFailure = 0;
  private state: EngineStatus["state"] = "idle";
  private disposed = false;

  /** `replay` gives the requests that bring a new worker up to date. */
  constructor(
    private readonly options: ClientOptions,
    private readonly replay: () => Omit<Request, "wantsAnswer">[],
  ) {}

  /** Sends a change of state. Of two texts for one document with no question between, only the last is sent. */
  tell(
    method: Method,
    args: readonly unknown[],
    replaces: (earlier: Request) => boolean = () => false,
  ): void {
    if (!this.thread) return;
    const lastQuestion = this.queue.findLastIndex((job) => job.wantsAnswer);
    this.queue = this.queue.filter((job, index) => index <= lastQuestion || !replaces(job));
    this.queue.push({ method, args, wantsAnswer: false, waiters: [] });
    this.advance();
  }

  /** Whoever waits for a question that this one replaces gets this one's answer. */
  ask(
    method: Method,
    args: readonly unknown[],
    replaces: (earlier: Request) => boolean = () => false,
  ): Promise<unknown> {
    if (this.disposed) return Promise.reject(new Error("The analysis has been shut down."));
    const stale = [...(this.running ? [this.running] : []), ...this.queue].filter(replaces);
    if (this.running && stale.includes(this.running)) this.thread?.markStale();
    const inherited = stale.flatMap((job) => job.waiters.splice(0));
    return new Promise((resolve, reject) => {
      this.queue = this.queue.filter((job) => !stale.includes(job));
      this.queue.push({ method, args, wantsAnswer: true, waiters: [...inherited, { resolve, reject }] });
      this.advance();
    });
  }

  restart(): void {
    this.failures = 0;
    if (this.running) this.queue.unshift(this.running);
    this.stopThread();
    this.start();
  }

  dispose(): void {
    this.disposed = true;
    const waiters = [this.running, ...this.queue.splice(0)].flatMap((job) => job?.waiters ?? []);
    this.stopThread();
    waiters.forEach((waiter) => waiter.reject(new Error("The analysis has been shut down.")));
  }

  private start(): void {
    if (this.disposed) return;
    this.backOff = undefined;
    const thread = new Thread(this.options, {
      onResponse: (response) => this.receive(response),
      onFailure: (cause) => this.recover(cause),
    });
    this.replay().forEach((request) => thread.send({ ...request, wantsAnswer: false }));
    this.thread = thread;
    this.advance();
  }

  private stopThread(): void {
    clearTimeout(this.backOff);
    this.thread?.stop();
    this.thread = this.running = this.backOff = undefined;
    this.queue = this.queue.filter((job) => job.wantsAnswer);
  }

  private advance(): void {
    if (this.backOff) return;
    if (!this.thread) return this.start();
    while (!this.running) {
      const job = this.queue.shift();
      if (!job) break;
      this.thread.send({ method: job.method, args: job.args, wantsAnswer: job.wantsAnswer });
      if (job.wantsAnswer) this.running = job;
    }
    const state = this.running ? "busy" : "idle";
    if (state !== this.state) this.announce({ state });
  }

  private receive(response: Response): void {
    if (response.kind !== "result" && response.stack) this.options.onLog?.(response.stack);
    if (response.kind === "log") return;
    for (const waiter of this.running?.waiters ?? []) {
      if (response.kind === "result") waiter.resolve(response.result);
      else waiter.reject(new Error(response.message));
    }
    this.running = undefined;
    this.advance();
  }

  private recover(failure: string): void {
    const { method, args = [], waiters = [] } = this.running ?? {};
    const file = typeof args[0] === "string" ? ` ${args[0]}` : "";
    const error = new WorkerFailure(failure);
    const cause = error.message;
    this.stopThread();
    this.failures = Date.now() - this.lastFailure > BACK_OFF.forgetAfterMs ? 1 : this.failures + 1;
    this.lastFailure = Date.now();
    const { backOffMs = BACK_OFF.firstMs } = this.options;
    const delay = Math.min(backOffMs * 2 ** (this.failures - 1), BACK_OFF.longestMs);
    this.backOff = setTimeout(() => this.start(), delay);
    this.options.onLog?.(
      `${cause}${method ? ` It was asked to ${method}${file}.` : ""} It restarts in ${delay} ms.`,
    );
    this.announce({ state: "restarting", cause });
    waiters.forEach((waiter) => waiter.reject(error));
  }

  private announce(status: EngineStatus): void {
    this.state = status.state;
    this.options.onStatus?.(status);
  }
}
