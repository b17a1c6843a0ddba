import fs from "node:fs";
import path from "node:path";
import { isFolder, readIfPossible } from "./disk";
import { foldersAbove, join, keyOf, relativeTo } from "./paths";

const ENTRY_STAT_BYTES = 40;
const HAS_MORE_FLAGS = 0x4000;

/** A git work tree, read from its files: running git would run the programs that its config names. */
export class Repository {
  private tracked?: Set<string>;

  private constructor(
    private readonly top: string,
    private readonly gitFolder: string,
  ) {}

  /** The repository whose top is this folder. In a linked work tree or a submodule, `.git` is a pointer. */
  static at(top: string): Repository | undefined {
    const entry = join(top, ".git");
    if (isFolder(entry)) return new Repository(top, entry);
    const target = /^gitdir: (.*)/.exec(readIfPossible(entry) ?? "")?.[1];
    return target === undefined ? undefined : new Repository(top, path.resolve(top, target));
  }

  get excludes(): string {
    return this.sharedFile("info/exclude");
  }

  /** Whether git tracks the file, or anything in the folder. */
  tracks(file: string): boolean {
    this.tracked ??= withFolders(this.trackedNames("index"));
    return this.tracked.has(keyOf(`/${relativeTo(this.top, file).replace(/\/$/, "")}`));
  }

  private sharedFile(name: string): string {
    const common = readIfPossible(path.join(this.gitFolder, "commondir"))?.trim() ?? ".";
    return readIfPossible(path.resolve(this.gitFolder, common, name)) ?? "";
  }

  private trackedNames(index: string): string[] {
    try {
      const hashBytes = /objectformat\s*=\s*sha256/i.test(this.sharedFile("config")) ? 32 : 20;
      const { names, shared } = parseIndex(fs.readFileSync(path.join(this.gitFolder, index)), hashBytes);
      return shared && index === "index" ? [...names, ...this.trackedNames(`sharedindex.${shared}`)] : names;
    } catch {
      // There is no index before the first `git add`.
      return [];
    }
  }
}

function withFolders(names: readonly string[]): Set<string> {
  const files = names.map((name) => keyOf(`/${name}`));
  const folders = [...new Set(files.map((file) => path.posix.dirname(file)))];
  return new Set([...files, ...folders, ...folders.flatMap(foldersAbove)]);
}

/** Versions 2 to 4 of the format. A split index names the file that holds most of its entries. */
function parseIndex(bytes: Buffer, hashBytes: number): { names: string[]; shared?: string } {
  const [version, count] = [bytes.readUInt32BE(4), bytes.readUInt32BE(8)];
  const names: string[] = [];
  let name: Buffer = Buffer.alloc(0);
  let at = 12;
  while (names.length < count) {
    const start = at;
    at += ENTRY_STAT_BYTES + hashBytes;
    at += bytes.readUInt16BE(at) & HAS_MORE_FLAGS ? 4 : 2;
    // Version 4 says how many bytes to cut from the name before, seven bits at a time, and has no padding.
    let cut = version < 4 ? name.length : bytes.readUInt8(at) & 0x7f;
    while (version >= 4 && bytes.readUInt8(at++) & 0x80)
      cut = ((cut + 1) << 7) | (bytes.readUInt8(at) & 0x7f);
    const end = bytes.indexOf(0, at);
    if (end < 0) break;
    const rest = bytes.subarray(at, end);
    name = cut >= name.length ? rest : Buffer.concat([name.subarray(0, name.length - cut), rest]);
    names.push(name.toString());
    at = version < 4 ? start + ((end - start + 8) & ~7) : end + 1;
  }
  const isSplit = bytes.toString("latin1", at, at + 4) === "link";
  return { names, shared: isSplit ? bytes.toString("hex", at + 8, at + 8 + hashBytes) : undefined };
}
