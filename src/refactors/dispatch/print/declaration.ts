import { ts } from "ts-morph";
import { type Comment, commentsIn } from "../../../analysis/syntax/comments";
import { numberOf } from "../../../analysis/syntax/expressions";
import { skipParentheses } from "../../../analysis/syntax";
import { copySpan, indented } from "../../print/code";
import { copyExpr, operand } from "../../print/precedence";
import { lostComments } from "../../print/statements";
import { type Style, styleOf, widthOf } from "../../print/style";
import { propertyKey } from "../plan/keys";
import type { Dispatch, Shape, Table } from "../plan/table";

/** An entry of the table under all its keys, with the comments of its branch. */
export interface Row {
  readonly keys: readonly string[];
  readonly entry: string;
  readonly above: readonly string[];
  readonly behind: readonly string[];
}

function keyOf(label: ts.Expression, shape: Shape, style: Style): string {
  const node = skipParentheses(label);
  const text = operand(copyExpr(label));
  if (shape === "map") return text;
  if (ts.isStringLiteralLike(node)) return propertyKey(node.text, style);
  return ts.isNumericLiteral(node) && numberOf(node) !== undefined ? text : `[${text}]`;
}

function endOfLine(node: ts.Node): number {
  return ts.getTrailingCommentRanges(node.getSourceFile().text, node.end)?.at(-1)?.end ?? node.end;
}

/** Each comment of a branch lands in its row, once. */
export function rowsOf(
  { context: { file }, chain }: Dispatch,
  entries: readonly string[],
  shape: Shape,
): Row[] {
  const style = styleOf(file);
  const scope = chain.first.parent;
  const all = [...chain.branches, ...(chain.fallback ? [chain.fallback] : [])];
  const ends = all.map(({ last }) => endOfLine(last)).toSorted((a, b) => a - b);
  const textOf = (comment: Comment): string => copySpan(scope, comment);
  return chain.branches.map((branch, index) => {
    const entry = entries[index] ?? "";
    const end = Math.min(endOfLine(branch.last), endOfLine(chain.last));
    const span = { start: ends[ends.indexOf(end) - 1] ?? chain.head.end, end };
    const keys = branch.labels.map((label) => keyOf(label, shape, style));
    const lost = lostComments(scope, span, `[${keys.join()}, ${entry}]`);
    const isBehind = (comment: Comment): boolean =>
      comment === lost.at(-1) &&
      !comment.text.includes("\n") &&
      comment.start >= (branch.statements.at(-1) ?? branch.last).end;
    return {
      keys,
      entry,
      above: lost.filter((comment) => !isBehind(comment)).map(textOf),
      behind: lost.filter(isBehind).map(textOf),
    };
  });
}

/** An entry that several keys share keeps its comments under the first alone, but for those that are types. */
function withoutComments(entry: string): string {
  const parsed = ts.createSourceFile("entry.tsx", entry, ts.ScriptTarget.Latest, true);
  return commentsIn(parsed, { start: 0, end: entry.length })
    .filter(({ text }) => !/^\/\*\*[^]*@(type|param|satisfies)\b/.test(text))
    .reduceRight(
      (text, { start, end }) => `${text.slice(0, start).replace(/[ \t]+$/, "")}\0${text.slice(end)}`,
      entry,
    )
    .replace(/\n\0+(?=\n)/g, "")
    .replaceAll("\0", "");
}

export interface Declaration {
  readonly name: string;
  readonly shape: Shape;
  readonly keyType?: string;
  readonly rows: readonly Row[];
}

export function printTable(
  { name, shape, keyType, rows }: Declaration,
  table: Table,
  style: Style,
  room: number,
): string {
  const pair = (key: string, entry: string): string =>
    shape === "map" ? `[${key}, ${entry}]` : `${key}: ${entry}`;
  const items = rows.flatMap(({ keys, entry, above, behind }) =>
    keys.map((key, index) =>
      index === 0
        ? { code: pair(key, entry), above, behind }
        : { code: pair(key, withoutComments(entry)), above: [], behind: [] },
    ),
  );
  const [head, tail] = bracketsOf(name, shape, `${keyType}, ${table.entryType}`, table.types);
  const line = `${head} ${items.map(({ code }) => code).join(", ")} ${tail}${style.semicolon}`;
  const isBare = items.every(({ above, behind }) => above.length + behind.length === 0);
  if (
    shape === "record" &&
    table.holds === "values" &&
    isBare &&
    !line.includes("\n") &&
    widthOf(line) <= room
  )
    return line;
  const lines = items.flatMap(({ code, above, behind }, index) => {
    const comma = index < items.length - 1 || style.trailingComma ? "," : "";
    return [...above, [code + comma, ...behind].join(" ")];
  });
  return `${head}\n${indented(lines.join("\n"), style.indent)}\n${tail}${style.semicolon}`;
}

function bracketsOf(
  name: string,
  shape: Shape,
  types: string,
  { notation }: Table["types"],
): [string, string] {
  if (shape === "record") {
    return [
      notation === "jsdoc"
        ? `/** @type {Record<${types}>} */\nconst ${name} = {`
        : `const ${name}: Record<${types}> = {`,
      "}",
    ];
  }
  if (notation === "jsdoc") return [`const ${name} = new Map(/** @type {[${types}][]} */ ([`, "]))"];
  return [`const ${name} = new Map${notation === "none" ? "" : `<${types}>`}([`, "])"];
}
