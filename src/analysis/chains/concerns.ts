import { ts } from "ts-morph";
import { calleeOf } from "../effects/callees";
import { collectionOf } from "../types/collections";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { effectsOf, effectsOfEvaluating, isInert } from "../effects";
import { holeConcern } from "../objects/holes";
import { reorderingConcern, skippingConcern } from "../effects/ordering";
import { isLambda, quoted } from "../syntax";
import { canIterateAnything } from "../platform";
import type { Chain } from "./chain";
import { chainTypingObstacle } from "./typing";
import type { Source } from "../loops/model";
import { stabilityConcerns } from "../loops/evidence/stability";

/** What stands between a chain and one loop that takes each element through all of it. */
export function chainConcerns(context: FileContext, chain: Chain): Concern[] {
  const { collection, statement, links, call } = chain;
  const { kind } = collectionOf(context, collection);
  const passes = links.map(({ callback }) => (isLambda(callback) ? callback : (callback.parent as ts.Node)));
  const effects = links.map(({ callback }) => effectsOfCalling(context, callback));
  const ending = links.at(-1)?.method ?? "";
  const stops = ["find", "findIndex", "some", "every"].includes(ending);
  const reordered = effects
    .flatMap((first, index) =>
      effects.slice(index + 1).map((second) => reorderingConcern(context, first, second)),
    )
    .find(Boolean);
  const source: Source = {
    kind: "for-each",
    loop: call,
    statement,
    bodyNode: call,
    body: [],
    collection,
    reads: [],
    indexUses: [],
    backward: false,
  };
  const initial = ending === "reduce" ? call.arguments[1] : undefined;
  const isEarly =
    initial &&
    !isInert(effectsOfEvaluating(context, [initial])) &&
    (links.length > 1 || !isInert(effectsOfEvaluating(context, [collection])));
  const concerns = [
    kind === "unknown"
      ? caveat(`${quoted(collection)} has no known type; this assumes an array`, collection)
      : undefined,
    kind === "array" ? holeConcern(context, collection, call) : undefined,
    kind !== "array" && kind !== "unknown" && !canIterateAnything(context)
      ? obstacle("the project's `target` allows for-of on arrays only")
      : undefined,
    reordered && {
      ...reordered,
      text:
        reordered.kind === "caveat"
          ? "the stages would take turns on each element; this assumes that their order does not matter"
          : "the stages have effects, and one loop would change their order",
    },
    ...(stops
      ? effects.slice(0, -1).map((pass) => skippingConcern(pass, "a loop would stop at the match"))
      : []),
    isEarly ? obstacle(`${quoted(initial)} would run before the rest of the chain`, initial) : undefined,
    chainTypingObstacle(context, chain),
    ...stabilityConcerns(
      context,
      source,
      passes.map((pass) => (isLambda(pass) ? pass.body : pass)),
      kind === "set" || kind === "map",
    ),
  ];
  return concerns.filter((concern) => concern !== undefined);
}

function effectsOfCalling(context: FileContext, callback: ts.Expression): ReturnType<typeof effectsOf> {
  if (isLambda(callback)) return effectsOf(context, callback);
  const { bodies, conduct, unread } = calleeOf(context, callback);
  const effects = effectsOf(context, ...bodies);
  const isKnown = !unread && (!conduct || conduct === "pure");
  return isKnown
    ? effects
    : {
        ...effects,
        unread: [...effects.unread, { node: callback, handed: [], isValue: unread === "value" }],
      };
}
