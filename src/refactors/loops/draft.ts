import { type FileContext, memoizeInContext } from "../../analysis/context";
import { accumulatorOf } from "../../analysis/loops/accumulator";
import { emptyingOf } from "../../analysis/loops/emptied-property";
import { enclosingLoop } from "../../analysis/loops/loop-nodes";
import type { LoopModel, LoopNode } from "../../analysis/loops/model";
import { mayStandForAlgorithm } from "../../analysis/loops/prospects";
import { isSource, sourceOf } from "../../analysis/loops/sources";
import { modelOf } from "../../analysis/loops/stages";
import { collectionOf } from "../../analysis/types/collections";
import type { Refusal } from "../../data/finding";
import type { RuleName } from "../../data/rules";
import type { Advice, Draft, Wants } from "../finder";
import { isChoice, refuse, sortVerdicts } from "../verdict";
import { plannersFor } from "./algorithms";
import { forEach, forEachBind, forEachFunction } from "./algorithms/for-each";
import { forOf } from "./algorithms/for-of";
import { isOffered, planWith, type Proposal, proposalsOf, propose } from "./choose";
import { explainLoop } from "./explain";
import { messageFor } from "./messages";
import { misfit, type Planner, planOf } from "./plan/planning";
import { rate } from "./rate";

const modelFor = memoizeInContext((context, loop: LoopNode) => {
  const source = sourceOf(context, loop);
  return isSource(source) ? modelOf(context, source) : source;
});

/** The named algorithms that a loop is, or is refused as, best first. */
const namedFor = memoizeInContext((context, model: LoopModel): Proposal[] => {
  const { kind, steps } = model.terminal;
  const unchained: Planner = (planning) =>
    planOf(
      planning,
      [kind],
      misfit(
        planning,
        "what one step of the body works out cannot be handed to the next in a chain",
        steps[0],
      ),
    );
  const hasChain = !["for-each", "helper", "derived"].includes(kind);
  return proposalsOf(context, model, [...plannersFor(model.terminal), hasChain ? [unchained] : []]);
});

/** False where no algorithm can be advised, found out with as few types as possible and no judging. */
function mayBeAdvised(context: FileContext, model: LoopModel): boolean {
  const { source, stages, terminal } = model;
  if (terminal.kind === "partition" || stages.some(({ kind }) => kind === "action")) return false;
  const standsAlone =
    (terminal.kind === "join" && terminal.separator !== undefined) ||
    (terminal.kind === "collect" && emptyingOf(context, source, terminal.target) !== undefined);
  if ("target" in terminal && !standsAlone && !accumulatorOf(context, source, terminal.target)) return false;
  return plannersFor(terminal)
    .flat()
    .some((planner) => {
      const plan = planWith(context, model, planner);
      return plan?.misfits.length === 0 && rate(context, plan) === "advised";
    });
}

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
  if (model.terminal.kind === "for-each" && !model.source.derivation && !wantsPlain) return undefined;
  if (wantsOnlyAdvised && !mayBeAdvised(context, model)) return undefined;
  if (
    isCall &&
    !["array", "typed-array", "set", "map", "unknown"].includes(
      collectionOf(context, model.source.collection).kind,
    )
  )
    return undefined;
  const named = namedFor(context, model);
  const best = named.find(isOffered);

  const isNamed = best !== undefined && best.advice !== "on-request";
  if (isNamed ? !wants("raw-loop", best.advice) : !wantsPlain) return undefined;
  const plain = plainRewrites(context, model);
  const isPlainBetter =
    !isNamed && plain.some(({ verdict, advice }) => isChoice(verdict) && advice !== "on-request");
  const proposals = isPlainBetter ? [...plain, ...named] : [...named, ...plain];
  const lead = proposals.find(isOffered);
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
function plainRewrites(context: FileContext, { source }: LoopModel): Proposal[] {
  if (source.kind === "for-each" || source.derivation || source.until) return [];
  const model: LoopModel = { source, stages: [], terminal: { kind: "for-each", steps: source.body } };
  const proposed = (planner: Planner): Proposal[] => {
    const plan = planWith(context, model, planner);
    return plan ? [propose(context, plan)] : [];
  };
  const lambda = proposed(forEach);
  const kin = (planner: Planner): Proposal[] =>
    lambda.some(isOffered) ? proposed(planner).filter(isOffered) : [];
  const rank: Record<Advice, number> = { advised: 0, possible: 1, "on-request": 2 };
  return [...proposed(forOf), ...kin(forEachFunction), ...lambda, ...kin(forEachBind)].toSorted(
    (a, b) => rank[a.advice] - rank[b.advice],
  );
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
