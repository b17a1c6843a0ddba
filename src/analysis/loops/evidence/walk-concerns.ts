import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { hasEvolvingType } from "../../inference/narrowing";
import { declarationOf, fixedValueOf, sameExpression } from "../../names/scope";
import { isUnshared } from "../../objects/freshness";
import { subclassConcern } from "../../objects/subclasses";
import { hasTypeScript } from "../../platform";
import { contains, findAll, quoted, unwrap } from "../../syntax";
import { lengthOwner, numberOf } from "../../syntax/expressions";
import { inferredTypeOf, isAny, isStrict, isTypeChecked, mayBe, typeOf } from "../../types";
import { collectionOf, collectionOfType, isIterable } from "../../types/collections";
import { isCount, isWhole, mathCall } from "../../types/numbers";
import { mayBeAbsent } from "../../types/presence";
import { enclosingLoop } from "../loop-nodes";
import type { Source } from "../model";

/** Whether the collection yields the same elements when it is walked as a whole, whatever the body does. */
export function walkConcerns(context: FileContext, source: Source): Concern[] {
  if (source.kind === "range") return rangeConcerns(context, source);
  if (source.kind === "for-in") return keyConcerns(context, source);
  const name = quoted(source.collection);
  const { kind, type } = collectionOf(context, source.collection);
  if (kind === "unknown")
    return [
      caveat(`${name} has no known type; this assumes an array`, source.collection),
      ...partConcerns(context, source),
    ];
  const heir = heirConcern(context, source.collection);
  if (heir) return [heir, ...(source.kind === "indexed" ? partConcerns(context, source) : [])];
  if (source.kind !== "indexed")
    return kind === "other" ? [obstacle(`${name} is not known to be a collection`, source.collection)] : [];
  if (kind === "array" || kind === "typed-array") return partConcerns(context, source);
  if (source.bounds || !isIterable(context, type))
    return [
      obstacle(
        `${name} is only like an array: it has neither its methods nor an iterator`,
        source.collection,
      ),
    ];
  return [
    caveat(
      `${name} is not an array; this assumes that iterating it gives what its indexes give`,
      source.collection,
    ),
  ];
}

/** `map` on a subclass of Array builds the subclass, and a subclass of Set or Map may walk in its own way. */
function heirConcern(context: FileContext, collection: ts.Expression): Concern | undefined {
  const { kind } = collectionOf(context, collection);
  if (kind === "array") return subclassConcern(context, collection, "Array");
  if (kind !== "set" && kind !== "map") return undefined;
  return subclassConcern(
    context,
    collection,
    kind === "set" ? "Set" : "Map",
    "[Symbol.iterator]",
    "forEach",
    "keys",
    "values",
    "entries",
  );
}

/** A callback's parameter takes its type from the collection, unless it `isAnnotated` as `any`. */
export function callbackTypingObstacle(
  context: FileContext,
  { collection, kind, loop }: Source,
  isAnnotated = false,
): Concern | undefined {
  if (!isTypeChecked(context) || kind === "range" || kind === "for-in" || kind === "for-each")
    return undefined;
  const { type, mixed } = collectionOfType(context, inferredTypeOf(context, collection));
  if (isAny(type) && !isAnnotated && isStrict(context, "noImplicitAny")) {
    return obstacle(
      `${quoted(collection)} is \`any\`, so a callback's parameter would have no type`,
      collection,
    );
  }
  const declaration = declarationOf(context, collection);
  const outer = enclosingLoop(loop);
  // Inside a loop that pushes to it, the array's type would depend on the callback and the callback's on it.
  if (
    declaration &&
    hasEvolvingType(context, declaration) &&
    (isAny(type.getNumberIndexType() ?? type) || (outer && !contains(outer, declaration)))
  ) {
    return obstacle(
      `${quoted(collection)} has no declared type, and the compiler cannot work one out in a callback`,
      collection,
    );
  }
  const isUncallable =
    mixed && (!hasTypeScript(context, 5, 2) || collectionOf(context, collection).kind !== "array");
  return isUncallable
    ? obstacle(
        `${quoted(collection)} is one of several collection types, whose methods the compiler cannot merge`,
        collection,
      )
    : undefined;
}

function partConcerns(context: FileContext, { bounds, collection }: Source): Concern[] {
  const { from, to, inclusive } = bounds ?? {};
  const limits = to ? (mathCall(context, to, "min") ?? []) : [];
  const isLength = (limit: ts.Expression): boolean =>
    sameExpression(context, lengthOwner(limit) ?? limit, collection);
  const isWithin = to && !inclusive && limits.some(isLength) && isCount(context, to);
  return [
    ...(from && !isCount(context, from)
      ? [caveat(`this assumes that ${quoted(from)} is a whole number and not negative`, from)]
      : []),
    ...(to && !isWithin
      ? [
          caveat(
            `this assumes that ${quoted(to)} is a whole number from 0 to the length of ${quoted(collection)}`,
            to,
          ),
        ]
      : []),
  ];
}

function rangeConcerns(context: FileContext, { bounds, collection }: Source): Concern[] {
  const { from } = bounds ?? {};
  if (from && !Number.isInteger(numberOf(from) ?? 0))
    return [obstacle(`the count starts at ${quoted(from)}, which is not a whole number`, from)];
  const isKnown =
    isWhole(context, collection) ||
    (lengthOwner(collection) !== undefined && !isAny(typeOf(context, collection)));
  const isNumber = mayBe(context, typeOf(context, collection), ts.TypeFlags.NumberLike);
  if (!isNumber) return [obstacle(`${quoted(collection)} is not a number`, collection)];
  return [...(from && !isWhole(context, from) ? [from] : []), ...(isKnown ? [] : [collection])].map((bound) =>
    caveat(`this assumes that ${quoted(bound)} is a whole number`, bound),
  );
}

function keyConcerns(context: FileContext, source: Source): Concern[] {
  const { collection, index, ownKeyGuard, indexUses } = source;
  const name = quoted(collection);
  const type = typeOf(context, collection);
  if (!["other", "unknown"].includes(collectionOf(context, collection).kind))
    return [obstacle(`for-in over ${name} gives its indexes as strings`, collection)];
  if (isTypeChecked(context) && !isAny(type)) {
    const isGenericKey =
      index && indexUses.length > 0 && typeOf(context, index) !== context.checker.getStringType();
    const isNumbered = type.getNumberIndexType() && !type.getStringIndexType();
    const isObject = !mayBe(context, type, ts.TypeFlags.Null | ts.TypeFlags.Undefined | ts.TypeFlags.Void);
    if (isGenericKey || isNumbered || !isObject)
      return [
        obstacle(
          `Object.keys would not give the keys of ${name} the type that for-in gives them`,
          collection,
        ),
      ];
  }
  const literal = unwrap(fixedValueOf(context, collection) ?? collection);
  const isPlain =
    ts.isObjectLiteralExpression(literal) &&
    isUnshared(context, collection, source.loop) &&
    !findAll(literal, ts.isIdentifier).some(({ text }) => text === "__proto__");

  return [
    ...(ownKeyGuard || isPlain
      ? []
      : [caveat(`for-in also visits inherited keys; this assumes that ${name} has none`, collection)]),
    ...(mayBeAbsent(context, collection)
      ? [caveat(`for-in accepts null and undefined; this assumes that ${name} is an object`, collection)]
      : []),
  ];
}
