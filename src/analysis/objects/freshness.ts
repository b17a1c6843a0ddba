import { ts } from "ts-morph";
import { type FileContext, memoizeInContext } from "../context";
import { CHAINING_METHODS, COPYING_METHODS } from "../effects/built-ins";
import { calleeOf } from "../effects/callees";
import {
  declarationOf,
  fixedValueOf,
  isDeclarationName,
  isSharedGlobal,
  isVisibleOutside,
  occurrencesOf,
  originOf,
  writesOf,
} from "../names/scope";
import { contextFor, isInFile } from "../project/files";
import { keyOf, storedBy } from "../project/members";
import {
  ancestorBelow,
  contains,
  enclosingFunction,
  findAll,
  isAccess,
  isLambda,
  isLoop,
  outermost,
  unwrap,
} from "../syntax";
import { exitsOf } from "../syntax/control-flow";
import { asMethodCall, isNamed } from "../syntax/expressions";
import { globalNameOf, isAny, isPrimitive, typeOf } from "../types";

const STATIC_MAKERS = new Set([
  "Array.from",
  "Array.of",
  "Object.keys",
  "Object.values",
  "Object.entries",
  "Object.create",
]);

/** Evaluating it makes an object that nothing else holds. */
export function makesFreshObject(context: FileContext, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node) || ts.isObjectLiteralExpression(node)) return true;
  if (ts.isNewExpression(node))
    return globalNameOf(context, node.expression) !== undefined && !isWindow(context, node);
  const method = asMethodCall(node);
  if (!method) return false;
  if (STATIC_MAKERS.has(`${globalNameOf(context, method.receiver)}.${method.name}`)) return true;
  const makes =
    COPYING_METHODS.has(method.name) ||
    (CHAINING_METHODS.has(method.name) && makesFreshObject(context, method.receiver));
  const callee = makes ? calleeOf(context, method.call.expression) : undefined;
  return callee?.conduct !== undefined && !callee.unread;
}

/** A Proxy, or a view of a buffer: writing to it writes to something older. */
function isWindow(context: FileContext, made: ts.NewExpression): boolean {
  const [expression, first] = [made.expression, made.arguments?.[0]];
  if (!first || !/^(Proxy|DataView|\w+\d(Clamped)?Array)$/.test(globalNameOf(context, expression) ?? ""))
    return false;
  const type = typeOf(context, first);
  return (
    isNamed(expression, "Proxy") ||
    !(isPrimitive(context, type) || (context.checker.isArrayLikeType(type) && !isAny(type)))
  );
}

/** A constructor with a result of its own, as a singleton's has. */
function mayGiveOlder(context: FileContext, made: ts.NewExpression): boolean {
  const origin = originOf(context, made.expression);
  const makers =
    origin && ts.isClassLike(origin)
      ? origin.members.filter(ts.isConstructorDeclaration)
      : origin && ts.isFunctionDeclaration(origin)
        ? [origin]
        : [];
  return makers.some(
    ({ body }) =>
      body &&
      exitsOf(body).some(
        (exit) => exit.kind === "return" && exit.node.expression && !ts.isNewExpression(exit.node.expression),
      ),
  );
}

/** The object was made by the code of `scope`: directly, or for a variable that it declares. */
export function isFreshLocal(
  context: FileContext,
  expression: ts.Expression,
  scope: ts.Node,
  hops = 4,
): boolean {
  const node = unwrap(expression);
  if (!contains(scope, node) || hops === 0) return false;
  if (ts.isNewExpression(node)) return !isWindow(context, node) && !mayGiveOlder(context, node);
  if (makesFreshObject(context, node)) return true;
  const declaration = declarationOf(context, node);
  const isLocal =
    ts.isIdentifier(node) &&
    declaration &&
    ts.isVariableDeclaration(declaration) &&
    declaration.initializer &&
    contains(scope, declaration);
  const values = ts.isConditionalExpression(node)
    ? [node.whenTrue, node.whenFalse]
    : isLocal
      ? [declaration.initializer, ...writesOf(context, node).map(storedBy)]
      : [undefined];
  return values.every((value) => value && isFreshLocal(context, value, scope, hops - 1));
}

