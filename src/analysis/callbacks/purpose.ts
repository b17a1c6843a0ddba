import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { effectsOf } from "../effects";
import { rootOf } from "../syntax/expressions";
import { declarationOf } from "../names/scope";
import { isFreshLocal } from "../objects/freshness";
import { ancestorBelow, contains, isLoop } from "../syntax";
import type { Api } from "./api";
import { calledName, type Producer, repeats } from "./producers";
import type { Stream } from "./stream";

/** Callbacks that hear about a function's work, or go on after it; the values are not its product. */
const SIDE_CHANNEL =
  /progress|^(on)?(log|warn|err|debug|trace|fail|done|next$|resolve|reject|dispatch|assert|expect)|^set[A-Z]/i;
const WALKS = /^(forEach|each|walk|visit|traverse|scan|iterate)/;
const TEST = /^(is|has|should|can)[A-Z]|pred|test|match|filter|check|cond|compar/i;

/** By syntax alone, the function exists to hand over several values. */
export function looksLikeStream(producer: Producer): boolean {
  const name = producer.sink.name.getText();
  const isAside =
    producer.sinkKind === "callback"
      ? SIDE_CHANNEL.test(name) && !/^set[a-z]/.test(name)
      : /stream|readable/i.test(name);
  return !isAside && repeats(producer);
}

/** A search such as `some` or `every`: the callback's answer is the point, and not a request to stop. */
export function isSearch({ stop, entry, callers }: Api): boolean {
  if (!stop) return false;
  const isRead = callers.some(
    ({ call }) =>
      !ts.isExpressionStatement(ts.isAwaitExpression(call.parent) ? call.parent.parent : call.parent),
  );
  const isQuestion = /^(some|any|every|all|none|is|has|contains)(?![a-z])/.test(entry.name.getText());
  return (
    TEST.test(entry.sink.name.getText()) ||
    (stop.stopped !== undefined && ((isRead && !WALKS.test(entry.name.getText())) || isQuestion))
  );
}

/** The values come from a loop or a recursion, and not from a few statements in a row. */
export function isOpenEnded({ steps }: Stream): boolean {
  return steps.some(
    ({ role, call, producer }) =>
      role !== "emit" || calledName(call) === "forEach" || ancestorBelow(call, producer.fn, isLoop),
  );
}

/** The function also writes to what outlives it, so the values are not all that it is called for. */
export function changesMore(context: FileContext, { group }: Stream): boolean {
  const { assigns, mutations } = effectsOf(context, ...group.map(({ fn }) => fn));
  const isOuter = (target: ts.Expression): boolean =>
    group.some(({ fn }) => contains(fn, target)) &&
    !group.some(
      ({ fn, sink }) => declarationOf(context, target) === sink || isFreshLocal(context, rootOf(target), fn),
    );
  return [...assigns, ...mutations.map(({ subject }) => subject)].some(isOuter);
}
