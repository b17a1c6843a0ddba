import { type Api, apiOf } from "../../analysis/callbacks/api";
import { isCallableGenerator, sourceOf } from "../../analysis/callbacks/generators";
import { emittersOf, type Producer } from "../../analysis/callbacks/producers";
import { isSearch, looksLikeStream } from "../../analysis/callbacks/purpose";
import { functionsIn, type Routine, routineOf } from "../../analysis/callbacks/routines";
import { hasDictatedType, streamOf } from "../../analysis/callbacks/stream";
import type { FileContext } from "../../analysis/context";
import { spanOf } from "../../analysis/syntax";
import { movedOffset, spansOverlap } from "../../data/edits";
import { code } from "../../data/prose";
import type { Candidate, Draft, Finder, Wants } from "../finder";
import { judge } from "../judge";
import { arrayInquiry, generatorInquiry } from "../judge/callbacks";
import { callbackInquiry, wrapperInquiry } from "../judge/callbacks/companions";
import { isChoice, sortVerdicts, type Verdict, verdictOf } from "../verdict";
import { explainApi, explainSource } from "./explain";
import { arrayLabel, CALLBACK_LABEL, generatorLabel, wrapperLabel } from "./labels";
import { planCallback } from "./plan/callback";
import { promisesCallback } from "./plan/names";
import { planWrapper } from "./plan/wrapping";
import { printArray } from "./print/array";
import { printCallback } from "./print/callback";
import { printGenerator } from "./print/generator";
import { offsetAfter } from "./print/patch";
import { generatorNameAt, printWrapper } from "./print/wrapper";
import { bestAdviceFor, rateApi } from "./rate";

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
    return { rules: ["to-callback"], ...place(), offerTitle: CALLBACK_LABEL.title, examine };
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
  if (!wants("callback-api", bestAdviceFor(context, stream))) return undefined;
  const api = apiOf(context, stream);
  if (isSearch(api)) return undefined;
  const generator = verdictOf(generatorLabel(api), judge(context, generatorInquiry(context, api)), () =>
    printGenerator(context, api),
  );
  const array = verdictOf(arrayLabel(api), judge(context, arrayInquiry(context, api)), () =>
    printArray(context, api),
  );
  const verdicts = {
    generator: renaming(producer, generator),
    wrapper: toWrapper(context, api),
    array: renaming(producer, array),
  };
  const { ranked, advice } = rateApi(context, api, (way) => sortVerdicts([verdicts[way]]).choices[0]?.safety);
  const { choices, refusals } = sortVerdicts(ranked.map((way) => verdicts[way]));
  const [name, sink] = [code(producer.name.getText()), code(producer.sink.name.getText())];
  const does = api.kind === "array" ? `fills the array ${sink}` : `pushes a stream of values into ${sink}`;
  return {
    rule: "callback-api",
    advice,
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

function toWrapper(context: FileContext, api: Api): Verdict {
  const plan = planWrapper(context, api);
  const verdict = verdictOf(wrapperLabel(plan), judge(context, wrapperInquiry(context, plan)), () =>
    printWrapper(context, plan),
  );
  return isChoice(verdict) ? { ...verdict, renameAt: generatorNameAt(plan, verdict.edits) } : verdict;
}

function examineGenerator(context: FileContext, routine: Routine): Draft {
  const source = sourceOf(context, routine);
  const plan = planCallback(context, source);
  const verdict = verdictOf(CALLBACK_LABEL, judge(context, callbackInquiry(context, plan)), () =>
    printCallback(context, plan),
  );
  const { choices, refusals } = sortVerdicts([
    isChoice(verdict) ? { ...verdict, renameAt: offsetAfter(verdict.edits, plan.name, plan.name) } : verdict,
  ]);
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
