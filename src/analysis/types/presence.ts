import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf, declarationOf, isFixed, originOf, writesOf } from "../names/scope";
import { collectionBehind } from "../objects/elements";
import { type Feeder, feedersOf, ITEM } from "../objects/feeders";
import { contextFor } from "../project/files";
import { keyOf, storedBy } from "../project/members";
import { type Access, isAccess, isLambda, outermost, unwrap } from "../syntax";
import { asMethodCall, isLiteral, isNamed, isNull, isUndefined, sameSyntax } from "../syntax/expressions";
import { globalNameOf, isAny, isStrict, mayBe, mayBeNullish, memberOf, membersOf, typeOf } from ".";
import { isFileChecked } from "./compiler";
import { absenceTestsIn, factsAt } from "./guards";
import { isInRange, isSplit } from "./ranges";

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
  for (const { node, path } of feedersOf(asking, expression, { isWide, steer })) {
    const context = contextFor(asking, node);
    if (
      listsUnsetValues(context, node, path) ||
      (path.length === 1 && makesBlanks(node)) ||
      (isWide && leavesOut(context, node, path))
    )
      return true;
    if (path.length > 0) continue;
    const isMiss = isAccess(node)
      ? isLookup(context, node) && (!isInRange(context, node) || isCapturedPiece(context, node))
      : mayHaveNoJson(context, node) ||
        isCapturedPiece(context, node) ||
        isPastTheEnd(context, declarationOf(context, node)) ||
        isAssignedFromList(context, node);
    const isHushed =
      isWide &&
      outermost(node) !== node &&
      isStrict(context, "strictNullChecks") &&
      isAsserted(context, node);
    // A `?.` says that its author expects a gap, though the owner's type may have none.
    const isSkippable = isWide && ts.isOptionalChain(node) && !ts.isOptionalChain(node.parent);
    if ((isMiss || isHushed || isSkippable) && !isFound(context, node)) return true;
  }
  return false;
}

