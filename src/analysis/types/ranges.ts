import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf, declarationOf, writerOf, writesOf } from "../names/scope";
import { type Access, unwrap } from "../syntax";
import { asBinary, asMethodCall, lengthOwner, numberOf, sameSyntax } from "../syntax/expressions";
import { factsAt } from "./guards";

const { SyntaxKind } = ts;

/** The index runs over this very collection, or the key was taken from it. */
export function isInRange(context: FileContext, access: Access): boolean {
  if (!ts.isElementAccessExpression(access)) return false;
  const { expression: owner, argumentExpression: index } = access;
  const before = asBinary(index, SyntaxKind.MinusToken);
  const [key, back] = before ? [before.left, numberOf(before.right) ?? -1] : [index, 0];
  if (back < 0 || !Number.isInteger(back)) return false;
  if (numberOf(index) === 0 && isSplit(owner)) return true;
  const declaration = declarationOf(context, key);
  if (!declaration || (back > 0 && !(ts.isVariableDeclaration(declaration) && declaration.initializer)))
    return false;
  const isLength = (bound: ts.Expression): boolean => {
    const less = asBinary(bound, SyntaxKind.MinusToken);
    if (less) return (numberOf(less.right) ?? -1) >= 0 && isLength(less.left);
    return sameSyntax(lengthOwner(constantValueOf(context, bound) ?? bound) ?? access, owner);
  };
  if (ts.isParameter(declaration)) {
    const call = ts.isCallExpression(declaration.parent.parent)
      ? asMethodCall(declaration.parent.parent)
      : undefined;
    const index = declaration.parent.parameters.indexOf(declaration);
    return (
      !!call &&
      !call.name.startsWith("reduce") &&
      (index === 1 ? sameSyntax(call.receiver, owner) : index === 0 && isKeysOf(call.receiver, owner))
    );
  }
  const loop = declaration.parent.parent;
  if (ts.isForInStatement(loop)) return sameSyntax(loop.expression, owner);
  if (ts.isForOfStatement(loop)) return isKeysOf(loop.expression, owner);
  const start = ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  if (!start) return false;
  const steps = writesOf(context, unwrap(key) as ts.Identifier).map(
    (write) => writerOf(write)?.getText() ?? "",
  );
  const isUp = (numberOf(start) ?? -1) >= back && steps.every((step) => /\+\+|\+= ?\d+$/.test(step));
  const isDown =
    !!asBinary(start, SyntaxKind.MinusToken) &&
    isLength(start) &&
    steps.every((step) => /--|-= ?\d+$/.test(step));
  return factsAt(access).some(({ test, holds }) => {
    if (!holds || !ts.isBinaryExpression(test) || !sameSyntax(test.left, key)) return false;
    const operator = test.operatorToken.getText();
    return isUp
      ? operator === "<" && isLength(test.right)
      : isDown && /^>=?$/.test(operator) && (numberOf(test.right) ?? -2) + (operator === ">" ? 1 : 0) >= back;
  });
}

function isKeysOf(keys: ts.Expression, owner: ts.Expression): boolean {
  const call = asMethodCall(keys);
  return call?.name === "keys" && sameSyntax(call.args[0] ?? call.receiver, owner);
}

/** `split` at a separator that is not empty gives at least one piece. */
export function isSplit(expression: ts.Expression): boolean {
  const call = asMethodCall(expression);
  const [separator, limit] = call?.name === "split" ? call.args : [];
  return !!separator && !limit && ts.isStringLiteralLike(separator) && separator.text !== "";
}
