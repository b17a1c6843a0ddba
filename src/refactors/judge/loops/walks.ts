import { ts } from "ts-morph";
import { caveat, type Concern, isObstacle, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { elementMentions, mentionsOf } from "../../../analysis/loops/element";
import { isLazySource } from "../../../analysis/loops/evidence/late-update";
import { stabilityConcerns } from "../../../analysis/loops/evidence/stability";
import { callbackTypingObstacle, walkConcerns } from "../../../analysis/loops/evidence/walk-concerns";
import { pairsOf } from "../../../analysis/loops/pairs";
import { callbackObstacle } from "../../../analysis/loops/typing/callback-fitness";
import { impossibleBranchObstacle } from "../../../analysis/loops/typing/impossible-branch";
import { writerOf } from "../../../analysis/names/scope";
import { holeConcern } from "../../../analysis/objects/holes";
import { someValues } from "../../../analysis/objects/values";
import { quoted } from "../../../analysis/syntax";
import { isAny, typeOf } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { isJavaScript, isTypeChecked, membersOf } from "../../../analysis/types/compiler";
import { mayBeAbsent } from "../../../analysis/types/presence";
import type { Each, Plan, Statement } from "../../loops/plan";
import {
  callbacksOf,
  type Chain,
  chainsIn,
  codeIn,
  codeInLambda,
  type Lambda,
  type Term,
} from "../../loops/plan/terms";
import type { Inquiry } from "../changes";
import { partedFromChain } from "./typing";

/** One of a plan's walks over a source. */
export interface Walk extends Chain {
  /** The user's code that runs for each element. */
  readonly code: readonly ts.Node[];
  /** Set where that code is the loop's body, left in place. */
  readonly each?: Each;
  /** One step takes the collection, and walks it with for-of as the loop does: any iterable will do, holes and all. */
  readonly iterates?: boolean;
}

export function walksOf(plan: Plan): Walk[] {
  return plan.statements.flatMap((statement): Walk[] =>
    statement.kind === "each"
      ? [{ ...statement.value, code: statement.value.source.body, each: statement }]
      : chainsIn(statement.value).map((chain) => ({
          ...chain,
          code: callbacksOf(chain).flatMap(runBy),
          iterates: iterates(plan, statement, chain),
        })),
  );
}

function iterates(
  { model, statements, provisions = [] }: Plan,
  statement: Statement,
  { source, head, operations }: Chain,
): boolean {
  const [first, ...rest] = operations;
  const isPlain =
    source === model.source &&
    source.kind === "for-of" &&
    !source.index &&
    head.kind === "code" &&
    head.node === source.collection;
  if (!isPlain || rest.some(({ callback }) => callback) || statements.length > 1) return false;
  if (first && first.form !== "function")
    return (
      first.form === "spread" || first.form === "new" || (first.owner === "Array" && first.name === "from")
    );
  const callee = first?.name ?? (statement.kind === "update" ? statement.callee : undefined);
  const isOurs = provisions.some(
    ({ name, supply, takesIterable }) => name === callee && takesIterable && !supply?.library,
  );
  return isOurs && !(first && model.terminal.kind === "remove");
}

/** The rounds start together. What that may upset is one caveat, which covers their order. */
export function overlaps({ operations, each }: Walk): boolean {
  return (
    each?.as === "Promise.all" || operations.some(({ owner, name }) => owner === "Promise" && name === "all")
  );
}

/** Whether the code means the same in callbacks, and the walk gives the elements that the loop gave. */
export function* fitnessOf(
  context: FileContext,
  { model, renames, statements, provisions }: Plan,
  walk: Walk,
): Inquiry {
  const { source, code, each, operations } = walk;
  const method = each?.as ?? operations.findLast(({ callback }) => callback)?.name;
  if (method !== "for-of") {
    const isAsync = each?.as === "Promise.all" || operations.some(({ callback }) => callback?.isAsync);
    const isParameter = (reference: ts.Node): boolean => renames.some(({ node }) => node === reference);
    yield callbackObstacle(
      context,
      source,
      code,
      method === "from" || !method ? "map" : method,
      isParameter,
      isAsync,
    );
    if (method && !source.derivation)
      yield callbackTypingObstacle(context, source, !each && !isJavaScript(context.file));
  }
  const key = pairsOf(context, source)?.key;
  const write = each
    ? undefined
    : [...elementMentions(context, source, code), ...mentionsOf(context, key, code)].find(writerOf);
  if (write) yield obstacle(`the body assigns ${quoted(write)}`, write.parent);
  if (source.isOptional) yield partedFromChain(context, source, code);
  const merged = operations
    .flatMap(({ name, handles = [], typeArguments }) => (name === "flatMap" && !typeArguments ? handles : []))
    .find((list) => isTypeChecked(context) && hasUnlikeElements(context, list));
  if (merged)
    yield obstacle(`${quoted(merged)} is one of several array types, and flatMap infers only one`, merged);
  const isHandedOver =
    operations[0]?.form === "function" || statements.some((each) => each.kind === "update" && each.callee);
  if (isHandedOver && collectionOf(context, source.collection).mixed && isTypeChecked(context))
    yield obstacle(
      `${quoted(source.collection)} is one of several collection types, and a function's element type can be only one`,
      source.collection,
    );
  if (source.derivation || source.awaits) return;
  yield eagerReadConcern(context, walk);
  const taker = operations[0];
  const isLenient =
    taker?.form === "new" || provisions?.some(({ name, supply }) => supply?.library && name === taker?.name);
  if (
    isLenient &&
    walk.head.kind === "code" &&
    (walk.iterates || !isAny(typeOf(context, source.collection))) &&
    mayBeAbsent(context, source.collection)
  )
    yield caveat(
      `\`${taker?.name}\` takes a missing ${quoted(source.collection)} for an empty one, where the loop throws; this assumes that it is there`,
      source.collection,
    );
  if (walk.iterates && taker?.name === "from" && collectionOf(context, source.collection).kind === "unknown")
    yield caveat(
      `Array.from gives nothing where a loop would throw; this assumes that ${quoted(source.collection)} is iterable`,
      source.collection,
    );
  const { kind } = collectionOf(context, source.collection);
  // A helper may skip a test that the types say cannot throw, and a hole belies the types.
  const maySkip =
    kind === "array" &&
    taker?.form === "function" &&
    ["helper", "search", "fold"].includes(model.terminal.kind);
  if (walk.iterates && kind !== "other")
    return yield maySkip ? holeConcern(context, source.collection, source.loop) : undefined;
  // `new Array(n)` has its own say on what `n` may be.
  if (source.kind !== "range" || walk.head.kind === "record") yield* walkConcerns(context, source);
  yield impossibleBranchObstacle(context, source);
  const seesHoles = method === "for-of" || operations[0]?.name === "fill";
  if (!seesHoles && source.kind !== "range" && source.kind !== "for-in" && kind === "array")
    yield holeConcern(context, source.collection, source.loop);
}

/** A union of array types, none of which takes in the others. */
function hasUnlikeElements(context: FileContext, list: ts.Expression): boolean {
  const elements = membersOf(context, typeOf(context, list)).flatMap(
    (type) => type.getNumberIndexType() ?? [],
  );
  return (
    elements.length > 1 &&
    !elements.some((widest) => elements.every((type) => context.checker.isTypeAssignableTo(type, widest)))
  );
}

/** `Object.values` runs every getter at once, where the loop read a value only as it needed it. */
function eagerReadConcern(context: FileContext, { head }: Walk): Concern | undefined {
  const isEager = head.kind === "call" && head.on === "Object" && head.name !== "keys";
  const [owner] = isEager ? head.items.flatMap(codeIn).filter(ts.isExpression) : [];
  const hasGetter = (value: ts.Expression): boolean =>
    ts.isObjectLiteralExpression(value) && value.properties.some(ts.isGetAccessor);
  return owner && someValues(context, owner).some(hasGetter)
    ? caveat(
        `every getter of ${quoted(owner)} now runs first; this assumes that none has an effect or throws`,
        owner,
      )
    : undefined;
}

export function stabilityOf(context: FileContext, walk: Walk): Inquiry {
  const { source, code } = walk;
  const concerns =
    source.derivation || source.awaits
      ? []
      : stabilityConcerns(context, source, code, followsChanges(context, walk));
  return overlaps(walk) ? concerns.filter(isObstacle) : concerns;
}

/** The walk sees elements come and go just as the loop does. */
function followsChanges(context: FileContext, { source, each, iterates }: Walk): boolean {
  const { kind, bounds, backward, cachedLength, collection } = source;
  if (!each || each.as === "Promise.all") return !!iterates;
  if (each.as === "for-of") return kind === "indexed" && !bounds && !backward && !cachedLength;
  const { owner = collection } = collectionOf(context, collection);
  return ["set", "map"].includes(collectionOf(context, owner).kind) || isLazySource(context, source);
}

/** The user's patterns, which the callbacks take apart for themselves. */
export function patternsIn(term: Term): ts.Node[] {
  return chainsIn(term)
    .flatMap(callbacksOf)
    .flatMap(({ pattern }) => pattern ?? []);
}

/** All of the user's code that a callback runs: its parameter's pattern reads, and may throw, too. */
export function runBy(callback: Lambda): ts.Node[] {
  return [...(callback.pattern ? [callback.pattern] : []), ...codeInLambda(callback)];
}
