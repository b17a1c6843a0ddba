import type { ts } from "ts-morph";
import { applyEdits } from "../../data/edits";
import type { Edit } from "../../data/finding";
import type { Filter } from "../findings/survey";
import { withLayout } from "../formatting";
import type { Project } from "../projects/project";
import type { Subject } from "../subject";
import { composeEdits } from "./compose";
import { describeError, newError } from "./net";
import { independent, type Rewrite, rewritesIn } from "./rewrites";
import { sift, type Verdict } from "./sift";

export interface Outcome {
  readonly subject: Subject;
  readonly text: string;
  readonly edits: readonly Edit[];
  readonly applied: number;
  readonly dropped: readonly string[];
}

type Judge = (rewrites: readonly Rewrite[], outcomeWith: (some: readonly Rewrite[]) => Outcome) => Verdict;

/** Far more than loops ever nest; it only stops rules that would undo each other. */
const MAX_PASSES = 100;

/**
 * Applies safe first choices in files of one project until none is left. The files share each pass's program
 * and the one type check; only a file that fails it is done again, with a check for each pass.
 */
export function fixInBulk(project: Project, subjects: readonly Subject[], filter: Filter): Outcome[] {
  const hopeful = runPasses(project, subjects, filter, (rewrites) => ({
    accepted: independent(rewrites),
    dropped: [],
  }));
  const after = programOf(project, hopeful);
  return hopeful.flatMap((outcome) => {
    const { subject } = outcome;
    const errorIn = (program: ts.Program): string | undefined => {
      const { fileName } = subject.file;
      const error = newError(project.program, program, fileName, () => subject.checkpoint());
      return error && describeError(error, fileName);
    };
    if (outcome.applied === 0 || errorIn(after) === undefined) return [outcome];
    return runPasses(project, [subject], filter, (rewrites, outcomeWith) =>
      sift(rewrites, (some) => errorIn(programOf(project, [outcomeWith(some)]))),
    );
  });
}

function programOf(project: Project, versions: readonly Outcome[]): ts.Program {
  const changed = versions.filter(({ subject, text }) => text !== subject.text);
  const overrides = new Map(changed.map(({ subject, text }) => [subject.file.fileName, text]));
  return overrides.size > 0 ? project.programWith(overrides) : project.program;
}

function runPasses(project: Project, subjects: readonly Subject[], filter: Filter, judge: Judge): Outcome[] {
  let outcomes = subjects.map((subject): Outcome => ({
    subject,
    text: subject.text,
    edits: [],
    applied: 0,
    dropped: [],
  }));
  const settled = new Set<Subject>();
  for (let pass = 0; pass < MAX_PASSES && settled.size < subjects.length; pass++) {
    const program = programOf(project, outcomes);
    const advance = (outcome: Outcome): Outcome => {
      const survey = outcome.subject.surveyIn(program);
      const outcomeWith = (some: readonly Rewrite[]): Outcome =>
        survey && some.length > 0 ? withRewrites(outcome, survey.context.file, some) : outcome;
      const { accepted, dropped } = judge(survey ? rewritesIn(survey, filter) : [], outcomeWith);
      if (accepted.length === 0) settled.add(outcome.subject);
      return { ...outcomeWith(accepted), dropped };
    };
    outcomes = outcomes.map((outcome) => (settled.has(outcome.subject) ? outcome : advance(outcome)));
  }
  return outcomes;
}

/** Each pass is formatted at once, so that the type check sees the text that will be written. */
function withRewrites(outcome: Outcome, file: ts.SourceFile, rewrites: readonly Rewrite[]): Outcome {
  const { subject } = outcome;
  const groups = rewrites.map(({ edits }) => edits);
  const layout = subject.formatting.layoutOf(file, groups.flat());
  const edits = withLayout(subject.text, composeEdits(subject.text, outcome.edits, groups), layout);
  return {
    ...outcome,
    text: applyEdits(subject.text, edits),
    edits,
    applied: outcome.applied + rewrites.length,
  };
}
