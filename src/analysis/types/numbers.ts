import { ts } from "ts-morph";
import { collectionOf } from "./collections";
import type { FileContext } from "../context";
import { calleeOf } from "../effects/callees";
import { declarationOf, isFixed } from "../names/scope";
import { everyValue } from "../objects/values";
import { asMethodCall, isIncrementOrDecrement, numberOf, sameSyntax } from "../syntax/expressions";
import { factsAt } from "./guards";
import { globalNameOf, isBuiltInSymbol, memberOf, membersOf, typeOf } from ".";

/** Certainly a whole number that is not negative. */
export function isCount(context: FileContext, expression: ts.Expression): boolean {
  return everyValue(context, expression, (node, holds) => {
    const constants = constantsOf(context, node);
    if (constants) return constants.every((value) => Number.isInteger(value) && value >= 0);
    if (isSize(context, node) || isIndex(context, node)) return true;
    if (isIncrementOrDecrement(node))
      return node.operator === ts.SyntaxKind.PlusPlusToken && holds(node.operand);
    const extreme = mathCall(context, node, "min", "max");
    if (extreme) return extreme.length > 0 && extreme.every(holds);
    if (!ts.isBinaryExpression(node)) return undefined;
    const operator = node.operatorToken.getText();
    if (/^>>>=?$/.test(operator)) return true;
    if (/^&=?$/.test(operator)) return (numberOf(node.right) ?? -1) >>> 31 === 0;
    return /^[+*]=?$/.test(operator) ? holds(node.left) && holds(node.right) : undefined;
  });
}

/** Certainly has no fraction. */
export function isWhole(context: FileContext, expression: ts.Expression): boolean {
  return everyValue(context, expression, (node, holds) => {
    const constants = constantsOf(context, node);
    if (constants) return constants.every(Number.isInteger);
    if (
      isSize(context, node) ||
      isIndex(context, node) ||
      givesWhole(context, node) ||
      isTestedWhole(context, node)
    )
      return true;
    if (ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.TildeToken) return true;
    if (ts.isPrefixUnaryExpression(node) || ts.isPostfixUnaryExpression(node))
      return node.operator !== ts.SyntaxKind.ExclamationToken && holds(node.operand);
    const parts = mathCall(context, node, "min", "max", "abs");
    if (parts) return parts.length > 0 && parts.every(holds);
    if (!ts.isBinaryExpression(node)) return undefined;
    const operator = node.operatorToken.getText();
    if (/^([&|^]|<<|>>>?)=?$/.test(operator)) return !(typeOf(context, node).flags & ts.TypeFlags.BigIntLike);
    if (operator === "**") return holds(node.left) && isCount(context, node.right);
    return /^[-+*%]=?$/.test(operator) ? holds(node.left) && holds(node.right) : undefined;
  });
}

/** The numbers that a literal, an enum or a union of literals allows. */
function constantsOf(context: FileContext, node: ts.Expression): number[] | undefined {
  const literal = numberOf(node);
  if (literal !== undefined) return [literal];
  const members = membersOf(context, typeOf(context, node));
  return members.every((member) => member.isNumberLiteral()) ? members.map(({ value }) => value) : undefined;
}

function isSize(context: FileContext, node: ts.Expression): boolean {
  if (!ts.isPropertyAccessExpression(node) || ts.isOptionalChain(node)) return false;
  if (!/^(length|size|byteLength|childElementCount)$/.test(node.name.text)) return false;
  const { kind } = collectionOf(context, node.expression);
  return node.name.text === "length" && (kind === "array" || kind === "string")
    ? true
    : isBuiltInSymbol(context, memberOf(context, node));
}

/** The second parameter of a callback for an array's method. */
function isIndex(context: FileContext, node: ts.Expression): boolean {
  const parameter = declarationOf(context, node);
  if (!parameter || !ts.isParameter(parameter) || !ts.isCallExpression(parameter.parent.parent)) return false;
  const call = asMethodCall(parameter.parent.parent);
  return (
    !!call &&
    /^(map|flatMap|filter|forEach|some|every|find\w*)$/.test(call.name) &&
    parameter.parent.parameters[1] === parameter &&
    collectionOf(context, call.receiver).kind === "array" &&
    isFixed(context, node as ts.Identifier)
  );
}

const WHOLE_RESULTS =
  /^(floor|ceil|round|trunc|sign|parseInt|(lastI|i)ndexOf|find(Last)?Index|search|charCodeAt|push|get(UTC)?(FullYear|Month|Date|Day|Hours|Minutes|Seconds))$/;

function givesWhole(context: FileContext, node: ts.Expression): boolean {
  if (
    !ts.isCallExpression(node) ||
    !WHOLE_RESULTS.test(asMethodCall(node)?.name ?? node.expression.getText())
  )
    return false;
  const { conduct, unread, bodies } = calleeOf(context, node.expression);
  return !!conduct && !unread && bodies.length === 0;
}

function isTestedWhole(context: FileContext, node: ts.Expression): boolean {
  if (!ts.isIdentifier(node) || !isFixed(context, node)) return false;
  return factsAt(node).some(({ test, holds }) => {
    const call = holds ? asMethodCall(test) : undefined;
    const isTest =
      call && /^is(Safe)?Integer$/.test(call.name) && globalNameOf(context, call.receiver) === "Number";
    return isTest && call.args[0] && sameSyntax(call.args[0], node);
  });
}

/** The arguments of a call to one of the named `Math` functions. */
export function mathCall(
  context: FileContext,
  node: ts.Expression,
  ...names: string[]
): readonly ts.Expression[] | undefined {
  const call = asMethodCall(node);
  return call && names.includes(call.name) && globalNameOf(context, call.receiver) === "Math"
    ? call.args
    : undefined;
}
