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

/** `while (low < high) { const mid = (low + high) >>> 1; if (test(items[mid])) low = mid + 1; else high = mid; }`. */
export function halvingSource(
  context: FileContext,
  loop: TestedLoop,
  condition: ts.Expression,
): Source | undefined {
  const { left: low, right: top } = asBinary(condition, ts.SyntaxKind.LessThanToken) ?? {};
  const [first, fork, more] = ts.isWhileStatement(loop) ? statementsOf(loop.statement) : [];
  const [middle, other] = first && ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  if (
    !low ||
    !top ||
    !ts.isIdentifier(low) ||
    !ts.isIdentifier(top) ||
    !fork ||
    more ||
    !ts.isIfStatement(fork)
  )
    return undefined;
  if (!middle || other || !ts.isIdentifier(middle.name)) return undefined;
  const roles = new Map([
    [low.text, "L"],
    [top.text, "H"],
    [middle.name.text, "M"],
  ]);
  const shapeOf = (node: ts.Node | undefined): string =>
    node
      ?.getText()
      .replace(/[\w$]+/g, (name) => roles.get(name) ?? name)
      .replace(/\s/g, "") ?? "";
  const moves = [fork.thenStatement, fork.elseStatement].map(effectOf);
  const order = moves.map(shapeOf).join(" ");
  const isInverted = order === "H=M L=M+1";
  if (!MIDDLES.test(shapeOf(middle.initializer)) || !(isInverted || order === "L=M+1 H=M")) return undefined;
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
  const { reads, indexUses } = elementUseOf(context, items, middle.name, [test]);
  const looksAtBounds = [low, top].some((name) => occurrencesIn(context, name, test).length > 0);
  if (reads.length === 0 || indexUses.length > 0 || looksAtBounds || contains(loop, high)) return undefined;
  return derived(loop, { kind: "halving", low, high, test, isInverted }, items, { reads, counter: high });
}
