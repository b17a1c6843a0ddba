import type { FileReport } from "../data/engine-api";
import { WorkerFailure } from "../engine/client";
import { causeOf } from "../engine/files/errors";
import { shown, type Terminal } from "./terminal";

export interface Skipped {
  readonly path: string;
  readonly reason: string;
}

/** A project that is too much for the worker would fail again for each of its files. */
const MAX_FAILURES_IN_A_ROW = 3;

/** Takes files through the engine one by one, so that a fault in one costs only that file. */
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

  async *results<Result extends Pick<FileReport, "skipped" | "problems">>(
    verb: string,
    files: readonly string[],
    ask: (file: string) => Promise<Result>,
  ): AsyncGenerator<Result> {
    this.terminal.startProgress(verb, files.length);
    for (const file of files) {
      const result = await this.attempt(file, ask);
      result?.problems.forEach((problem) => this.terminal.warn(problem));
      if (result?.skipped) this.skip(file, result.skipped);
      else if (result) yield result;
      this.terminal.step();
    }
    this.terminal.endProgress();
  }

  fail(file: string, reason: string): void {
    this.failed = true;
    this.skip(file, { reason, quiet: false });
  }

  private async attempt<Result>(
    file: string,
    ask: (file: string) => Promise<Result>,
  ): Promise<Result | undefined> {
    if (this.failuresInARow >= MAX_FAILURES_IN_A_ROW) {
      this.terminal.warn("The analysis keeps failing, so the remaining files are skipped.");
      this.skipped.push({ path: shown(file), reason: "the analysis kept failing" });
      return undefined;
    }
    try {
      const result = await ask(file);
      this.failuresInARow = 0;
      return result;
    } catch (error) {
      if (error instanceof WorkerFailure) this.failuresInARow++;
      const cause = causeOf(error);
      this.fail(
        file,
        error instanceof WorkerFailure ? `t${cause.slice(1, -1)}` : `the analysis failed (${cause})`,
      );
      return undefined;
    }
  }

  private skip(file: string, { reason, quiet }: NonNullable<FileReport["skipped"]>): void {
    if (reason.startsWith("it cannot be read")) this.failed = true;
    this.skipped.push({ path: shown(file), reason });
    if (!quiet || this.named.has(file)) this.terminal.warn(`${shown(file)}: skipped, because ${reason}.`);
  }
}
