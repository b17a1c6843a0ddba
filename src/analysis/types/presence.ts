import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf, declarationOf, isFixed, occurrencesOf, originOf, writesOf } from "../names/scope";
import { someValues } from "../objects/values";
import { contextFor } from "../project/files";
import { storedBy } from "../project/members";
import { type Access, enclosingFunction, findAll, isAccess, isLambda, outermost, unwrap } from "../syntax";
import { asBinary, asMethodCall, isLiteral, isNull, isUndefined, sameSyntax } from "../syntax/expressions";
import { globalNameOf, isStrict, mayBe, mayBeNullish, memberOf, membersOf, typeOf } from ".";
import { factsAt } from "./guards";
import { isInRange, isSplit } from "./ranges";

const { SyntaxKind } = ts;
const MAX_HOPS = 4;

/** The value may be null or undefined when the program runs, whatever the compiler believes. */
export function mayBeAbsent(asking: FileContext, expression: ts.Expression, hops = MAX_HOPS): boolean {
  const context = contextFor(asking, expression);
  const node = unwrap(expression);
  if (isMade(context, node)) return false;
  const isTrusted = isStrict(context, "strictNullChecks");
  const mayBeSo =
    mayBeNullish(context, typeOf(context, ts.isNonNullExpression(expression) ? node : expression)) ||
    mayBeMissing(context, node, hops);
  if (!mayBeSo || isChecked(context, node)) return false;
  if (isTrusted || hops === 0) return true;
  const value = constantValueOf(context, node);
  return !value || mayBeAbsent(context, value, hops - 1);
}

/** It comes from a read by index or key that may find nothing, though its type does not say so. */
export function mayBeMissing(asking: FileContext, expression: ts.Expression, hops = MAX_HOPS): boolean {
  const context = contextFor(asking, expression);
  const node = unwrap(expression);
  if (isAccess(node) && !isInRange(context, node)) {
    const given = hops > 0 ? givenInLiteral(context, node) : undefined;
    const mayBeSo = given ? mayBeMissing(context, given, hops - 1) : isLookup(context, node);
    return mayBeSo && !isChecked(context, node);
  }

  if (hops === 0) return false;
  if (mayHaveNoJson(context, node) || isCapturedPiece(context, node)) return true;
  if (ts.isIdentifier(node) && isPastTheEnd(context, declarationOf(context, node)))
    return !isChecked(context, node);
  return (
    sourcesOf(context, node).some((source) => mayBeMissing(context, source, hops - 1)) &&
    !isChecked(context, node)
  );
}

/** A caller passes what a read by index or key gave. Finding callers is slow, so few questions go this far. */
export function mayBePassedMissing(context: FileContext, expression: ts.Expression): boolean {
  return (
    !isChecked(context, unwrap(expression)) &&
    someValues(context, expression).some((value) => isArgument(value) && mayBeMissing(context, value))
  );
}

function isArgument(value: ts.Expression): boolean {
  return ts.isCallOrNewExpression(outermost(value).parent);
}

/** The value from which a property of an object literal took its type. */
function givenInLiteral(context: FileContext, access: Access): ts.Expression | undefined {
  const member = ts.isPropertyAccessExpression(access)
    ? memberOf(context, access)?.valueDeclaration
    : undefined;
  if (member && ts.isShorthandPropertyAssignment(member)) return member.name;
  return member && ts.isPropertyAssignment(member) ? member.initializer : undefined;
}

function sourcesOf(context: FileContext, node: ts.Expression): ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  if (ts.isAwaitExpression(node)) return [node.expression];
  const collection = collectionBehind(context, node);
  if (collection) return elementsOf(context, collection);
  const choice = asBinary(
    node,
    SyntaxKind.BarBarToken,
    SyntaxKind.QuestionQuestionToken,
    SyntaxKind.AmpersandAmpersandToken,
  );
  if (choice)
    return choice.operatorToken.kind === SyntaxKind.AmpersandAmpersandToken
      ? [choice.left, choice.right]
      : [choice.right];
  if (ts.isCallExpression(node)) return resultsOf(context, node.expression);
  const declaration = ts.isIdentifier(node) ? originOf(context, node) : undefined;
  if (!declaration || !ts.isVariableDeclaration(declaration) || !ts.isIdentifier(declaration.name)) return [];
  const later = writesOf(context, declaration.name).flatMap((write) => storedBy(write) ?? []);
  return declaration.initializer ? [declaration.initializer, ...later] : later;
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

