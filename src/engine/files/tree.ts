import fs from "node:fs";
import ignore, { type Ignore } from "ignore";
import { cached, isFile, readIfPossible } from "./disk";
import { CASE_SENSITIVE, foldersAbove, isInstalled, isWithin, join, languageOf, relativeTo } from "./paths";

const NOT_OWN_CODE = /^(node_modules|bower_components|jspm_packages|\.git|\.hg|\.svn|\.yarn|\.pnp\..*)$/;

interface IgnoreFile {
  readonly folder: string;
  readonly patterns: Ignore;
}

/** The folders on disk as git sees them. A root is what the user has opened or named, so it is never ignored. */
export class Tree {
  private readonly ignoreFileIn = cached((folder): IgnoreFile[] => {
    const text = readIfPossible(join(folder, ".gitignore"));
    return text ? [{ folder, patterns: ignore({ ignorecase: !CASE_SENSITIVE }).add(text) }] : [];
  });

  /** The `.gitignore` files above a root that hold inside it, nearest first. */
  private readonly inheritedBy = cached((root): IgnoreFile[] => {
    const folders = [root, ...foldersAbove(root)];
    const top = folders.findIndex((folder) => fs.existsSync(join(folder, ".git")));
    const files = folders.slice(1, top < 0 ? undefined : top + 1).flatMap(this.ignoreFileIn);
    return isInstalled(root) || ignores(files, join(root, "")) ? [] : files;
  });

  /** Source and declaration files in a fixed order, and the folders that cannot be read. */
  *walk(root: string, deep = true): Generator<string> {
    if (isFile(root)) yield root;
    else yield* this.walkFolder(root, this.inheritedBy(root), deep);
  }

  /** Whether a walk of `root` leaves out `file`; a folder's name ends in a slash. */
  isIgnored(root: string, file: string): boolean {
    if (relativeTo(root, file) === "") return false;
    const folders = foldersAbove(file).filter((folder) => isWithin(root, folder));
    const names = relativeTo(root, file).split("/");
    return (
      names.some((name) => NOT_OWN_CODE.test(name)) ||
      ignores([...folders.flatMap(this.ignoreFileIn), ...this.inheritedBy(root)], file)
    );
  }

  private *walkFolder(folder: string, inherited: readonly IgnoreFile[], deep: boolean): Generator<string> {
    const entries = entriesOf(folder);
    if (!entries) return yield folder;
    const files = [...this.ignoreFileIn(folder), ...inherited];
    for (const entry of entries.filter(({ name }) => !NOT_OWN_CODE.test(name))) {
      const file = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (deep && !ignores(files, `${file}/`)) yield* this.walkFolder(file, files, deep);
      } else if (languageOf(file) && (entry.isFile() || isFile(file)) && !ignores(files, file)) yield file;
    }
  }
}

function entriesOf(folder: string): fs.Dirent[] | undefined {
  try {
    return fs.readdirSync(folder, { withFileTypes: true }).sort((a, b) => (a.name < b.name ? -1 : 1));
  } catch {
    return undefined;
  }
}

/** The nearest `.gitignore` with a matching pattern decides. */
function ignores(files: readonly IgnoreFile[], file: string): boolean {
  const verdicts = files
    .map(({ folder, patterns }) => ({ patterns, name: relativeTo(folder, file) }))
    .filter(({ name }) => ignore.isPathValid(name))
    .map(({ patterns, name }) => patterns.test(name));
  return verdicts.find((verdict) => verdict.ignored || verdict.unignored)?.ignored ?? false;
}
