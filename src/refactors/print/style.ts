import { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import { nodesOfKind } from "../../analysis/syntax";
import { type Habits, habitsOf } from "./habits";

/** How a file is written, so that new code can look like its neighbours. */
export interface Style extends Habits {
  readonly indent: string;
  readonly quote: string;
  /** `";"`, or `""` in a file that leaves semicolons out. */
  readonly semicolon: string;
  /** The `?` and `:` of a broken conditional end their lines. */
  readonly operatorsTrail: boolean;
  readonly width: number;
}

const SAMPLE = 200;
const TAB_WIDTH = 4;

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
  const conditionals = nodesOfKind<ts.ConditionalExpression>(file, SyntaxKind.ConditionalExpression).filter(
    ({ condition, whenTrue }) => text.slice(condition.end, whenTrue.getStart()).includes("\n"),
  );
  return {
    indent: indentUnitOf(file),
    quote: mostly(strings, (node) => text[node.end - 1] === '"', true) ? '"' : "'",
    semicolon: mostly(statements, (node) => text[node.end - 1] === ";", true) ? ";" : "",
    ...habitsOf(file),
    operatorsTrail: mostly(
      conditionals,
      ({ questionToken }) => !questionToken.getFullText().includes("\n"),
      false,
    ),
    width: lineWidthOf(file),
  };
});
