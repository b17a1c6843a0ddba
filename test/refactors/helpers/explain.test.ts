import assert from "node:assert/strict";
import { examine } from "../../support/examine";
import { LOOPS } from "./loops";
import { dependingOn } from "./support";

const MOTIONS = {
  uniqBy: "distinct",
  takeWhile: "take-while",
  dropWhile: "drop-while",
  minBy: "pick",
  maxBy: "pick",
  countBy: "tally",
  groupBy: "group",
  keyBy: "index",
  running: "scan",
  pairwise: "pairs",
  zip: "zip",
};

function explained(algorithm: string, sample = {}) {
  const [draft] = examine(`export function f(people: User[]) { ${LOOPS[algorithm][0][1]} }`, sample);
  const explanation = draft.explain();
  const { id } = draft.choices.find(({ manual }) => manual);
  return {
    ...explanation,
    cell: (criterion) => explanation.assessments[id][criterion].map(({ tone, text }) => `${tone}: ${text}`),
  };
}

describe("what is said of an algorithm that JavaScript lacks", () => {
  for (const [algorithm, motion] of Object.entries(MOTIONS)) {
    it(`${algorithm} is drawn as ${motion}, and named among the pros`, () => {
      const { picture, cell } = explained(algorithm);
      assert.ok(picture.steps.some((step) => step.motion === motion));
      assert.match(cell("intent")[0], new RegExp(`^pro: .*\`${algorithm}`));
    });
  }

  it("names a binary search, and sees its callback", () => {
    const [draft] = examine(`export function place(sorted: number[], wanted: number) {
      let low = 0, high = sorted.length;
      while (low < high) { const mid = (low + high) >>> 1; if (sorted[mid] < wanted) low = mid + 1; else high = mid; }
      return low;
    }`);
    const { intent, testing } = draft.explain().assessments["binary-search-helper"];
    assert.equal(intent[0].text, "`partitionPoint` names what is done");
    assert.match(testing[0].text, /^The callback is already a function/);
  });

  it("weighs a new helper apart from its call", () => {
    const { sentence, cell } = explained("uniqBy");
    assert.equal(sentence, "Keep the first of the people with each `p.team`, and collect them in an array.");
    assert.match(cell("boilerplate").join("\n"), /^pro: 1 line.*\ncon: Adds a helper of 12 lines/);
    assert.deepEqual(cell("state"), ["pro: Removes the mutable `out` and `seen`"]);
  });

  it("says that a library's function ties the code to it", () => {
    const { cell } = explained("uniqBy", { ownPackage: dependingOn({ remeda: {} }) });
    assert.deepEqual(cell("language"), [
      "con: Ties this code to `remeda`, which the package depends on already",
    ]);
  });
});