/** A `!` or a cast takes undefined out of its type. */
function isAsserted(context: FileContext, node: ts.Expression): boolean {
  const isNullable = (value: ts.Node): boolean => {
    const type = typeOf(context, value);
    return !isAny(type) && mayBeNullish(context, type);
  };
  return isNullable(node) && !isNullable(outermost(node));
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

/** Where no compiler checks it, an argument may lack a property that another has. */
function leavesOut(context: FileContext, node: ts.Expression, [key, deeper]: readonly string[]): boolean {
  return (
    ts.isObjectLiteralExpression(node) &&
    ts.isCallOrNewExpression(node.parent) &&
    !!key &&
    key !== ITEM &&
    !deeper &&
    !isFileChecked(context, context.file) &&
    node.properties.every((property) => !ts.isSpreadAssignment(property) && keyOf(property) !== key)
  );
}

/** `Array.from({ length })` and `[...Array(n)]` are full of undefined, under whatever type. */
function makesBlanks(node: ts.Expression): boolean {
  if (!ts.isCallOrNewExpression(node) || node.arguments?.length !== 1 || keyOf(node.parent) === "fill")
    return false;
  return node.expression.getText() === "Array.from"
    ? node.arguments.every(ts.isObjectLiteralExpression)
    : isNamed(node.expression, "Array") && ts.isSpreadElement(node.parent);
}

/** The type of `Object.values` leaves out the undefined that an optional property may hold. */
function listsUnsetValues(context: FileContext, node: ts.Expression, path: readonly string[]): boolean {
  const call = asMethodCall(node);
  const [object] =
    call?.name === (path.length === 1 ? "values" : path.length === 2 && "entries") ? call.args : [];
  return (
    !!object &&
    membersOf(context, typeOf(context, object)).some((type) =>
      type.getProperties().some(({ flags }) => flags & ts.SymbolFlags.Optional),
    )
  );
}

/** `JSON.stringify` is declared to give a string, and gives undefined for undefined. */
function mayHaveNoJson(context: FileContext, node: ts.Expression): boolean {
  const call = asMethodCall(node);
  const [value] =
    call?.name === "stringify" && globalNameOf(context, call.receiver) === "JSON" ? call.args : [];
  return !!value && mayBe(context, typeOf(context, value), ts.TypeFlags.Undefined);
}

/** A match, and the pieces of `split`, hold undefined for a group of the pattern that took no part. */
function isCapturedPiece(context: FileContext, node: ts.Expression): boolean {
  const pieces = collectionBehind(context, node);
  const call = pieces && asMethodCall(constantValueOf(context, pieces) ?? pieces);
  const whole = call?.name === "slice" ? call.receiver : pieces;
  if (
    whole &&
    /^RegExp(Match|Exec)Array$/.test(typeOf(context, whole).getSymbol()?.name ?? "") &&
    !isGlobalMatch(context, whole)
  )
    return true;
  const [separator] = call?.name === "split" ? call.args : [];
  const pattern = separator && (constantValueOf(context, separator) ?? separator);
  return !!pattern && ts.isRegularExpressionLiteral(pattern) && /\)[?*|]|\|\(|\)\{0/.test(pattern.text);
}

/** Under the `g` flag, `match` lists whole matches and no groups. */
function isGlobalMatch(context: FileContext, match: ts.Expression): boolean {
  const call = asMethodCall(constantValueOf(context, match) ?? match);
  const [pattern] = call?.name === "match" ? call.args : [];
  return !!pattern && /\/\w*g\w*$/.test((constantValueOf(context, pattern) ?? pattern).getText());
}

/** The type answers for any index or key, and so cannot know that this one is there. */
function isLookup(context: FileContext, access: Access): boolean {
  const owners = membersOf(context, context.checker.getNonNullableType(typeOf(context, access.expression)));
  if (ts.isPropertyAccessExpression(access))
    return !memberOf(context, access) && owners.some((owner) => owner.getStringIndexType());
  // `{} as Record<Kind, T>` is filled as its keys turn up.
  const literal = unwrap(constantValueOf(context, access.expression) ?? access);
  if (ts.isObjectLiteralExpression(literal) && literal.properties.length === 0) return true;
  const keys = membersOf(context, typeOf(context, access.argumentExpression));
  return !keys.every(
    (key) =>
      key.flags & ts.TypeFlags.UniqueESSymbol ||
      ((key.isStringLiteral() || key.isNumberLiteral()) &&
        owners.every((owner) => context.checker.getApparentType(owner).getProperty(String(key.value)))),
  );
}

/** `const [first] = list`, or `const { key } = dictionary`. */
export function isPastTheEnd(context: FileContext, declaration: ts.Node | undefined): boolean {
  if (
    !declaration ||
    !ts.isBindingElement(declaration) ||
    declaration.initializer ||
    declaration.dotDotDotToken
  )
    return false;
  const { parent: pattern, propertyName, name } = declaration;
  const key = ts.isArrayBindingPattern(pattern)
    ? String(pattern.elements.indexOf(declaration))
    : (propertyName ?? name).getText();
  const source = ts.isVariableDeclaration(pattern.parent) ? pattern.parent.initializer : undefined;
  if (key === "0" && source && isSplit(source)) return false;
  return membersOf(context, typeOf(context, source ?? pattern)).some(
    (owner) => !owner.getProperty(key) && !!(owner.getNumberIndexType() ?? owner.getStringIndexType()),
  );
}

/** `[key, value] = pieces`, where they are no tuple. */
function isAssignedFromList(context: FileContext, node: ts.Expression): boolean {
  return (
    ts.isIdentifier(node) &&
    writesOf(context, node).some(({ parent }) => {
      const list = ts.isArrayLiteralExpression(parent) && storedBy(parent);
      return (
        list && !ts.isArrayLiteralExpression(list) && !context.checker.isTupleType(typeOf(context, list))
      );
    })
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
