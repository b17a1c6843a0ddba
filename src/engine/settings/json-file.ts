import fs from "node:fs";
import { parse, type ParseError, printParseErrorCode } from "jsonc-parser";
import { decode } from "../files/encoding";
import { causeOf } from "../files/errors";

/** As much of a file's value as can be read, with comments and trailing commas allowed, and its first fault. */
export function readJsonFile(file: string): { value?: unknown; fault?: string } {
  try {
    const { text } = decode(fs.readFileSync(file));
    const errors: ParseError[] = [];
    const value: unknown = parse(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    return { value, fault: errors[0] && syntaxFault(text, errors[0]) };
  } catch (error) {
    return { fault: `it cannot be read (${causeOf(error)})` };
  }
}

function syntaxFault(text: string, { error, offset }: ParseError): string {
  const words = printParseErrorCode(error).replace(/\B[A-Z]/g, " $&");
  return `invalid JSON on line ${text.slice(0, offset).split(/\r\n?|\n/).length}: ${words.toLowerCase()}`;
}
