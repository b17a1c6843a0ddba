import { parseArgs } from "node:util";
import { ASSISTS, type FindingKind, RULE_NAMES, RULES } from "../data/rules";
import { CONFIG_FILE, IGNORE_COMMENT } from "../data/settings";

const FORMATS = ["text", "json", "sarif"] as const;
export type Format = (typeof FORMATS)[number];

export interface Call {
  readonly command: "check" | "fix";
  readonly paths: readonly string[];
  readonly rules: readonly FindingKind[];
  readonly all: boolean;
  readonly format: Format;
  readonly dryRun: boolean;
}

export class UsageError extends Error {}

const BULK_RULES = RULE_NAMES.filter((rule) => RULES[rule].bulk);

export const HELP = `Names the algorithm in a hand-written loop, and rewrites it.

Usage:
  no-raw-loops check [paths] [--all] [--format text|json|sarif] [--rule RULE]...
  no-raw-loops fix   [paths] [--dry-run] [--rule RULE]...

check lists the findings at information level or above.
fix applies the first choice of each such loop finding, if that choice is safe.
Paths are files or folders; the default is the current folder.

Options:
  --all          Also list hints, rewrites on request and refused loops.
  --format NAME  text (the default), json or sarif.
  --dry-run      Print a unified diff and change no file.
  --rule RULE    Take only this rule, whatever its level. May be repeated.
  -h, --help     Print this help.
  -v, --version  Print the version.

Rules (* marks those that fix can apply):
${RULE_NAMES.map((rule) => `  ${`${rule}${RULES[rule].bulk ? "*" : ""}`.padEnd(16)}${RULES[rule].level.padEnd(13)}${RULES[rule].finds}`).join("\n")}

Levels and excluded files are set in ${CONFIG_FILE}.
"// ${IGNORE_COMMENT} [rule]" on the line above a finding silences it.

Exit code: 0 if all is well, 1 if check has findings, 2 on a wrong call or a file
that cannot be read or written.
`;

const OPTIONS = {
  all: { type: "boolean" },
  format: { type: "string" },
  "dry-run": { type: "boolean" },
  rule: { type: "string", multiple: true },
  help: { type: "boolean", short: "h" },
  version: { type: "boolean", short: "v" },
} as const;

const MISPLACED = { check: ["dry-run"], fix: ["all", "format"] } as const;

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
  const rules = (values.rule ?? []).flatMap((list) => list.split(","));
  return {
    command,
    paths: paths.length > 0 ? paths : ["."],
    rules: rules.map((rule) => ruleFor(command, rule)),
    all: values.all ?? false,
    format: oneOf(FORMATS, values.format ?? "text", "format"),
    dryRun: values["dry-run"] ?? false,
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
