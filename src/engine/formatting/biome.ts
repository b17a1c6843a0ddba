import path from "node:path";
import picomatch from "picomatch";
import { isFile } from "../files/disk";
import { foldersAbove, join, relativeTo } from "../files/paths";
import { type Fields, fieldsOf } from "../projects/manifest";
import { readConfig, readNamedConfig } from "./config-files";
import { listOf, stringsOf } from "./globs";

export const BIOME_NAMES = ["biome.json", "biome.jsonc", ".biome.json", ".biome.jsonc"];

/** Biome's settings for a file, as Prettier's options; nothing where it does not format the file. */
export function biomeOptions(config: string, file: string, editorConfig: () => Fields): Fields | undefined {
  const relative = relativeTo(path.dirname(config), file);
  const configs = withBases(config);
  const overrides = configs.flatMap((each) => listOf(each.overrides)).map(fieldsOf);
  const layers = [...configs, ...overrides.filter((override) => covers(override, relative))];
  const settings: Fields = Object.assign(
    {},
    ...layers.flatMap(({ formatter, javascript }) => [
      fieldsOf(formatter),
      fieldsOf(fieldsOf(javascript).formatter),
    ]),
  );
  const files: Fields = Object.assign({}, ...configs.map((each) => fieldsOf(each.files)));
  if (settings.enabled === false || !covers(settings, relative) || !covers(files, relative)) return undefined;
  const is = (value: unknown, name: string): boolean | undefined =>
    value === undefined ? undefined : value === name;
  const options = {
    useTabs: is(settings.indentStyle, "tab"),
    tabWidth: settings.indentWidth ?? settings.indentSize,
    printWidth: settings.lineWidth,
    singleQuote: is(settings.quoteStyle, "single"),
    jsxSingleQuote: is(settings.jsxQuoteStyle, "single"),
    quoteProps: settings.quoteProperties === "preserve" ? "preserve" : undefined,
    trailingComma: settings.trailingCommas ?? settings.trailingComma,
    semi: is(settings.semicolons, "always"),
    arrowParens: settings.arrowParentheses === "asNeeded" ? "avoid" : undefined,
    bracketSpacing: settings.bracketSpacing,
    bracketSameLine: settings.bracketSameLine,
    singleAttributePerLine: is(settings.attributePosition, "multiline"),
    objectWrap: settings.expand === "never" ? "collapse" : undefined,
    experimentalOperatorPosition: settings.operatorLinebreak === "before" ? "start" : undefined,
  };
  const stated = Object.entries(options).filter(([, value]) => value !== undefined);
  return {
    useTabs: true,
    ...(settings.useEditorconfig === true && editorConfig()),
    ...Object.fromEntries(stated),
  };
}

/** What it extends, and then itself. `//` is the config at the root of the workspace. */
function withBases(config: string): Fields[] {
  const own = fieldsOf(readConfig(config));
  const root = (): string | undefined =>
    foldersAbove(path.dirname(config))
      .flatMap((folder) => BIOME_NAMES.map((name) => join(folder, name)))
      .find(isFile);
  const bases = stringsOf(own.extends).map((name) => {
    const beside = path.resolve(path.dirname(config), name);
    const file = name === "//" ? root() : isFile(beside) ? beside : undefined;
    return file === undefined ? readNamedConfig(name, config) : readConfig(file);
  });
  return [...bases.map(fieldsOf), own];
}

/** Version 2 has `includes`, where the last match counts; version 1 has `include` and `ignore`, at any depth. */
function covers({ includes, include, ignore }: Fields, relative: string): boolean {
  const matches = (glob: string): boolean => {
    const plain = glob.replace(/^\.\/|\/$/g, "");
    return plain !== "" && picomatch.isMatch(relative, [plain, `${plain}/**`], { dot: true });
  };
  const anywhere = (glob: string): boolean => matches(glob) || matches(`**/${glob}`);
  if (includes === undefined)
    return (include === undefined || stringsOf(include).some(anywhere)) && !stringsOf(ignore).some(anywhere);
  const last = stringsOf(includes).findLast((glob) => matches(glob.replace(/^!+/, "")));
  return last !== undefined && !last.startsWith("!");
}
