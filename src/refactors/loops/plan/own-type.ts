import { ts } from "ts-morph";
import type { Accumulator } from "../../../analysis/loops/accumulator";
import { resultsOf } from "../../../analysis/loops/model";
import { holdsLastUse } from "../../../analysis/platform";
import { enclosingFunction } from "../../../analysis/syntax";
import { isAny, isSameType, membersOf, typeOf } from "../../../analysis/types";
import { commaSeparated } from "./cursor";
import type { Planning } from "./planning";
import { isSelfTyped } from "./self-typed";
import type { Operation, Spelling, Term } from "./terms";

const KEEPS_ELEMENTS = ["filter", "slice", "...", "reverse", "toReversed", "toArray"];

/** The value such that it has `type` by itself, so that a `return` needs no variable to say it. */
export function withOwnType(
  planning: Planning,
  accumulator: Accumulator,
  value: Term,
  type: Spelling,
): Term | undefined {
  const [written, more] = type;
  const node = typeof written === "object" ? written : undefined;
  const isDispensable = !type.some(
    (part) => typeof part === "object" && holdsLastUse(planning.context, part),
  );
  if (isDispensable && isGivenByFunction(planning, accumulator, value)) return value;
  const last = value.kind === "chain" ? value.operations.at(-1) : undefined;
  if (!node || value.kind !== "chain" || !last || isAny(typeOf(planning.context, value.source.collection)))
    return undefined;
  const [name, parts] = more === "[]" ? ["Array", [node]] : more ? [] : partsOfType(node);
  const { terminal } = planning.model;
  const [, stored] = parts ?? [];
  const isExact =
    stored &&
    terminal.kind === "keyed" &&
    isSelfTyped(planning, terminal.value) &&
    typeOf(planning.context, terminal.value) === typeOf(planning.context, stored);
  if (isExact && isDispensable && last.name === "fromEntries" && /^Record<string,/.test(node.getText()))
    return value;
  const typed =
    name &&
    parts &&
    typedOperation(
      last,
      name,
      parts.map((part) => [part]),
    );
  if (typed) return { ...value, operations: value.operations.with(-1, typed) };
  return name === "Array" && isDispensable && keepsElementType(planning, accumulator, value.operations)
    ? value
    : undefined;
}

function partsOfType(node: ts.Node): [string?, (readonly ts.Node[])?] {
  if (ts.isArrayTypeNode(node))
    return [
      "Array",
      [ts.isParenthesizedTypeNode(node.elementType) ? node.elementType.type : node.elementType],
    ];
  return ts.isTypeReferenceNode(node) ? [node.typeName.getText(), node.typeArguments] : [];
}

function typedOperation(
  operation: Operation,
  name: string,
  parts: readonly Spelling[],
): Operation | undefined {
  const { callback, form, on } = operation;
  const [first, second] = parts;
  if (form === "new" && operation.name === name)
    return { ...operation, typeArguments: commaSeparated(parts) };
  const isByText =
    name === "Record" &&
    first?.every((part) => typeof part === "object" && part.kind === ts.SyntaxKind.StringKeyword);
  if (operation.name === "fromEntries" && isByText) return { ...operation, typeArguments: second };
  if (name !== "Array" || !callback || on === "iterator") return undefined;
  if (operation.name === "flatMap" || (operation.name === "map" && callback.bare))
    return { ...operation, typeArguments: first };
  const isMap = ["map", "from"].includes(operation.name) && !callback.bare;
  return isMap ? { ...operation, callback: { ...callback, returns: first } } : undefined;
}

/** The chain only picks elements, whose type is the accumulator's under another name. */
function keepsElementType(
  { context, model: { terminal } }: Planning,
  { name }: Accumulator,
  operations: readonly Operation[],
): boolean {
  const wanted = typeOf(context, name).getNumberIndexType();
  if (
    !wanted ||
    terminal.kind !== "collect" ||
    !operations.every((each) => KEEPS_ELEMENTS.includes(each.name))
  )
    return false;
  return resultsOf(terminal).every((result) => isSameType(context, typeOf(context, result), wanted));
}

/** The function declares a result, which guides the value as the variable did, or is all that callers see. */
function isGivenByFunction(planning: Planning, { returned, name }: Accumulator, value: Term): boolean {
  const { context, model } = planning;
  const expression = returned?.expression;
  const wanted = expression && context.checker.getContextualType(expression);
  const owner = enclosingFunction(name);
  if (!expression || !wanted || !ts.isFunctionLike(owner) || !owner.type) return false;
  const actual = typeOf(context, expression);
  const element = actual.getNumberIndexType();
  // `any[]` fits every array type, but what it holds need not.
  const isSame = (member: ts.Type): boolean =>
    (!!element && member.getNumberIndexType() === element) ||
    (isSameType(context, member, actual) && !(element && isAny(element)));
  if (isSame(wanted) || membersOf(context, wanted).some(isSame)) return true;
  const { terminal } = model;
  const isPlainArray =
    value.kind === "chain" &&
    terminal.kind === "collect" &&
    terminal.into === "array" &&
    !!element &&
    !isAny(element);
  return isPlainArray && resultsOf(terminal).every((result) => isSelfTyped(planning, result));
}
