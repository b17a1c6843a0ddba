import assert from "node:assert/strict";
import { CURRENT } from "../../src/data/explanation";
import type { Sample } from "./examine";
import { examineAndRun } from "./run";

const STRICTEST = {
  noUnusedLocals: true,
  noUnusedParameters: true,
  noImplicitReturns: true,
  noUncheckedIndexedAccess: true,
  verbatimModuleSyntax: true,
};

/** For each id: `"safe"`, `{ review }` with a caveat, `{ refused }` with a reason, or code that a safe result holds. */
type Expected = Record<
  string,
  string | { review?: RegExp; refused?: RegExp; holds?: string; differs?: boolean }
>;

const squash = (text: string) => text.replace(/\s+/g, " ");

function checkExplanation(draft) {
  const { sentence, assessments } = draft.explain();
  assert.match(sentence, /\.$/);
  const columns = [CURRENT, ...draft.choices.map(({ id }) => id)];
  assert.deepEqual(Object.keys(assessments), columns);
  for (const column of columns) {
    const tones = Object.values(assessments[column]).flatMap((remarks) => remarks.map(({ tone }) => tone));
    assert.ok(tones.includes("pro") && tones.includes("con"), `${column} needs a pro and a con`);
  }
}

/** The drafts of one rule, once every choice has been compiled under the strictest options and run. */
export function draftsOf(rule: string, code: string, sample: Sample = {}) {
  const compilerOptions = { ...STRICTEST, ...sample.compilerOptions };
  const drafts = examineAndRun(code, { ...sample, compilerOptions }).filter((draft) => draft.rule === rule);
  drafts.forEach(checkExplanation);
  return drafts;
}

/** Makes `check(name, code, expected)`, which declares a test of the rule's first finding in the code. */
export function checker(rule: string, defaults: Sample = {}) {
  return (name: string, code: string, expected: Expected, sample: Sample = {}) =>
    it(name, () => {
      const [draft] = draftsOf(rule, code, { ...defaults, ...sample });
      assert.ok(draft, "nothing was found");
      const shown = [
        ...draft.choices.map(({ id, caveats, result }) => `${id} ${caveats.join("; ")}\n${result}`),
        ...draft.refusals.map(({ id, reason }) => `${id}: ${reason}`),
      ].join("\n");
      for (const [id, wish] of Object.entries(expected)) {
        const { review, refused, holds, differs } =
          typeof wish === "string" ? { holds: wish === "safe" ? "" : wish } : wish;
        if (refused) {
          assert.match(draft.refusals.find((refusal) => refusal.id === id)?.reason ?? "", refused, shown);
          continue;
        }
        const choice = draft.choices.find((each) => each.id === id);
        assert.ok(choice, `no choice ${id} among:\n${shown}`);
        assert.match(choice.caveats.join("\n"), review ?? /^$/, shown);
        assert.equal(choice.behavesAlike, !differs, shown);
        assert.ok(squash(Object.values(choice.files).join("\n")).includes(squash(holds ?? "")), shown);
      }
    });
}
