import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { declarationOf, isFixed } from "../names/scope";
import { everyValue } from "../objects/values";
import { keyOf } from "../project/members";
import { isLambda } from "../syntax";
import { asBinary, asMethodCall, sameSyntax } from "../syntax/expressions";
import { factsAt } from "./guards";
import { constantListOf } from "./sizes";
import { globalNameOf, isAlways, isString, membersOf, typeOf } from ".";

const PROTO = "__proto__";
const { NumberLike, BigIntLike, BooleanLike, ESSymbolLike } = ts.TypeFlags;

/** The key may be the one that an assignment takes as a wish to change the prototype. */
export function mayBeProtoKey(context: FileContext, key: ts.Expression): boolean {
  return !everyValue(context, key, (node, holds) => {
    const isOther = (type: ts.Type): boolean =>
      type.isStringLiteral()
        ? type.value !== PROTO
        : isAlways(context, type, NumberLike | BigIntLike | BooleanLike | ESSymbolLike);
    if (membersOf(context, typeOf(context, node)).every(isOther) || isExcluded(context, node)) return true;
    const pieces = piecesOf(node);
    if (pieces.some((piece) => !PROTO.includes(piece))) return true;
    if (
      ts.isTemplateExpression(node) &&
      !(PROTO.startsWith(node.head.text) && PROTO.endsWith(pieces.at(-1) ?? ""))
    )
      return true;
    const call = asMethodCall(node);
    if (call?.name === "toUpperCase" && isString(context, call.receiver)) return true;
    if (ts.isCallExpression(node) && globalNameOf(context, node.expression) === "String")
      return node.arguments.every(holds);
    const walked = ts.isIdentifier(node) && isFixed(context, node) ? walkedFor(context, node) : undefined;
    if (!walked) return undefined;
    if (walked.of === "keys") return hasPlainKeys(context, walked.source);
    return constantListOf(context, walked.source)?.every(holds) ?? false;
  });
}

/** The constant parts of a text that is put together. */
function piecesOf(node: ts.Expression): string[] {
  if (ts.isStringLiteralLike(node)) return [node.text];
  if (ts.isTemplateExpression(node))
    return [node.head, ...node.templateSpans.map(({ literal }) => literal)].map(({ text }) => text);
  const sum = asBinary(node, ts.SyntaxKind.PlusToken);
  return sum ? [sum.left, sum.right].flatMap(piecesOf) : [];
}

function isExcluded(context: FileContext, node: ts.Expression): boolean {
  if (!ts.isIdentifier(node) || !isFixed(context, node)) return false;
  return factsAt(node).some(
    ({ test, holds }) =>
      ts.isBinaryExpression(test) &&
      test.operatorToken.getText().startsWith(holds ? "!=" : "==") &&
      sameSyntax(test.left, node) &&
      ts.isStringLiteralLike(test.right) &&
      test.right.text === PROTO,
  );
}

/** What a loop's or a callback's variable runs over: the keys of an object, or the elements of a list. */
function walkedFor(
  context: FileContext,
  name: ts.Identifier,
): { source: ts.Expression; of: "keys" | "elements" } | undefined {
  const declaration = declarationOf(context, name);
  if (!declaration) return undefined;
  const isFirst =
    ts.isBindingElement(declaration) &&
    ts.isArrayBindingPattern(declaration.parent) &&
    declaration.parent.elements[0] === declaration;
  const variable = isFirst ? declaration.parent.parent : declaration;
  const { parent: owner } = variable.parent;
  if (ts.isForInStatement(owner)) return { source: owner.expression, of: "keys" };
  const isElement =
    isLambda(variable.parent) && variable.parent.parameters[0] === variable && ts.isCallExpression(owner);
  const each = isElement ? asMethodCall(owner) : undefined;
  const source =
    each?.name === "forEach"
      ? each.receiver
      : ts.isVariableDeclaration(variable) && ts.isForOfStatement(owner) && owner.expression;
  if (!source) return undefined;
  const call = asMethodCall(source);
  const [object] =
    call?.name === (isFirst ? "entries" : "keys") && globalNameOf(context, call.receiver) === "Object"
      ? call.args
      : [];
  if (object) return { source: object, of: "keys" };
  return isFirst ? undefined : { source, of: "elements" };
}

/** No assignment gives a literal an own key of that name, so the keys that it starts with decide. */
function hasPlainKeys(context: FileContext, object: ts.Expression): boolean {
  return everyValue(context, object, (node, holds) => {
    if (!ts.isObjectLiteralExpression(node)) return undefined;
    return node.properties.every((property) =>
      ts.isSpreadAssignment(property)
        ? holds(property.expression)
        : ts.isComputedPropertyName(property.name)
          ? !mayBeProtoKey(context, property.name.expression)
          : keyOf(property) !== PROTO,
    );
  });
}
