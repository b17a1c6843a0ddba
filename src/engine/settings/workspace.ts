import path from "node:path";
import type { WorkspaceRoot } from "../../data/engine-api";
import { type FindingKind, isAtLeast, type Level, RULES, type RuleName } from "../../data/rules";
import { CONFIG_FILE, DEFAULT_LAMBDA_LIMITS, type LambdaLimits, type Settings } from "../../data/settings";
import { type Baseline, baselineIn } from "../baseline/file";
import { cached, isFile } from "../files/disk";
import {
  foldersAbove,
  isInstalled,
  isWithin,
  join,
  keyOf,
  ownFoldersAbove,
  withSlashes,
} from "../files/paths";
import { isUntitled } from "../files/sources";
import { Tree } from "../files/tree";
import { type Config, editorConfig, readConfig } from "./config-file";

export interface FileSettings {
  readonly levelOf: (rule: RuleName) => Level;
  /** The user has asked for the rule: by name, by a level that is reported, or by a limit. */
  readonly isPicked: (rule: RuleName) => boolean;
  readonly longLambda: LambdaLimits;
  readonly problems: readonly string[];
}

/** A config that holds in and below a folder. */
interface Scope extends Config {
  readonly folder: string;
}

/** The roots and what holds in them. It remembers what it reads, so a change on disk calls for a new one. */
export class Workspace {
  readonly tree = new Tree();
  private readonly roots: ReadonlyMap<string, Scope>;
  private readonly outside: Scope;
  private readonly configSources = new Set<string>();
  private readonly baselineIn = cached(baselineIn);
  private readonly configIn = cached((folder): Scope | undefined => {
    const file = join(folder, CONFIG_FILE);
    if (!isFile(file)) return undefined;
    const config = readConfig(file);
    config.sources.forEach((source) => this.configSources.add(keyOf(source)));
    return { ...config, folder };
  });

  constructor(roots: readonly WorkspaceRoot[], looseFileSettings: Settings) {
    const scopeOf = (folder: string, settings: Settings): Scope => ({
      ...editorConfig(folder, settings),
      folder,
    });
    const scopes = roots.map((root) => scopeOf(withSlashes(path.resolve(root.path)), root.settings));
    this.roots = new Map(scopes.map((scope) => [keyOf(scope.folder), scope]));
    this.outside = scopeOf("", looseFileSettings);
  }

  get rootPaths(): string[] {
    return Array.from(this.roots.values(), (root) => root.folder);
  }

  rootOf(file: string): string | undefined {
    return this.editorScopeOf(file).folder || undefined;
  }

  /** Whether a config extends the file, or tries to. */
  restsOn(file: string): boolean {
    return this.configSources.has(keyOf(file));
  }

  /** What the user has set in the editor wins over the nearest config file, entry by entry. A picked rule is never off. */
  settingsOf(file: string, picked: readonly FindingKind[] = []): FileSettings {
    const configs = [...this.configsAround(file).slice(0, 1), this.editorScopeOf(file)];
    const layers = configs.flatMap((config) => config.layers).filter((layer) => layer.appliesTo(file));
    const merged = <Key extends "rules" | "longLambda">(key: Key): NonNullable<Settings[Key]> =>
      Object.assign({}, ...layers.map(({ settings }) => settings[key]));
    const [levels, limits] = [merged("rules"), merged("longLambda")];
    const levelOf = (rule: RuleName): Level => {
      const level = levels[rule] ?? RULES[rule].level;
      return level === "off" && picked.includes(rule) ? RULES[rule].level : level;
    };
    const isPicked = (rule: RuleName): boolean =>
      picked.includes(rule) ||
      isAtLeast(levels[rule] ?? "off", "information") ||
      (rule === "long-lambda" && Object.keys(limits).length > 0);
    return {
      levelOf,
      isPicked,
      longLambda: { ...DEFAULT_LAMBDA_LIMITS, ...limits, strict: isPicked("long-lambda") },
      problems: [
        ...configs.flatMap((config) => config.problems),
        ...[this.baselineOf(file)?.problem ?? []].flat(),
      ],
    };
  }

  /** The nearest one, so that a config file that is added below it does not make old findings new. */
  baselineOf(file: string): Baseline | undefined {
    return isUntitled(file) ? undefined : ownFoldersAbove(file).map(this.baselineIn).find(Boolean);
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
    const places = [file.replace(/(?<=.)\/$/, ""), ...foldersAbove(file)];
    return places.map((place) => this.roots.get(keyOf(place))).find(Boolean) ?? this.outside;
  }

  /** The nearest config file, and those above it in the same root: a folder's own file does not undo its exclusion. */
  private configsAround(file: string): Scope[] {
    if (isUntitled(file)) return [];
    const root = this.rootOf(file);
    const configs = ownFoldersAbove(file).flatMap((folder) => this.configIn(folder) ?? []);
    return configs.filter(
      ({ folder }, index) => index === 0 || (root !== undefined && isWithin(root, folder)),
    );
  }
}
