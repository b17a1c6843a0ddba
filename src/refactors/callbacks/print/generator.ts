import type { Api } from "../../../analysis/callbacks/api";
import type { Producer } from "../../../analysis/callbacks/producers";
import { isLast } from "../../../analysis/callbacks/slots";
import { plainReturnsOf } from "../../../analysis/callbacks/stops";
import type { FileContext } from "../../../analysis/context";
import type { Edit } from "../../../data/finding";
import { convertCaller, type Target } from "./calls";
import { tidyTypes } from "./orphans";
import { Rewriter } from "./rewriter";
import { changeSignature } from "./signature";
import { convertStep, YIELDS } from "./steps";
import { generatorType } from "./types";

/** The producer becomes a generator, and every caller takes its values. */
export function printGenerator(context: FileContext, api: Api): Edit[] {
  const rewriter = new Rewriter(context);
  const target: Target = { shape: "generator" };
  makeGenerators(rewriter, api, target, api.group);
  api.callers.forEach((caller) => convertCaller(rewriter, api, target, caller));
  tidyTypes(context, rewriter.patch, api, api.group);
  return rewriter.run().edits(context.file);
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
