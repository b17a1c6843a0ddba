import { ts } from "ts-morph";
import { type Comment, commentsIn } from "../../analysis/syntax/comments";
import { labelsOf } from "../../analysis/dispatch/chain";
import { numberOf } from "../../analysis/syntax/expressions";
import { skipParentheses } from "../../analysis/syntax";
import { isSameType, typeOf } from "../../analysis/types";
import { TypeWriter } from "../extraction/type-writer";
import { copySpan, indented, stringLiteral } from "../print/code";
import { copyExpr, operand } from "../print/precedence";
import { lostComments } from "../print/statements";
import { type Style, styleOf, widthOf } from "../print/style";
import type { Dispatch, Home, Table } from "./table";

const LONGEST_KEY_TYPE = 60;

export type Shape = "record" | "map";

/** An entry of the table under all its keys, with the comments of its branch. */
export interface Row {
  readonly keys: readonly string[];
  readonly entry: string;
  readonly above: readonly string[];
  readonly behind: readonly string[];
}

function propertyKey(name: string, style: Style): string {
  return /^[A-Za-z_$][\w$]*$/.test(name) ? name : stringLiteral(name, style);
}

function keyOf(label: ts.Expression, shape: Shape, style: Style): string {
  const node = skipParentheses(label);
  const text = operand(copyExpr(label));
  if (shape === "map") return text;
  if (ts.isStringLiteralLike(node)) return propertyKey(node.text, style);
  return ts.isNumericLiteral(node) && numberOf(node) !== undefined ? text : `[${text}]`;
}

/** The key for a member of the union that no label spells. */
export function memberKey({ context, chain }: Dispatch, member: ts.Type): string | undefined {
  const style = styleOf(context.file);
  if (!(member.flags & ts.TypeFlags.EnumLiteral)) {
    if (member.isStringLiteral()) return propertyKey(member.value, style);
    return member.isNumberLiteral() && member.value >= 0 ? String(member.value) : undefined;
  }
  const owner = member.symbol.valueDeclaration?.parent;
  const sibling = labelsOf(chain)
    .filter(ts.isPropertyAccessExpression)
    .find((label) => typeOf(context, label).symbol?.valueDeclaration?.parent === owner);
  return sibling && /^\w+$/.test(member.symbol.name)
    ? `[${sibling.expression.getText()}.${member.symbol.name}]`
    : undefined;
}

function endOfLine(node: ts.Node): number {
  return ts.getTrailingCommentRanges(node.getSourceFile().text, node.end)?.at(-1)?.end ?? node.end;
}

/** Each comment of a branch lands in its row, once. */
export function rowsOf({ context: { file }, chain }: Dispatch, table: Table, shape: Shape): Row[] {
  const style = styleOf(file);
  const scope = chain.first.parent;
  const all = [...chain.branches, ...(chain.fallback ? [chain.fallback] : [])];
  const ends = all.map(({ last }) => endOfLine(last)).toSorted((a, b) => a - b);
  const textOf = (comment: Comment): string => copySpan(scope, comment);
  return chain.branches.map((branch, index) => {
    const entry = table.entries[index] ?? "";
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

/** The type of the keys; for `shape.kind`, `Shape["kind"]` stays right as the union grows. */
export function keyTypeText(
  { context, chain, domain }: Dispatch,
  home: Home,
  shape: Shape,
): string | undefined {
  const write = (type: ts.Type): string | undefined => {
    const types = new TypeWriter(context, chain.first, home.host);
    const text = types.tryWrite(type);
    return types.typeParameters.length === 0 ? text : undefined;
  };
  const { checker, file } = context;
  const { key } = chain;
  const owner =
    ts.isPropertyAccessExpression(key) && !domain.type.aliasSymbol && domain.missing
      ? typeOf(context, key.expression)
      : undefined;
  if (owner && ts.isPropertyAccessExpression(key) && !(domain.type.flags & ts.TypeFlags.EnumLike)) {
    const property = checker.getPropertyOfType(owner, key.name.text);
    const isPublic = property?.declarations?.every(
      (node) => !ts.isClassLike(node.parent) && !ts.isParameter(node),
    );
    const name =
      isPublic &&
      property &&
      isSameType(context, checker.getTypeOfSymbol(property), domain.type) &&
      write(owner);
    if (name && /^[\w.]+$/.test(name)) return `${name}[${stringLiteral(key.name.text, styleOf(file))}]`;
  }
  if (shape === "record") return write(domain.type);
  const holdsLabels = labelsOf(chain).every((label) =>
    checker.isTypeAssignableTo(typeOf(context, label), domain.type),
  );
  const isOpen = domain.type.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown);
  const texts =
    holdsLabels && !isOpen ? [domain.type, checker.getBaseTypeOfLiteralType(domain.type)].map(write) : [];
  return texts.find((text) => text && text.length <= LONGEST_KEY_TYPE) ?? "unknown";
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

function bracketsOf(name: string, shape: Shape, types: string, { notation }: TypeWriter): [string, string] {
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
