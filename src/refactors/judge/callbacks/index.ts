import { ts } from "ts-morph";
import { type Api, located, signatureConcerns } from "../../../analysis/callbacks/api";
import { appendedBy, type Caller } from "../../../analysis/callbacks/callers";
import { eagernessConcerns, fillConcern } from "../../../analysis/callbacks/eagerness";
import { arrowConcerns, pausingConcerns, separationConcerns } from "../../../analysis/callbacks/pausing";
import type { Producer } from "../../../analysis/callbacks/producers";
import { isOpenEnded } from "../../../analysis/callbacks/purpose";
import type { Slot } from "../../../analysis/callbacks/slots";
import type { WalkStep } from "../../../analysis/callbacks/steps";
import { takenBy, walkConcerns, walksOf } from "../../../analysis/callbacks/walks";
import { overriddenWalkConcern } from "../../../analysis/chains/overrides";
import { caveat, type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { contextFor } from "../../../analysis/project/files";
import { isLambda, quoted } from "../../../analysis/syntax";
import { isCompilerDirective } from "../../../analysis/syntax/comments";
import { globalNameOf } from "../../../analysis/types";
import { generatorTypeName, uninferredOf } from "../../callbacks/print/types";
import { judge } from "..";
import type { Inquiry } from "../changes";

type Shape = "generator" | "array";

const FITS_THE_STACK = caveat(
  "one `push` takes the values as arguments; this assumes fewer than about 100,000",
);

/** The producer becomes a generator, and every caller takes its values. */
export function* generatorInquiry(context: FileContext, api: Api): Inquiry {
  yield* inPlaceInquiry(context, api, "generator");
  yield* yieldingInquiry(context, api, api.group);
}

/** The producer returns all its values at once. */
export function* arrayInquiry(context: FileContext, api: Api): Inquiry {
  yield* inPlaceInquiry(context, api, "array");
  yield* eagernessConcerns(context, api);
  for (const step of walksOf(api)) if (step.kind === "forward") yield* walkInquiry(context, api, step);
  if (api.steps.some(({ kind }) => kind === "forward")) yield FITS_THE_STACK;
}

function* inPlaceInquiry(context: FileContext, api: Api, shape: Shape): Inquiry {
  yield* separationInquiry(context, api);
  yield* signatureConcerns(context, api);
  yield* api.group.flatMap(inferenceConcerns);
  for (const caller of api.callers) yield* callerConcerns(context, api, caller, shape);
}

/** The sink goes out of the producer's body, whatever replaces it. */
export function* separationInquiry(context: FileContext, api: Api): Inquiry {
  yield* separationConcerns(context, api);
  for (const { call, slot, carrier } of api.steps)
    for (const concern of judge(context, callInquiry(call, slot, carrier))) yield located(context, concern);
}

/** The stream's bodies pause at each value; those of `inPlace` do so where they stand. */
export function* yieldingInquiry(context: FileContext, api: Api, inPlace: readonly Producer[]): Inquiry {
  const { entry, isAsync } = api;
  yield { kind: "built-in", syntax: isAsync ? "async-generator" : "generator", at: entry.fn };
  if (!generatorTypeName(context, entry.body, isAsync))
    yield obstacle(`the project's \`lib\` has no ${isAsync ? "async " : ""}generators`);
  yield* pausingConcerns(context, api);
  yield* inPlace.flatMap(arrowConcerns);
  for (const step of walksOf(api)) yield* walkInquiry(context, api, step);
}

function* walkInquiry(context: FileContext, api: Api, step: WalkStep): Inquiry {
  const { call: at, collection } = step;
  yield* walkConcerns(context, api, step);
  yield overriddenWalkConcern(context, step.receiver, "forEach");
  if (takenBy(api, step) > 1 || collection !== "array") yield { kind: "built-in", syntax: "iteration", at };
}

/** A caller is judged in its own file, whose host may not be the producer's. */
export function callerConcerns(home: FileContext, api: Api, caller: Caller, shape: Shape): Concern[] {
  const context = contextFor(home, caller.call);
  return judge(context, callerInquiry(context, api, caller, shape)).map((concern) =>
    concern === FITS_THE_STACK ? concern : located(home, concern),
  );
}

function* callerInquiry(context: FileContext, api: Api, caller: Caller, shape: Shape): Inquiry {
  const { call, use, producer } = caller;
  yield* caller.concerns;
  if (!use || use.kind === "result") return;
  const { slot } = use;
  const isCollected = use.kind === "declared" || (use.kind === "lambda" && !!use.collects?.empty);
  yield* callInquiry(call, slot, call.arguments[producer.sinkIndex], use.kind === "lambda" && !!use.collects);
  if (api.isAsync && shape === "generator") yield { kind: "built-in", syntax: "for-await", at: call };
  if (isCollected) {
    if (use.kind === "lambda" && use.collects?.mapped && shape === "generator")
      yield { kind: "built-in", owner: "Array", member: "from", at: call };
  } else if (appendedBy(api, caller)) {
    if (api.isAsync && shape === "generator")
      yield obstacle("a caller would need a loop only to fill its array", call);
    yield fillConcern(context, api, caller);
    const isSpread = api.steps.some((step) => step.call.arguments.some(ts.isSpreadElement));
    if (isSpread || isOpenEnded(api)) yield FITS_THE_STACK;
  } else if (use.kind === "named") {
    const { target } = use;
    const because = `${quoted(target)} is now looked up for each value`;
    yield { kind: "retime", value: target, earliest: slot.root, later: true, because };
    const owner = ts.isPropertyAccessExpression(target)
      ? globalNameOf(context, target.expression)
      : undefined;
    if (!ts.isIdentifier(target) && owner !== "console")
      yield caveat(`${quoted(target)} is now called as a method; this assumes that it does the same`, target);
  }
}

/** A call that carries the sink gives way to statements, which hold its other parts and a lambda's body. */
function* callInquiry(
  call: ts.CallExpression,
  { root }: Slot,
  sink?: ts.Expression,
  isReflowed = false,
): Inquiry {
  if (isCompilerDirective(root.getSourceFile().text.slice(root.pos, root.getStart())))
    yield obstacle("a comment silences the compiler on a line that would change", root);
  const kept = [call.expression, ...call.arguments].map((part) =>
    part === sink && isLambda(part) ? part.body : part,
  );
  yield {
    kind: "replace",
    removed: [ts.isExpressionStatement(root) && root.expression === call ? root : call],
    kept,
    keepsLines: !isReflowed,
  };
}

export function inferenceConcerns(producer: Producer): Concern[] {
  return uninferredOf(producer).map(({ name }) =>
    obstacle(
      `without ${quoted(producer.sink.name)}, nothing would settle the type parameter ${quoted(name)}`,
      name,
    ),
  );
}
