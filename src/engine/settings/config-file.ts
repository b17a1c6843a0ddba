import path from "node:path";
import { applyEdits, modify } from "jsonc-parser";
import picomatch from "picomatch";
import * as v from "valibot";
import { CONFIG_FILE, type Settings } from "../../data/settings";
import { isFile } from "../files/disk";
import { CASE_SENSITIVE, foldersAbove, isWithin, join, relativeTo, withSlashes } from "../files/paths";
import { readJsonFile } from "./json-file";
import { CONFIG_SCHEMA } from "./schema";

type Entries = v.InferOutput<typeof CONFIG_SCHEMA>;
type Matcher = (file: string) => boolean;

/** What a config file and those that it extends say, or the editor's settings. */
export interface Config {
  /** Of the layers that apply to a file, the last to name an entry wins. */
  readonly layers: readonly { readonly appliesTo: Matcher; readonly settings: Settings }[];
  readonly excludes: Matcher;
  readonly problems: readonly string[];
  /** The files that it was read from, or would be if they existed. */
  readonly sources: readonly string[];
}

/** `chain` holds the files that extend this one, starting with the one that governs the user's code. */
export function readConfig(file: string, chain: readonly string[] = []): Config {
  const { value, fault } = readJsonFile(file);
  const { entries, problems } = validEntries(value ?? {});
  const bases = [entries.extends ?? []].flat().map((name) => baseConfig(name, [...chain, file]));
  // A shared file that lies elsewhere holds none of the user's code, so its globs start where it is used.
  const folders = [...chain, file].map((each) => path.dirname(each));
  const folder = folders.findLast((each) => isWithin(each, chain[0] ?? file)) ?? "";
  const faults = [...(fault ? [`${fault}.`] : []), ...problems].map((problem) => `${file}: ${problem}`);
  const parts = [...bases, { ...configOf(folder, entries, faults), sources: [file] }];
  return {
    layers: parts.flatMap((part) => part.layers),
    excludes: (name) => parts.some((part) => part.excludes(name)),
    problems: parts.flatMap((part) => part.problems),
    sources: parts.flatMap((part) => part.sources),
  };
}

export function editorConfig(folder: string, given: Settings): Config {
  const { entries, problems } = validEntries(JSON.parse(JSON.stringify(given)));
  return configOf(
    folder,
    entries,
    problems.map((problem) => `In the editor's settings, ${problem}`),
  );
}

function baseConfig(name: string, chain: readonly string[]): Config {
  const from = chain.at(-1) ?? "";
  const places = placesOf(name, from);
  const file = places.find(isFile);
  if (file && !chain.includes(file)) return readConfig(file, chain);
  const problem = `${from}: "extends" names ${name}, which ${file ? "leads back here" : "is not there"}, so it is ignored.`;
  return { ...configOf("", {}, [problem]), sources: places };
}

/** A path from the config's folder or into an installed package; a folder stands for its config file. */
function placesOf(name: string, from: string): string[] {
  const packages = name.startsWith(".")
    ? []
    : foldersAbove(from).map((folder) => join(folder, "node_modules"));
  return [path.dirname(from), ...packages]
    .map((folder) => withSlashes(path.resolve(folder, name.replaceAll("\\", "/"))))
    .flatMap((place) => [place, `${place}.json`, join(place, CONFIG_FILE)]);
}

function configOf(folder: string, entries: Entries, problems: readonly string[]): Config {
  const overrides = (entries.overrides ?? []).map((settings) => ({
    appliesTo: matcherOf(folder, [settings.files].flat()),
    settings,
  }));
  return {
    layers: [{ appliesTo: () => true, settings: entries }, ...overrides],
    excludes: matcherOf(folder, entries.exclude ?? []),
    problems,
    sources: [],
  };
}

function matcherOf(folder: string, globs: readonly string[]): Matcher {
  const matches = picomatch(globs.flatMap(spellingsOf), {
    dot: true,
    nocase: !CASE_SENSITIVE,
    nonegate: true,
  });
  return (file) => matches(relativeTo(folder, file));
}

/** As in `.gitignore`, a folder stands for all below it, and a bare name matches at any depth. */
function spellingsOf(glob: string): string[] {
  const trimmed = glob.replace(/\/$/, "");
  const anchored = trimmed.includes("/") ? trimmed.replace(/^\.?\//, "") : `**/${trimmed}`;
  return [anchored, `${anchored}/**`].filter(Boolean);
}

/** Keeps every entry that is valid, so that one slip does not bring back the files that were excluded. */
function validEntries(value: unknown): { entries: Entries; problems: string[] } {
  const result = v.safeParse(CONFIG_SCHEMA, value, { abortEarly: true });
  if (result.success) return { entries: result.output, problems: [] };
  const [issue] = result.issues;
  // An entry that is missing takes the one that needs it along.
  const keys = issue.path
    ?.filter((step) => step.value !== undefined)
    .map(({ key }) => key as string | number);
  if (!keys) return { entries: {}, problems: [`its content ${issue.message}.`] };
  const json = JSON.stringify(value, undefined, 1);
  const rest = validEntries(JSON.parse(applyEdits(json, modify(json, keys, undefined, {}))));
  return { ...rest, problems: [`"${keys.join(".")}" ${issue.message}, so it is ignored.`, ...rest.problems] };
}
