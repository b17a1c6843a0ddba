import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf, declarationOf, writesOf } from "../names/scope";
import { collectionBehind } from "../objects/elements";
import { type Feeder, ITEM } from "../objects/feeders";
import { keyOf, storedBy } from "../project/members";
import { type Access, isAccess, outermost, unwrap } from "../syntax";
import { asMethodCall, isNamed } from "../syntax/expressions";
import { globalNameOf, isAny, isStrict, mayBe, mayBeNullish, memberOf, membersOf, typeOf } from ".";
import { isFileChecked } from "./compiler";
import { isInRange, isSplit } from "./ranges";

/** The feeder may be an undefined that its type leaves out. */
export function isGap(context: FileContext, { node, path }: Feeder, isWide: boolean): boolean {
  if (path.length > 0)
    return (
      listsUnsetValues(context, node, path) ||
      (path.length === 1 && makesBlanks(node)) ||
      (isWide && leavesOut(context, node, path))
    );
  const isMiss = isAccess(node)
    ? isLookup(context, node) && (!isInRange(context, node) || isCapturedPiece(context, node))
    : mayHaveNoJson(context, node) ||
      isCapturedPiece(context, node) ||
      isPastTheEnd(context, declarationOf(context, node)) ||
      isAssignedFromList(context, node);
  if (isMiss || !isWide) return isMiss;
  // A `?.` says that its author expects a gap, though the owner's type may have none.
  const isSkippable = ts.isOptionalChain(node) && !ts.isOptionalChain(node.parent);
  return (
    isSkippable ||
    (outermost(node) !== node && isStrict(context, "strictNullChecks") && isAsserted(context, node))
  );
}

/** A `!` or a cast takes undefined out of its type. */
function isAsserted(context: FileContext, node: ts.Expression): boolean {
  const isNullable = (value: ts.Node): boolean => {
    const type = typeOf(context, value);
    return !isAny(type) && mayBeNullish(context, type);
  };
  return isNullable(node) && !isNullable(outermost(node));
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
