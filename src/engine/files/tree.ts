import fs from "node:fs";
import path from "node:path";
import ignore from "ignore";
import { cached, isFile, readIfPossible } from "./disk";
import { CASE_SENSITIVE, isInstalled, join, keyOf, languageOf, relativeTo } from "./paths";
import { Repository } from "./repository";

const NOT_OWN_CODE =
  /^(node_modules|bower_components|jspm_packages|\.git|\.hg|\.svn|\.yarn|\.no-raw-loops-cache|\.pnp\..*)$/;

/** Whether one list of patterns ignores a path, takes it back in, or does not name it. */
type Patterns = (file: string) => boolean | undefined;

/** What git makes of a folder's entries. */
interface Rules {
  /** Nearest first. */
  readonly patterns: readonly Patterns[];
  readonly repository?: Repository;
  /** The folder is ignored, so only what is tracked in it counts. */
  readonly trackedOnly?: boolean;
}

/** The folders on disk as git sees them. A root is what the user has opened or named, so it is never ignored. */
export class Tree {
  private readonly repositoryAt = cached(Repository.at);

  /** For each root, the rules of the folders in it. The root "" stands for git's own view of the disk. */
  private readonly rulesFrom = cached((root) => {
    const rulesIn = cached((folder): Rules => {
      const own = patternsOf(folder, readIfPossible(join(folder, ".gitignore")));
      const repository = this.repositoryAt(folder);
      const parent = path.dirname(folder);
      const isRoot = keyOf(folder) === keyOf(root);
      const above = parent === folder ? { patterns: [] } : (isRoot ? this.rulesFrom("") : rulesIn)(parent);
      if (repository) return { patterns: [...own, ...patternsOf(folder, repository.excludes)], repository };
      const trackedOnly = matches(above, join(folder, ""));
      if (isRoot && (trackedOnly || isInstalled(root)))
        return { patterns: own, repository: above.repository };
      return { patterns: [...own, ...above.patterns], repository: above.repository, trackedOnly };
    });
    return rulesIn;
  }) as (root: string) => (folder: string) => Rules;

  /** Source and declaration files in a fixed order, and the folders that cannot be read. */
  *walk(root: string, deep = true): Generator<string> {
    if (isFile(root)) yield root;
    else yield* this.walkFolder(root, root, deep);
  }

  /** Whether a walk of `root` leaves out `file`; a folder's name ends in a slash. */
  isIgnored(root: string, file: string): boolean {
    const names = relativeTo(root, file).split("/").filter(Boolean);
    const isLeftOut = (name: string, index: number): boolean => {
      const folder = names.slice(0, index).reduce(join, root);
      const entry = index === names.length - 1 ? file : `${join(folder, name)}/`;
      return NOT_OWN_CODE.test(name) || ignores(this.rulesFrom(root)(folder), entry);
    };
    return names.some(isLeftOut);
  }

  private *walkFolder(root: string, folder: string, deep: boolean): Generator<string> {
    const entries = entriesOf(folder);
    if (!entries) return yield folder;
    const rules = this.rulesFrom(root)(folder);
    for (const entry of entries.filter(({ name }) => !NOT_OWN_CODE.test(name))) {
      const file = join(folder, entry.name);
      if (entry.isDirectory()) {
        if (deep && !ignores(rules, `${file}/`)) yield* this.walkFolder(root, file, deep);
      } else if (languageOf(file) && (entry.isFile() || isFile(file)) && !ignores(rules, file)) yield file;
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

function ignores(rules: Rules, entry: string): boolean {
  return matches(rules, entry) && !rules.repository?.tracks(entry);
}

/** The nearest list with a matching pattern decides. */
function matches({ patterns, trackedOnly }: Rules, entry: string): boolean {
  return (
    trackedOnly || (patterns.map((test) => test(entry)).find((verdict) => verdict !== undefined) ?? false)
  );
}

function patternsOf(folder: string, text: string | undefined): Patterns[] {
  if (!text) return [];
  const own = ignore({ ignorecase: !CASE_SENSITIVE }).add(text);
  // The library would ignore a path for its parent's sake, but a nearer list may have taken that back in.
  const withParents = cached((parents) =>
    ignore({ ignorecase: !CASE_SENSITIVE })
      .add(own)
      .add(Array.from(parents, (_, index) => `!/${"*/".repeat(index + 1)}`)),
  );
  const test: Patterns = (file) => {
    const name = relativeTo(folder, file);
    if (!ignore.isPathValid(name)) return undefined;
    const { ignored, unignored } = withParents(name.replace(/\/$|[^/]/g, "")).test(name);
    return ignored || unignored ? ignored : undefined;
  };
  return [test];
}
