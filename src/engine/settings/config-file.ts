import fs from "node:fs";
import { applyEdits, modify, parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import * as v from "valibot";
import type { Settings } from "../../data/settings";
import { decode } from "../files/encoding";
import { causeOf } from "../files/errors";
import { CONFIG_SCHEMA } from "./schema";

export interface ConfigFile {
  readonly settings: Settings;
  readonly problems: readonly string[];
}

/** Keeps every entry that is valid, so that one slip does not bring back the files that were excluded. */
export function readConfigFile(file: string): ConfigFile {
  try {
    const { text } = decode(fs.readFileSync(file));
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    const { settings, problems } = validEntries(value ?? {});
    const syntax = errors.slice(0, 1).map((error) => syntaxProblem(text, error));
    return { settings, problems: [...syntax, ...problems].map((problem) => `${file}: ${problem}`) };
  } catch (error) {
    return { settings: {}, problems: [`${file}: it cannot be read (${causeOf(error)}).`] };
  }
}

function syntaxProblem(text: string, { error, offset }: ParseError): string {
  const words = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  return `invalid JSON on line ${text.slice(0, offset).split("\n").length}: ${words.toLowerCase()}.`;
}

export function validEntries(value: unknown): ConfigFile {
  const result = v.safeParse(CONFIG_SCHEMA, value, { abortEarly: true });
  if (result.success) return { settings: result.output, problems: [] };
  const [issue] = result.issues;
  const keys = issue.path?.map(({ key }) => key as string | number);
  if (!keys) return { settings: {}, problems: [`its content ${issue.message}.`] };
  const json = JSON.stringify(value, undefined, 1);
  const rest = validEntries(JSON.parse(applyEdits(json, modify(json, keys, undefined, {}))));
  return { ...rest, problems: [`"${keys.join(".")}" ${issue.message}, so it is ignored.`, ...rest.problems] };
}
