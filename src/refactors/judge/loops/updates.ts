import { ts } from "ts-morph";
import { BASES } from "../../../analysis/chains/overrides";
import { caveat, type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/ordering";
import { noEffects } from "../../../analysis/effects/record";
import { isLazySource, lateUpdateConcerns } from "../../../analysis/loops/evidence/late-update";
import { storeConcern } from "../../../analysis/loops/evidence/stores";
import { machineryOf } from "../../../analysis/loops/model/derivations";
import { constantValueOf } from "../../../analysis/names/scope";
import { isSameObject, mayAlias } from "../../../analysis/objects/aliasing";
import { subclassConcern } from "../../../analysis/objects/subclasses";
import { contains, quoted, unwrap } from "../../../analysis/syntax";
import { numberOf, sameSyntax } from "../../../analysis/syntax/expressions";
import { isSteady } from "../../../analysis/timing/steadiness";
import { isAny, typeOf } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { isWhole } from "../../../analysis/types/numbers";
import { mayBeAbsent } from "../../../analysis/types/presence";
import { isShortList } from "../../../analysis/types/sizes";
import type { Plan, Update } from "../../loops/plan";
import { codeIn, type Term } from "../../loops/plan/terms";
import type { Inquiry } from "../changes";
import { patternsIn } from "./walks";

const MOST_ARGUMENTS = 10_000;

/** A variable, a property or a collection that was there before the loop changes once, and not on each round. */
export function updatingOf(context: FileContext, plan: Plan, update: Update): Inquiry {
  return (update.callee ? pouringOf : updateOf)(context, plan, update);
}

/** A function does the storing. With no step before it, each value still arrives in its own round. */
function* pouringOf(context: FileContext, plan: Plan, update: Update): Inquiry {
  const { source } = plan.model;
  const { target, value, callee } = update;
  const { collection, statement: earliest } = source;
  yield {
    kind: "rerun",
    code: [target],
    how: "once",
    because: `\`${callee}\` takes it even with no element`,
  };
  yield {
    kind: "retime",
    value: target,
    earliest,
    between: [collection],
    because: `${quoted(target)} is now read before the values`,
  };
  if (isLazySource(context, source) && !isSteady(context, target, earliest))
    yield caveat(
      `this assumes that walking ${quoted(collection)} does not replace ${quoted(target)}`,
      target,
    );
  if (callee === "Object.assign") {
    yield { kind: "built-in", owner: "Object", member: "assign", at: earliest };
    yield caveat(
      "Object.assign also copies symbol keys, and passes over a missing object; this assumes that there are none",
    );
  }
  if (value.kind === "chain" && value.operations.length > 0) yield* updateOf(context, plan, update);
}

function* updateOf(context: FileContext, plan: Plan, { target, by, value, replaces }: Update): Inquiry {
  const { source } = plan.model;
  const { collection } = source;
  const store = replaces || by === "call" ? undefined : storeConcern(context, target, by !== "push");
  yield store;
  // With no element, the loop leaves a missing value as it is, and `+=` makes text or NaN of it.
  if (!store && by === "+=" && mayBeAbsent(context, target) && !isAny(typeOf(context, target)))
    yield caveat(`this assumes that ${quoted(target)} has a value even where there is no element`, target);
  if (by === "push" || by === "call" || replaces) {
    if (isSameObject(context, target, collection))
      yield obstacle(`the body pushes to ${quoted(target)} while the loop walks it`, target);
  }
  const base = BASES[collectionOf(context, target).kind];
  if (base && (by === "push" || by === "call"))
    yield subclassConcern(context, target, base, "push", "add", "set", "delete");
  const { owner } = collectionOf(context, collection);
  if (
    by === "call" &&
    owner &&
    collectionOf(context, owner).kind === "map" &&
    mayAlias(context, target, owner, source.loop)
  )
    yield caveat(`this assumes that ${quoted(target)} is not the same object as ${quoted(owner)}`, target);
  if (by === "push") {
    if (!isShort(context, value))
      yield caveat(
        "a spread passes each value as an argument; this assumes fewer than about 100,000",
        target,
      );
    if (source.kind !== "range" && mayAlias(context, target, collection, source.loop))
      yield caveat(
        `this assumes that ${quoted(target)} is not the same object as ${quoted(collection)}`,
        target,
      );
  }
  const code = [...patternsIn(value), ...codeIn(value), ...machineryOf(source.derivation)].filter(
    (node) => node !== target && (replaces || !contains(collection, node)),
  );
  const expected = plan.renames.map(({ node }) => node);
  const late = lateUpdateConcerns(context, source, target, code, expected, by === "push" || by === "call");
  yield* late;
  const place = unwrap(target);
  if (!replaces && late.length === 0) yield aliasConcern(context, plan.model.terminal.steps, place, code);
  if (
    ts.isElementAccessExpression(place) &&
    by !== "push" &&
    isSameObject(context, place.expression, collection)
  )
    yield obstacle(`${quoted(target)} changes ${quoted(collection)} while the loop walks it`, target);
  // Adding n at once rounds differently from adding 1 n times, unless there is no fraction.
  if (by === "+=" && value.kind === "member" && !isWhole(context, target))
    yield caveat(`this assumes that ${quoted(target)} is a whole number`, target);
}

/** The chain gives no more values than a call can take. */
function isShort(context: FileContext, value: Term): boolean {
  if (value.kind !== "chain" || value.operations.some(({ name }) => name.startsWith("flat"))) return false;
  const { kind, collection, bounds } = value.source;
  const count =
    (numberOf(constantValueOf(context, collection) ?? collection) ?? NaN) -
    (bounds?.from ? (numberOf(bounds.from) ?? NaN) : 0);
  return kind === "range" ? count < MOST_ARGUMENTS : isShortList(context, collection);
}

/** The code may read, under another name, what the steps store in the target. */
function aliasConcern(
  context: FileContext,
  steps: readonly ts.Node[],
  target: ts.Expression,
  code: readonly ts.Node[],
): Concern | undefined {
  const mutations = effectsOfEvaluating(context, steps).mutations.filter(({ member, subject }) =>
    [member, subject].some((each) => each && sameSyntax(each, target)),
  );
  const seen =
    mutations.length > 0 &&
    influence(context, { ...noEffects(), mutations }, effectsOfEvaluating(context, code));
  return seen
    ? caveat(
        `${quoted(target)} changes only after the last element; this assumes that the loop does not read it under another name`,
        target,
      )
    : undefined;
}
