import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { declarationOf, occurrencesIn } from "../../names/scope";
import { contains, statementsOf } from "../../syntax";
import { asBinary, isPath, lengthOwner, numberOf } from "../../syntax/expressions";
import { holdsUntil } from "../adjacency";
import { elementUseOf } from "../element";
import { effectOf, statementOf } from "../loop-nodes";
import type { Source } from "../model";
import { derived, ownVariable, type TestedLoop } from "./shared";

const MIDDLES =
  /^(\(L\+H\)>>>?1|Math\.floor\(\(L\+H\)\/2\)|L\+\(\(H-L\)>>>?1\)|L\+Math\.floor\(\(H-L\)\/2\))$/;

/** A `while` over two bounds, whose body starts by taking their middle. */
export interface Halves {
  readonly low: ts.Identifier;
  readonly top: ts.Identifier;
  readonly middle: ts.Identifier;
  readonly rest: readonly ts.Statement[];
  /** The code with no blanks, and with L, H and M for the three names. */
  readonly shapeOf: (node: ts.Node | undefined) => string;
}

export function halvesOf(
  loop: TestedLoop,
  condition: ts.Expression,
  operator: ts.BinaryOperator,
): Halves | undefined {
  const { left: low, right: top } = asBinary(condition, operator) ?? {};
  const [first, ...rest] = ts.isWhileStatement(loop) ? statementsOf(loop.statement) : [];
  const [declaration, other] =
    first && ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  if (!low || !top || !ts.isIdentifier(low) || !ts.isIdentifier(top)) return undefined;
  if (!declaration || other || !ts.isIdentifier(declaration.name)) return undefined;
  const middle = declaration.name;
  const roles = new Map([
    [low.text, "L"],
    [top.text, "H"],
    [middle.text, "M"],
  ]);
  const shapeOf = (node: ts.Node | undefined): string =>
    node
      ?.getText()
      .replace(/[\w$]+/g, (name) => roles.get(name) ?? (/^[LHM]$/.test(name) ? "?" : name))
      .replace(/\s/g, "") ?? "";
  return MIDDLES.test(shapeOf(declaration.initializer)) ? { low, top, middle, rest, shapeOf } : undefined;
}

/** `while (low < high) { const mid = (low + high) >>> 1; if (test(items[mid])) low = mid + 1; else high = mid; }`. */
export function halvingSource(
  context: FileContext,
  loop: TestedLoop,
  condition: ts.Expression,
): Source | undefined {
  const halves = halvesOf(loop, condition, ts.SyntaxKind.LessThanToken);
  const [fork, more] = halves?.rest ?? [];
  if (!halves || !fork || more || !ts.isIfStatement(fork)) return undefined;
  const { low, top, middle, shapeOf } = halves;
  const moves = [fork.thenStatement, fork.elseStatement].map(effectOf);
  const order = moves.map(shapeOf).join(" ");
  const isInverted = order === "H=M L=M+1";
  if (!isInverted && order !== "L=M+1 H=M") return undefined;
  const [start, high] = [
    declarationOf(context, low),
    ownVariable(context, loop, top, moves[isInverted ? 0 : 1]),
  ];
  if (!start || !high || !ts.isVariableDeclaration(start) || !ts.isVariableDeclaration(high))
    return undefined;
  const items = high.initializer && lengthOwner(high.initializer);
  const isFresh =
    [start, high].every((each) => holdsUntil(each, statementOf(loop))) &&
    !!start.initializer &&
    numberOf(start.initializer) === 0;
  if (!items || !isPath(items) || !isFresh) return undefined;
  const test = fork.expression;
  const { reads, indexUses } = elementUseOf(context, items, middle, [test]);
  const looksAtBounds = [low, top].some((name) => occurrencesIn(context, name, test).length > 0);
  if (reads.length === 0 || indexUses.length > 0 || looksAtBounds || contains(loop, high)) return undefined;
  return derived(loop, { kind: "halving", low, high, test, isInverted }, items, { reads, counter: high });
}
