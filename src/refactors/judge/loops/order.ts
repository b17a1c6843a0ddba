import { ts } from "ts-morph";
import { caveat } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating, effectsOfWalking, isInert, isPure } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/ordering";
import { isMatchList } from "../../../analysis/effects/patterns";
import { isLazySource } from "../../../analysis/loops/evidence/late-update";
import type { LoopModel } from "../../../analysis/loops/model";
import { quoted } from "../../../analysis/syntax";
import type { Plan } from "../../loops/plan";
import { codeInLambda, type Operation } from "../../loops/plan/terms";
import type { Inquiry } from "../changes";
import { mayBeInherited } from "./helpers/keys";
import { overlaps, runBy, type Walk } from "./walks";

/** Each pass runs to its end before the next starts, where the loop took one element through all of them. */
export function* orderOf(context: FileContext, { model }: Plan, walk: Walk): Inquiry {
  const { source, operations, each } = walk;
  if (each || overlaps(walk)) return;
  const isLazy = isLazySource(context, source);
  const passes = passesOf(operations);
  for (const [index, first] of passes.entries())
    for (const second of passes.slice(index + 1))
      if (first.length > 0) yield { kind: "reorder", first, second };
  const { terminal } = model;
  const flattening = operations.findIndex(({ name }) => /^(flat|concatMap)/.test(name));
  // The loop walked each inner list between the steps on either side of it, which now run all before or all after.
  const others = flattening === -1 ? [] : passesOf(operations.toSpliced(flattening, 1)).flat();
  if (others.length > 0)
    yield influence(context, effectsOfEvaluating(context, others), effectsOfWalking(innerListsOf(model)));
  const mayFail =
    terminal.kind === "group" &&
    terminal.into === "object" &&
    passes.length > 1 &&
    mayBeInherited(context, terminal.key);
  if (mayFail && !isPure(effectsOfEvaluating(context, passes.slice(0, -1).flat())))
    yield caveat(
      `a key such as "constructor" would now throw only after the steps before it; this assumes that ${quoted(terminal.key)} is never one`,
      terminal.key,
    );
  const isObservant = (pass: readonly ts.Node[]): boolean => {
    const effects = effectsOfEvaluating(context, pass);
    return !isInert(effects) || effects.readsObjects.length + effects.readsVariables.length > 0;
  };
  if (isLazy && !isMatchList(context, source.collection) && passes.slice(1).some(isObservant)) {
    const { collection } = source;
    yield caveat(
      `all of ${quoted(collection)} is read first; this assumes that reading it has no effect on the rest`,
      collection,
    );
  }
}

/** The collections that the loop walked or spread in each round. */
function innerListsOf({ stages, terminal }: LoopModel): ts.Node[] {
  return [
    ...stages.flatMap((stage) => (stage.kind === "flat-map" ? stage.source.collection : [])),
    ...(terminal.kind === "collect" && terminal.several
      ? terminal.several.flatMap((part) =>
          ts.isSpreadElement(part) ? part.expression : terminal.byConcat ? part : [],
        )
      : []),
  ];
}

/** The code of each pass. The first is what takes turns with the walk itself, which may be nothing. */
function passesOf(operations: readonly Operation[]): ts.Node[][] {
  const passes: ts.Node[][] = [[]];
  for (const [index, { callback, second, on, form }] of operations.entries()) {
    if (!callback) continue;
    const code = [...runBy(callback), ...(second ? codeInLambda(second) : [])];
    if (on === "iterator" || (form !== "method" && index === 0)) passes.at(-1)?.push(...code);
    else passes.push(code);
  }
  return passes;
}
