import fs from "node:fs";
import path from "node:path";
import type { DiskRead } from "../data/engine-api";
import type { EngineClient } from "../engine/client";
import { cached, statOf } from "../engine/files/disk";
import { causeOf } from "../engine/files/errors";
import { digestOf, outcomeOf } from "../engine/files/reads";
import type { Terminal } from "./terminal";

const FOLDER = ".no-raw-loops-cache";
/** Each call with other paths or options has a file of its own, and a commit hook makes many. */
const FILES_KEPT = 8;

interface Entry {
  readonly reads: readonly DiskRead[];
  readonly result: unknown;
}

/**
 * Results of an earlier run, each with every look at the disk that it rests on. A verdict may read any file of
 * its project, so a project's results are kept and dropped together.
 */
export class Cache {
  private readonly file: string;
  private readonly known: ReadonlyMap<string, Entry>;
  private readonly used = new Map<string, Entry>();
  /** Projects share many files. */
  private readonly outcomes = cached((call) => cached((file) => outcomeOf(call as DiskRead[0], file)));

  /** `question` is whatever besides the disk decides the results. */
  constructor(
    question: unknown,
    private readonly terminal: Terminal,
  ) {
    const name = digestOf(JSON.stringify([question, process.versions.node, toolDigests()]));
    this.file = path.resolve(FOLDER, Buffer.from(name, "base64").toString("hex"));
    this.known = readEntries(this.file);
    // Made now, since the folder that it is in is about to be listed.
    this.write(() => {
      fs.mkdirSync(FOLDER, { recursive: true });
      if (!statOf(`${FOLDER}/.gitignore`)) fs.writeFileSync(`${FOLDER}/.gitignore`, "*\n");
    });
  }

  get<Result>(key: unknown): Result | undefined {
    const name = digestOf(JSON.stringify(key));
    const entry = this.known.get(name);
    if (!entry?.reads.every(([call, file, outcome]) => this.outcomes(call)(file) === outcome))
      return undefined;
    this.used.set(name, entry);
    return entry.result as Result;
  }

  async record<Result>(
    key: unknown,
    engine: EngineClient,
    work: () => Promise<Result>,
    isSound: (result: Result) => boolean = () => true,
  ): Promise<Result> {
    // A worker that fails here has recorded nothing, and the work meets the fault itself.
    await engine.startRecording().catch(() => undefined);
    const result = await work();
    const reads = isSound(result) ? await engine.stopRecording().catch(() => undefined) : undefined;
    if (reads) this.used.set(digestOf(JSON.stringify(key)), { reads, result });
    return result;
  }

  save(): void {
    if ([...this.used].every(([name, entry]) => this.known.get(name) === entry)) return;
    const json = JSON.stringify([...this.used]);
    // A write that is cut short, or crosses another, fails its digest and is ignored.
    this.write(() => {
      fs.writeFileSync(this.file, `${digestOf(json)}\n${json}`);
      const files = fs.readdirSync(FOLDER).filter((name) => /^[\da-f]{40}$/.test(name));
      const age = (name: string): number => -(statOf(path.join(FOLDER, name))?.mtimeMs ?? 0);
      for (const name of files.sort((a, b) => age(a) - age(b)).slice(FILES_KEPT))
        fs.rmSync(path.join(FOLDER, name), { force: true });
    });
  }

  private write(work: () => void): void {
    try {
      work();
    } catch (error) {
      this.terminal.warn(`${FOLDER}: the cache cannot be written (${causeOf(error)}).`);
    }
  }
}

/** The code itself rather than its version number, which a build from a clone does not change. */
function toolDigests(): string[] {
  const scripts = fs.readdirSync(__dirname).filter((name) => name.endsWith(".js"));
  return scripts.sort().map((name) => outcomeOf("read", path.join(__dirname, name)));
}

function readEntries(file: string): Map<string, Entry> {
  try {
    const [digest, json = ""] = fs.readFileSync(file, "utf8").split("\n");
    return new Map(digest === digestOf(json) ? (JSON.parse(json) as [string, Entry][]) : []);
  } catch {
    return new Map();
  }
}
