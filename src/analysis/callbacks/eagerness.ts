import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { effectsOf } from "../effects";
import { calleeOf } from "../effects/callees";
import { influence } from "../effects/ordering";
import {
  declarationOf,
  fixedValueOf,
  isDeclarationName,
  isVisibleOutside,
  occurrencesOf,
  writerOf,
} from "../names/scope";
import { isUnshared } from "../objects/freshness";
import { contextFor } from "../project/files";
import { ancestorBelow, enclosingFunction, findAll, isAccess, isLoop, quoted } from "../syntax";
import { exitsOf, guardingTry } from "../syntax/control-flow";
import { booleanOf, numberOf } from "../syntax/expressions";
import { collectionOf, isPlainCollection } from "../types/collections";
import type { Api } from "./api";
import { appendedBy, type Caller } from "./callers";
import { consumerEffects } from "./growth";

/** A loop that only a jump can end. */
export function isUnbounded(node: ts.Node): boolean {
  if (ts.isForStatement(node)) return !node.condition || booleanOf(node.condition) === true;
  const isWhile = ts.isWhileStatement(node) || ts.isDoStatement(node);
  return isWhile && (booleanOf(node.expression) === true || numberOf(node.expression) === 1);
}

/** What stands against making every value before the first is handled. */
export function eagernessConcerns(context: FileContext, api: Api): Concern[] {
  const stops = new Set<ts.Node | undefined>(api.steps.map(({ slot }) => slot.test?.exit));
  const loops = api.group.flatMap(({ body }) => findAll(body, isLoop));
  const endless = loops.find(
    (loop) =>
      isUnbounded(loop) &&
      exitsOf(loop.statement).every(
        ({ kind, node }) => stops.has(node) || (kind !== "return" && kind !== "break"),
      ),
  );
  if (endless)
    return [obstacle("the stream has no end of its own, so the array would never be complete", endless)];
  if (api.stop && api.routines.length > api.group.length)
    return [obstacle("a local function reports the stop, which an array has no use for")];
  if (api.stop)
    return [
      caveat("every value is now made, even when a caller stops early; this assumes that the stream ends"),
    ];
  if (api.kind === "array") return [];
  const isUnnoticed =
    !api.isAsync &&
    loops.every(
      (loop) => !ts.isForOfStatement(loop) || isPlainCollection(collectionOf(context, loop.expression)),
    ) &&
    onlyReads(context, api) &&
    api.callers.every((caller) => leavesProducerAlone(context, api, caller));
  const text =
    "every value is now made before the first is handled; this assumes that making and handling do not affect each other";
  return isUnnoticed ? [] : [caveat(text)];
}

/** Until the call ends, the array is known to one function alone, which cannot catch an error of the call. */
function isUnwatched(context: FileContext, api: Api, call: ts.CallExpression, array: ts.Expression): boolean {
  const [declaration, value] = [declarationOf(context, array), fixedValueOf(context, array)];
  if (!declaration || !value || !ts.isArrayLiteralExpression(value) || !ts.isIdentifier(array)) return false;
  if (api.isAsync || guardingTry(call) || isVisibleOutside(context, declaration)) return false;
  const home = enclosingFunction(call);
  const isRepeated = ancestorBelow(call, home, isLoop) !== undefined;
  const isHarmless = (use: ts.Identifier): boolean =>
    isDeclarationName(use) ||
    (use.pos >= call.end && !isRepeated) ||
    /^\.(push|length)$/.test(use.parent.getText().slice(use.text.length)) ||
    api.callers.some((caller) => appendedBy(api, caller) === use);
  return occurrencesOf(context, array).every((use) => enclosingFunction(use) === home && isHarmless(use));
}

/** One `push` of all the values, where each used to arrive as it was made. */
export function fillConcern(context: FileContext, api: Api, caller: Caller): Concern | undefined {
  const array = appendedBy(api, caller);
  if (!array || isUnwatched(contextFor(context, array), api, caller.call, array)) return undefined;
  const text = `${quoted(array)} now gets its values at the end; this assumes that nothing reads it meanwhile or after an error`;
  return caveat(text, array);
}

/** Apart from its steps, the producer changes no object, not even its own, and cannot throw. */
function onlyReads(context: FileContext, { group, routines, steps }: Api): boolean {
  const stepCalls = new Set<ts.Node>(steps.map(({ call }) => call));
  const carriers = new Set<ts.Node | undefined>(steps.map(({ carrier }) => carrier));
  const { assigns, mutations, ordered, throws, unread } = effectsOf(context, ...group.map(({ fn }) => fn));
  const foreign = unread.filter(({ node }) => !stepCalls.has(node) && !carriers.has(node));
  if ([assigns, mutations, ordered, throws, foreign].some(({ length }) => length > 0)) return false;
  return group.every(
    ({ body }) =>
      !findAll(body, isAccess).some(writerOf) &&
      findAll(body, ts.isFunctionLike).every(
        (lambda) => carriers.has(lambda) || routines.some(({ fn }) => fn === lambda),
      ) &&
      findAll(body, ts.isCallExpression).every(
        (call) => stepCalls.has(call) || calleeOf(context, call.expression).conduct === "pure",
      ),
  );
}

function leavesProducerAlone(home: FileContext, api: Api, caller: Caller): boolean {
  const effects = consumerEffects(home, caller);
  if (!effects || effects.unread.length + effects.throws.length > 0) return false;
  const context = contextFor(home, caller.call);
  return (
    effects.mutations.every(({ subject }) => isUnshared(context, subject, caller.call)) &&
    !influence(context, effects, effectsOf(home, ...api.group.map(({ fn }) => fn)))
  );
}
