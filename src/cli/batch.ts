import type { FileReport } from "../data/engine-api";
import { WorkerFailure } from "../engine/client";
import { causeOf } from "../engine/files/errors";
import { shown, type Terminal } from "./terminal";

export interface Skipped {
  readonly path: string;
  readonly reason: string;
  /** It could not be read, analysed or written, as opposed to being left out by design. */
  readonly failed: boolean;
}

type Answer = Pick<FileReport, "path" | "skipped" | "problems">;
type Ask<Result> = (files: readonly string[]) => Promise<Result[]>;

/** Stands in for the answer about a file that the engine failed on. */
export interface Failure {
  readonly path: string;
  readonly failure: string;
}

/** A project that is too much for the worker would fail again for each of its files. */
const MAX_FAILURES_IN_A_ROW = 3;
const GAVE_UP = "the analysis kept failing";

/** Takes files through the engine so that a fault in one costs only that file. */
export class Batch {
  readonly skipped: Skipped[] = [];
  /** Faults that did not stop the analysis, such as a broken config. */
  readonly problems = new Set<string>();
  private failuresInARow = 0;

  /** Files that the user has `named` are never skipped in silence. */
  constructor(
    readonly terminal: Terminal,
    private readonly named: ReadonlySet<string>,
  ) {}

  get failed(): boolean {
    return this.skipped.some(({ failed }) => failed);
  }

  async attempt<Result>(files: readonly string[], ask: Ask<Result>): Promise<(Result | Failure)[]> {
    if (this.failuresInARow >= MAX_FAILURES_IN_A_ROW)
      return files.map((path) => ({ path, failure: GAVE_UP }));
    try {
      const results = await ask(files);
      this.failuresInARow = 0;
      return results;
    } catch (error) {
      if (files.length > 1) return this.oneByOne(files, ask);
      if (error instanceof WorkerFailure) this.failuresInARow++;
      const failure = `the analysis ${error instanceof WorkerFailure ? error.failure : `failed (${causeOf(error)})`}`;
      return files.map((path) => ({ path, failure }));
    }
  }

  /** Tells the user what went wrong, and gives the answers about the files that were analysed. */
  take<Result extends Answer>(results: readonly (Result | Failure)[]): Result[] {
    for (const result of results) {
      if ("failure" in result) this.fail(result.path, result.failure);
      else this.note(result);
    }
    return results.filter((result): result is Result => !("failure" in result) && !result.skipped);
  }

  fail(file: string, reason: string): void {
    this.skipped.push({ path: shown(file), reason, failed: true });
    if (reason === GAVE_UP)
      this.terminal.warn("The analysis keeps failing, so the remaining files are skipped.");
    else this.terminal.warn(`${shown(file)}: skipped, because ${reason}.`);
  }

  private async oneByOne<Result>(files: readonly string[], ask: Ask<Result>): Promise<(Result | Failure)[]> {
    const results: (Result | Failure)[] = [];
    for (const file of files) results.push(...(await this.attempt([file], ask)));
    return results;
  }

  private note({ path, skipped, problems }: Answer): void {
    for (const problem of problems) {
      this.problems.add(problem);
      this.terminal.warn(problem);
    }
    if (!skipped) return;
    const { reason, quiet } = skipped;
    this.skipped.push({ path: shown(path), reason, failed: reason.startsWith("it cannot be read") });
    if (!quiet || this.named.has(path)) this.terminal.warn(`${shown(path)}: skipped, because ${reason}.`);
  }
}
