import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { constantValueOf, originOf } from "../../names/scope";
import { isInProject, memoizeInProgram, oncePerProgram, projectFiles } from "../../project/files";
import { isAccess, jsDocCastStart, unwrap } from "../../syntax";
import { inferredTypeOf, isFileChecked } from "../compiler";
import { proveCall, proveResult } from "./calls";
import { narrowedByGuard, proveDeclaration, proveName } from "./names";
import { proveAccess } from "./properties";
import { either, type Inquiry, isExact, type Proof, trusted } from "./proof";

const { SyntaxKind, TypeFlags } = ts;
/** How many expressions one question may look at. */
const MAX_STEPS = 400;

/**
 * The type that a value certainly has. Where no compiler checks the code, a default or a first value is a guess:
 * the answer is `any` unless every write and every caller bears it out, and then it may know more than the compiler.
 */
export function provenTypeOf(context: FileContext, node: ts.Node): ts.Type {
  return hasUncheckedCode(context) ? provenType(context, node) : inferredTypeOf(context, node);
}

const hasUncheckedCode = oncePerProgram((context) =>
  projectFiles(context).some((file) => !isFileChecked(context, file) && !file.fileName.endsWith(".json")),
);

const provenType = memoizeInProgram((context, node: ts.Node): ts.Type => {
  const open = new Set<ts.Node>();
  const settled = new Map<ts.Node, Proof | undefined>();
  let steps = MAX_STEPS;
  const inquiry: Inquiry = {
    context,
    prove(each) {
      // A value that feeds itself, as in `total = total + 1`, is as good as its other sources.
      if (open.has(each)) return trusted(context, each);
      if (settled.has(each) || steps-- < 0) return settled.get(each);
      open.add(each);
      const proof = restsOnGuess(context, each) ? proveNode(inquiry, each) : trusted(context, each);
      open.delete(each);
      settled.set(each, proof);
      return proof;
    },
  };
  return inquiry.prove(node)?.type ?? context.checker.getAnyType();
});

/** It stands in unchecked code, or takes its type from there. */
function restsOnGuess(context: FileContext, node: ts.Node, hops = 6): boolean {
  if (!isInProject(context, node)) return false;
  if (!isFileChecked(context, node.getSourceFile())) return true;
  if (hops === 0 || !ts.isExpression(node)) return false;
  if (isAccess(node) || ts.isCallExpression(node) || ts.isNewExpression(node))
    return restsOnGuess(context, node.expression, hops - 1);
  const origin = ts.isIdentifier(node) ? originOf(context, node) : undefined;
  if (!origin) return false;
  const value = ts.isVariableDeclaration(origin) && !origin.type ? constantValueOf(context, node) : undefined;
  return restsOnGuess(context, value ?? origin, hops - 1);
}

function proveNode(inquiry: Inquiry, node: ts.Node): Proof | undefined {
  const { context } = inquiry;
  if (ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node))
    return proveDeclaration(inquiry, node, node);
  if (ts.isObjectBindingPattern(node) || ts.isArrayBindingPattern(node)) return inquiry.prove(node.parent);
  if (!ts.isExpression(node) || ts.isAssertionExpression(node)) return trusted(context, node);
  if (ts.isParenthesizedExpression(node) && jsDocCastStart(node) !== undefined) return trusted(context, node);
  if (ts.isParenthesizedExpression(node) || ts.isNonNullExpression(node) || ts.isSatisfiesExpression(node))
    return inquiry.prove(node.expression);
  if (ts.isIdentifier(node)) return narrowedByGuard(context, node, proveName(inquiry, node));
  if (isAccess(node)) return narrowedByGuard(context, node, proveAccess(inquiry, node));
  if (ts.isCallOrNewExpression(node)) return proveCall(inquiry, node);
  if (ts.isConditionalExpression(node))
    return either(inquiry, [node.whenTrue, node.whenFalse].map(inquiry.prove));
  if (ts.isBinaryExpression(node)) return proveOperation(inquiry, node);
  if (ts.isAwaitExpression(node) || ts.isSpreadElement(node))
    return isExact(inquiry, node.expression) ? trusted(context, node) : undefined;
  if (ts.isYieldExpression(node) || ts.isTaggedTemplateExpression(node)) return undefined;
  const proof = trusted(context, node);
  return proof && { ...proof, isDeep: hasExactParts(inquiry, node) };
}

function hasExactParts(inquiry: Inquiry, node: ts.Expression): boolean {
  if (ts.isArrowFunction(node) || ts.isFunctionExpression(node))
    return proveResult(inquiry, node)?.isDeep ?? false;
  if (ts.isArrayLiteralExpression(node)) return node.elements.every((part) => isExact(inquiry, part));
  if (!ts.isObjectLiteralExpression(node)) return true;
  return node.properties.every((property) => {
    if (ts.isSpreadAssignment(property)) return isExact(inquiry, property.expression);
    if (ts.isShorthandPropertyAssignment(property)) return isExact(inquiry, property.name);
    return !ts.isPropertyAssignment(property) || isExact(inquiry, property.initializer);
  });
}

function proveOperation(inquiry: Inquiry, node: ts.BinaryExpression): Proof | undefined {
  const { checker } = inquiry.context;
  const { left, right, operatorToken } = node;
  if ([SyntaxKind.EqualsToken, SyntaxKind.CommaToken].includes(operatorToken.kind))
    return inquiry.prove(right);
  const operator = operatorToken.getText();
  if (/^(\|\||\?\?|&&)/.test(operator)) {
    const first = inquiry.prove(unwrap(left));
    const kept =
      first && operator[0] !== "&" ? { ...first, type: checker.getNonNullableType(first.type) } : first;
    return either(inquiry, [kept, inquiry.prove(right)]);
  }
  if (operator[0] !== "+") return trusted(inquiry.context, node);
  const sides = [left, right].map((side) => inquiry.prove(side)?.type.flags ?? 0);
  if (sides.some((flags) => flags & TypeFlags.StringLike))
    return { type: checker.getStringType(), isDeep: true };
  return sides.every((flags) => flags & TypeFlags.NumberLike)
    ? { type: checker.getNumberType(), isDeep: true }
    : undefined;
}
