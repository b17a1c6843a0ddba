import type { FileContext } from "../../analysis/context";
import type { LoopModel } from "../../analysis/loops/model";
import type { Advice } from "../finder";
import { judge } from "../judge";
import { changesOf } from "../judge/loops";
import { keepDirectives } from "../print/directives";
import { isChoice, refuseMisfit, type Verdict, verdictOf } from "../verdict";
import type { Plan } from "./plan";
import { type Manner, type Planner, startPlanning } from "./plan/planning";
import { callbacksOf, termsIn } from "./plan/terms";
import { print } from "./print";
import { rate } from "./rate";
import { hiddenWrite } from "./rate/hidden";
import { grows } from "./rate/setting";

const MOST_CAVEATS = 2;
const RANKS: Readonly<Record<Advice, number>> = { advised: 0, possible: 1, "on-request": 2 };
const USUAL: Manner = { prefersBare: true, isOnePass: false };

/** A plan with its verdict, and how good an idea it is. */
export interface Proposal {
  readonly plan: Plan;
  readonly verdict: Verdict;
  readonly advice: Advice;
}

export function isOffered({ verdict }: Proposal): boolean {
  return isChoice(verdict);
}

export function planWith(
  context: FileContext,
  model: LoopModel,
  planner: Planner,
  manner?: Partial<Manner>,
): Plan | undefined {
  return planner(startPlanning(context, model, { ...USUAL, ...manner }));
}

/** Judges a plan; one that is not refused is rated and printed. */
export function propose(context: FileContext, plan: Plan): Proposal {
  const judged = verdictOf(plan, judge(context, changesOf(context, plan)), () =>
    keepDirectives(context.file, print(context, plan)),
  );
  const hidden = isChoice(judged) ? hiddenWrite(context, plan) : undefined;
  const verdict = hidden ? refuseMisfit(plan, hidden) : judged;
  if (!isChoice(verdict)) return { plan, verdict, advice: "on-request" };
  const rated = rate(context, plan);
  const isHeavy = verdict.caveats.length > MOST_CAVEATS || grows(context.file, verdict.edits);
  const advice = rated === "advised" && isHeavy ? "possible" : rated;
  const addsCode = !!plan.generator || !!plan.provisions?.length;
  return { plan, verdict: addsCode ? { ...verdict, manual: true } : verdict, advice };
}

/** What reads better comes first; of those that read about as well, the surer. */
export function byMerit(proposals: readonly Proposal[]): Proposal[] {
  return proposals.toSorted((a, b) => RANKS[a.advice] - RANKS[b.advice] || caveatsOf(a) - caveatsOf(b));
}

/** The proposals of the first row of planners that has a choice; failing that, the first refusals. */
export function proposalsOf(
  context: FileContext,
  model: LoopModel,
  [row, ...rows]: readonly (readonly Planner[])[],
): Proposal[] {
  if (!row) return [];
  const own = byMerit(row.flatMap((planner) => spellingsOf(context, model, planner)));
  const later = own.some(isOffered) ? [] : proposalsOf(context, model, rows);
  return own.length === 0 || later.some(isOffered) ? later : own;
}

/** One algorithm as a chain, with lambdas for its bare functions, and in one pass where that is surer. */
function spellingsOf(context: FileContext, model: LoopModel, planner: Planner): Proposal[] {
  const proposed = (plan: Plan | undefined): Proposal | undefined => plan && propose(context, plan);
  const plan = planWith(context, model, planner);
  const chained = proposed(plan);
  const twin =
    plan && chained && isOffered(chained) && passesBare(plan)
      ? planWith(context, model, planner, { prefersBare: false })
      : undefined;
  const spelledOut = proposed(
    twin && !passesBare(twin)
      ? { ...twin, id: `${twin.id}-lambda`, title: `${twin.title}, with a lambda` }
      : undefined,
  );
  const mayGain = !isSafe(chained) && model.stages.some(({ kind }) => kind === "filter");
  const other = mayGain ? planWith(context, model, planner, { isOnePass: true }) : undefined;
  const single = other?.id === plan?.id ? undefined : proposed(other);
  return [
    ...(chained ? [chained] : []),
    ...(spelledOut && isOffered(spelledOut) ? [spelledOut] : []),
    ...(single && (!chained || caveatsOf(single) < caveatsOf(chained)) ? [single] : []),
  ];
}

function passesBare({ statements }: Plan): boolean {
  return statements.some(({ value }) =>
    termsIn(value)
      .flatMap(callbacksOf)
      .some(({ bare }) => bare),
  );
}

function caveatsOf(proposal: Proposal | undefined): number {
  return proposal && isChoice(proposal.verdict) ? proposal.verdict.caveats.length : Number.MAX_SAFE_INTEGER;
}

function isSafe(proposal: Proposal | undefined): boolean {
  return caveatsOf(proposal) === 0;
}
