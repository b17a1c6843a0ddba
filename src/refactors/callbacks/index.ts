import { apiOf } from "../../analysis/callbacks/api";
import { isCallableGenerator, sourceOf } from "../../analysis/callbacks/generators";
import { emittersOf, type Producer } from "../../analysis/callbacks/producers";
import { fillsMore, isOpenEnded, isSearch, looksLikeStream } from "../../analysis/callbacks/purpose";
import { functionsIn, isMember, type Routine, routineOf } from "../../analysis/callbacks/routines";
import { hasDictatedType, streamOf } from "../../analysis/callbacks/stream";
import type { FileContext } from "../../analysis/context";
import { spanOf } from "../../analysis/syntax";
import { movedOffset, spansOverlap } from "../../data/edits";
import { code } from "../../data/prose";
import type { Candidate, Draft, Finder, Wants } from "../finder";
import { isChoice, sortVerdicts, type Verdict } from "../verdict";
import { explainApi, explainSource } from "./explain";
import { promisesCallback } from "./names";
import { toArray } from "./to-array";
import { CALLBACK_TITLE, toCallback } from "./to-callback";
import { toGenerator } from "./to-generator";
import { toWrapper } from "./to-wrapper";

const findCallbackApis: Finder = (context) =>
  functionsIn(context.file).flatMap((fn) => {
    const routine = routineOf(fn);
    return (routine && candidateOf(context, routine)) ?? [];
  });

export const callbackFinders: readonly Finder[] = [findCallbackApis];

function candidateOf(context: FileContext, routine: Routine): Candidate | undefined {
  const place = (): Pick<Candidate, "header" | "extent"> => ({
    header: spanOf(routine.name),
    extent: spanOf(routine.holder),
  });
  if (isCallableGenerator(routine)) {
    const examine = (): Draft => examineGenerator(context, routine);
    return { rules: ["to-callback"], ...place(), offerTitle: CALLBACK_TITLE, examine };
  }
  // With two sinks there are two streams, and one loop cannot take both.
  const [producer, second] = emittersOf(routine);
  if (!producer || second || !looksLikeStream(producer)) return undefined;
  return {
    rules: ["callback-api"],
    ...place(),
    examine: (wants) => examineProducer(context, producer, wants),
  };
}

function examineProducer(context: FileContext, producer: Producer, wants: Wants): Draft | undefined {
  const stream = streamOf(context, producer);
  if (!stream || stream.routines.some((routine) => hasDictatedType(context, routine))) return undefined;
  const best = isOpenEnded(stream) && !fillsMore(context, stream) ? "advised" : "possible";
  if (!wants("callback-api", best)) return undefined;
  const api = apiOf(context, stream);
  if (isSearch(api)) return undefined;
  const generator = renaming(producer, toGenerator(context, api));
  const wrapper = toWrapper(context, api);
  const array = renaming(producer, toArray(context, api));
  // A collection's own `forEach` is expected to stay.
  const isExpected = isMember(producer) && /^(forEach|each)$/.test(producer.name.getText());
  const { choices, refusals } = sortVerdicts(
    api.isOpen || (isSafe(wrapper) && (isExpected || !isSafe(generator)))
      ? [wrapper, generator, array]
      : [generator, wrapper, array],
  );
  const [name, sink] = [code(producer.name.getText()), code(producer.sink.name.getText())];
  const does = api.kind === "array" ? `fills the array ${sink}` : `pushes a stream of values into ${sink}`;
  return {
    rule: "callback-api",
    advice: choices.length > 0 ? best : "on-request",
    message: `${name} ${does}${choices.length > 0 ? "; its callers could pull the values instead" : ""}`,
    algorithm: api.isAsync ? "async generator" : "generator",
    choices,
    refusals,
    explain: () => explainApi(context, api, choices),
  };
}

function renaming(producer: Producer, verdict: Verdict): Verdict {
  if (!isChoice(verdict) || !promisesCallback(producer)) return verdict;
  const name = spanOf(producer.name);
  const own = verdict.edits.filter(({ path }) => path === undefined);
  if (own.some((edit) => spansOverlap(edit, name))) return verdict;
  return { ...verdict, renameAt: movedOffset(own, name.start) };
}

function isSafe(verdict: Verdict): boolean {
  return isChoice(verdict) && verdict.safety === "safe";
}

function examineGenerator(context: FileContext, routine: Routine): Draft {
  const source = sourceOf(context, routine);
  const { choices, refusals } = sortVerdicts([toCallback(context, source)]);
  return {
    rule: "to-callback",
    advice: "on-request",
    message: `${code(routine.name.getText())} is a generator, which a callback wrapper could drive`,
    algorithm: "callback",
    choices,
    refusals,
    explain: () => explainSource(context, source, choices),
  };
}
