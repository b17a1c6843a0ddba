import type { Api } from "../../analysis/callbacks/api";
import { arrowConcerns, pausingConcerns } from "../../analysis/callbacks/pausing";
import type { Producer } from "../../analysis/callbacks/producers";
import { isLast } from "../../analysis/callbacks/slots";
import { plainReturnsOf } from "../../analysis/callbacks/stops";
import { walkConcerns, walksOf } from "../../analysis/callbacks/walks";
import type { FileContext } from "../../analysis/context";
import { counted } from "../../data/prose";
import { verdictOf, type Verdict } from "../verdict";
import { convertCaller, type Target } from "./calls";
import { inPlaceConcerns, tidyTypes } from "./in-place";
import { Rewriter } from "./rewriter";
import { changeSignature } from "./signature";
import { convertStep, YIELDS } from "./steps";
import { generatorType, generatorTypeConcerns } from "./types";

export const GENERATOR = "generator";

/** The producer becomes a generator, and every caller a loop. */
export function toGenerator(context: FileContext, api: Api): Verdict {
  const concerns = [
    ...inPlaceConcerns(context, api),
    ...pausingConcerns(context, api),
    ...generatorTypeConcerns(context, api),
    ...api.group.flatMap(arrowConcerns),
    ...walksOf(api).flatMap((step) => walkConcerns(context, api, step)),
  ];
  const title = `Convert to ${api.isAsync ? "an async" : "a"} generator${updating(api)}`;
  return verdictOf({ id: GENERATOR, title }, concerns, () => {
    const rewriter = new Rewriter(context);
    const target: Target = { shape: "generator" };
    makeGenerators(rewriter, api, target, api.group);
    api.callers.forEach((caller) => convertCaller(rewriter, api, target, caller));
    tidyTypes(context, rewriter.patch, api, api.group);
    return rewriter.run().edits(context.file);
  });
}

export function updating({ callers }: Api): string {
  return callers.length > 0 ? ` and update ${counted(callers.length, "caller")}` : "";
}

/** Makes every body of the stream yield, and gives those of `inPlace` a generator's signature. */
export function makeGenerators(
  rewriter: Rewriter,
  api: Api,
  target: Target,
  inPlace: readonly Producer[],
): void {
  const { context, patch } = rewriter;
  for (const producer of api.group) {
    const result = generatorType(context, api, producer);
    if (inPlace.includes(producer))
      changeSignature(patch, producer, { dropped: producer.sink, result, isGenerator: true });
    producer.helpers.forEach((helper) => changeSignature(patch, helper, { result, isGenerator: true }));
  }
  const valued = api.routines
    .flatMap((routine) => plainReturnsOf(routine, api.steps))
    .filter((exit) => exit.expression ?? (api.stop && isLast(exit)));
  valued.forEach((exit) => rewriter.dropResult(exit));
  api.steps.forEach((step) => convertStep(rewriter, api, target, YIELDS, step));
}
