import os from "node:os";
import path from "node:path";
import { EngineClient } from "../engine/client";

const MOST_WORKERS = 4;
const BYTES_PER_WORKER = 1.5 * 2 ** 30;
/** A project of a few stray files is done before another worker would have started. */
const FILES_WORTH_A_WORKER = 10;

/** The workers of one run. Each starts with its first question, so a run that asks none starts none. */
export class Engines {
  private readonly clients: EngineClient[] = [];

  constructor(
    private readonly roots: readonly string[],
    private readonly recordsReads: boolean,
  ) {}

  at(index: number): EngineClient {
    return (this.clients[index] ??= this.create());
  }

  /** Hands each project to the next free worker, the largest first so that they finish together. */
  async share(
    projects: readonly (readonly string[])[],
    limit: number | undefined,
    work: (engine: EngineClient, files: readonly string[]) => Promise<void>,
  ): Promise<void> {
    const worthwhile = projects.filter((files) => files.length >= FILES_WORTH_A_WORKER).length;
    const workers = limit ?? Math.max(1, Math.min(worthwhile, workersThatFit()));
    const waiting = projects.toSorted((a, b) => b.length - a.length).values();
    const drain = async (_: unknown, index: number): Promise<void> => {
      for (const files of waiting) await work(this.at(index), files);
    };
    await Promise.all(projects.slice(0, workers).map(drain));
  }

  dispose(): void {
    this.clients.forEach((client) => client.dispose());
  }

  private create(): EngineClient {
    const { roots, recordsReads } = this;
    // Files come project by project, so one at a time is enough.
    const client = new EngineClient({
      workerPath: path.join(__dirname, "cli-worker.js"),
      maxProjects: 1,
      recordsReads,
    });
    void client.configure(
      roots.map((root) => ({ path: root, settings: {} })),
      {},
    );
    return client;
  }
}

function workersThatFit(): number {
  const bytes = Math.min(os.totalmem(), process.constrainedMemory() || Infinity);
  return Math.min(MOST_WORKERS, os.availableParallelism(), Math.floor(bytes / BYTES_PER_WORKER));
}
