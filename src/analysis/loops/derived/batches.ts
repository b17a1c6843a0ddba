import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { occurrencesIn, sameExpression } from "../../names/scope";
import { ancestorBelow, contains, findAll, isFunctionBoundary, isLoop, statementsOf } from "../../syntax";
import { asBinary, asMethodCall, isNamed, isPath, lengthOwner, numberOf } from "../../syntax/expressions";
import { collectionOf } from "../../types/collections";
import { mathCall } from "../../types/numbers";
import type { Source } from "../model";
import { derived, ownVariable, startsOnlyWith, type TestedLoop } from "./shared";

const { LessThanToken, PlusEqualsToken, PlusToken } = ts.SyntaxKind;

/** `for (let i = 0; i < items.length; i += size)`, whose body uses `i` only in one `items.slice(i, i + size)`. */
export function batchesSource(
  context: FileContext,
  loop: TestedLoop,
  test: ts.Expression,
): Source | undefined {
  const step = ts.isForStatement(loop) && loop.incrementor && asBinary(loop.incrementor, PlusEqualsToken);
  const bound = asBinary(test, LessThanToken);
  const items = bound && lengthOwner(bound.right);
  if (
    !step ||
    !items ||
    !ts.isIdentifier(step.left) ||
    !isNamed(bound.left, step.left.text) ||
    !isPath(items)
  )
    return undefined;
  const { left: name, right: size } = step;
  const index = ownVariable(context, loop, name, step);
  if (
    !index?.initializer ||
    numberOf(index.initializer) !== 0 ||
    !contains(loop, index) ||
    !startsOnlyWith(loop, index)
  )
    return undefined;
  const isEnd = (end: ts.Expression): boolean => {
    const [first, second] = mathCall(context, end, "min") ?? [];
    if (first && second) return isEnd(first) && sameExpression(context, second, bound.right);
    const sum = asBinary(end, PlusToken);
    return !!sum && isNamed(sum.left, name.text) && sameExpression(context, sum.right, size);
  };
  const slice = findAll(loop.statement, ts.isCallExpression).find((node) => {
    const call = asMethodCall(node);
    const [from, to] = call?.name === "slice" ? call.args : [];
    return (
      call &&
      from &&
      to &&
      isNamed(from, name.text) &&
      isEnd(to) &&
      sameExpression(context, call.receiver, items)
    );
  });
  const isOnce = slice && !ancestorBelow(slice, loop, (node) => isLoop(node) || isFunctionBoundary(node));
  if (!isOnce || !occurrencesIn(context, name, loop.statement).every((use) => contains(slice, use)))
    return undefined;
  if (!(isPath(size) || numberOf(size)) || !["array", "unknown"].includes(collectionOf(context, items).kind))
    return undefined;
  const [first, ...rest] = statementsOf(loop.statement);
  const [alias, more] = first && ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const isAlias =
    alias?.initializer === slice &&
    !more &&
    !alias.type &&
    !!(alias.parent.flags & ts.NodeFlags.Const) &&
    rest.length > 0;
  const use = isAlias
    ? { alias, element: alias.name, body: rest }
    : { reads: [slice], body: statementsOf(loop.statement) };
  return derived(loop, { kind: "batches", size }, items, use);
}
