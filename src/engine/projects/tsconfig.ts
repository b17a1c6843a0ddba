import path from "node:path";
import { ts } from "ts-morph";
import type { Version } from "../../analysis/context";
import { cached, isFile, readIfPossible } from "../files/disk";
import { join, keyOf, ownFoldersAbove } from "../files/paths";
import { typeScriptOf, withDefaultsOf } from "./compiler-version";
import { learnNewerEditions } from "./newer-editions";

export interface Tsconfig {
  readonly path: string;
  readonly parsed: ts.ParsedCommandLine;
  readonly version?: Version;
  readonly problems: readonly string[];
  includes(file: string): boolean;
}

/** For code that states none. */
export const USUAL_TARGET = ts.ScriptTarget.ES2022;

const CONFIG_NAMES = ["tsconfig.json", "jsconfig.json"];
const COMPONENTS = ["vue", "svelte"].map((extension): ts.FileExtensionInfo => ({
  extension,
  isMixedContent: true,
  scriptKind: ts.ScriptKind.Deferred,
}));
/** "The 'files' list is empty" and "No inputs were found" harm nothing here. */
const HARMLESS = new Set([18002, 18003]);
/** An option, or a value of one, that the bundled compiler does not know. */
const UNKNOWN_OPTION = new Set([5023, 5025, 6046]);

learnNewerEditions();

/** Finds and reads tsconfig and jsconfig files, each once. */
export class Tsconfigs {
  private readonly extended = new Map<string, ts.ExtendedConfigCacheEntry>();
  readonly at = cached((file) => readTsconfig(file, this.extended));

  /** The configs in a folder, each followed by the projects that it references. */
  private readonly reachedFrom = cached((folder): Tsconfig[] => {
    const files = new Set(CONFIG_NAMES.map((name) => join(folder, name)).filter(isFile));
    // A Set's iteration reaches what is added on the way, once each, so cycles end.
    for (const file of files) referencesOf(this.at(file)).forEach((reference) => files.add(reference));
    return [...files].map(this.at);
  });

  /** The nearest config that includes the file, or else the nearest at all. */
  governing(file: string): Tsconfig | undefined {
    let nearest: Tsconfig | undefined;
    for (const folder of ownFoldersAbove(file)) {
      const configs = this.reachedFrom(folder);
      const owner = configs.find((config) => config.includes(file));
      if (owner) return owner;
      // A solution file has no options of its own to lend.
      nearest ??= configs.find((config) => !isSolution(config));
    }
    return nearest;
  }
}

function referencesOf({ parsed }: Tsconfig): string[] {
  return (parsed.projectReferences ?? []).map(ts.resolveProjectReferencePath).filter(isFile);
}

function isSolution(config: Tsconfig): boolean {
  return config.parsed.fileNames.length === 0 && referencesOf(config).length > 0;
}

function readTsconfig(file: string, extended: Map<string, ts.ExtendedConfigCacheEntry>): Tsconfig {
  const text = readIfPossible(file);
  const json = ts.parseJsonText(file, text ?? "{}");
  const host = { ...ts.sys, readFile: readIfPossible };
  const folder = path.dirname(file);
  const parsed = ts.parseJsonSourceFileConfigFileContent(
    json,
    host,
    folder,
    {},
    file,
    [],
    COMPONENTS,
    extended,
  );
  const version = typeScriptOf(file);
  const isNewer = version !== undefined && version.major > parseInt(ts.version);
  const errors = ts
    .getConfigFileParsingDiagnostics(parsed)
    .filter(({ code }) => !HARMLESS.has(code) && !(isNewer && UNKNOWN_OPTION.has(code)));
  const problems =
    text === undefined
      ? [`${file}: it cannot be read.`]
      : errors.slice(0, 3).map((error) => describe(file, error));
  // What a broken config fails to say may be a low target, so the compiler's generous default is no guide.
  if (text === undefined || errors.some(({ code }) => !UNKNOWN_OPTION.has(code)))
    parsed.options.target ??= ts.ScriptTarget.ES2015;
  // No compiler holds such code to its default, which is ES5 or the very latest.
  if (path.basename(file) === "jsconfig.json" && !parsed.options.checkJs)
    parsed.options.target ??= USUAL_TARGET;
  const options = withDefaultsOf(version, parsed.options);
  const members = new Set(parsed.fileNames.map(keyOf));
  return {
    path: file,
    parsed: { ...parsed, options },
    version,
    problems,
    includes: (name) => members.has(keyOf(name)),
  };
}

function describe(config: string, { file, start, messageText }: ts.Diagnostic): string {
  const line = file && start !== undefined ? `:${file.getLineAndCharacterOfPosition(start).line + 1}` : "";
  return `${file?.fileName ?? config}${line}: ${ts.flattenDiagnosticMessageText(messageText, " ")}`;
}
