import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { holeConcern } from "../../../analysis/objects/holes";
import { subclassConcern } from "../../../analysis/objects/subclasses";
import { findAll, quoted } from "../../../analysis/syntax";
import { isPath, numberOf } from "../../../analysis/syntax/expressions";
import { isAny, isPrimitive, isString, mayBe, typeOf } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { mayBeProtoKey } from "../../../analysis/types/keys";
import { isCount } from "../../../analysis/types/numbers";
import { mayBeAbsent } from "../../../analysis/types/presence";
import type { Plan } from "../../loops/plan";
import { codeIn, type Operation, termsIn } from "../../loops/plan/terms";
import type { Inquiry } from "../changes";
import type { Walk } from "./walks";

const { NumberLike } = ts.TypeFlags;

/** Every global and standard method that the new code names. */
export function* builtInsOf({ statements, model }: Plan): Inquiry {
  const at = model.source.statement;
  if (statements.some((each) => each.kind === "each" && each.as === "Promise.all"))
    yield { kind: "built-in", owner: "Promise", member: "all", at };
  for (const term of statements.flatMap(({ value }) => termsIn(value))) {
    if (term.kind === "call" && typeof term.on === "string")
      yield { kind: "built-in", owner: term.on, member: term.name, at };
    if (term.kind === "call" && term.owner)
      yield { kind: "built-in", owner: term.owner, member: term.name, isMethod: true, at };
    const isNullish =
      (term.kind === "member" && term.isOptional) || (term.kind === "binary" && term.operator === "??");
    if (isNullish) yield { kind: "built-in", syntax: "nullish", at };
    for (const { form, owner, name, on } of term.kind === "chain" ? term.operations : []) {
      if (form === "spread" && on !== "array") yield { kind: "built-in", syntax: "iteration", at };
      if (form === "new") yield { kind: "built-in", owner: name, at };
      else if (owner) yield { kind: "built-in", owner, member: name, isMethod: form === "method", at };
      else if (form === "method" && name !== "has")
        yield {
          kind: "built-in",
          owner: on === "iterator" ? "IteratorObject" : "Array",
          member: name,
          isMethod: true,
          at,
        };
    }
  }
}

type Departure = (context: FileContext, operation: Operation, walk: Walk) => (Concern | undefined)[];

/** Where a built-in does not do quite what the same thing does when it is written by hand. */
const DEPARTURES: Readonly<Record<string, Departure>> = {
  includes: findsNaN,
  has: (context, operation, { source }) => [
    ...findsNaN(context, operation),
    subclassConcern(context, source.collection, "Set", "has"),
  ],
  flat: skipsHoles,
  flatMap: skipsHoles,
  join: convertsToText,
  fill: overwrites,
  repeat: (context, _, { source: { collection }, head }) => [
    isCount(context, collection)
      ? undefined
      : caveat(`this assumes that ${quoted(collection)} is a whole number and not negative`, collection),
    ...codeIn(head)
      .filter(ts.isExpression)
      .filter((text) => mayBeAbsent(context, text))
      .map((text) => caveat(`this assumes that ${quoted(text)} is never null or undefined`, text)),
  ],
  Set: (context, { handles = [] }) =>
    handles
      .filter((value) => mayBe(context, typeOf(context, value), NumberLike))
      .map((value) =>
        caveat("a Set turns -0 into 0 and keeps one NaN; this assumes that neither occurs", value),
      ),
  fromEntries: (context, { handles = [] }) =>
    handles
      .filter((key) => mayBeProtoKey(context, key))
      .map((key) =>
        caveat(
          `this assumes that ${quoted(key)} is never "__proto__", which an assignment treats apart`,
          key,
        ),
      ),
  groupBy: (_, { owner }) =>
    owner === "Object"
      ? [
          caveat(
            "Object.groupBy gives an object without a prototype; this assumes that nothing calls a method on it",
          ),
        ]
      : [],
};

export function departuresOf(context: FileContext, walk: Walk): Inquiry {
  return walk.operations.flatMap((operation) => DEPARTURES[operation.name]?.(context, operation, walk) ?? []);
}

function findsNaN(context: FileContext, { name, handles = [] }: Operation): Concern[] {
  return handles
    .filter((wanted) => numberOf(wanted) === undefined && mayBe(context, typeOf(context, wanted), NumberLike))
    .map((wanted) =>
      caveat(
        `${name} finds NaN and \`===\` does not; this assumes that ${quoted(wanted)} is not NaN`,
        wanted,
      ),
    );
}

function skipsHoles(
  context: FileContext,
  { handles = [] }: Operation,
  { source }: Walk,
): (Concern | undefined)[] {
  return handles.flatMap((array) =>
    collectionOf(context, array).kind === "array"
      ? [
          holeConcern(context, array, source.loop),
          mayBeAbsent(context, array)
            ? caveat(`this assumes that ${quoted(array)} is never null or undefined`, array)
            : undefined,
        ]
      : [caveat(`${quoted(array)} has no known type; this assumes an array`, array)],
  );
}

/** `join` asks an object for `toString` where `+` asks for `valueOf`. */
function convertsToText(
  context: FileContext,
  { handles = [], before = [] }: Operation,
): (Concern | undefined)[] {
  const odd = handles.find((value) => !isPrimitive(context, typeOf(context, value)));
  const separators = before.flatMap(codeIn).filter(ts.isExpression);
  return [
    odd && caveat(`this assumes that ${quoted(odd)} is a string or a number`, odd),
    ...separators.map((separator) => separatorConcern(context, separator)),
  ];
}

function separatorConcern(context: FileContext, separator: ts.Expression): Concern | undefined {
  const name = quoted(separator);
  if (isString(context, separator))
    return mayBeAbsent(context, separator)
      ? caveat(`this assumes that ${name} is never null or undefined`, separator)
      : undefined;
  return isAny(typeOf(context, separator))
    ? caveat(`this assumes that ${name} is a string`, separator)
    : obstacle(`${name} is not a string`, separator);
}

/** The loop's value could read a slot that an earlier round had written. */
function overwrites(context: FileContext, { before = [] }: Operation): Concern[] {
  const [value] = before.slice(0, 1).flatMap(codeIn).filter(ts.isExpression);
  const readsSlots =
    value &&
    (findAll(value, ts.isElementAccessExpression).length > 0 ||
      (!isPath(value) && effectsOfEvaluating(context, [value]).readsObjects.length > 0));
  return readsSlots ? [obstacle(`${quoted(value)} may differ from one slot to the next`, value)] : [];
}
