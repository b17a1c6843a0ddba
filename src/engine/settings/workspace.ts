import path from "node:path";
import picomatch from "picomatch";
import type { WorkspaceRoot } from "../../data/engine-api";
import { type FindingKind, isAtLeast, type Level, RULES, type RuleName } from "../../data/rules";
import {
  CONFIG_FILE,
  DEFAULT_LAMBDA_LIMITS,
  type LambdaLimits,
  type LambdaSizes,
  type Settings,
} from "../../data/settings";
import { cached, isFile } from "../files/disk";
import {
  CASE_SENSITIVE,
  isInstalled,
  isWithin,
  join,
  ownFoldersAbove,
  relativeTo,
  withSlashes,
} from "../files/paths";
import { isUntitled } from "../files/sources";
import { Tree } from "../files/tree";
import { readConfigFile, validEntries } from "./config-file";

export interface FileSettings {
  readonly levelOf: (rule: RuleName) => Level;
  /** The user has asked for the rule: by name, by a level that is reported, or by a limit. */
  readonly isPicked: (rule: RuleName) => boolean;
  readonly longLambda: LambdaLimits;
  readonly problems: readonly string[];
}

/** Settings that hold in and below a folder. */
interface Scope {
  readonly folder: string;
  readonly settings: Settings;
  readonly problems: readonly string[];
  readonly excludes: (file: string) => boolean;
}

/** The roots and what holds in them. It remembers what it reads, so a change on disk calls for a new one. */
export class Workspace {
  readonly tree = new Tree();
  private readonly roots: readonly Scope[];
  private readonly outside: Scope;
  private readonly configIn = cached((folder): Scope | undefined => {
    const file = join(folder, CONFIG_FILE);
    if (!isFile(file)) return undefined;
    const { settings, problems } = readConfigFile(file);
    return scopeOf(folder, settings, problems);
  });

  constructor(roots: readonly WorkspaceRoot[], looseFileSettings: Settings) {
    this.roots = roots.map((root) => editorScope(withSlashes(path.resolve(root.path)), root.settings));
    this.outside = editorScope("", looseFileSettings);
  }

  get rootPaths(): string[] {
    return this.roots.map((root) => root.folder);
  }

  rootOf(file: string): string | undefined {
    return this.editorScopeOf(file).folder || undefined;
  }

  /** What the user has set in the editor wins over the nearest config file, entry by entry. A picked rule is never off. */
  settingsOf(file: string, picked: readonly FindingKind[] = []): FileSettings {
    const { settings: own, problems: ownProblems } = this.editorScopeOf(file);
    const { settings: shared, problems = [] } = this.configOf(file) ?? {};
    const limit = (name: keyof LambdaSizes): number =>
      own.longLambda?.[name] ?? shared?.longLambda?.[name] ?? DEFAULT_LAMBDA_LIMITS[name];
    const levelOf = (rule: RuleName): Level => {
      const level = own.rules?.[rule] ?? shared?.rules?.[rule] ?? RULES[rule].level;
      return level === "off" && picked.includes(rule) ? RULES[rule].level : level;
    };
    const hasLimit = Object.keys({ ...own.longLambda, ...shared?.longLambda }).length > 0;
    const isPicked = (rule: RuleName): boolean =>
      picked.includes(rule) ||
      isAtLeast(own.rules?.[rule] ?? shared?.rules?.[rule] ?? "off", "information") ||
      (rule === "long-lambda" && hasLimit);
    return {
      levelOf,
      isPicked,
      longLambda: {
        maxStatements: limit("maxStatements"),
        maxDepth: limit("maxDepth"),
        strict: isPicked("long-lambda"),
      },
      problems: [...problems, ...ownProblems],
    };
  }

  /** Why the user would not want the file analysed. */
  exclusionOf(file: string): string | undefined {
    if (isUntitled(file)) return undefined;
    if (this.configsAround(file).some((config) => config.excludes(file)))
      return `it is excluded by ${CONFIG_FILE}`;
    if (this.editorScopeOf(file).excludes(file)) return "it is excluded by the settings";
    const root = this.rootOf(file);
    const ignored = root === undefined ? isInstalled(file) : this.tree.isIgnored(root, file);
    if (!ignored) return undefined;
    return isInstalled(file.slice(root?.length))
      ? "it belongs to an installed package"
      : "it is ignored by git";
  }

  private editorScopeOf(file: string): Scope {
    const around = this.roots.filter((root) => isWithin(root.folder, file));
    return around.toSorted((a, b) => b.folder.length - a.folder.length)[0] ?? this.outside;
  }

  /** The nearest config file, and those above it in the same root: a folder's own file does not undo its exclusion. */
  private configsAround(file: string): Scope[] {
    const root = this.rootOf(file);
    const configs = ownFoldersAbove(file).flatMap((folder) => this.configIn(folder) ?? []);
    return configs.filter(
      ({ folder }, index) => index === 0 || folder === root || (root !== undefined && isWithin(root, folder)),
    );
  }

  private configOf(file: string): Scope | undefined {
    if (isUntitled(file)) return undefined;
    return ownFoldersAbove(file).map(this.configIn).find(Boolean);
  }
}

function editorScope(folder: string, given: Settings): Scope {
  const { settings, problems } = validEntries(JSON.parse(JSON.stringify(given)));
  return scopeOf(
    folder,
    settings,
    problems.map((problem) => `In the editor's settings, ${problem}`),
  );
}

function scopeOf(folder: string, settings: Settings, problems: readonly string[]): Scope {
  const globs = (settings.exclude ?? []).flatMap(spellingsOf);
  const matches = picomatch(globs, { dot: true, nocase: !CASE_SENSITIVE, nonegate: true });
  return { folder, settings, problems, excludes: (file) => matches(relativeTo(folder, file)) };
}

/** As in `.gitignore`, a folder stands for all below it, and a bare name matches at any depth. */
function spellingsOf(glob: string): string[] {
  const trimmed = glob.replace(/\/$/, "");
  const anchored = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
  return [anchored, `${anchored}/**`];
}
