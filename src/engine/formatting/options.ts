import path from "node:path";
import ignore from "ignore";
import type { Version } from "../../analysis/context";
import { isFile, readIfPossible, statOf } from "../files/disk";
import { causeOf } from "../files/errors";
import { join, ownFoldersAbove, relativeTo } from "../files/paths";
import { declaredVersion, type Fields, fieldsOf, installedVersion, manifestIn } from "../projects/manifest";
import { BIOME_NAMES, biomeOptions } from "./biome";
import { PARTIAL, readConfig, readNamedConfig } from "./config-files";
import { listOf, matchesAny, stringsOf } from "./globs";
import { libraries } from "./libraries";

/** How a file is to be formatted. */
export interface Setup {
  /** Prettier's options. */
  readonly options: Fields;
  /**
   * `partial`: a config has more than could be read. `implied`: the formatter is only a dependency.
   * `assumed`: the project names none.
   */
  readonly basis: "stated" | "partial" | "implied" | "assumed";
}

const CODE = ["js", "ts", "mjs", "mts", "cjs", "cts"];
/** In Prettier's order. */
const PRETTIER_NAMES = [
  ...["", ".json", ".yml", ".yaml", ".json5"].map((extension) => `.prettierrc${extension}`),
  ...CODE.flatMap((extension) => [`.prettierrc.${extension}`, `prettier.config.${extension}`]),
  ".prettierrc.toml",
];
const OXFMT_NAMES = [".oxfmtrc.json", ".oxfmtrc.jsonc", "oxfmt.config.ts", "oxfmt.config.mts"];
const OXFMT_DEFAULTS = { printWidth: 100 };

/** Nothing for a file that the formatter ignores. Throws if a config is broken. */
export function setupFor(file: string): Setup | undefined {
  const folders = ownFoldersAbove(file);
  const inRepository = folders.slice(0, folders.findIndex(isRepository) + 1 || undefined);
  const editorConfig = (): Fields => editorConfigOptions(file, inRepository);
  const isIgnored = inRepository.some((folder) =>
    ignores(readIfPossible(join(folder, ".prettierignore")) ?? "", folder, file),
  );
  const like = (defaults: Fields, config: object, basis: Setup["basis"] = "stated"): Setup | undefined =>
    isIgnored
      ? undefined
      : {
          options: { ...defaults, ...editorConfig(), ...config },
          basis: PARTIAL in config ? "partial" : basis,
        };

  const prettier = (): Fields =>
    defaultsOf(installedVersion(folders, "prettier") ?? declared(folders, "prettier")?.version);
  let isBiomeOff = false;
  for (const folder of folders) {
    const first = (names: readonly string[]): string | undefined =>
      names.map((name) => join(folder, name)).find(isFile);
    const [oxfmt, biome] = [first(OXFMT_NAMES), first(BIOME_NAMES)];
    if (oxfmt) {
      const config = fieldsOf(reading(oxfmt, readConfig));
      if (ignores(stringsOf(config.ignorePatterns).join("\n"), folder, file)) return undefined;
      return like(OXFMT_DEFAULTS, withOverrides(config, relativeTo(folder, file)));
    }
    const config = prettierConfigIn(folder, first);
    if (config) return like(prettier(), withOverrides(config, relativeTo(folder, file)));
    // Biome may be there only to lint.
    const options = biome && !isBiomeOff && reading(biome, () => biomeOptions(biome, file, editorConfig));
    if (options) return { options, basis: "stated" };
    isBiomeOff ||= biome !== undefined;
  }
  if (declared(folders, "prettier")) return like(prettier(), {}, "implied");
  if (declared(folders, "oxfmt")) return like(OXFMT_DEFAULTS, {}, "implied");
  if (isBiomeOff) return undefined;
  return declared(folders, "@biomejs/biome")
    ? { options: { useTabs: true }, basis: "stated" }
    : like({}, {}, "assumed");
}

function prettierConfigIn(
  folder: string,
  first: (names: readonly string[]) => string | undefined,
): Fields | undefined {
  const [yaml, own] = [first(["package.yaml"]), first(PRETTIER_NAMES)];
  const config =
    manifestIn(folder)?.prettier ??
    (yaml && fieldsOf(reading(yaml, readConfig)).prettier) ??
    (own && (reading(own, readConfig) ?? {}));
  if (config === undefined) return undefined;
  return fieldsOf(typeof config === "string" ? readNamedConfig(config, join(folder, "_")) : config);
}

function withOverrides(config: Fields, relative: string): Fields {
  const overrides = listOf(config.overrides)
    .map(fieldsOf)
    .filter(({ files, excludeFiles }) => matchesAny(relative, files) && !matchesAny(relative, excludeFiles));
  return Object.assign({}, config, ...overrides.map(({ options }) => fieldsOf(options)));
}

/** Where an older Prettier's defaults differ from the bundled one's. */
function defaultsOf(version: Version | undefined): Fields {
  if (!version || version.major >= 3) return {};
  return version.major === 2 ? { trailingComma: "es5" } : { trailingComma: "none", arrowParens: "avoid" };
}

function declared(folders: readonly string[], name: string): { version?: Version } | undefined {
  const range = folders
    .map(manifestIn)
    .map((manifest) => fieldsOf(manifest?.devDependencies)[name] ?? fieldsOf(manifest?.dependencies)[name])
    .find(Boolean);
  return range === undefined ? undefined : { version: declaredVersion(folders, name, range) };
}

function editorConfigOptions(file: string, folders: readonly string[]): Fields {
  if (!folders.some((folder) => isFile(join(folder, ".editorconfig")))) return {};
  const { indent_style, indent_size, tab_width, max_line_length, quote_type } = libraries().editorConfigOf(
    file,
    {
      root: folders.at(-1),
    },
  );
  const tabWidth = indent_style === "space" && typeof indent_size === "number" ? indent_size : tab_width;
  return {
    ...(indent_style === "space" && { useTabs: false }),
    ...((indent_style === "tab" || (indent_style !== "space" && indent_size === "tab")) && { useTabs: true }),
    ...(typeof tabWidth === "number" && { tabWidth }),
    ...(typeof max_line_length === "number" && { printWidth: max_line_length }),
    ...(max_line_length === "off" && { printWidth: Number.MAX_SAFE_INTEGER }),
    ...(quote_type === "single" && { singleQuote: true }),
  };
}

function isRepository(folder: string): boolean {
  return [".git", ".hg"].some((name) => statOf(join(folder, name)));
}

function ignores(patterns: string, folder: string, file: string): boolean {
  return (
    patterns !== "" && ignore({ allowRelativePaths: true }).add(patterns).ignores(relativeTo(folder, file))
  );
}

function reading<Value>(config: string, read: (file: string) => Value): Value {
  try {
    return read(config);
  } catch (error) {
    const cause = causeOf(error).split("\n")[0];
    throw new Error(
      `${path.normalize(config)}: it cannot be read (${cause}), so rewrites are not formatted.`,
    );
  }
}