/** This mention may hand the object itself to other code, or give it a second name. */
function leaks(context: FileContext, mention: ts.Node): boolean {
  const node = outermost(mention);
  const { parent } = node;
  if (isAccess(parent) && parent.expression === node) {
    if (/^(buffer|subarray)$/.test(keyOf(parent) ?? "")) return true;
    const isCalled = ts.isCallExpression(parent.parent) && parent.parent.expression === parent;
    if (!isCalled || !ts.isPropertyAccessExpression(parent)) return false;
    // A callback's third parameter is the collection.
    if (parent.parent.arguments.some((argument) => isLambda(argument) && argument.parameters.length > 2))
      return true;
    const isUsed = !ts.isExpressionStatement(parent.parent.parent);
    return CHAINING_METHODS.has(parent.name.text) && isUsed && leaks(context, parent.parent);
  }
  if (ts.isCallExpression(parent) || ts.isNewExpression(parent)) {
    // Only standard functions are known not to keep it; asking about any method would cost its receiver's type.
    const isStandard =
      globalNameOf(context, asMethodCall(parent)?.receiver ?? parent.expression) !== undefined;
    const conduct = isStandard
      ? calleeOf(context, parent.expression, ts.isNewExpression(parent)).conduct
      : undefined;
    const keeps =
      /^(of|resolve|create)$/.test(asMethodCall(parent)?.name ?? "") || isNamed(parent.expression, "Array");
    return !conduct || conduct === "resizes" || keeps;
  }
  const onlyReads =
    ts.isForOfStatement(parent) ||
    ts.isForInStatement(parent) ||
    ts.isSpreadElement(parent) ||
    ts.isSpreadAssignment(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isTypeQueryNode(parent);
  return !onlyReads;
}

/** The first position from which other code may hold a variable's object. */
const firstLeak = memoizeInContext((context, occurrences: readonly ts.Identifier[]) => {
  const [first] = occurrences;
  const declaration = first && declarationOf(context, first);
  if (!declaration || isVisibleOutside(context, declaration) || isSharedGlobal(context, first)) return -1;
  const home = enclosingFunction(declaration);
  const scope = declaration.parent.parent.parent;
  const positions = occurrences
    .filter((mention) => !isDeclarationName(mention) && leaks(context, mention))
    .map((mention) => (enclosingFunction(mention) === home ? repeatsFrom(mention, scope) : -1));
  return positions.reduce((least, position) => Math.min(least, position), Infinity);
});

/** In a loop, a later mention comes before the earlier ones of the next round. */
function repeatsFrom(mention: ts.Node, scope: ts.Node): number {
  const loop = ancestorBelow(mention, scope, isLoop);
  return loop ? repeatsFrom(loop, scope) : mention.pos;
}

/** Until `during` ends, the object is reached through this expression alone. */
export function isUnshared(context: FileContext, expression: ts.Expression, during: ts.Node): boolean {
  const name = unwrap(expression);
  if (!ts.isIdentifier(name)) return makesFreshObject(context, name);
  if (!isInFile(context, name)) return isUnshared(contextFor(context, name), name, name.getSourceFile());
  const value = fixedValueOf(context, name);
  if (!value || value.getSourceFile() !== context.file || !makesFreshObject(context, value)) return false;
  // A literal's own methods reach it as `this`.
  const literal = unwrap(value);
  if (
    ts.isObjectLiteralExpression(literal) &&
    /\bthis\b/.test(literal.getText()) &&
    findAll(literal, ts.isFunctionLike).length > 0
  )
    return false;
  const leak = firstLeak(context, occurrencesOf(context, name));
  return enclosingFunction(value) === enclosingFunction(during) ? leak >= during.end : leak === Infinity;
}
