import { collectionOf } from "../../analysis/types/collections";
import type { Concern } from "../../analysis/concern";
import { type FileContext, memoizeInContext } from "../../analysis/context";
import { enclosingLoop } from "../../analysis/loops/loop-nodes";
import type { LoopModel, LoopNode } from "../../analysis/loops/model";
import { isSource, sourceOf } from "../../analysis/loops/sources";
import { modelOf } from "../../analysis/loops/stages";
import type { Refusal } from "../../data/finding";
import type { RuleName } from "../../data/rules";
import type { Advice, Draft, Wants } from "../finder";
import { isChoice, refuse, sortVerdicts } from "../verdict";
import { algorithmsFor, mayBeAdvised, messageFor } from "./algorithms";
import { explainLoop } from "./explain";
import { forEach } from "./for-each";
import { forOf } from "./for-of";
import { type Proposal, startJob } from "./job";
import { mayStandForAlgorithm } from "../../analysis/loops/prospects";

const modelFor = memoizeInContext((context, loop: LoopNode): LoopModel | Concern => {
  const source = sourceOf(context, loop);
  return isSource(source) ? modelOf(context, source) : source;
});

const namedFor = memoizeInContext(algorithmsFor);

/** What a loop is and every way to write it; nothing where `wants` has no use for the result. */
export function draftOf(context: FileContext, loop: LoopNode, wants: Wants): Draft | undefined {
  const isCall = !("statement" in loop);
  const wantsPlain =
    !isCall &&
    (wants("indexed-loop", "advised") || wants("for-each", "advised") || wants("for-each", "on-request"));
  const wantsOnlyAdvised = !wantsPlain && !wants("raw-loop", "possible") && !wants("raw-loop", "on-request");
  if (wantsOnlyAdvised && !mayStandForAlgorithm(loop)) return undefined;
  const model = modelFor(context, loop);
  if (!("source" in model))
    return isCall
      ? undefined
      : refusedDraft(context, loop, undefined, [
          refuse({ id: "for-each", title: "Rewrite as an algorithm" }, model),
        ]);
  if (model.terminal.kind === "for-each" && !wantsPlain) return undefined;
  if (wantsOnlyAdvised && !mayBeAdvised(context, model)) return undefined;
  if (
    isCall &&
    !["array", "typed-array", "set", "map", "unknown"].includes(
      collectionOf(context, model.source.collection).kind,
    )
  )
    return undefined;
  const named = namedFor(context, model);
  const best = named.find(({ verdict }) => isChoice(verdict));

  const isNamed = best !== undefined && best.advice !== "on-request";
  if (isNamed ? !wants("raw-loop", best.advice) : !wantsPlain) return undefined;
  const plain = plainRewrites(context, model);
  const isPlainBetter =
    !isNamed && plain.some(({ verdict, advice }) => isChoice(verdict) && advice !== "on-request");
  const proposals = isPlainBetter ? [...plain, ...named] : [...named, ...plain];
  const lead = proposals.find(({ verdict }) => isChoice(verdict));
  const { choices } = sortVerdicts(proposals.map(({ verdict }) => verdict));
  const { refusals } = sortVerdicts([...named, ...plain].map(({ verdict }) => verdict));
  if (!lead) return refusedDraft(context, loop, model, refusals);
  const rule = lead === best ? "raw-loop" : ruleOf(model, lead);
  return {
    rule,
    advice: isPartOfOuter(context, loop) ? "on-request" : lead.advice,
    message: messageFor(rule, model, lead.algorithms),
    algorithm: lead.algorithms.join(", "),
    choices,
    refusals,
    explain: () => explainLoop({ context, loop, model, choices, refusals }),
  };
}

/** The rewrites that name no algorithm, best first. */
function plainRewrites(context: FileContext, model: LoopModel): Proposal[] {
  const { kind } = model.source;
  if (kind === "for-each" || model.source.until) return [];
  const calls = forEach(context, model);
  if (kind !== "indexed" && kind !== "for-in") return calls;
  const loop = forOf(startJob(context, model));
  const rank: Record<Advice, number> = { advised: 0, possible: 1, "on-request": 2 };
  return [loop, ...calls].toSorted((a, b) => rank[a.advice] - rank[b.advice]);
}

function ruleOf({ source }: LoopModel, lead: Proposal): RuleName {
  return lead.verdict.id === "for-of" && (source.kind === "indexed" || source.kind === "for-in")
    ? "indexed-loop"
    : "for-each";
}

/** The loop is a stage of the loop around it, whose finding already speaks for both. */
function isPartOfOuter(context: FileContext, loop: LoopNode): boolean {
  const outer = enclosingLoop(loop);
  const model = outer && modelFor(context, outer);
  if (
    !model ||
    !("source" in model) ||
    !model.stages.some((stage) => stage.kind === "flat-map" && stage.source.loop === loop)
  )
    return false;
  return (
    mayBeAdvised(context, model) &&
    namedFor(context, model).some(({ verdict, advice }) => isChoice(verdict) && advice === "advised")
  );
}

function refusedDraft(
  context: FileContext,
  loop: LoopNode,
  model: LoopModel | undefined,
  refusals: readonly Refusal[],
): Draft {
  return {
    rule: model && model.terminal.kind !== "for-each" ? "raw-loop" : "for-each",
    advice: "on-request",
    message: `This loop stays a loop: ${refusals[0]?.reason}`,
    choices: [],
    refusals,
    explain: () => explainLoop({ context, loop, model, choices: [], refusals }),
  };
}
