import type { FileContext } from "../../../analysis/context";
import { CURRENT, type Assessment, type Criterion, type Explanation } from "../../../data/explanation";
import type { Choice, Span } from "../../../data/finding";
import { boilerplate, consistency, familiarity, intent, locality, nesting } from "./reading";
import { exits, language, passes, state } from "./running";
import { shapesOf } from "./shape";
import { change, debugging, errors, testing } from "./upkeep";
import { placesOf, versionOf } from "./versions";
import type { Judge, Weighing } from "./weighing";

const JUDGES = {
  intent,
  change,
  locality,
  testing,
  debugging,
  errors,
  familiarity,
  nesting,
  boilerplate,
  state,
  exits,
  passes,
  language,
  consistency,
} satisfies Partial<Record<Criterion, Judge>>;

/** The pros and cons of a loop or a chain as it stands, and of each choice for it. */
export function assess(
  context: FileContext,
  extent: Span,
  choices: readonly Choice[],
  purpose: string | undefined,
): Explanation["assessments"] {
  const columns = [{ id: CURRENT, edits: [] }, ...choices];
  const places = placesOf(
    extent,
    choices.flatMap(({ edits }) => edits),
  );
  const all = shapesOf(
    context,
    columns.map(({ edits }) => versionOf(context.file, places, edits)),
  );
  const assessments = all.map((shape) =>
    assessOne({ context, shape, current: all[0] ?? shape, all, purpose }),
  );
  return Object.fromEntries(columns.map(({ id }, index) => [id, assessments[index] ?? {}]));
}

function assessOne(weighing: Weighing): Assessment {
  const remarksOf = (judge: Judge) => judge(weighing).filter((remark) => !!remark);
  return Object.fromEntries(
    Object.entries(JUDGES).map(([criterion, judge]) => [criterion, remarksOf(judge)]),
  );
}
