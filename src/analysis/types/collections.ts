import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf, symbolOf, writesOf } from "../names/scope";
import { memoizeInProgram } from "../project/files";
import { writesNamed } from "../project/members";
import { enclosingFunction, isAccess, unwrap } from "../syntax";
import { asMethodCall } from "../syntax/expressions";
import { isAny, isBuiltInSymbol, memberOf, membersOf, typeOf } from ".";
import { factsAt } from "./guards";
import { isSplit } from "./ranges";
import { typesSeenIn, usedAs } from "./uses";

/**
 * - `view`: what `keys()`, `values()` or `entries()` of a built-in collection gives; finite, and without effects.
 * - `iterable`: anything else that for-of takes; it may be lazy, endless, or run code on each step.
 */
export type CollectionKind =
  | "array"
  | "typed-array"
  | "string"
  | "set"
  | "map"
  | "view"
  | "iterable"
  | "array-like"
  | "unknown"
  | "other";

export interface Collection {
  readonly kind: CollectionKind;
  readonly type: ts.Type;
  /** The type holds `null` or `undefined` too. */
  readonly nullable: boolean;
  /** A union of several collection types, whose overloaded methods the compiler may not be able to call. */
  readonly mixed: boolean;
  /** For a view, the collection behind it. */
  readonly owner?: ts.Expression;
}

const VIEWS = new Set(["keys", "values", "entries"]);
const READERS = [...VIEWS, "has", "get", "size"];

/** A type whose name leads nowhere is some class or interface, and nothing says that it is an array. */
function isUnresolved({ aliasSymbol }: ts.Type): boolean {
  return !!aliasSymbol && aliasSymbol.declarations?.some(ts.isTypeAliasDeclaration) !== true;
}

function iteratorOf(type: ts.Type): ts.Symbol | undefined {
  return type.getProperties().find((property) => String(property.escapedName).startsWith("__@iterator@"));
}

/** The standard interface that declares a member, with `Readonly` left off. */
export function builtInOwnerOf(context: FileContext, member: ts.Symbol | undefined): string | undefined {
  if (!isBuiltInSymbol(context, member)) return undefined;
  const owner = member?.declarations?.[0]?.parent;
  return owner && ts.isInterfaceDeclaration(owner) ? owner.name.text.replace(/^Readonly/, "") : undefined;
}

function kindOfMember(context: FileContext, type: ts.Type): CollectionKind {
  if (isAny(type)) return isUnresolved(type) ? "iterable" : "unknown";
  if (type.flags & ts.TypeFlags.StringLike) return "string";
  if (context.checker.isArrayType(type) || context.checker.isTupleType(type)) return "array";
  const iterator = iteratorOf(type);
  const owner =
    !iterator || isBuiltInSymbol(context, iterator)
      ? builtInOwnerOf(context, type.getProperty("forEach"))
      : undefined;
  // `map` and `filter` on a subclass of Array build the subclass.
  if (owner === "Array") return (type.getSymbol()?.flags ?? 0) & ts.SymbolFlags.Class ? "iterable" : "array";
  if (owner === "Set" || owner === "Map") {
    const isOverridden = READERS.some(
      (name) => type.getProperty(name) && !isBuiltInSymbol(context, type.getProperty(name)),
    );
    return isOverridden ? "iterable" : owner === "Set" ? "set" : "map";
  }
  if (owner && /^(Big)?(Int|Uint|Float)\d+(Clamped)?Array$/.test(owner)) return "typed-array";
  if (type.getProperty("length") && type.getNumberIndexType()) return "array-like";
  return iterator ? "iterable" : "other";
}

export function isIterable(context: FileContext, type: ts.Type): boolean {
  return membersOf(context, type).every((member) => iteratorOf(member));
}

export function collectionOfType(context: FileContext, type: ts.Type): Collection {
  const all = membersOf(context, type);
  const members = all.filter((member) => !(member.flags & (ts.TypeFlags.Null | ts.TypeFlags.Undefined)));
  const kinds = new Set(members.map((member) => kindOfMember(context, member)));
  const [first = "other"] = kinds;
  const kind = kinds.size <= 1 ? first : members.every((member) => iteratorOf(member)) ? "iterable" : "other";
  return { kind, type, nullable: members.length < all.length, mixed: members.length > 1 };
}

export const collectionOf = memoizeInProgram((context, expression: ts.Expression): Collection => {
  const collection = collectionOfType(context, typeOf(context, expression));
  if (collection.kind === "array" && isStaleNarrowing(context, expression))
    return { ...collection, kind: "iterable" };
  const call = asMethodCall(expression);
  if (!call || !VIEWS.has(call.name) || call.args.length > 0)
    return collection.kind === "unknown"
      ? { ...collection, kind: kindByUse(context, expression) }
      : collection;
  const isStandard = isBuiltInSymbol(
    context,
    memberOf(context, call.call.expression as ts.PropertyAccessExpression),
  );
  const isFinite = membersOf(
    context,
    context.checker.getNonNullableType(typeOf(context, call.receiver)),
  ).every((member) => ["array", "typed-array", "set", "map"].includes(kindOfMember(context, member)));
  if (isStandard && isFinite) return { ...collection, kind: "view", owner: call.receiver };
  return collection.kind === "unknown" ? { ...collection, kind: "iterable" } : collection;
});

/** It is declared as one of several collections, and only an assignment, which a call may have outdone, says which. */
function isStaleNarrowing(context: FileContext, expression: ts.Expression): boolean {
  const node = unwrap(expression);
  const isShared =
    ts.isIdentifier(node) &&
    writesOf(context, node).some((write) => enclosingFunction(write) !== enclosingFunction(node));
  const symbol = isShared ? symbolOf(context, node) : isAccess(node) ? memberOf(context, node) : undefined;
  if (
    !symbol ||
    node !== expression ||
    collectionOfType(context, context.checker.getTypeOfSymbol(symbol)).kind !== "iterable"
  )
    return false;
  return !factsAt(node).some(({ test }) => test.getText().includes(node.getText()));
}

/** An untyped value that is used as something else, or is seen to get something else, is not taken for an array. */
function kindByUse(context: FileContext, expression: ts.Expression): CollectionKind {
  if (
    isSplit(constantValueOf(context, expression) ?? expression) &&
    writesNamed(context, "split").length === 0
  )
    return "array";
  const use = usedAs(context, expression);
  if (use) return use === "string" ? use : "iterable";
  const isOther = (type: ts.Type): boolean =>
    !["array", "unknown", "other"].includes(collectionOfType(context, type).kind);
  return typesSeenIn(context, expression).some(isOther) ? "iterable" : "unknown";
}

/** It has no type, and the only collections that it is seen to get are Sets and Maps. */
export function isSeenAsKeyed(context: FileContext, expression: ts.Expression): boolean {
  const kinds = (isAny(typeOf(context, expression)) ? typesSeenIn(context, expression) : [])
    .map((type) => collectionOfType(context, type).kind)
    .filter((kind) => kind !== "unknown" && kind !== "other");
  return kinds.length > 0 && kinds.every((kind) => kind === "set" || kind === "map");
}

/** Walking it runs none of the user's code, and ends. */
export function isPlainCollection({ kind }: Collection): boolean {
  return ["array", "typed-array", "string", "set", "map", "view"].includes(kind);
}

export function elementTypeOf(context: FileContext, type: ts.Type): ts.Type | undefined {
  const { checker } = context;
  return checker.getApparentType(checker.getNonNullableType(type)).getNumberIndexType();
}
