import assert from "node:assert/strict";
import type { Sample } from "../../support/examine";
import { examineAndRun } from "../../support/run";

const PICKY = {
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  noUncheckedIndexedAccess: true,
  allowUnreachableCode: false,
};

export const TREE = `interface Tree { value: number; children: Tree[] }
const tree: Tree = { value: 1, children: [{ value: 2, children: [{ value: 3, children: [] }] }, { value: 4, children: [] }] };
`;

export const EACH = `function each(people: User[], visit: (person: User) => void): void {
  for (const person of people) visit(person);
}
`;

export function draftsOf(code: string, sample: Sample = {}, rule = "callback-api") {
  const compilerOptions = { ...PICKY, ...sample.compilerOptions };
  return examineAndRun(code, { ...sample, compilerOptions }).filter((draft) => draft.rule === rule);
}

/**
 * Compiles and runs every choice of the first finding, and holds each named one to its verdict, written as
 * "safe", "review: words of a caveat", "differs: words of a caveat" or "refused: words of the reason".
 * A `review` choice must behave as before on this sample, and one that `differs` must not.
 */
export function expectVerdicts(
  code: string,
  verdicts: Record<string, string>,
  sample: Sample = {},
  rule?: string,
) {
  const [draft] = draftsOf(code, sample, rule);
  assert.ok(draft, "there is no finding");
  for (const [id, expected] of Object.entries(verdicts)) {
    const [verdict, words = ""] = expected.split(/: (.*)/);
    const choice = draft.choices.find((choice) => choice.id === id);
    const said = choice?.caveats.join("; ") ?? draft.refusals.find((refusal) => refusal.id === id).reason;
    const actual = !choice ? "refused" : choice.behavesAlike ? choice.safety : "differs";
    assert.equal(actual, verdict, `${id} is ${actual}: ${said}\n${choice?.result ?? ""}`);
    assert.ok(said.includes(words), `${id} says: ${said}`);
  }
  return { draft, ...Object.fromEntries(draft.choices.map((choice) => [choice.id, choice])) };
}

/** The choice's result holds this code, whatever its line breaks. */
export function assertHolds({ result }, code: string) {
  const squash = (text) => text.replace(/\s+/g, " ");
  assert.ok(squash(result).includes(squash(code)), `expected ${code} in:\n${result}`);
}
