import type { FileContext } from "../../../analysis/context";
import { CURRENT, type Assessment, type Criterion, type Explanation } from "../../../data/explanation";
import type { Choice, Span } from "../../../data/finding";
import { isProvided, withProvisionRemarks } from "./helpers/remarks";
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
  const calls = choices.map((choice) => ({
    ...choice,
    edits: choice.edits.filter((edit) => !isProvided(choice, edit, extent)),
  }));
  const columns = [{ id: CURRENT, edits: [] }, ...calls];
  const places = placesOf(
    extent,
    calls.flatMap(({ edits }) => edits),
  );
  const all = shapesOf(
    context,
    columns.map(({ edits }) => versionOf(context.file, places, edits)),
  );
  const assessments = all.map((shape, index) =>
    withProvisionRemarks(
      assessOne({ context, shape, current: all[0] ?? shape, all, purpose }),
      choices[index - 1],
      extent,
    ),
  );
  return Object.fromEntries(columns.map(({ id }, index) => [id, assessments[index] ?? {}]));
}

function assessOne(weighing: Weighing): Assessment {
  const remarksOf = (judge: Judge) => judge(weighing).filter((remark) => !!remark);
  return Object.fromEntries(
    Object.entries(JUDGES).map(([criterion, judge]) => [criterion, remarksOf(judge)]),
  );
}
