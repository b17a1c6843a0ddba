import { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import { nodesOfKind } from "../../analysis/syntax";

/** How a file is written, so that new code can look like its neighbours. */
export interface Style {
  readonly indent: string;
  readonly quote: string;
  /** `";"`, or `""` in a file that leaves semicolons out. */
  readonly semicolon: string;
  readonly parenthesizeParameter: boolean;
  /** Callbacks are written `=> { return value; }`. */
  readonly prefersBlocks: boolean;
  readonly trailingComma: boolean;
  /** The `?` and `:` of a broken conditional end their lines. */
  readonly operatorsTrail: boolean;
  readonly width: number;
}

const SAMPLE = 200;
const TAB_WIDTH = 4;
const OF_ARRAYS = /^(map|filter|find|findIndex|some|every|reduce|sort)$/;

function mostly<T>(items: readonly T[], test: (item: T) => boolean, whenNone: boolean): boolean {
  const sample = items.slice(0, SAMPLE);
  return sample.length === 0 ? whenNone : sample.filter(test).length * 2 >= sample.length;
}

export function lineStartAt(text: string, position: number): number {
  return position === 0 ? 0 : text.lastIndexOf("\n", position - 1) + 1;
}

/** The indentation of the line that holds `position`. */
export function indentAt(text: string, position: number): string {
  const blanks = /[ \t]*/y;
  blanks.lastIndex = lineStartAt(text, position);
  return blanks.exec(text)?.[0] ?? "";
}

/** The line end in use at `position`, which in a file of mixed ends is the nearest one. */
export function lineEndAt(text: string, position: number): string {
  const next = text.indexOf("\n", position);
  return text[(next === -1 ? text.lastIndexOf("\n") : next) - 1] === "\r" ? "\r\n" : "\n";
}

export function widthOf(line: string): number {
  return line.replaceAll("\t", " ".repeat(TAB_WIDTH)).length;
}

function indentUnitOf(file: ts.SourceFile): string {
  const steps = nodesOfKind<ts.Block>(file, ts.SyntaxKind.Block)
    .slice(0, SAMPLE)
    .flatMap(({ statements: [first], end }) =>
      first ? [indentAt(file.text, first.getStart()).slice(indentAt(file.text, end - 1).length)] : [],
    )
    .filter(Boolean);
  const count = (step: string): number => steps.filter((other) => other === step).length;
  return [...new Set(steps)].toSorted((a, b) => count(b) - count(a))[0] ?? "  ";
}

/** The least of the usual limits that the code keeps to. A short file says little, so it gets no less than the middle one. */
function lineWidthOf(file: ts.SourceFile): number {
  const lines = file.text.split("\n", 2000);
  // No limit breaks a comment or a long string.
  const widths = lines
    .filter((line) => !/^\s*(\/[/*]|\*|import\b)|(["'`])(?:(?!\2).){40}/.test(line))
    .map(widthOf);
  const fits = (limit: number): boolean =>
    widths.filter((width) => width > limit + 4).length <= widths.length / 200;
  return (lines.length < 60 ? [100] : [80, 100]).find(fits) ?? 120;
}

function prefersBlocks(file: ts.SourceFile): boolean {
  const bodies = nodesOfKind<ts.ArrowFunction>(file, ts.SyntaxKind.ArrowFunction)
    .filter(
      ({ parent }) =>
        ts.isCallExpression(parent) && OF_ARRAYS.test(parent.expression.getLastToken()?.getText() ?? ""),
    )
    .map(({ body }) => body);
  const concise = bodies.filter((body) => !ts.isBlock(body)).length;
  const isLoneReturn = (body: ts.Node): boolean =>
    ts.isBlock(body) && body.statements.length === 1 && body.statements.every(ts.isReturnStatement);
  return bodies.filter(isLoneReturn).length > 4 * concise + 1;
}

export const styleOf = memoize((file: ts.SourceFile): Style => {
  const { text } = file;
  const { SyntaxKind } = ts;
  const strings = nodesOfKind<ts.StringLiteral>(file, SyntaxKind.StringLiteral).filter(
    (node) => !ts.isJsxAttribute(node.parent),
  );
  const statements = [
    SyntaxKind.VariableStatement,
    SyntaxKind.ExpressionStatement,
    SyntaxKind.ReturnStatement,
  ].flatMap((kind) => nodesOfKind(file, kind).slice(0, SAMPLE / 4));
  const arrows = nodesOfKind<ts.ArrowFunction>(file, SyntaxKind.ArrowFunction).filter(
    ({ parameters: [first, second], type }) =>
      first && !second && !type && first.getWidth() === first.name.getWidth() && ts.isIdentifier(first.name),
  );
  const concise = arrows.filter(({ body }) => !ts.isBlock(body));
  const conditionals = nodesOfKind<ts.ConditionalExpression>(file, SyntaxKind.ConditionalExpression).filter(
    ({ condition, whenTrue }) => text.slice(condition.end, whenTrue.getStart()).includes("\n"),
  );
  const isBroken = (list: ts.NodeArray<ts.Node>): boolean =>
    list.length > 0 && /^\r?\n/.test(text.slice(list.end, list.end + 2));
  const calls = nodesOfKind<ts.CallExpression>(file, SyntaxKind.CallExpression)
    .map((node) => node.arguments)
    .filter(isBroken);
  const literals = nodesOfKind<ts.ObjectLiteralExpression>(file, SyntaxKind.ObjectLiteralExpression)
    .map((node) => node.properties)
    .filter(isBroken);
  return {
    indent: indentUnitOf(file),
    quote: mostly(strings, (node) => text[node.end - 1] === '"', true) ? '"' : "'",
    semicolon: mostly(statements, (node) => text[node.end - 1] === ";", true) ? ";" : "",
    // Some styles keep the parentheses only before a block, which new code seldom has.
    parenthesizeParameter: mostly(
      concise.length > 0 ? concise : arrows,
      (node) => text[node.equalsGreaterThanToken.pos - 1] === ")",
      true,
    ),
    trailingComma: mostly<ts.NodeArray<ts.Node>>(
      calls.length > 0 ? calls : literals,
      (list) => list.hasTrailingComma,
      true,
    ),
    operatorsTrail: mostly(
      conditionals,
      ({ questionToken }) => !questionToken.getFullText().includes("\n"),
      false,
    ),
    prefersBlocks: prefersBlocks(file),
    width: lineWidthOf(file),
  };
});
