import { ts } from "ts-morph";
import type { FileContext } from "../../../context";
import { occurrencesIn } from "../../../names/scope";
import { neighbour, statementsOf, unwrap } from "../../../syntax";
import { asMethodCall, isNamed, negated, sameSyntax } from "../../../syntax/expressions";
import { globalNameOf } from "../../../types";
import { accumulatorOf } from "../../accumulator";
import { elementMentions } from "../../element";
import { isOnlySkip } from "../../jumps";
import { effectOf } from "../../loop-nodes";
import type { DistinctTerminal } from "../../model/helpers";
import type { Remainder } from "../remainder";

/** `if (!map.has(key)) map.set(key, item)`, where the function then returns only the Map's values. */
export function firstWinsTerminal(
  context: FileContext,
  { source, inner, steps }: Remainder,
): DistinctTerminal | undefined {
  const [test, ...rest] = steps;
  const returned = neighbour(source.statement, 1);
  if (!test || !ts.isIfStatement(test) || test.elseStatement || !returned || !ts.isReturnStatement(returned))
    return undefined;
  const isGuard = isOnlySkip(inner, test.thenStatement);
  const [store, more] = isGuard ? rest : [...statementsOf(test.thenStatement), ...rest];
  const callIn = (node: ts.Expression | undefined): ReturnType<typeof asMethodCall> =>
    node && asMethodCall(node);
  const [has, set] = [callIn(isGuard ? test.expression : negated(test.expression)), callIn(effectOf(store))];
  const [[asked], [key, value]] = [has?.args ?? [], set?.args ?? []];
  if (
    !store ||
    more ||
    has?.name !== "has" ||
    set?.name !== "set" ||
    !asked ||
    !key ||
    !value ||
    !sameSyntax(asked, key)
  )
    return undefined;
  const view = callIn(returned.expression && copiedBy(context, returned.expression));
  const map = view?.name === "values" ? accumulatorOf(context, source, set.receiver) : undefined;
  const isOnlyUse =
    map?.laterUses.length === 1 &&
    !map.reset &&
    [has, view].every((call) => call && isNamed(call.receiver, map.name.text)) &&
    occurrencesIn(context, map.name, source.loop).length === 2;
  if (!isOnlyUse || !elementMentions(context, inner, [value]).includes(value)) return undefined;
  return {
    kind: "helper",
    algorithm: "uniqBy",
    steps,
    target: set.receiver,
    lookup: "has",
    key,
    value,
    store,
    locals: [],
    returned,
  };
}

/** The `values` of `[...values]` or `Array.from(values)`. */
function copiedBy(context: FileContext, expression: ts.Expression): ts.Expression | undefined {
  const call = asMethodCall(expression);
  const isFrom = call?.name === "from" && globalNameOf(context, call.receiver) === "Array";
  const [only, more] = isFrom
    ? call.args
    : ts.isArrayLiteralExpression(expression)
      ? expression.elements
      : [];
  if (!only || more || unwrap(expression) !== expression) return undefined;
  return isFrom ? only : ts.isSpreadElement(only) ? only.expression : undefined;
}
