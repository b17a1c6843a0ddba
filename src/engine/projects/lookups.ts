import { ts } from "ts-morph";
import { cached, isFile, isFolder } from "../files/disk";
import { foldersAbove, keyOf } from "../files/paths";

/** What module resolution has asked of the disk, each question once for all projects. */
export class Lookups {
  private readonly missing = new Set<string>();
  readonly fileExists = cached((file) => this.noted(file, isFile(file)));
  readonly folderExists = cached((folder) => this.noted(folder, isFolder(folder)));
  readonly realPath = cached((file) => ts.sys.realpath?.(file) ?? file);

  /** Whether an import could resolve differently now that this file exists. */
  awaits(file: string): boolean {
    return [file, ...foldersAbove(file)].some((each) => this.missing.has(keyOf(each)));
  }

  private noted(path: string, exists: boolean): boolean {
    if (!exists) this.missing.add(keyOf(path));
    return exists;
  }
}
