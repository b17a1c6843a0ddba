import * as v from "valibot";
import type { BaselineEntry } from "../../data/engine-api";
import { BASELINE_FILE } from "../../data/settings";
import { isFile } from "../files/disk";
import { join } from "../files/paths";
import { readJsonFile } from "../settings/json-file";

const VERSION = 1;

const SCHEMA = v.object({
  version: v.literal(VERSION),
  files: v.record(v.string(), v.array(v.object({ rule: v.string(), at: v.string(), hash: v.string() }))),
});

/** The findings that a team had when it adopted the tool. */
export interface Baseline {
  readonly folder: string;
  /** By path from the folder. */
  readonly files: ReadonlyMap<string, readonly BaselineEntry[]>;
  /** Why the file is of no use, in which case it excuses nothing. */
  readonly problem?: string;
}

export function baselineIn(folder: string): Baseline | undefined {
  const file = join(folder, BASELINE_FILE);
  if (!isFile(file)) return undefined;
  const { value, fault } = readJsonFile(file);
  const result = v.safeParse(SCHEMA, value, { abortEarly: true });
  if (result.success && !fault) return { folder, files: new Map(Object.entries(result.output.files)) };
  const isNewer = v.is(v.object({ version: v.pipe(v.number(), v.gtValue(VERSION)) }), value);
  const place = result.issues && v.getDotPath(result.issues[0]);
  const problem = isNewer
    ? "a newer version of no-raw-loops wrote it, so it is not used. Upgrade to read it."
    : `${fault ?? (place ? `"${place}" is missing or faulty` : "it holds no baseline")}, so it is not used. Restore it, or delete it and run "check --update-baseline".`;
  return { folder, files: new Map(), problem: `${file}: ${problem}` };
}

/** One line for each finding and no line numbers, so that the file changes little and merges well. */
export function textOfBaseline(files: Baseline["files"]): string {
  const lineOf = ({ rule, at, hash }: BaselineEntry): string =>
    `      { "rule": "${rule}", "at": ${JSON.stringify(at)}, "hash": "${hash}" }`;
  const blocks = [...files]
    .filter(([, entries]) => entries.length > 0)
    .sort(([a], [b]) => (a < b ? -1 : 1))
    .map(
      ([name, entries]) =>
        `\n    ${JSON.stringify(name)}: [\n${entries.map(lineOf).sort().join(",\n")}\n    ]`,
    );
  return `{\n  "version": ${VERSION},\n  "files": {${blocks.join(",")}${blocks.length > 0 ? "\n  " : ""}}\n}\n`;
}
