import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { isConst, sameExpression } from "../../names/scope";
import { findAll, statementsOf, unwrap } from "../../syntax";
import { asMethodCall, isPath, sameSyntax } from "../../syntax/expressions";
import { typeOf } from "../../types";
import { collectionOf, elementTypeOf } from "../../types/collections";
import { mentionsOf } from "../element";
import { effectOf } from "../loop-nodes";
import type { Source } from "../model/source";
import { derived, testedForElements, type TestedLoop } from "./shared";

/** `while (queue.length > 0)`, whose body starts by taking one element off it and leaves it alone otherwise. */
export function drainingSource(
  context: FileContext,
  loop: TestedLoop,
  test: ts.Expression,
): Source | undefined {
  const list = ts.isWhileStatement(loop) ? testedForElements(test) : undefined;
  const body = statementsOf(loop.statement);
  const [first, ...rest] = body;
  if (!list || !first || !isPath(list) || collectionOf(context, list).kind !== "array") return undefined;
  const [alias, more] = ts.isVariableStatement(first) ? first.declarationList.declarations : [];
  const take = alias ? alias.initializer : leadingCall(effectOf(first));
  const call = take && asMethodCall(take);
  if (!take || !call || call.args.length > 0 || !sameExpression(context, call.receiver, list))
    return undefined;
  const isMention = (node: ts.Node): node is ts.Node => node.kind === list.kind && sameSyntax(node, list);
  if (!["shift", "pop"].includes(call.name) || findAll(loop.statement, isMention).length > 1)
    return undefined;
  // A cast may say that there is an element, which the generator says too, but nothing else.
  const isCast = take !== call.call;
  const element = elementTypeOf(context, typeOf(context, list));
  if (ts.isParenthesizedExpression(take) || (isCast && typeOf(context, take) !== element)) return undefined;
  if (collectionOf(context, list).mixed) return undefined;
  // A variable that starts as the element would no longer take `undefined`.
  const startsVariable = ({ parent }: ts.Node): boolean =>
    ts.isVariableDeclaration(parent) && !isConst(parent);
  if (!isCast && mentionsOf(context, alias?.name, rest).some(startsVariable)) return undefined;
  const draining = { kind: "draining", fromEnd: call.name === "pop" } as const;
  if (!alias) return derived(loop, draining, list, { body, reads: [take] });
  const isAlias = !more && !alias.type && alias.parent.flags & ts.NodeFlags.Const && rest.length > 0;
  return isAlias && ts.isIdentifier(alias.name)
    ? derived(loop, draining, list, { alias, element: alias.name, body: rest })
    : undefined;
}

/** The `queue.shift()!` of `queue.shift()!.close()`: the first thing that the statement works out. */
function leadingCall(effect: ts.Expression | undefined): ts.Expression | undefined {
  const receiver = effect && ts.isCallExpression(effect) ? asMethodCall(effect)?.receiver : undefined;
  return receiver && ts.isCallExpression(unwrap(receiver)) ? receiver : undefined;
}
