import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { declaredContextOf } from "../../extraction/widening";
import { isDeclarationName, occurrencesOf } from "../../names/scope";
import { enclosingFunction, hasModifier, outermost } from "../../syntax";
import { isAssignment, isNull, isUndefined } from "../../syntax/expressions";
import { isAny, isJavaScript, membersOf, typeOf } from "../../types";

const NEEDS_NO_ELEMENT = new Set(["length", "size", "join", "clear", "keys"]);
const TAKES_ELEMENTS = new Set(["push", "unshift", "includes", "indexOf", "has", "add", "delete"]);
const MAX_HOPS = 3;

/**
 * A loosely typed collection is about to get the exact element type `element`.
 * True if no later use leans on the loose type.
 */
export function usesFitElement(
  context: FileContext,
  uses: readonly ts.Node[],
  element: ts.Type,
  hops = MAX_HOPS,
): boolean {
  return uses.map(outermost).every((use) => useFitsElement(context, use, element, hops));
}

/** As `usesFitElement`, for a Map that is about to get these exact types. */
export function usesFitEntry(
  context: FileContext,
  uses: readonly ts.Node[],
  key: ts.Type,
  value: ts.Type,
): boolean {
  const { checker } = context;
  const canTake = (map: ts.Type): boolean => {
    if (map.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return true;
    const [keys, values] = /^(Readonly)?Map$/.test(map.getSymbol()?.name ?? "")
      ? checker.getTypeArguments(map as ts.TypeReference)
      : [];
    return (
      !!keys && !!values && checker.isTypeAssignableTo(key, keys) && checker.isTypeAssignableTo(value, values)
    );
  };
  return uses.map(outermost).every((use) => {
    if (ts.isPropertyAccessExpression(use.parent)) return use.parent.name.text === "size";
    const wanted = ts.isExpression(use) ? declaredContextOf(context, use) : undefined;
    return !!wanted && membersOf(context, wanted).some(canTake);
  });
}

function useFitsElement(context: FileContext, use: ts.Node, element: ts.Type, hops: number): boolean {
  const { checker } = context;
  const { parent } = use;
  if (ts.isPropertyAccessExpression(parent)) {
    const call = parent.parent;
    const isElement = (node: ts.Expression): boolean =>
      checker.isTypeAssignableTo(typeOf(context, node), element);
    return (
      NEEDS_NO_ELEMENT.has(parent.name.text) ||
      (TAKES_ELEMENTS.has(parent.name.text) && ts.isCallExpression(call) && call.arguments.every(isElement))
    );
  }
  if (ts.isTemplateSpan(parent) || ts.isExpressionStatement(parent)) return true;
  if (isAssignment(parent) && parent.left === use) return false;
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer)) {
    const name = parent.initializer.declarations[0]?.name;
    return (
      !!name &&
      ts.isIdentifier(name) &&
      usesFitValue(
        context,
        occurrencesOf(context, name).filter((each) => each !== name),
        element,
        hops,
      )
    );
  }
  const wanted = ts.isExpression(use) ? checker.getContextualType(use) : undefined;
  if (wanted) return membersOf(context, wanted).some((member) => canHold(context, member, element));
  const onward = hops > 0 ? onwardUses(context, use) : undefined;
  return !!onward && usesFitElement(context, onward, element, hops - 1);
}

function canHold({ checker }: FileContext, collection: ts.Type, element: ts.Type): boolean {
  if (collection.flags & (ts.TypeFlags.Any | ts.TypeFlags.Unknown)) return true;
  const isGeneric =
    collection.flags & ts.TypeFlags.Object &&
    (collection as ts.ObjectType).objectFlags & ts.ObjectFlags.Reference;
  const slot =
    collection.getNumberIndexType() ??
    (isGeneric ? checker.getTypeArguments(collection as ts.TypeReference)[0] : undefined);
  return !!slot && checker.isTypeAssignableTo(element, slot);
}

/** Where a value goes next with an inferred type: the uses of a variable, or the calls of the function that returns it. */
function onwardUses(context: FileContext, use: ts.Node): ts.Node[] | undefined {
  const { parent } = use;
  const owner = ts.isReturnStatement(parent) ? enclosingFunction(use) : parent;
  const isPrivate =
    (ts.isFunctionDeclaration(owner) || ts.isVariableDeclaration(owner)) &&
    !hasModifier(owner, ts.SyntaxKind.ExportKeyword);
  if (!isPrivate || !owner.name || !ts.isIdentifier(owner.name)) return undefined;
  const mentions = occurrencesOf(context, owner.name).filter((name) => !isDeclarationName(name));
  if (ts.isVariableDeclaration(owner)) return mentions;
  return mentions.every((name) => ts.isCallExpression(name.parent) && name.parent.expression === name)
    ? mentions.map((name) => name.parent)
    : undefined;
}

/** As `usesFitElement`, for a variable that is about to get the type `type`, or be missing. */
export function usesFitValue(
  context: FileContext,
  uses: readonly ts.Node[],
  type: ts.Type,
  hops = MAX_HOPS,
): boolean {
  return uses.map(outermost).every((use) => useFitsValue(context, use, type, hops));
}

/** Only its truth, its identity or its text is asked for. */
function isOnlyTested(use: ts.Node): boolean {
  const { parent } = use;
  if (ts.isConditionalExpression(parent)) return parent.condition === use;
  if (ts.isBinaryExpression(parent)) {
    const operator = parent.operatorToken.getText();
    if (/^[=!]==?$/.test(operator))
      return [parent.left, parent.right].some((side) => isNull(side) || isUndefined(side));
    if (operator === "&&" && parent.left === use) return true;
    return /^(&&|\|\|)$/.test(operator) && isOnlyTested(outermost(parent));
  }
  return (
    ts.isIfStatement(parent) ||
    ts.isTemplateSpan(parent) ||
    ts.isTypeOfExpression(parent) ||
    ts.isExpressionStatement(parent) ||
    (ts.isPrefixUnaryExpression(parent) && parent.operator === ts.SyntaxKind.ExclamationToken)
  );
}

function useFitsValue(context: FileContext, use: ts.Node, type: ts.Type, hops: number): boolean {
  const { checker } = context;
  const { parent } = use;
  if (isAssignment(parent) && parent.left === use)
    return checker.isTypeAssignableTo(typeOf(context, parent.right), type);
  if (!isAny(typeOf(context, use)) || isAny(type)) return true;
  if (ts.isPropertyAccessExpression(parent))
    return !!checker.getApparentType(type).getProperty(parent.name.text) && !isJavaScript(context.file);
  const wanted = ts.isExpression(use) ? checker.getContextualType(use) : undefined;
  if (wanted) return checker.isTypeAssignableTo(type, wanted);
  if (isOnlyTested(use)) return true;
  if (ts.isBinaryExpression(parent) && ["||", "??"].includes(parent.operatorToken.getText()))
    return usesFitValue(context, [parent], type, hops);
  const onward = hops > 0 ? onwardUses(context, use) : undefined;
  return !!onward && usesFitValue(context, onward, type, hops - 1);
}
