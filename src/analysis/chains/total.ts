import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { declarationOf } from "../names/scope";
import { isLambda, skipParentheses, unwrap } from "../syntax";
import { asBinary, asMethodCall, isLiteral } from "../syntax/expressions";
import { globalNameOf, typeOf } from "../types";
import { builtInOwnerOf } from "../types/collections";
import { isAssigned, parameterOf, partsOf } from "./callback";
import type { Link } from "./chain";

/** Whatever the expression does on the way, its value is the accumulator that `reduce` handed in. */
export function givesTotalBack(context: FileContext, link: Link, expression: ts.Expression): boolean {
  const node = skipParentheses(expression);
  const gives = (part: ts.Expression | undefined): boolean => !!part && givesTotalBack(context, link, part);
  if (ts.isIdentifier(node))
    return isLambda(link.callback) && declarationOf(context, node) === link.callback.parameters[0];
  if (ts.isConditionalExpression(node)) return gives(node.whenTrue) && gives(node.whenFalse);
  const call = asMethodCall(node);
  if (!call) return gives(asBinary(node, ts.SyntaxKind.CommaToken)?.right);
  if (call.name === "assign" && globalNameOf(context, call.receiver) === "Object")
    return gives(call.args[0]) && !link.call.arguments.slice(1).some(isLiteral);
  const member = typeOf(context, call.receiver).getProperty(call.name);
  const isStandard = ["Set.add", "Map.set"].includes(`${builtInOwnerOf(context, member)}.${call.name}`);
  return isStandard && gives(call.receiver);
}

/** `reduce` only fills its first value, and ends with that very object. */
export function keepsTotal(context: FileContext, link: Link): boolean {
  const parts = partsOf(link);
  if (!parts || isAssigned(context, link, parameterOf(context, link, 0))) return false;
  const results = [parts.result, ...parts.skips.map(({ expression }) => expression)];
  return results.every((result) => !result || givesTotalBack(context, link, result));
}

/** The expression is the accumulator of a `reduce` that only fills a new array, object or collection. */
export function isNewTotal(context: FileContext, expression: ts.Expression): boolean {
  const parameter = declarationOf(context, expression);
  const callback = parameter && ts.isParameter(parameter) ? parameter.parent : undefined;
  if (!callback || !isLambda(callback) || callback.parameters[0] !== parameter) return false;
  const call = ts.isCallExpression(callback.parent) ? asMethodCall(callback.parent) : undefined;
  const first = call?.name === "reduce" && call.args[0] === callback && call.args[1] && unwrap(call.args[1]);
  if (!first) return false;
  const isNew = ts.isNewExpression(first)
    ? globalNameOf(context, first.expression) !== undefined
    : ts.isArrayLiteralExpression(first) || ts.isObjectLiteralExpression(first);
  return isNew && keepsTotal(context, { method: "reduce", call: call.call, callback });
}
