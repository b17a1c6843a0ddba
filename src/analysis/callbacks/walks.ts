import { collectionOf } from "../types/collections";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { contextFor } from "../project/files";
import { argumentsSeenBy, functionsBehind } from "../names/plain-functions";
import { holeConcern } from "../objects/holes";
import { quoted } from "../syntax";
import type { Api } from "./api";
import type { Caller } from "./callers";
import { mayGrow } from "./growth";
import { inliningConcerns } from "./inlining";
import { isAsync, parametersOf } from "./routines";
import { lambdaOf, type WalkStep } from "./steps";

export function walksOf({ steps }: Api): WalkStep[] {
  return steps.filter((step): step is WalkStep => step.role === "walk");
}

/** How many of the element and its key the function that `forEach` gets takes. */
export function takenBy(api: Api, step: WalkStep): number {
  const fn = lambdaOf(step) ?? step.helper?.fn;
  return fn ? parametersOf(fn).length : api.arity;
}

/** What stands against turning a `forEach` into for-of. */
export function walkConcerns(context: FileContext, api: Api, step: WalkStep): Concern[] {
  const { receiver, collection, call, helper } = step;
  const lambda = lambdaOf(step);
  const most = collection === "set" ? 1 : 2;
  const taken = takenBy(api, step);
  const takesAll = helper?.fn.parameters.some(({ dotDotDotToken }) => dotDotDotToken);
  if (taken > most || takesAll)
    return [obstacle(`${quoted(call)} uses more of what forEach passes than for-of gives`, call)];
  if (lambda && isAsync(lambda))
    return [obstacle("forEach does not wait for its `async` lambda, and a loop would", lambda)];
  const isArray = collection === "array" || collection === "unknown";
  const holes = isArray ? holesIn(context, api, step) : undefined;
  return [
    ...(lambda ? inliningConcerns(context, lambda, most) : []),
    ...(collection === "unknown"
      ? [caveat(`${quoted(receiver)} has no known type; this assumes an array`, receiver)]
      : []),
    ...(step.kind === "forward" &&
    (api.isOpen || api.callers.some((caller) => takesMore(context, caller, api.arity)))
      ? [
          caveat(
            `${quoted(call)} also passes the ${isArray ? "index" : "key"} and the collection; this assumes that no callback reads them`,
            call,
          ),
        ]
      : []),
    ...(holes ? [caveat(holes.text, receiver)] : []),
    ...(isArray && mayGrow(context, api, step)
      ? [
          caveat(
            `for-of also visits what is added meanwhile; this assumes that ${quoted(receiver)} does not grow`,
            receiver,
          ),
        ]
      : []),
  ];
}

function takesMore(home: FileContext, { call, use }: Caller, arity: number): boolean {
  if (use?.kind !== "named") return use?.kind !== "lambda" || use.lambda.parameters.length > arity;
  return !functionsBehind(contextFor(home, call), use.target)?.every((fn) => argumentsSeenBy(fn) <= arity);
}

/** The array's holes may be made in this file, or by a caller in its own. */
function holesIn(home: FileContext, { callers }: Api, { receiver, call }: WalkStep): Concern | undefined {
  const passed = callers.flatMap((caller) => {
    const context = contextFor(home, caller.call);
    const arrays = caller.call.arguments.filter(
      (argument) => collectionOf(context, argument).kind === "array",
    );
    return arrays.flatMap((array) => holeConcern(context, array, caller.call) ?? []);
  });
  return holeConcern(home, receiver, call) ?? passed[0];
}
