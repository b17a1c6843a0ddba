import { parseArgs } from "node:util";
import { ASSISTS, type FindingKind, RULE_NAMES, RULES } from "../data/rules";
import { CONFIG_FILE, IGNORE_COMMENT, IGNORE_FILE_COMMENT } from "../data/settings";

const FORMATS = ["text", "json", "sarif"] as const;
export type Format = (typeof FORMATS)[number];

export interface Call {
  readonly command: "check" | "fix";
  readonly paths: readonly string[];
  readonly rules: readonly FindingKind[];
  readonly all: boolean;
  readonly format: Format;
  readonly dryRun: boolean;
  readonly cache: boolean;
  readonly updateBaseline: boolean;
  readonly workers?: number;
}

export class UsageError extends Error {}

const BULK_RULES = RULE_NAMES.filter((rule) => RULES[rule].bulk);

export const HELP = `Names the algorithm in a hand-written loop, and rewrites it.

Usage:
  no-raw-loops check [paths] [--all] [--format text|json|sarif] [--rule RULE]... [--cache]
  no-raw-loops check [paths] --update-baseline
  no-raw-loops fix   [paths] [--dry-run] [--rule RULE]...

check lists the findings at information level or above that are not in the baseline.
fix applies the first choice of each such loop finding, if that choice is safe.
Paths are files or folders; the default is the current folder.

Options:
  --all              Also list hints, old findings, rewrites on request and refusals.
  --cache            Reuse the results of projects in which nothing has changed.
  --dry-run          Print a unified diff and change no file.
  --format NAME      text (the default), json or sarif.
  --rule RULE        Take only this rule, whatever its level. May be repeated.
  --update-baseline  Record today's findings, so that only new ones fail.
  --workers N        Check N projects at once. The default fits the machine.
  -h, --help         Print this help.
  -v, --version      Print the version.

Rules (* marks those that fix can apply):
${RULE_NAMES.map((rule) => `  ${`${rule}${RULES[rule].bulk ? "*" : ""}`.padEnd(19)}${RULES[rule].level.padEnd(13)}${RULES[rule].finds}`).join("\n")}

Levels and excluded files are set in ${CONFIG_FILE}.
"// ${IGNORE_COMMENT} [rule]" on the line above a finding silences it;
"// ${IGNORE_FILE_COMMENT} [rule]" silences a file.

Exit code: 0 if all is well, 1 if check has new findings, 2 on a wrong call or a file
that cannot be read or written.
`;

const OPTIONS = {
  all: { type: "boolean" },
  format: { type: "string" },
  "dry-run": { type: "boolean" },
  rule: { type: "string", multiple: true },
  cache: { type: "boolean" },
  "update-baseline": { type: "boolean" },
  workers: { type: "string" },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const MISPLACED = {
  check: ["dry-run"],
  fix: ["all", "format", "cache", "update-baseline", "workers"],
} as const;

export function parseCall(args: string[]): Call | "help" | "version" {
  const { values, positionals } = parse(args);
  const [command, ...paths] = positionals;
  if (values.help || command === "help") return "help";
  if (values.version) return "version";
  if (command !== "check" && command !== "fix") {
    throw new UsageError(
      `${command === undefined ? "A command is missing" : `"${command}" is not a command`}; use check or fix.`,
    );
  }
  const misplaced = MISPLACED[command].find((option) => values[option] !== undefined);
  if (misplaced) throw new UsageError(`--${misplaced} is not an option of ${command}.`);
  if (values["update-baseline"] && (values.all || values.format))
    throw new UsageError("--update-baseline lists no findings, so it takes neither --all nor --format.");
  if (values.workers !== undefined && !/^[1-9]\d*$/.test(values.workers))
    throw new UsageError("--workers takes a whole number of 1 or more.");
  const rules = (values.rule ?? []).flatMap((list) => list.split(","));
  return {
    command,
    paths: paths.length > 0 ? paths : ["."],
    rules: rules.map((rule) => ruleFor(command, rule)),
    all: values.all ?? false,
    format: oneOf(FORMATS, values.format ?? "text", "format"),
    dryRun: values["dry-run"] ?? false,
    cache: values.cache ?? false,
    updateBaseline: values["update-baseline"] ?? false,
    workers: values.workers === undefined ? undefined : Number(values.workers),
  };
}

function parse(args: string[]) {
  try {
    return parseArgs({ args, options: OPTIONS, allowPositionals: true });
  } catch (error) {
    throw new UsageError(`${(error as Error).message.split(/\.\s/)[0]}.`);
  }
}

function ruleFor(command: Call["command"], name: string): FindingKind {
  const rule = oneOf([...RULE_NAMES, ...ASSISTS], name, "rule");
  if (command === "check" || BULK_RULES.some((bulk) => bulk === rule)) return rule;
  throw new UsageError(
    `${rule} needs a decision, so it is fixed in the editor; fix takes ${BULK_RULES.join(", ")}.`,
  );
}

function oneOf<Name extends string>(names: readonly Name[], given: string, kind: string): Name {
  const name = names.find((known) => known === given);
  if (name === undefined)
    throw new UsageError(`"${given}" is not a ${kind}; use one of ${names.join(", ")}.`);
  return name;
}
