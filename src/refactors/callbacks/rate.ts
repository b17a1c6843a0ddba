import { ts } from "ts-morph";
import type { Api } from "../../analysis/callbacks/api";
import { appendedBy, type Caller } from "../../analysis/callbacks/callers";
import { calledName } from "../../analysis/callbacks/producers";
import { changesMore, isOpenEnded } from "../../analysis/callbacks/purpose";
import { isMember } from "../../analysis/callbacks/routines";
import { returnsOf } from "../../analysis/callbacks/stops";
import type { Stream } from "../../analysis/callbacks/stream";
import type { FileContext } from "../../analysis/context";
import { ancestorBelow, contains, enclosingFunction, findAll, isLoop } from "../../analysis/syntax";
import type { Safety } from "../../data/finding";
import type { Advice } from "../finder";

type Way = "generator" | "wrapper" | "array";
/** None for a way that is refused. */
type Safeties = (way: Way) => Safety | undefined;

/** Names that promise a callback or an effect, and would mislead on a function that only gives values. */
const NAMES_AN_ACTION =
  /^[_#]?(forEach|add|append|push|put|fill|populate|insert|write|emit|send|report|notify|ensure|apply|process|handle|run|call|do)(?![a-z])|(Into|To|Visitor|Callback)$/;

/** The loudest that a stream can get, known before its callers are looked for. */
export function bestAdviceFor(context: FileContext, stream: Stream): Advice {
  const { arity, isAsync, group } = stream;
  const readsWell =
    arity === 1 &&
    !isAsync &&
    // A helper inside one function is no API.
    group.every(({ holder }) => ts.isSourceFile(enclosingFunction(holder))) &&
    isOpenEnded(stream) &&
    !group.some(({ name }) => NAMES_AN_ACTION.test(name.getText())) &&
    !isDescribedAsItIs(stream) &&
    !changesMore(context, stream);
  return readsWell ? "advised" : "possible";
}

/** The choices, best first. A finding is reported only where the first one leaves the callers better off. */
export function rateApi(
  context: FileContext,
  api: Api,
  safetyOf: Safeties,
): { ranked: Way[]; advice: Advice } {
  const ranked = rank(api, safetyOf);
  const first = ranked.find(safetyOf);
  const { callers, steps, group } = api;
  // The recursion fills another array, so there is no one stream.
  const isTangled = callers.some(
    ({ call }) => group.some(({ body }) => contains(body, call)) && !steps.some((step) => step.call === call),
  );
  if (!first || isTangled) return { ranked, advice: "on-request" };
  const gains = callers.map((caller) => gainOf(api, caller, first === "array"));
  // Each value would pass through a generator for every level, which only an early stop makes up for.
  const isDeep = first === "generator" && steps.some(({ role }) => role === "delegate") && !api.stop;
  const pays =
    !isDeep &&
    first !== "wrapper" &&
    safetyOf(first) === "safe" &&
    gains.includes("better") &&
    !gains.includes("worse");
  return { ranked, advice: pays ? bestAdviceFor(context, api) : "possible" };
}

function rank({ kind, entry, isOpen, steps }: Api, safetyOf: Safeties): Way[] {
  const isSafe = (way: Way): boolean => safetyOf(way) === "safe";
  // A collection's own `forEach` is expected to stay.
  const isExpected = isMember(entry) && /^(forEach|each)$/.test(entry.name.getText());
  if (isOpen) return ["wrapper", "generator", "array"];
  // A wrapper for an array is only a push loop, and a recursion would copy the array at every level.
  const isRecursive = steps.some(({ role }) => role === "delegate");
  if (kind === "array")
    return isSafe("array") || (!isRecursive && !isSafe("generator"))
      ? ["array", "generator", "wrapper"]
      : ["generator", "array", "wrapper"];
  return isSafe("wrapper") && (isExpected || !isSafe("generator"))
    ? ["wrapper", "generator", "array"]
    : ["generator", "wrapper", "array"];
}

function gainOf(api: Api, caller: Caller, getsArray: boolean): "better" | "same" | "worse" {
  const { use, call, producer } = caller;
  if (!use || use.kind === "named" || appendedBy(api, caller)) return "worse";
  if (use.kind === "result")
    return !getsArray ? "worse" : call.arguments[producer.sinkIndex] ? "better" : "same";
  if (use.kind === "declared" || use.collects) return "better";
  const { lambda, slot } = use;
  const isPushLoop = findAll(lambda.body, ts.isCallExpression).some((each) => calledName(each) === "push");
  const needsLabel = returnsOf(lambda).some((exit) => ancestorBelow(exit, lambda, isLoop));
  const isRelay = api.steps.some((step) => step.call === call);
  if (isPushLoop || needsLabel || isRelay || lambda.parameters.length === 0) return "worse";
  return api.stop || ts.isExpressionStatement(slot.root) ? "better" : "same";
}

/** A comment above it tells of the callback or the array, and would have to be written anew. */
function isDescribedAsItIs({ group }: Stream): boolean {
  return group.some(({ holder, sink }) => {
    const comments = holder
      .getSourceFile()
      .text.slice(holder.pos, holder.getStart())
      .replace(/@(param|returns?)\b.*/g, "");
    const name = sink.name.getText();
    return comments
      .split(/[^\w$]+/)
      .some(
        (word) => word === name || /^(call(back|s|ed)?|invok\w+|push\w*|append\w*|accumulat\w+)$/i.test(word),
      );
  });
}
