import { ts } from "ts-morph";
import { elementMentions, indexMentions, mentionsOf } from "../../../analysis/loops/element";
import type { Source } from "../../../analysis/loops/model";
import { remainsOf, type Slice, slicesOf } from "../../../analysis/loops/slices";
import { boundNames } from "../../../analysis/names/scope";
import { listed } from "../../../data/prose";
import { accumulatorsIn, type Plan } from "../plan";
import { type Planning, startPlanning } from "../plan/planning";
import { hasJsDocType } from "../plan/result";
import { plannersFor } from ".";

const MOST_JOBS = 6;

/** A loop with several jobs, as a statement for each. What is no algorithm stays in the loop. */
export function split(planning: Planning): Plan | undefined {
  const { context, model } = planning;
  const slices = slicesOf(context, model.source);
  const possible = slices.length > MOST_JOBS ? [] : slices.flatMap((slice) => jobOf(planning, slice) ?? []);
  // The comments of all the results end up above the first, so no other can have a type comment.
  const planned = possible.filter(({ plan }, index) => index === 0 || !isDocumented(plan));
  const remains = planned.length > 0 ? remainsOf(context, model.source, planned) : undefined;
  const rest = remains?.code.length ? remains : undefined;
  if (!remains || (rest ? !needsHeader(planning, model.source, rest.code) : planned.length < 2))
    return undefined;
  const jobs = planned.map(({ plan }) => plan);
  const algorithms = jobs.map((job) => job.algorithms.at(-1) ?? job.id);
  return {
    id: "split",
    title: rest ? `Move ${listed(algorithms)} out of the loop` : `Split into ${listed(algorithms)}`,
    algorithms,
    model,
    statements: jobs.flatMap(({ statements }) => statements),
    renames: jobs.flatMap(({ renames }) => renames),
    needless: jobs.flatMap(({ needless = [] }) => needless),
    misfits: [],
    split: { jobs, origins: planned.map(({ statement }) => statement), rest },
  };
}

function isDocumented({ statements }: Plan): boolean {
  return statements.flatMap(accumulatorsIn).some(({ declaration }) => hasJsDocType(declaration));
}

function jobOf({ context }: Planning, slice: Slice): (Slice & { readonly plan: Plan }) | undefined {
  const [planners = []] = plannersFor(slice.model.terminal);
  const manner = { prefersBare: false, isOnePass: false, isJob: true };
  const plan = planners
    .map((planner) => planner(startPlanning(context, slice.model, manner)))
    .find(
      (each) =>
        each?.misfits.length === 0 && !each.provisions?.length && each.statements[0]?.kind === "declare",
    );
  return plan && { ...slice, plan };
}

/** The loop that stays still uses every variable that its header declares. */
function needsHeader({ context }: Planning, source: Source, code: readonly ts.Node[]): boolean {
  const { element, index, kind } = source;
  const usesElement =
    element && !ts.isIdentifier(element)
      ? boundNames(element).every((name) => mentionsOf(context, name, code).length > 0)
      : !element || elementMentions(context, source, code).length > 0;
  const isIndexIdle = index && source.indexUses.length > 0 && indexMentions(source, code).length === 0;
  return usesElement && !(isIndexIdle && kind !== "indexed");
}
