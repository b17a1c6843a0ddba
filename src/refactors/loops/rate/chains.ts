import { ts } from "ts-morph";
import { calleeName } from "../../../analysis/lambdas/roles";
import { extraRunConcern } from "../../../analysis/loops/evidence/extra-runs";
import { isLazySource } from "../../../analysis/loops/evidence/late-update";
import { pairsOf } from "../../../analysis/loops/pairs";
import { runtimeLacking } from "../../../analysis/platform/package";
import { findAll } from "../../../analysis/syntax";
import { asMethodCall, numberOf } from "../../../analysis/syntax/expressions";
import { collectionOf } from "../../../analysis/types/collections";
import { type Chain, codeInLambda, type Operation, STOPPING } from "../plan/terms";
import { doubtsOfLambda, doubtsOfUse } from "./callbacks";
import { type Doubt, hint, onRequest, type Rating } from "./doubt";
import { leansOnUnseenType, losesUnseenTest } from "./untyped";

const MOST_CALLBACKS = 2;
const ACTS =
  /^[_#]?(load|set|add|remove|delete|update|save|write|send|try|process|apply|run|handle|insert|register|emit)(?![a-z])/;

export function doubtsOfChain(rating: Rating, chain: Chain): Doubt[] {
  const { source, operations } = chain;
  const has = (...names: string[]): boolean => operations.some(({ name }) => names.includes(name));
  const callbacks = operations.filter(({ callback }) => callback);
  const stop = operations.findIndex(({ name }) => STOPPING.has(name));
  const early = operations.slice(0, Math.max(stop, 0)).filter(({ on }) => on !== "iterator");
  const mapped = early.flatMap(({ callback }) => (callback ? codeInLambda(callback) : []));
  const { terminal, stages } = rating.plan.model;
  const isCopied = operations.some(({ on }) => on !== "array");
  return [
    hint(
      has("slice", "fill") &&
        [source.bounds?.from, source.bounds?.to].some((bound) => bound && numberOf(bound) === undefined) &&
        source.kind !== "range",
    ),
    // Working in turn is often meant.
    hint(has("all", "fromAsync")),
    onRequest(operations.some(({ owner = "Array", name }) => runtimeLacking(rating.context, owner, name))),
    hint(source.backward && has("reverse", "toReversed")),
    hint(source.kind === "range" && (callbacks.length > 1 || has("join", "flat"))),
    // A copy of the whole collection, to look at a part of it or to count it.
    hint(early.some(({ name, callback }) => ["...", "from", "toArray"].includes(name) && !callback)),
    hint(terminal.kind === "count" && source === rating.plan.model.source && isCopied),
    // The loop stopped working values out at the match.
    hint(early.some(({ name }) => name === "map")),
    hint(mapped.some((node) => findAll(node, ts.isCallExpression).length > 0)),
    hint(mapped.length > 0 && extraRunConcern(rating.context, source, mapped, "")),
    hint(has("fromEntries") && callbacks.length === 0),
    hint(callbacks.length + Number(has("flat")) > MOST_CALLBACKS),
    // The value is worked out twice, where a person would map first.
    hint(repeatsTest(rating, callbacks)),
    // What a call gives may need no copy at all.
    hint(
      callbacks.length === 0 &&
        operations.length === 1 &&
        has("...") &&
        ts.isCallExpression(source.collection) &&
        collectionOf(rating.context, source.collection).kind === "array",
    ),
    // It was made lazy so that no array is built.
    hint(has("...") && callbacks.length > 0 && isLazySource(rating.context, source)),
    // Of an untyped value, `Array.from` is needless if it is an array, and `map` fails if a call gave a generator.
    hint(
      source.kind === "for-of" &&
        (has("from", "...") || ts.isCallExpression(source.collection)) &&
        collectionOf(rating.context, source.collection).kind === "unknown",
    ),
    hint(/^(Array\.prototype|\[\])\.\w+\.call\(/.test(source.collection.getText())),
    // Much that has a `forEach` or a length is not iterable.
    hint(
      (source.kind === "for-each" || (source.kind === "indexed" && has("..."))) &&
        has("...", "from") &&
        collectionOf(rating.context, source.collection).kind === "unknown",
    ),
    // Were it known to be an array, `map` would give the index.
    hint(
      has("from") && asMethodCall(source.collection)?.name === "entries" && !pairsOf(rating.context, source),
    ),
    hint(
      has("reduce") && stages.some(({ kind }) => kind === "flat-map") && (stages.length > 1 || has("...")),
    ),
    hint(leansOnUnseenType(rating.context, chain) || losesUnseenTest(rating.context, chain)),
    hint(callbacks.some(isTestThatActs)),
    // Several lines, wrapped in one more call.
    hint(source.collection.getText().includes("\n") && operations.some(({ form }) => form !== "method")),
    ...callbacks.flatMap((operation) =>
      operation.callback && !operation.callback.bare
        ? [
            ...doubtsOfLambda(chain, operation.callback),
            ...doubtsOfUse(rating, operation, operation.callback),
          ]
        : [],
    ),
  ];
}

function repeatsTest({ printer }: Rating, [test, next]: readonly Operation[]): boolean {
  const [first, second] = [test, next].map(
    (each) => each?.callback && printer.flat(each.callback.result).text,
  );
  return (
    test?.name === "filter" &&
    !!first &&
    /[[(]/.test(first) &&
    (first === second || (!!second?.endsWith(`, ${first}]`) && first.includes("(")))
  );
}

/** A call that is wanted for its effect is easier to see in a loop. Caches have effects too, so the name decides. */
function isTestThatActs({ name, callback }: Operation): boolean {
  const calls = callback && (STOPPING.has(name) || name === "filter") ? codeInLambda(callback) : [];
  return calls
    .flatMap((node) => findAll(node, ts.isCallExpression))
    .some((call) => ACTS.test(calleeName(call) ?? ""));
}
