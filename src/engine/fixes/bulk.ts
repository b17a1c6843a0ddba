import type { ts } from "ts-morph";
import type { Edit } from "../../data/finding";
import type { Filter } from "../findings/survey";
import type { Project } from "../projects/project";
import type { Subject } from "../subject";
import { composeEdits } from "./compose";
import { describeError, newError } from "./net";
import { applied, independent, type Rewrite, rewritesIn } from "./rewrites";
import { sift, type Verdict } from "./sift";

export interface Outcome {
  readonly subject: Subject;
  readonly text: string;
  readonly edits: readonly Edit[];
  readonly applied: number;
  readonly dropped: readonly string[];
}

type Judge = (text: string, rewrites: readonly Rewrite[]) => Verdict;

/** Far more than loops ever nest; it only stops rules that would undo each other. */
const MAX_PASSES = 100;

/**
 * Applies safe first choices in files of one project until none is left. The files share each pass's program
 * and the one type check; only a file that fails it is done again, with a check for each pass.
 */
export function fixInBulk(project: Project, subjects: readonly Subject[], filter: Filter): Outcome[] {
  const hopeful = runPasses(project, subjects, filter, (_, rewrites) => ({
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
    const errorWith = (text: string): string | undefined => errorIn(programOf(project, [{ subject, text }]));
    return runPasses(project, [subject], filter, (text, rewrites) => sift(text, rewrites, errorWith));
  });
}

function programOf(project: Project, versions: readonly Pick<Outcome, "subject" | "text">[]): ts.Program {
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
      const verdict = judge(outcome.text, survey ? rewritesIn(survey, filter) : []);
      if (verdict.accepted.length === 0) settled.add(outcome.subject);
      return withVerdict(outcome, verdict);
    };
    outcomes = outcomes.map((outcome) => (settled.has(outcome.subject) ? outcome : advance(outcome)));
  }
  return outcomes;
}

function withVerdict(outcome: Outcome, { accepted, dropped }: Verdict): Outcome {
  const { subject } = outcome;
  return {
    subject,
    text: applied(outcome.text, accepted),
    edits: composeEdits(
      subject.text,
      outcome.edits,
      accepted.map(({ edits }) => edits),
    ),
    applied: outcome.applied + accepted.length,
    dropped,
  };
}
