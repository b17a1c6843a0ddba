import assert from "node:assert/strict";
import { examine, filesAfter, mainPath, type Sample } from "../../support/examine";
import { examineAndRun } from "../../support/run";

const LOOP_RULES = ["raw-loop", "indexed-loop", "for-each", "to-loop"];

const told = (drafts) =>
  drafts
    .flatMap(({ choices, refusals }) => [
      ...choices.map(({ id, safety, caveats }) => `${id} ${safety} ${caveats.join("; ")}`),
      ...refusals.map(({ id, reason }) => `${id} refused ${reason}`),
    ])
    .join("\n");

/** The loop marked `// here`, or else every loop. */
function marked(code: string, drafts) {
  const line = code.lastIndexOf("\n", code.indexOf("// here"));
  const isMarked = ({ header }) => line < header.start && header.start < code.indexOf("// here");
  return drafts.filter(
    (draft) => LOOP_RULES.includes(draft.rule) && (!code.includes("// here") || isMarked(draft)),
  );
}

/** The choice is offered as safe; it is run, and behaves as the loop did. */
export function proves(name: string, id: string, code: string, sample: Sample = {}) {
  it(name, () => {
    const drafts = marked(code, examineAndRun(code, sample));
    const choice = drafts.flatMap(({ choices }) => choices).find((each) => each.id === id);
    assert.equal(choice?.safety, "safe", told(drafts));
  });
}

/** The choice is refused, or held back for review, with these words; every safe one is run, and marks stay in the file. */
export function doubts(name: string, id: string, why: RegExp, code: string, sample: Sample = {}) {
  it(name, () => {
    const drafts = marked(code, examineAndRun(code, sample));
    const choices = drafts.flatMap((draft) => draft.choices).filter((each) => each.id === id);
    const refusals = drafts.flatMap((draft) => draft.refusals);
    assert.ok(
      choices.every(({ safety }) => safety === "review"),
      told(drafts),
    );
    assert.match(
      [...choices.flatMap(({ caveats }) => caveats), ...refusals.map(({ reason }) => reason)].join("\n"),
      why,
      told(drafts),
    );
    for (const { blocker } of refusals) assert.ok(!blocker || blocker.end <= code.length);
  });
}

/** The source is not taken for an array: it is mapped as any iterable can be. */
export function copies(name: string, code: string, sample: Sample = {}) {
  it(name, () => {
    const [{ choices }] = marked(code, examine(code, sample));
    assert.match(filesAfter(code, choices[0], sample)[mainPath(sample)], /Array\.from\(/);
  });
}

/** No choice, safe or not, has this id. */
export function withholds(name: string, id: string, code: string, sample: Sample = {}) {
  it(name, () => {
    const drafts = marked(code, examine(code, sample));
    assert.ok(!drafts.some(({ choices }) => choices.some((each) => each.id === id)), told(drafts));
  });
}
