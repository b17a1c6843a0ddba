import type { FileReport } from "../data/engine-api";
import { WorkerFailure } from "../engine/client";
import { causeOf } from "../engine/files/errors";
import { shown, type Terminal } from "./terminal";

export interface Skipped {
  readonly path: string;
  readonly reason: string;
}

type Answer = Pick<FileReport, "path" | "skipped" | "problems">;
type Ask<Result> = (files: readonly string[]) => Promise<Result[]>;

/** A project that is too much for the worker would fail again for each of its files. */
const MAX_FAILURES_IN_A_ROW = 3;

/** Takes files through the engine so that a fault in one costs only that file. */
export class Batch {
  readonly skipped: Skipped[] = [];
  /** Whether a file could not be read, analysed or written. */
  failed = false;
  private failuresInARow = 0;

  /** Files that the user has `named` are never skipped in silence. */
  constructor(
    readonly terminal: Terminal,
    private readonly named: ReadonlySet<string>,
  ) {}

  /** Asks about `size` files at a time. */
  async *results<Result extends Answer>(
    verb: string,
    files: readonly string[],
    size: number,
    ask: Ask<Result>,
  ): AsyncGenerator<Result[]> {
    this.terminal.startProgress(verb, files.length);
    for (let start = 0; start < files.length; start += size) {
      const some = files.slice(start, start + size);
      const results = await this.attempt(some, ask);
      results.flatMap(({ problems }) => problems).forEach((problem) => this.terminal.warn(problem));
      results.forEach(({ path, skipped }) => skipped && this.skip(path, skipped));
      yield results.filter(({ skipped }) => !skipped);
      this.terminal.step(some.length);
    }
    this.terminal.endProgress();
  }

  fail(file: string, reason: string): void {
    this.failed = true;
    this.skip(file, { reason, quiet: false });
  }

  private async attempt<Result>(files: readonly string[], ask: Ask<Result>): Promise<Result[]> {
    if (this.failuresInARow >= MAX_FAILURES_IN_A_ROW) {
      this.terminal.warn("The analysis keeps failing, so the remaining files are skipped.");
      this.skipped.push(...files.map((file) => ({ path: shown(file), reason: "the analysis kept failing" })));
      return [];
    }
    try {
      const results = await ask(files);
      this.failuresInARow = 0;
      return results;
    } catch (error) {
      if (files.length > 1) return this.oneByOne(files, ask);
      if (error instanceof WorkerFailure) this.failuresInARow++;
      const reason = `the analysis ${error instanceof WorkerFailure ? error.failure : `failed (${causeOf(error)})`}`;
      files.forEach((file) => this.fail(file, reason));
      return [];
    }
  }

  private async oneByOne<Result>(files: readonly string[], ask: Ask<Result>): Promise<Result[]> {
    const results: Result[] = [];
    for (const file of files) results.push(...(await this.attempt([file], ask)));
    return results;
  }

  private skip(file: string, { reason, quiet }: NonNullable<FileReport["skipped"]>): void {
    if (reason.startsWith("it cannot be read")) this.failed = true;
    this.skipped.push({ path: shown(file), reason });
    if (!quiet || this.named.has(file)) this.terminal.warn(`${shown(file)}: skipped, because ${reason}.`);
  }
}
