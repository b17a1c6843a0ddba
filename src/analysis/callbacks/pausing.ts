import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { exitsOf } from "../syntax/control-flow";
import { effectsOf } from "../effects";
import { identifiersNamed } from "../names/scope";
import { contains, findAll, quoted, within } from "../syntax";
import { isAny, mayBe, membersOf, typeOf } from "../types";
import type { Api } from "./api";
import { spreadConcerns } from "./growth";
import { boundUsesOf, type Routine } from "./routines";
import type { Step } from "./steps";
import { answerOf, returnedSteps, type Stream } from "./stream";

/** What stands against taking the callback out of the producer, whatever replaces it. */
export function separationConcerns(context: FileContext, api: Api): Concern[] {
  return [
    ...(api.stop?.flaw ? [api.stop.flaw] : []),
    ...api.steps.flatMap((step) => [
      ...catchConcerns(api, step),
      ...waitConcerns(api, step),
      ...guessConcerns(step),
      ...pushConcerns(context, step),
    ]),
    ...resultConcerns(context, api),
  ];
}

function triesAround({ call, producer }: Step): ts.TryStatement[] {
  return findAll(producer.body, ts.isTryStatement).filter((statement) => contains(statement, call));
}

function catchConcerns({ kind }: Stream, step: Step): Concern[] {
  const guard = triesAround(step).find(
    ({ catchClause, tryBlock }) => catchClause && contains(tryBlock, step.call),
  );
  if (!guard || kind === "array") return [];
  return [
    obstacle(
      "the function catches what the callback throws, and could not catch what a loop's body throws",
      guard.catchClause,
    ),
  ];
}

function waitConcerns(stream: Stream, step: Step): Concern[] {
  const { role, slot, call } = step;
  const isWaited = slot.awaited || (!triesAround(step)[0] && returnedSteps(stream).includes(step));
  const callsSink = role === "emit" || (role === "walk" && step.kind === "forward");
  const mustWait = callsSink
    ? stream.awaits
    : stream.isAsync && (role !== "walk" || step.kind === "helper-forward");
  if (!mustWait) return slot.awaited ? [obstacle(`the pause at ${quoted(call)} would be lost`, call)] : [];
  return isWaited && role !== "walk"
    ? []
    : [obstacle(`${quoted(call)} is not awaited, while the rest of the stream is`, call)];
}

function guessConcerns(step: Step): Concern[] {
  if (step.role !== "delegate" || !step.guessed) return [];
  return [
    caveat(
      `${quoted(step.call.expression)} has no known type; this assumes that it is the same method`,
      step.call,
    ),
  ];
}

/** One `push` of several values becomes several, which only an array takes as the same. */
function pushConcerns(context: FileContext, { role, call, producer: { sink, sinkKind } }: Step): Concern[] {
  const isSeveral = call.arguments.length > 1 || call.arguments.some(ts.isSpreadElement);
  if (role !== "emit" || sinkKind !== "array" || !isSeveral || !isAny(typeOf(context, sink))) return [];
  return [caveat(`${quoted(sink.name)} has no known type; this assumes an array`, sink)];
}

function resultConcerns(context: FileContext, api: Api): Concern[] {
  const returned = returnedSteps(api).find(({ role }) => role === "emit");
  const answer = answerOf(context, api.entry);
  const mayHaveResult = !answer || mayBe(context, answer, ts.TypeFlags.BooleanLike);
  if (!returned || !mayHaveResult || api.stop?.stopped !== undefined) return [];
  return [
    caveat(
      `the result of ${quoted(returned.call)} is no longer returned; this assumes that nobody reads it`,
      returned.call,
    ),
  ];
}

/** What stands against pausing the producer where it now calls its sink. */
export function pausingConcerns(context: FileContext, stream: Api): Concern[] {
  const named = stream.routines.flatMap(({ fn }) => within(identifiersNamed(context.file, "yield"), fn));
  return [
    ...named.map((name) => obstacle("`yield` is used as a name", name)),
    ...(stream.kind === "callback"
      ? stream.steps.flatMap((step) => finallyConcerns(context, step))
      : spreadConcerns(context, stream)),
    ...stream.group.flatMap(({ helpers }) => helpers.flatMap(arrowConcerns)),
    ...(stream.isAsync ? asyncConcerns(context, stream) : []),
  ];
}

/** A generator cannot be an arrow function. */
export function arrowConcerns({ fn, name }: Routine): Concern[] {
  const [use] = ts.isArrowFunction(fn) ? boundUsesOf(fn) : [];
  return use
    ? [
        obstacle(
          `${quoted(name)} is an arrow function that uses ${quoted(use)}, and a generator has its own`,
          use,
        ),
      ]
    : [];
}

/** Leaving a loop runs the generator's `finally`, but the loop's own error outranks whatever that does. */
function finallyConcerns(context: FileContext, step: Step): Concern[] {
  return triesAround(step).flatMap(
    ({ finallyBlock }) => (finallyBlock && cleanupConcern(context, finallyBlock, step.call)) ?? [],
  );
}

function cleanupConcern(context: FileContext, block: ts.Block, call: ts.Node): Concern | undefined {
  if (contains(block, call))
    return obstacle(
      "a value is handed over in `finally`, where a loop that has ended would not take it",
      call,
    );
  const exit = exitsOf(block).find(({ kind }) => kind !== "await");
  if (exit)
    return obstacle(
      "`finally` discards the callback's errors, and could not discard those of a loop",
      exit.node,
    );
  const { throws, unread } = effectsOf(context, block);
  const text = "if the loop's body and the `finally` block both throw, the body's error now wins";
  return throws.length + unread.length > 0 ? caveat(text, block) : undefined;
}

const TIMING = caveat(
  "values arrive a few microtasks later, so other pending tasks may interleave differently",
);

function asyncConcerns(context: FileContext, stream: Stream): Concern[] {
  const values =
    stream.arity === 1
      ? stream.steps.filter(({ role }) => role === "emit").flatMap(({ call }) => call.arguments)
      : [];
  const promises = values.flatMap((value) => {
    const type = typeOf(context, value);
    const members = membersOf(context, type);
    if (members.some((member) => member.getProperty("then")))
      return [obstacle(`${quoted(value)} is a promise, which an async generator would await`, value)];
    const isOpen = isAny(type) || members.some(({ flags }) => flags & ts.TypeFlags.Unknown);
    return isOpen
      ? [
          caveat(
            `an async generator awaits what it yields; this assumes that ${quoted(value)} is no promise`,
            value,
          ),
        ]
      : [];
  });
  const walked = stream.steps.find(({ role, kind }) => role === "walk" && kind === "forward");
  return [
    TIMING,
    ...promises,
    ...(walked
      ? [caveat("an async generator awaits what it yields; this assumes that no element is a promise")]
      : []),
  ];
}
