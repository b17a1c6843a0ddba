import * as v from "valibot";
import { LEVELS, RULE_NAMES, RULES, type RuleName } from "../../data/rules";
import { DEFAULT_LAMBDA_LIMITS } from "../../data/settings";

function levelOf(rule: RuleName) {
  const { finds, level } = RULES[rule];
  const levels = v.picklist(LEVELS, `must be one of ${LEVELS.join(", ")}`);
  return v.optional(v.pipe(levels, v.description(`Finds ${finds}. Default: ${level}.`)));
}

function limit(description: string) {
  const message = "must be a whole number of 1 or more";
  return v.optional(
    v.pipe(v.number(message), v.integer(message), v.minValue(1, message), v.description(description)),
  );
}

function section<Entries extends v.ObjectEntries>(entries: Entries, description: string) {
  const names = Object.keys(entries).filter((name) => name !== "$schema");
  const message = ({ expected }: v.StrictObjectIssue): string => {
    if (expected === "never") return `is not one of ${names.join(", ")}`;
    return expected === "Object" ? "must be an object" : `lacks ${expected}`;
  };
  return v.pipe(v.strictObject(entries, message), v.description(description));
}

function text(kind: string) {
  return v.pipe(v.string(`must be a ${kind}`), v.minLength(1, `must be a ${kind}`));
}

function oneOrMore(kind: string, description: string) {
  const message = `must be a ${kind} or a list of them`;
  return v.pipe(v.union([text(kind), v.array(text(kind))], message), v.description(description));
}

const rules = v.optional(
  section(Object.fromEntries(RULE_NAMES.map((rule) => [rule, levelOf(rule)])), "The level of each rule."),
);

const longLambda = v.optional(
  section(
    {
      maxStatements: limit(
        `The most statements in a lambda. Default: ${DEFAULT_LAMBDA_LIMITS.maxStatements}.`,
      ),
      maxDepth: limit(`The deepest nesting in a lambda. Default: ${DEFAULT_LAMBDA_LIMITS.maxDepth}.`),
    },
    "When a lambda handed to an algorithm counts as long.",
  ),
);

const override = section(
  { files: oneOrMore("glob", "Globs of files and folders, relative to this file."), rules, longLambda },
  "Levels and limits for some of the files.",
);

/** Validates the config file; `schemas/config.schema.json` is generated from it. */
export const CONFIG_SCHEMA = section(
  {
    $schema: v.optional(v.string("must be a string")),
    extends: v.optional(
      oneOrMore("path", "Config files to start from: paths from this file, or into an installed package."),
    ),
    rules,
    exclude: v.optional(
      v.pipe(
        v.array(text("glob"), "must be a list of globs"),
        v.description("Globs of files and folders to leave alone, relative to this file."),
      ),
    ),
    longLambda,
    overrides: v.optional(
      v.pipe(
        v.array(override, "must be a list"),
        v.description("Of those that match a file, the last wins."),
      ),
    ),
  },
  "Settings of No Raw Loops for the files in and below this folder.",
);
