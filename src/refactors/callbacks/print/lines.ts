import { ts } from "ts-morph";
import { memoize } from "../../../analysis/context";
import { nodesOfKind, statementsOf } from "../../../analysis/syntax";
import { block, indented } from "../../print/code";
import { canStandBare } from "../../print/statements";
import { indentAt, styleOf, widthOf } from "../../print/style";

/** A statement, ended as the file at `where` ends them. */
export function statement(where: ts.Node, code: string): string {
  return code + styleOf(where.getSourceFile()).semicolon;
}

/** A loop or an `if`, on one line where its body is simple and fits. */
export function headed(where: ts.Node, head: string, body: readonly string[]): string {
  const file = where.getSourceFile();
  const style = styleOf(file);
  const line = `${head} ${body[0]}`;
  const fits = widthOf(indentAt(file.text, where.getStart()) + line) <= style.width;
  const isBare = fits && !head.includes("\n") && !bracesEverything(file) && canStandBare(file, body);
  return isBare ? line : `${head} ${block(body, style)}`;
}

const FEWEST_FOR_A_HABIT = 3;

/** Such a file is most likely held to it by a linter. */
const bracesEverything = memoize((file: ts.SourceFile) => {
  const bodies = [
    ...nodesOfKind<ts.IfStatement>(file, ts.SyntaxKind.IfStatement).map(({ thenStatement }) => thenStatement),
    ...nodesOfKind<ts.ForOfStatement>(file, ts.SyntaxKind.ForOfStatement).map((loop) => loop.statement),
  ];
  const short = bodies.filter((body) => statementsOf(body).length === 1);
  return short.length >= FEWEST_FOR_A_HABIT && short.every(ts.isBlock);
});

/** Arguments or parameters in parentheses, one to a line where they do not fit beside `rest`. */
export function parenthesized(where: ts.Node, items: readonly string[], rest: string): string {
  const file = where.getSourceFile();
  const style = styleOf(file);
  const line = `(${items.join(", ")})`;
  const fits =
    widthOf(indentAt(file.text, where.getStart()) + rest + line) <= style.width && !line.includes("\n");
  if (fits || items.length === 0 || (items.length === 1 && /^[[{]/.test(items.join("")))) return line;
  const comma = style.trailingComma && !items.at(-1)?.startsWith("...") ? "," : "";
  return `(\n${indented(items.join(",\n") + comma, style.indent)}\n)`;
}

export function loopHead(binding: string, source: string, isAsync = false): string {
  return `for ${isAsync ? "await " : ""}(${binding} of ${source})`;
}

/** One value as it is, and several as a tuple. */
export function tupleOf(values: readonly string[]): string {
  return values.length === 1 ? values.join("") : `[${values.join(", ")}]`;
}
