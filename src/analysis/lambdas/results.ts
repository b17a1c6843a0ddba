import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { findAll, type Lambda, unwrap } from "../syntax";
import { exitsOf } from "../syntax/control-flow";
import { isAny, typeOf } from "../types";
import { algorithmCallOf } from "./roles";

/** The expressions that a lambda returns. */
export function resultsOf({ body }: Lambda): ts.Expression[] {
  return ts.isBlock(body)
    ? exitsOf(body).flatMap((exit) => (exit.kind === "return" && exit.node.expression) || [])
    : [body];
}

export function returnsMarkup(lambda: Lambda): boolean {
  const isMarkup = (result: ts.Expression): boolean => {
    const node = unwrap(result);
    if (ts.isConditionalExpression(node)) return isMarkup(node.whenTrue) || isMarkup(node.whenFalse);
    if (ts.isBinaryExpression(node)) return isMarkup(node.right);
    if (ts.isArrayLiteralExpression(node)) return node.elements.some(isMarkup);
    if (ts.isCallExpression(node))
      return /^(h|React\.(create|clone)Element)$/.test(node.expression.getText());
    return ts.isJsxElement(node) || ts.isJsxSelfClosingElement(node) || ts.isJsxFragment(node);
  };
  return resultsOf(lambda).some(isMarkup);
}

/** The lambda puts HTML together as text. */
export function buildsHtml(lambda: Lambda): boolean {
  const isText = (node: ts.Node): node is ts.LiteralLikeNode =>
    ts.isStringLiteral(node) || ts.isTemplateLiteralToken(node);
  const isObject = (result: ts.Expression): boolean => ts.isObjectLiteralExpression(unwrap(result));
  return (
    !resultsOf(lambda).some(isObject) &&
    findAll(lambda.body, isText).some(({ text }) => /<\/[a-z][\w-]*>/.test(text))
  );
}

export function returnTypeOf({ checker }: FileContext, lambda: Lambda): ts.Type | undefined {
  return checker.getSignatureFromDeclaration(lambda)?.getReturnType();
}

export function predicateOf(
  { checker }: FileContext,
  lambda: ts.SignatureDeclaration,
): ts.TypePredicate | undefined {
  const signature = checker.getSignatureFromDeclaration(lambda);
  return signature && checker.getTypePredicateOfSignature(signature);
}

/** The `Row` of `const rows: Row[] = xs.map(lambda)`, if the lambda could be declared to return that. */
export function declaredElementOf(context: FileContext, lambda: Lambda): ts.Type | undefined {
  const { checker } = context;
  const { name, call } = algorithmCallOf(lambda) ?? {};
  const list =
    call && name === "map" && !call.typeArguments && checker.getContextualType(call)?.getNonNullableType();
  const element = list && checker.isArrayType(list) ? list.getNumberIndexType() : undefined;
  const own = returnTypeOf(context, lambda);
  if (!call || !element || !own || isAny(element) || !(element.aliasSymbol ?? element.isClassOrInterface()))
    return undefined;
  // An assignment narrows its target to what it is given, and a generic call infers from it.
  if (ts.isBinaryExpression(call.parent) || ts.isCallOrNewExpression(call.parent)) return undefined;
  const fits =
    checker.isTypeAssignableTo(own, element) &&
    resultsOf(lambda).every((result) => hasNoExcess(context, result, element));
  return fits ? element : undefined;
}

/** Under a written result type, the compiler rejects a literal's properties that the type does not have. */
function hasNoExcess(context: FileContext, value: ts.Expression, wanted: ts.Type | undefined): boolean {
  const node = unwrap(value);
  const type = wanted?.getNonNullableType();
  if (ts.isConditionalExpression(node))
    return [node.whenTrue, node.whenFalse].every((each) => hasNoExcess(context, each, type));
  if (ts.isArrayLiteralExpression(node))
    return node.elements.every((each) => hasNoExcess(context, each, type?.getNumberIndexType()));
  if (ts.isBinaryExpression(node)) return hasNoExcess(context, node.right, type);
  if (!ts.isObjectLiteralExpression(node)) return true;
  return node.properties.every((property) => {
    const member = property.name && type?.getProperty(property.name.getText());
    if (!member) return ts.isSpreadAssignment(property);
    return (
      !ts.isPropertyAssignment(property) ||
      hasNoExcess(context, property.initializer, context.checker.getTypeOfSymbol(member))
    );
  });
}

/** Literals, tuples, lambdas and generic calls that are returned get their type from what the caller wants. */
export function leansOnItsContext(context: FileContext, lambda: Lambda, type: ts.Type): boolean {
  const leans = (result: ts.Expression): boolean => {
    const node = unwrap(result);
    if (ts.isAssertionExpression(result) || ts.isFunctionLike(node)) return !ts.isAssertionExpression(result);
    if (ts.isConditionalExpression(node)) return leans(node.whenTrue) || leans(node.whenFalse);
    if (ts.isObjectLiteralExpression(node))
      return node.properties.some((part) => ts.isFunctionLike(part) || keepsLiteral(part));
    if (ts.isArrayLiteralExpression(node))
      return (
        context.checker.isTupleType(typeOf(context, node)) ||
        node.elements.some(leans) ||
        /["\d]/.test(context.checker.typeToString(type))
      );
    if (ts.isNewExpression(node) || ts.isCallExpression(node))
      return !node.typeArguments && !!context.checker.getResolvedSignature(node)?.declaration?.typeParameters;
    return false;
  };
  const keepsLiteral = (part: ts.ObjectLiteralElementLike): boolean => {
    if (ts.isPropertyAssignment(part) && leans(part.initializer)) return true;
    const property = part.name && typeOf(context, part.parent).getProperty(part.name.getText());
    const held = property && context.checker.getTypeOfSymbol(property);
    return !!held && context.checker.getBaseTypeOfLiteralType(held) !== held;
  };
  return resultsOf(lambda).some(leans);
}
