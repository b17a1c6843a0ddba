import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import { exitsOf, jumpTarget } from "../syntax/control-flow";
import { enclosingFunction, quoted } from "../syntax";
import type { Routine } from "./routines";
import { type Result, resultAfter, resultOf, type Signal, stopsOn } from "./slots";
import type { Step } from "./steps";

/** The agreement that an answer of the callback ends the stream. */
export interface Stop {
  readonly signal: Signal;
  /** What the producer returns when it is stopped, and the things that it returns when it is not. */
  readonly stopped: boolean | undefined;
  readonly finished: readonly (boolean | undefined)[];
  /** Why the answer does less, or more, than `break` would. */
  readonly flaw?: Concern;
}

export function returnsOf({ body }: Pick<Routine, "body">): ts.ReturnStatement[] {
  return exitsOf(body).flatMap((exit) => (exit.kind === "return" ? [exit.node] : []));
}

/** Control can fall off the end of the function's block, as the binder found. */
export function reachesEnd(fn: ts.Node): boolean {
  return (fn.flags & ts.NodeFlags.HasImplicitReturn) !== 0;
}

/** The returns that are no part of a step. */
export function plainReturnsOf(routine: Routine, steps: readonly Step[]): ts.ReturnStatement[] {
  const taken = new Set<ts.Node>(steps.map(({ slot }) => slot.test?.exit ?? slot.root));
  return returnsOf(routine).filter((statement) => !taken.has(statement));
}

/** What the function returns at once if this step is stopped; nothing if it goes on. */
function resultWhenStopped({ slot: { root, test } }: Step): Result | undefined {
  if (!test) return ts.isExpressionStatement(root) ? resultAfter(root) : { value: undefined };
  return ts.isReturnStatement(test.exit) ? resultOf(test.exit) : resultAfter(jumpTarget(test.exit));
}

export function stopOf(
  routines: readonly Routine[],
  steps: readonly Step[],
  answersBoolean: boolean,
): Stop | undefined {
  const first = steps.find(({ role, slot }) => role === "emit" && slot.test);
  if (!first?.slot.test) return undefined;
  const { signal } = first.slot.test;
  const stopped = resultWhenStopped(first)?.value;
  const results = routines.flatMap((routine) => [
    ...plainReturnsOf(routine, steps).map((statement) => resultOf(statement)?.value),
    ...(reachesEnd(routine.fn) ? [undefined] : []),
  ]);
  const finished = [...new Set(results)];

  const endsEverything = (step: Step): boolean => {
    const { role, slot, call } = step;
    const owner = enclosingFunction(call);
    if (role === "walk" || role === "relay" || !routines.some(({ fn }) => fn === owner)) return false;
    if (!slot.test && !ts.isExpressionStatement(slot.root) && stopped !== undefined) {
      // `return visit(x)` and `return walk(x, visit)` pass the answer up as it is.
      const isAnswerResult =
        answersBoolean && stopsOn(signal, stopped) && finished.every((value) => value === !stopped);
      return role === "delegate" || isAnswerResult;
    }
    const result = resultWhenStopped(step);
    if (!result || result.value !== stopped) return false;
    const { test } = slot;
    if (!test) return stopped === undefined && finished.every((value) => value === undefined);
    if (role === "emit") return test.signal === signal;
    return stopsOn(test.signal, stopped) && !finished.some((value) => stopsOn(test.signal, value));
  };

  const leak = steps.find((step) => !endsEverything(step));
  const flaw =
    leak &&
    obstacle(
      `the callback's answer skips only part of the stream at ${quoted(leak.call)}, and \`break\` would end all of it`,
      leak.call,
    );
  return { signal, stopped, finished, flaw };
}
