import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf, isFixed, originOf, writesOf } from "../names/scope";
import { type Feeder, feedersOf } from "../objects/feeders";
import { contextFor } from "../project/files";
import { isLambda, outermost, unwrap } from "../syntax";
import { asMethodCall, isLiteral, isNull, isUndefined, sameSyntax } from "../syntax/expressions";
import { globalNameOf, isStrict, mayBe, mayBeNullish, typeOf } from ".";
import { isGap } from "./gaps";
import { absenceTestsIn, factsAt } from "./guards";

const { SyntaxKind } = ts;
const MAX_HOPS = 4;

/** How far a value is followed back. `wide` goes through callers, other files and a `!`, which is too slow for every read. */
type Reach = "near" | "wide";

/** The value may be null or undefined when the program runs, whatever the compiler believes. */
export function mayBeAbsent(
  asking: FileContext,
  expression: ts.Expression,
  reach: Reach = "wide",
  hops = MAX_HOPS,
): boolean {
  const context = contextFor(asking, expression);
  const node = unwrap(expression);
  if (isMade(context, node)) return false;
  const isTrusted = isStrict(context, "strictNullChecks");
  const mayBeSo =
    mayBeNullish(context, typeOf(context, ts.isNonNullExpression(expression) ? node : expression)) ||
    mayBeMissing(context, node, reach);
  if (!mayBeSo || isChecked(context, node)) return false;
  if (isTrusted || hops === 0) return true;
  const value = constantValueOf(context, node);
  return !value || mayBeAbsent(context, value, reach, hops - 1);
}

/** It comes from a read by index or key that may find nothing, though its type does not say so. */
export function mayBeMissing(asking: FileContext, expression: ts.Expression, reach: Reach = "wide"): boolean {
  const isWide = reach === "wide";
  const steer = (context: FileContext, { node, path }: Feeder): Feeder[] | undefined => {
    const call = asMethodCall(node);
    const [keeps] = call?.name === "filter" && path.length === 1 ? call.args : [];
    return (keeps && dropsUndefined(context, keeps)) || (path.length === 0 && isFound(context, node))
      ? []
      : undefined;
  };
  const isFound = (context: FileContext, node: ts.Expression): boolean =>
    isMade(context, node) || (node !== unwrap(expression) && hasFallback(node)) || isChecked(context, node);
  for (const feeder of feedersOf(asking, expression, { isWide, steer })) {
    const context = contextFor(asking, feeder.node);
    if (isGap(context, feeder, isWide) && (feeder.path.length > 0 || !isFound(context, feeder.node)))
      return true;
  }
  return false;
}

function hasFallback(node: ts.Node): boolean {
  const { parent } = outermost(node);
  return (
    ts.isBinaryExpression(parent) &&
    parent.left === outermost(node) &&
    /^(\|\||\?\?)=?$/.test(ts.tokenToString(parent.operatorToken.kind) ?? "")
  );
}

function dropsUndefined(context: FileContext, test: ts.Expression): boolean {
  if (!isLambda(test))
    return (
      globalNameOf(context, test) === "Boolean" ||
      typeOf(context, test)
        .getCallSignatures()
        .some((call) => context.checker.getTypePredicateOfSignature(call))
    );
  const isForNullAlone = ({ parent }: ts.Node): boolean => /[=!]==\s*null$/.test(parent.getText());
  return (
    !!test.type ||
    absenceTestsIn(test.body).some((tested) => ts.isIdentifier(tested) && !isForNullAlone(tested))
  );
}

/** A test on the way here has found it to be there. */
function isChecked(context: FileContext, node: ts.Expression): boolean {
  const facts = factsAt(node).filter(({ test, holds }) => {
    if (!ts.isBinaryExpression(test)) return holds && sameSyntax(test, node);
    if (!sameSyntax(test.left, node)) return false;
    const operator = test.operatorToken.getText();
    const excludes = isUndefined(test.right) || (isNull(test.right) && operator.length === 2);
    const isEnough =
      operator.length === 2 ||
      (isStrict(context, "strictNullChecks") && !mayBe(context, typeOf(context, node), ts.TypeFlags.Null));
    return operator === "instanceof"
      ? holds
      : excludes && isEnough && operator.startsWith(holds ? "!=" : "==");
  });
  return facts.some(
    ({ test }) =>
      !ts.isIdentifier(node) || writesOf(context, node).every(({ pos }) => pos < test.pos || pos > node.pos),
  );
}

/** By its very form it is a value. */
function isMade(context: FileContext, node: ts.Expression): boolean {
  if (isLiteral(node)) return !isNull(node) && !isUndefined(node);
  if (ts.isIdentifier(node)) {
    const origin = originOf(context, node);
    const isDeclared =
      origin &&
      (ts.isClassLike(origin) ||
        ts.isFunctionLike(origin) ||
        ts.isEnumDeclaration(origin) ||
        ts.isSourceFile(origin));
    return isDeclared
      ? isFixed(context, node)
      : !!globalNameOf(context, node) && /^[A-Z]|^console$/.test(node.text);
  }
  if (ts.isBinaryExpression(node)) return !/^(&&|\|\||\?\?)=?$|^[=,]$/.test(node.operatorToken.getText());
  return MADE.has(node.kind);
}

const MADE = new Set([
  SyntaxKind.ThisKeyword,
  SyntaxKind.SuperKeyword,
  SyntaxKind.NewExpression,
  SyntaxKind.ArrayLiteralExpression,
  SyntaxKind.ObjectLiteralExpression,
  SyntaxKind.TemplateExpression,
  SyntaxKind.RegularExpressionLiteral,
  SyntaxKind.PrefixUnaryExpression,
  SyntaxKind.PostfixUnaryExpression,
  SyntaxKind.TypeOfExpression,
  SyntaxKind.ArrowFunction,
  SyntaxKind.FunctionExpression,
]);
