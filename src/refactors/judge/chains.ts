import { ts } from "ts-morph";
import { labelsAround } from "../../analysis/callbacks/inlining";
import { elementPosition, isSearch } from "../../analysis/chains/chain";
import { narrowedByFilter } from "../../analysis/chains/narrowed";
import { overriddenWalkConcern } from "../../analysis/chains/overrides";
import { chainTypingObstacle } from "../../analysis/chains/typing";
import { caveat, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { effectsOfCalling, effectsOfEvaluating, effectsOfWalking, isInert } from "../../analysis/effects";
import { influence } from "../../analysis/effects/ordering";
import { stabilityConcerns } from "../../analysis/loops/evidence/stability";
import { argumentsSeenBy, functionsBehind, takesExactly } from "../../analysis/names/plain-functions";
import { holeConcern } from "../../analysis/objects/holes";
import { findAll, isLambda, quoted } from "../../analysis/syntax";
import { isLiteral } from "../../analysis/syntax/expressions";
import { isTypeChecked, typeOf } from "../../analysis/types";
import { collectionOf } from "../../analysis/types/collections";
import { mayBeAbsent, mayBeMissing } from "../../analysis/types/presence";
import type { LoopPlan, Pass } from "../to-loop/plan";
import { annotationOf } from "../to-loop/print";
import type { Inquiry } from "./changes";

/** One loop takes each element through all of a chain, where each link went through all elements. */
export function* chainInquiry(context: FileContext, plan: LoopPlan): Inquiry {
  const { chain, passes, result, index } = plan;
  const { statement, collection, call, declaration } = chain;
  const kept = [
    collection,
    ...passes.map(({ callback }) => (isLambda(callback) ? callback.body : callback)),
    result?.initial,
    result?.written,
  ];
  const assigned = declaration && ts.isIdentifier(declaration.name) ? [declaration.name] : [];
  yield { kind: "replace", removed: [statement], kept: kept.filter((node) => node !== undefined), assigned };
  if (index || !["array", "unknown"].includes(collectionOf(context, collection).kind))
    yield { kind: "built-in", syntax: "iteration", at: statement };
  for (const pass of passes) yield* callbackInquiry(context, plan, pass);
  yield* resultInquiry(context, plan);
  yield* walkInquiry(context, plan, collection, passes);
  for (const [at, pass] of passes.entries()) {
    const later = passes.slice(at + 1);
    if (pass.method === "flatMap") yield* flatteningInquiry(context, plan, pass, later);
    const own = [pass.callback];
    const because = "the stages would take turns on each element";
    for (const { callback } of later)
      yield { kind: "reorder", first: own, second: [callback], called: true, because };
    if (later.some(isSearch))
      yield {
        kind: "rerun",
        code: own,
        called: true,
        how: "less",
        because: "a loop would stop at the match",
      };
  }
  yield chainTypingObstacle(context, chain) ?? narrowedByFilter(context, chain);
  const outer = labelsAround(call);
  const label = findAll(call, ts.isLabeledStatement).find((each) => outer.includes(each.label.text));
  yield label && obstacle(`the label ${quoted(label.label)} is in use around the chain too`, label.label);
}

/** A function that is only named runs as part of the call that it is handed to. */
function codeOf({ callback, call }: Pass): ts.Node {
  return isLambda(callback) ? callback.body : call;
}

function* callbackInquiry(context: FileContext, { chain }: LoopPlan, pass: Pass): Inquiry {
  const { callback, method } = pass;
  const count = elementPosition(pass) + 1;
  if (isLambda(callback)) return;
  yield { kind: "retime", value: callback, earliest: chain.statement, later: true };
  if (takesExactly(context, callback, count)) return;
  const functions = functionsBehind(context, callback);
  const declared = typeOf(context, callback)
    .getCallSignatures()
    .flatMap(({ declaration }) => (declaration && ts.isFunctionLike(declaration) ? declaration : []));
  const extras = `the index and the array that ${method} hands it`;
  if ([...(functions ?? []), ...declared].some((fn) => argumentsSeenBy(fn) > count))
    yield obstacle(`${quoted(callback)} may use ${extras}`, callback);
  if (!functions) yield caveat(`this assumes that ${quoted(callback)} ignores ${extras}`, callback);
}

function* resultInquiry(context: FileContext, { chain, passes, result }: LoopPlan): Inquiry {
  if (!result) return;
  const { statement, declaration, collection, call, counts } = chain;
  const { name, initial, written, inferred } = result;
  if (!declaration) yield { kind: "declare", name, at: statement };
  if (inferred && !annotationOf(context, result, statement))
    yield obstacle("the result's type cannot be written here", call);
  const pushes = !initial && !counts && !passes.some(isSearch);
  if (pushes && written && isTypeChecked(context) && !typeOf(context, written).getProperty("push"))
    yield obstacle(`a loop cannot push to ${quoted(written)}`, written);
  if (!initial || isLiteral(initial)) return;
  // The first value was made last, after the collection and every earlier link.
  const between = [collection, ...passes.slice(0, -1).map(codeOf)];
  yield { kind: "retime", value: initial, earliest: statement, between };
  const effects = effectsOfEvaluating(context, [initial]);
  if (!isInert(effects) && mayBeAbsent(context, collection))
    yield caveat(
      `${quoted(initial)} now runs first; this assumes that ${quoted(collection)} is there`,
      initial,
    );
  const walked = passes
    .slice(0, -1)
    .flatMap(({ method, parts }) => (method === "flatMap" && parts?.result) || []);
  if (passes.length > 1) yield influence(context, effects, effectsOfWalking([collection, ...walked]));
  if (!isInert(effects))
    yield {
      kind: "reorder",
      first: [initial],
      second: between,
      because: `${quoted(initial)} would run before the rest of the chain`,
    };
}

function* flatteningInquiry(
  context: FileContext,
  plan: LoopPlan,
  pass: Pass,
  later: readonly Pass[],
): Inquiry {
  const values = pass.parts?.result;
  const inner = values && collectionOf(context, values);
  if (!values || !inner || inner.nullable || !["array", "unknown"].includes(inner.kind))
    yield obstacle("the callback of flatMap does not always give an array", pass.callback);
  else {
    if (mayBeAbsent(context, values))
      yield caveat(
        `flatMap keeps a missing value, where a loop throws; this assumes that ${quoted(values)} is always there`,
        values,
      );
    const earlier = plan.passes.slice(0, plan.passes.indexOf(pass)).map(({ callback }) => callback);
    yield influence(context, effectsOfCalling(context, earlier), effectsOfWalking([values]));
    yield* walkInquiry(context, plan, values, later);
  }
}

/** for-of visits holes, and follows changes that the methods, or the copies between them, did not. */
function* walkInquiry(
  context: FileContext,
  { chain }: LoopPlan,
  collection: ts.Expression,
  passes: readonly Pass[],
): Inquiry {
  const { call, statement } = chain;
  const { kind } = collectionOf(context, collection);
  if (kind === "unknown")
    yield caveat(`${quoted(collection)} has no known type; this assumes an array`, collection);
  // `owner?.items.forEach` throws where only `items` is missing, and `?? []` does not.
  const isOpened =
    ts.isOptionalChain(collection) &&
    ts.isPropertyAccessExpression(collection.parent) &&
    !collection.parent.questionDotToken;
  if (isOpened && (ts.isNonNullExpression(collection) || mayBeMissing(context, collection)))
    yield caveat(`this assumes that ${quoted(collection)} is there whenever its owner is`, collection);
  if (kind === "array") yield holeConcern(context, collection, call);
  yield overriddenWalkConcern(context, collection, ...chain.links.map(({ method }) => method));
  const walk = { loop: call, statement, bodyNode: call, body: [], collection, reads: [], indexUses: [] };
  yield* stabilityConcerns(
    context,
    { ...walk, kind: "for-each", backward: false },
    passes.map(codeOf),
    kind === "set" || kind === "map",
  );
}
