import assert from "node:assert/strict";
import path from "node:path";
import { catalogue } from "../../support/catalogue";
import { examine, filesAfter } from "../../support/examine";
import { fixturesIn, loopDrafts, verdictsOf, withFirstChoices } from "../../support/fixtures";
import { examineAndRun } from "../../support/run";

const spellings = ["spellings.md", "applications.md", "walks.md", "advice.md"].flatMap((name) =>
  fixturesIn(path.join(__dirname, name)),
);

describe("spellings of loops", () => {
  for (const { name, sample, verdicts, before, after } of spellings) {
    it(name, () => {
      const drafts = loopDrafts(examineAndRun(before, sample));
      assert.deepEqual(verdictsOf(drafts), verdicts);
      assert.equal(withFirstChoices(before, drafts), after);
    });
  }

  it("each gives the same with CRLF line ends", () => {
    const crlf = (text) => text.replaceAll("\n", "\r\n");
    for (const { sample, before, after } of spellings) {
      assert.equal(withFirstChoices(crlf(before), loopDrafts(examine(crlf(before), sample))), crlf(after));
    }
  });

  it("each has a sentence, a picture, and pros and cons for every choice", () => {
    for (const { name, sample, before } of spellings) {
      for (const draft of loopDrafts(examine(before, sample))) {
        const { sentence, picture, assessments } = draft.explain();
        assert.match(sentence, /^[A-Z].*\.$/s, name);
        assert.ok(picture.kind !== "pipeline" || picture.steps.length >= 2, name);
        for (const { id } of draft.choices) {
          const tones = Object.values(assessments[id]).flatMap((remarks) => remarks.map(({ tone }) => tone));
          assert.ok(tones.includes("pro") && tones.includes("con"), `${name}: ${id}`);
        }
      }
    }
  });

  it("a safe algorithm leaves no advice behind on the code that it wrote", () => {
    const isAdvised = ({ rule, advice }) => rule === "raw-loop" && advice === "advised";
    for (const { name, sample, before } of spellings) {
      const advised = examine(before, sample).filter(isAdvised);
      if (advised.length === 0) continue;
      const [result] = Object.values(filesAfter(before, advised[0].choices[0], { ...sample, files: {} }));
      assert.ok(examine(result, sample).filter(isAdvised).length < advised.length, name);
    }
  });
});

describe("a run that wants no hints", () => {
  it("skips work, and still finds every advised algorithm", () => {
    const wants = (rule, advice) => rule === "raw-loop" && advice === "advised";
    const advised = (drafts) =>
      drafts.filter(({ rule, advice }) => wants(rule, advice)).map(({ choices }) => choices);
    for (const { name, sample, before } of [
      ...spellings,
      ...catalogue().map((example) => ({ ...example, sample: example })),
    ]) {
      assert.deepEqual(advised(examine(before, sample, wants)), advised(examine(before, sample)), name);
    }
  });
});

describe("a loop that no algorithm fits", () => {
  const reasonFor = (code) => loopDrafts(examine(code))[0].refusals[0].reason;
  for (const [body, reason] of [
    ["console.log(user);", /runs `console.log\(user\)` for its effect/],
    ["user.age += 1;", /changes each `user` in place/],
    ["a = b; b = a + user.age; console.log(a);", /looks at `[ab]` as the rounds before have left it/],
    [
      "a += user.age; if (a > 50) break; console.log(user);",
      /changes `a` on its way and may stop at `break;`/,
    ],
    ["a = user.age; console.log(user);", /changes `a` and also runs `console.log\(user\)`/],
    ["if (user.active) return 1; if (user.age) return 2;", /has 2 ways out/],
  ]) {
    it(`says why: ${body}`, () =>
      assert.match(
        reasonFor(`function f() { let a = 0, b = 1; for (const user of users) { ${body} } return a + b; }`),
        reason,
      ));
  }

  it("names what drives a while loop", () =>
    assert.match(reasonFor("let n = 9; while (n > 1) n = n / 2;"), /changes `n` until `n > 1` fails/));
});

describe("traps for loops", () => {
  for (const { name, sample, verdicts, before } of fixturesIn(path.join(__dirname, "traps.md"))) {
    it(name, () => assert.deepEqual(verdictsOf(loopDrafts(examineAndRun(before, sample))), verdicts));
  }
});
