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
  const message = ({ expected }: v.StrictObjectIssue): string =>
    expected === "never" ? `is not one of ${names.join(", ")}` : "must be an object";
  return v.pipe(v.strictObject(entries, message), v.description(description));
}

/** Validates the config file; `schemas/config.schema.json` is generated from it. */
export const CONFIG_SCHEMA = section(
  {
    $schema: v.optional(v.string("must be a string")),
    rules: v.optional(
      section(Object.fromEntries(RULE_NAMES.map((rule) => [rule, levelOf(rule)])), "The level of each rule."),
    ),
    exclude: v.optional(
      v.pipe(
        v.array(
          v.pipe(v.string("must be a glob"), v.minLength(1, "must be a glob")),
          "must be a list of globs",
        ),
        v.description("Globs of files and folders to leave alone, relative to this file."),
      ),
    ),
    longLambda: v.optional(
      section(
        {
          maxStatements: limit(
            `The most statements in a lambda. Default: ${DEFAULT_LAMBDA_LIMITS.maxStatements}.`,
          ),
          maxDepth: limit(`The deepest nesting in a lambda. Default: ${DEFAULT_LAMBDA_LIMITS.maxDepth}.`),
        },
        "When a lambda handed to an algorithm counts as long.",
      ),
    ),
  },
  "Settings of No Raw Loops for the files in and below this folder.",
);
