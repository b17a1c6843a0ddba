import { parse } from "jsonc-parser";
import type { Version } from "../../analysis/context";
import { readIfPossible } from "../files/disk";
import { join } from "../files/paths";

export type Fields = Readonly<Partial<Record<string, unknown>>>;

/** The fields of a value that should be an object; a config file may hold anything. */
export function fieldsOf(value: unknown): Fields {
  return typeof value === "object" && value !== null && !Array.isArray(value) ? (value as Fields) : {};
}

export function manifestIn(folder: string): Fields | undefined {
  const text = readIfPossible(join(folder, "package.json"));
  return text === undefined ? undefined : fieldsOf(parse(text));
}

/** The version of a package in the first of these folders that has it installed. */
export function installedVersion(folders: readonly string[], name: string): Version | undefined {
  for (const folder of folders) {
    const version = versionIn(manifestIn(join(folder, `node_modules/${name}`))?.version);
    if (version) return version;
  }
  return undefined;
}

/** The lowest version of a range. `folders` may hold the pnpm workspace whose catalog it refers to. */
export function declaredVersion(
  folders: readonly string[],
  name: string,
  range: unknown,
): Version | undefined {
  if (range !== "catalog:") return versionIn(range);
  const workspace = folders
    .map((folder) => readIfPossible(join(folder, "pnpm-workspace.yaml")))
    .find(Boolean);
  const entries = [...(workspace ?? "").matchAll(/^ +["']?([^\s"':]+)["']?: *["']?(.+)/gm)];
  return versionIn(entries.find(([, key]) => key === name)?.[2]);
}

function versionIn(range: unknown): Version | undefined {
  const match = typeof range === "string" ? /^(?:npm:.+@)?[\s^~>=v]*(\d+)(?:\.(\d+))?/.exec(range) : null;
  return match ? { major: Number(match[1]), minor: Number(match[2] ?? 0) } : undefined;
}