/** The collection of which this is an element: by index, as a loop's variable, or as a callback's parameter. */
function collectionBehind(context: FileContext, node: ts.Expression): ts.Expression | undefined {
  if (isAccess(node)) return node.expression;
  const declaration = declarationOf(context, node);
  const around = declaration?.parent.parent;
  if (!declaration || !around) return undefined;
  if (ts.isVariableDeclaration(declaration))
    return ts.isForOfStatement(around) ? around.expression : undefined;
  const call = ts.isParameter(declaration) && ts.isCallExpression(around) ? asMethodCall(around) : undefined;
  const position = call?.name.startsWith("reduce") ? 1 : 0;
  return call && (declaration.parent as ts.SignatureDeclaration).parameters[position] === declaration
    ? call.receiver
    : undefined;
}

/** Those of an array's elements that the code spells out. */
function elementsOf(context: FileContext, array: ts.Expression, hops = MAX_HOPS): ts.Expression[] {
  const node = unwrap(array);
  const inside = (other: ts.Expression): ts.Expression[] =>
    hops > 0 ? elementsOf(context, other, hops - 1) : [];
  const listed = (items: readonly ts.Expression[]): ts.Expression[] =>
    items.flatMap((item) => (ts.isSpreadElement(item) ? inside(item.expression) : item));
  if (ts.isArrayLiteralExpression(node)) return listed(node.elements);
  const call = asMethodCall(node);
  if (call?.name === "map" && call.args[0]) return resultsOf(context, call.args[0]);
  if (call && /^(slice|concat|sort|reverse|toSorted|toReversed)$/.test(call.name))
    return inside(call.receiver);
  const pushed = (ts.isIdentifier(node) ? occurrencesOf(context, node) : []).flatMap(({ parent }) => {
    const store =
      isAccess(parent) && ts.isCallExpression(parent.parent) ? asMethodCall(parent.parent) : undefined;
    return store && /^(push|unshift)$/.test(store.name) ? store.args : [];
  });
  const isElement = !!collectionBehind(context, node);
  return [...listed(pushed), ...(isElement ? [] : sourcesOf(context, node).flatMap(inside))];
}

function resultsOf(context: FileContext, target: ts.Expression): ts.Expression[] {
  const value = isLambda(target) ? target : constantValueOf(context, target);
  const fn = value
    ? unwrap(value)
    : isAccess(target)
      ? memberOf(context, target)?.valueDeclaration
      : originOf(context, target);
  if (!fn || !(isLambda(fn) || ts.isFunctionDeclaration(fn) || ts.isMethodDeclaration(fn)) || !fn.body)
    return [];
  if (!ts.isBlock(fn.body)) return [fn.body];
  return findAll(fn.body, ts.isReturnStatement).flatMap(
    (exit) => (enclosingFunction(exit) === fn && exit.expression) || [],
  );
}

/** The type answers for any index or key, and so cannot know that this one is there. */
function isLookup(context: FileContext, access: Access): boolean {
  const owners = membersOf(context, context.checker.getNonNullableType(typeOf(context, access.expression)));
  if (ts.isPropertyAccessExpression(access))
    return !memberOf(context, access) && owners.some((owner) => owner.getStringIndexType());
  const keys = membersOf(context, typeOf(context, access.argumentExpression));
  return !keys.every(
    (key) =>
      key.flags & ts.TypeFlags.UniqueESSymbol ||
      ((key.isStringLiteral() || key.isNumberLiteral()) &&
        owners.every((owner) => context.checker.getApparentType(owner).getProperty(String(key.value)))),
  );
}

/** `const [first] = list`, or `const { key } = dictionary`. */
function isPastTheEnd(context: FileContext, declaration: ts.Node | undefined): boolean {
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
