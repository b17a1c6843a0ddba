import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { worksWithType } from "../extraction/widening";
import { isReference, reliesOnNarrowing } from "../inference/narrowing";
import { isConst, isDeclarationName, occurrencesOf } from "../names/scope";
import { findAll, outermost } from "../syntax";
import { sameSyntax } from "../syntax/expressions";
import { genericCalleeOf, isAny, isSameType, typeOf } from "../types";
import type { Difference } from "./differences";

/** One type for a parameter that takes the place of each expression, under which the code around still compiles. */
export function commonTypeOf(context: FileContext, difference: Difference): ts.Type | undefined {
  const { checker } = context;
  const [first] = difference;
  const own = typeOf(context, first);
  const candidates = [checker.getBaseTypeOfLiteralType(own), own, askedOf(context, first)];
  const holds = (type: ts.Type, node: ts.Expression): boolean => {
    const actual = typeOf(context, node);
    if (isAny(type) !== isAny(actual) || !checker.isTypeAssignableTo(actual, type)) return false;
    return isSameType(context, type, actual) || takes(context, node, type);
  };
  return candidates.find((type) => type && difference.every((node) => holds(type, node)));
}

function takes(context: FileContext, node: ts.Expression, type: ts.Type): boolean {
  const { checker } = context;
  const { parent } = node;
  if (ts.isVariableDeclaration(parent) && isConst(parent) && !parent.type && ts.isIdentifier(parent.name))
    return occurrencesOf(context, parent.name).every(
      (use) => isDeclarationName(use) || takes(context, use, type),
    );
  const asked = askedOf(context, node);
  if (asked) return checker.isTypeAssignableTo(type, asked);
  // A literal that nothing is asked of widens as a property or an element anyway.
  const holder = ts.isPropertyAssignment(parent)
    ? parent.parent
    : ts.isArrayLiteralExpression(parent) && parent;
  if (holder && !checker.getContextualType(holder) && !ts.isAssertionExpression(holder.parent))
    return type === checker.getBaseTypeOfLiteralType(typeOf(context, node));
  return !ts.isCallOrNewExpression(parent) && worksWithType(context, node, type);
}

/** What a parameter asks of an argument, or of a property of one, where that does not pick among types. */
function askedOf(context: FileContext, node: ts.Expression): ts.Type | undefined {
  const { checker } = context;
  const { parent } = node;
  if (ts.isPropertyAssignment(parent)) {
    const whole = askedOf(context, parent.parent)?.getNonNullableType();
    if (!whole || whole.isUnion()) return undefined;
    return (
      checker.getContextualType(node) ??
      (whole.flags & ts.TypeFlags.Object ? undefined : checker.getUnknownType())
    );
  }
  if (!ts.isCallOrNewExpression(parent) || parent.expression === node || genericCalleeOf(context, parent))
    return undefined;
  const callee = typeOf(context, parent.expression).getNonNullableType();
  const signatures = ts.isNewExpression(parent)
    ? callee.getConstructSignatures()
    : callee.getCallSignatures();
  const asked = isAny(callee) ? callee : checker.getContextualType(node);
  return signatures.length > 1 && asked && checker.getBaseTypeOfLiteralType(asked) !== asked
    ? undefined
    : asked;
}

/** How the code takes an expression's result, where it does not look at it. */
export function unusedResultOf(node: ts.Node): "dropped" | "awaited" | undefined {
  const { parent } = outermost(node);
  if (ts.isAwaitExpression(parent)) return unusedResultOf(parent) && "awaited";
  return ts.isExpressionStatement(parent) ? "dropped" : undefined;
}

/** A later reference that compiles only for what the compiler reads off a test, or a call, that holds `node`. */
export function narrowedBy(
  context: FileContext,
  node: ts.Expression,
  body: ts.Node,
): ts.Expression | undefined {
  const { checker } = context;
  const signature = ts.isCallExpression(node) ? checker.getResolvedSignature(node) : undefined;
  const isGuard = !!signature && !!checker.getTypePredicateOfSignature(signature);
  const test = isGuard ? node : signature ? undefined : testAround(node);
  if (!test) return undefined;
  const subjects = findAll(test, isReference);
  const isNarrower = (later: ts.Expression): boolean =>
    subjects.some(
      (subject) => sameSyntax(subject, later) && typeOf(context, subject) !== typeOf(context, later),
    );
  return findAll(body, isReference).find(
    (later) => later.pos >= test.end && isNarrower(later) && reliesOnNarrowing(context, later),
  );
}

function testAround(node: ts.Node): ts.Node | undefined {
  const { parent } = outermost(node);
  if (ts.isTypeOfExpression(parent) || ts.isPropertyAccessExpression(parent)) return testAround(parent);
  if (ts.isBinaryExpression(parent))
    return /^([!=]==?|in|instanceof)$/.test(parent.operatorToken.getText()) ? parent : node;
  const decides =
    ts.isPrefixUnaryExpression(parent) || ts.isConditionalExpression(parent) || ts.isCallExpression(parent);
  return decides || (ts.isStatement(parent) && !ts.isReturnStatement(parent)) ? node : undefined;
}
