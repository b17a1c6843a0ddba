import { ts } from "ts-morph";
import { type FileContext, memoizeInContext } from "../../analysis/context";
import { asLoop, enclosingLoop } from "../../analysis/loops/loop-nodes";
import type { LoopModel, LoopNode } from "../../analysis/loops/model";
import type { Source } from "../../analysis/loops/model/source";
import { mayStandForAlgorithm } from "../../analysis/loops/prospects";
import { isSource, sourceOf } from "../../analysis/loops/sources";
import { NOT_COUNTED } from "../../analysis/loops/sources/counter";
import { modelOf } from "../../analysis/loops/stages";
import { neighbour } from "../../analysis/syntax";
import { collectionOf } from "../../analysis/types/collections";
import type { Choice, Refusal } from "../../data/finding";
import type { RuleName } from "../../data/rules";
import type { Draft, Wants } from "../finder";
import { refuseMisfit, sortVerdicts } from "../verdict";
import { isOffered, type Proposal } from "./choose";
import { explainLoop } from "./explain";
import { messageFor } from "./messages";
import { mayBeAdvised, namedProposals, plainProposals } from "./proposals";
import { whyNoAlgorithm, whyNoSource } from "./reasons";

const ANY_ALGORITHM = { id: "for-each", title: "Rewrite as an algorithm" };
const HAS_ARRAY_FOR_EACH = ["array", "typed-array", "set", "map", "unknown"];

const modelFor = memoizeInContext((context, loop: LoopNode) => {
  const source = sourceOf(context, loop);
  return isSource(source) ? modelOf(context, source) : source;
});

/** What a loop is and every way to write it; nothing where `wants` has no use for the result. */
export function draftOf(context: FileContext, loop: LoopNode, wants: Wants): Draft | undefined {
  const isCall = ts.isCallExpression(loop);
  const wantsPlain =
    !isCall &&
    (wants("indexed-loop", "advised") || wants("for-each", "advised") || wants("for-each", "on-request"));
  const wantsOnlyAdvised = !wantsPlain && !wants("raw-loop", "possible") && !wants("raw-loop", "on-request");
  if (wantsOnlyAdvised && !mayStandForAlgorithm(loop)) return undefined;
  const model = modelFor(context, loop);
  if (!("source" in model)) {
    if (isCall || !wantsPlain) return undefined;
    const reason = (model.text === NOT_COUNTED && whyNoSource(context, loop)) || model.text;
    return refusedDraft(context, loop, undefined, [
      refuseMisfit(ANY_ALGORITHM, { reason, node: model.node }),
    ]);
  }
  if (wantsOnlyAdvised && !mayBeAdvised(context, model)) return undefined;
  const named = namedProposals(context, model);
  const best = named.find(isOffered);
  const isNamed = best !== undefined && best.advice !== "on-request";
  if (isNamed ? !wants("raw-loop", best.advice) : !wantsPlain) return undefined;
  if (isCall && !HAS_ARRAY_FOR_EACH.includes(collectionOf(context, model.source.collection).kind))
    return undefined;
  const plain = plainProposals(context, model);
  const isPlainBetter =
    !isNamed && plain.some((proposal) => isOffered(proposal) && proposal.advice !== "on-request");
  const offered = (isPlainBetter ? [...plain, ...named] : [...named, ...plain]).filter(isOffered);
  const choices = offered.flatMap((proposal) =>
    choiceOf(proposal, named.includes(proposal) ? offered[0] : undefined),
  );
  const refusals = [
    ...(named.length === 0 || (!best && model.stages.some(({ kind }) => kind === "action"))
      ? [refuseMisfit({ ...ANY_ALGORITHM, id: "algorithm" }, whyNoAlgorithm(context, loop, model))]
      : []),
    ...sortVerdicts([...named, ...plain].map(({ verdict }) => verdict)).refusals,
  ];
  const [lead] = offered;
  if (!lead) return refusedDraft(context, loop, model, refusals);
  const rule = lead === best ? "raw-loop" : ruleOf(lead);
  return {
    rule,
    advice: isPartOfOuter(context, loop)
      ? "on-request"
      : rule === "raw-loop" && lead.advice === "advised" && leavesTwin(context, model.source)
        ? "possible"
        : lead.advice,
    message: messageFor(rule, lead.plan),
    algorithm: lead.plan.algorithms.join(", "),
    choices,
    refusals,
    explain: () => explainLoop({ context, loop, model, choices, refusals }),
  };
}

/** Behind a choice that is not applied in bulk, a bulk fix needs to know whether another stands on its own. */
function choiceOf({ verdict, advice }: Proposal, lead: Proposal | undefined): Choice[] {
  const isBehindManual = lead && lead.verdict !== verdict && "manual" in lead.verdict;
  return sortVerdicts([verdict]).choices.map((choice) =>
    isBehindManual && advice === "advised" ? { ...choice, advised: true } : choice,
  );
}

function ruleOf({ verdict }: Proposal): RuleName {
  return verdict.id === "for-of" ? "indexed-loop" : "for-each";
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
    mayBeAdvised(context, model) && namedProposals(context, model).some(({ advice }) => advice === "advised")
  );
}

/** The loop next to it differs only in names and is not reported, so the pair would end up in two styles. */
function leavesTwin(context: FileContext, { statement, loop }: Source): boolean {
  const skeletonOf = (node: ts.Node): string => node.getText().replace(/[\w$.\s]+/g, "");
  return ([-1, 1] as const).some((side) => {
    let other = neighbour(statement, side);
    while (other && ts.isVariableStatement(other)) other = neighbour(other, side);
    const twin = other && asLoop(other);
    const model = twin && skeletonOf(twin) === skeletonOf(loop) ? modelFor(context, twin) : undefined;
    return !!model && !("source" in model && mayBeAdvised(context, model));
  });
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
