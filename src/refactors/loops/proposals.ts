import { type FileContext, memoizeInContext } from "../../analysis/context";
import { accumulatorOf } from "../../analysis/loops/accumulator";
import { emptyingOf } from "../../analysis/loops/emptied-property";
import type { LoopModel, Source } from "../../analysis/loops/model";
import { remainsOf, slicesOf } from "../../analysis/loops/slices";
import { awaitsIn } from "../../analysis/syntax/control-flow";
import { plannersFor } from "./algorithms";
import { fromAsync, promiseAll } from "./algorithms/awaiting";
import { forOfDerived, overDerived } from "./algorithms/derived";
import { forOfFiltered } from "./algorithms/filtered";
import { forEach, forEachBind, forEachFunction } from "./algorithms/for-each";
import { forOf } from "./algorithms/for-of";
import { split } from "./algorithms/split";
import { byMerit, isOffered, planWith, type Proposal, proposalsOf, propose } from "./choose";
import { misfit, plainModel, type Planner, planOf } from "./plan/planning";
import { rate } from "./rate";

/** The named algorithms that a loop is, or is refused as, best first. */
export const namedProposals = memoizeInContext((context, model: LoopModel): Proposal[] => {
  const { source } = model;
  const whole = waits(model)
    ? proposalsOf(context, model, [[fromAsync, promiseAll]])
    : proposalsOf(context, model, [...rowsFor(model), [unchained]]);
  if (source.derivation) return byMerit([...whole, ...proposed(context, model, overDerived(forOfDerived))]);
  if (source.awaits) return whole;
  const all = maySplit(model) ? byMerit([...proposed(context, model, split), ...whole]) : whole;
  const isNamed = all.some(({ advice }) => advice !== "on-request");
  const lifted = isNamed ? [] : proposed(context, model, forOfFiltered);
  return [...lifted.filter(({ advice }) => advice !== "on-request"), ...all];
});

/** False where no algorithm can be advised, found out with as few types as possible and no judging. */
export function mayBeAdvised(context: FileContext, model: LoopModel): boolean {
  const { source, terminal } = model;
  if (waits(model)) return false;
  const standsAlone =
    (terminal.kind === "join" && terminal.separator !== undefined) ||
    (terminal.kind === "collect" && terminal.into === "array" && model.stages.length === 0) ||
    (terminal.kind === "collect" && emptyingOf(context, source, terminal.target) !== undefined);
  const isHintAtMost =
    model.stages.some(({ kind }) => kind === "action") ||
    ("target" in terminal && !standsAlone && !accumulatorOf(context, source, terminal.target));
  return [
    ...(isHintAtMost ? [] : rowsFor(model).flat()),
    ...(maySplit(model) && splitsWhole(context, source) ? [split] : []),
  ].some((planner) => {
    const plan = planWith(context, model, planner);
    return plan?.misfits.length === 0 && rate(context, plan, true) === "advised";
  });
}

/** The rewrites that name no algorithm, best first. */
export function plainProposals(context: FileContext, { source }: LoopModel): Proposal[] {
  if (source.kind === "for-each" || source.derivation || source.until || source.awaits) return [];
  const model = plainModel(source);
  const lambda = proposed(context, model, forEach);
  const kin = (planner: Planner): Proposal[] =>
    lambda.some(isOffered) ? proposed(context, model, planner).filter(isOffered) : [];
  return byMerit([
    ...proposed(context, model, forOf),
    ...kin(forEachFunction),
    ...lambda,
    ...kin(forEachBind),
  ]);
}

function rowsFor(model: LoopModel): Planner[][] {
  // A chain would empty the array before it looks at the first element.
  if (model.source.derivation?.kind === "draining") return [];
  const rows = plannersFor(model.terminal);
  return model.source.derivation ? rows.map((row) => row.map(overDerived)) : rows;
}

function proposed(context: FileContext, model: LoopModel, planner: Planner): Proposal[] {
  const plan = planWith(context, model, planner);
  return plan ? [propose(context, plan)] : [];
}

/** The rounds wait; what a search does at its match comes after them. */
function waits({ source, terminal }: LoopModel): boolean {
  const outcome = terminal.kind === "search" ? terminal.outcome.flatMap(awaitsIn) : [];
  return !!source.awaits || (!source.derivation && awaitsIn(source.bodyNode).length > outcome.length);
}

/** A split that leaves a loop behind is never advised, so its jobs need not be planned. */
function splitsWhole(context: FileContext, source: Source): boolean {
  const slices = slicesOf(context, source);
  return slices.length > 1 && remainsOf(context, source, slices)?.code.length === 0;
}

function maySplit({ stages, terminal }: LoopModel): boolean {
  return terminal.kind === "for-each" || stages.some(({ kind }) => kind === "action");
}

const unchained: Planner = (planning) => {
  const { kind, steps } = planning.model.terminal;
  if (planning.model.source.derivation?.kind === "draining") return undefined;
  if (["for-each", "helper", "derived", "remove"].includes(kind)) return undefined;
  const reason = "what one step of the body works out cannot be handed to the next in a chain";
  return planOf(planning, [kind], misfit(planning, reason, steps[0]));
};
