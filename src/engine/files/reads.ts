// What a result rests on is taken from the calls to `node:fs` themselves, so no reader can forget to declare a file.
import { createHash } from "node:crypto";
import fs from "node:fs";
import path from "node:path";
import type { DiskRead } from "../../data/engine-api";

type Call = DiskRead[0];
type Reader = (file: string, ...rest: unknown[]) => unknown;

/** Each way to look at the disk, reduced to what could change a result: times, for one, cannot. */
const LOOKS: Record<Call, (file: string) => string> = {
  stat: (file) => described(fs.statSync(file, { throwIfNoEntry: false })),
  lstat: (file) => described(fs.lstatSync(file, { throwIfNoEntry: false })),
  realpath: (file) => fs.realpathSync.native(file),
  list: (file) =>
    digestOf(
      fs
        .readdirSync(file, { withFileTypes: true })
        .map((entry) => `${entry.name}/${kindOf(entry)}`)
        .sort()
        .join("/"),
    ),
  read: (file) => digestOf(fs.readFileSync(file)),
};

export function digestOf(content: string | Buffer): string {
  return createHash("sha1").update(content).digest("base64");
}

export function outcomeOf(call: Call, file: string): string {
  try {
    return LOOKS[call](file);
  } catch (error) {
    return `failed: ${(error as NodeJS.ErrnoException).code}`;
  }
}

function described(stat: fs.Stats | undefined): string {
  return stat ? `${kindOf(stat)} ${stat.isFile() ? stat.size : ""}` : "";
}

function kindOf(entry: fs.Stats | fs.Dirent): number {
  return [entry.isFile(), entry.isDirectory(), entry.isSymbolicLink()].indexOf(true);
}

/** Notes what this thread learns from the disk. */
class Recorder {
  /** By file. It outlives a recording, as the syntax trees do. */
  private readonly lastReads = new Map<string, DiskRead>();
  private reads?: Map<string, DiskRead>;
  private isLooking = false;

  /** Must run before the compiler loads, which keeps some of these functions. */
  install(): void {
    this.watch(fs.realpathSync, "native", "realpath");
    this.watch(fs, "realpathSync", "realpath");
    this.watch(fs, "statSync", "stat");
    this.watch(fs, "existsSync", "stat");
    this.watch(fs, "lstatSync", "lstat");
    this.watch(fs, "readdirSync", "list");
    this.watch(fs, "readFileSync", "read");
  }

  start(): void {
    this.reads = new Map();
  }

  /** Counts a file whose tree is kept from before the start. */
  reuse(file: string): void {
    const read = this.lastReads.get(file);
    if (read) this.reads?.set(`read ${file}`, read);
  }

  stop(): DiskRead[] | undefined {
    const { reads } = this;
    this.reads = undefined;
    return reads && [...reads.values()];
  }

  private watch<Name extends string>(owner: Record<Name, unknown>, name: Name, call: Call): void {
    const original = owner[name] as Reader;
    const watched: Reader = (file, ...rest) => {
      if (typeof file === "string" && !this.isLooking) this.note(call, file);
      return original(file, ...rest);
    };
    owner[name] = Object.assign(watched, original);
  }

  /** It looks before the reader does, so a change in between makes the record stale rather than wrong. */
  private note(call: Call, file: string): void {
    const key = `${call} ${file}`;
    if (!this.reads || this.reads.has(key)) return;
    this.isLooking = true;
    const read: DiskRead = [call, path.resolve(file), outcomeOf(call, file)];
    this.isLooking = false;
    this.reads.set(key, read);
    if (call === "read") this.lastReads.set(file, read);
  }
}

export const recorder = new Recorder();
