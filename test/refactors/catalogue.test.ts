import assert from "node:assert/strict";
import { catalogue } from "../support/catalogue";
import { examineAndRun } from "../support/run";

describe("the manual's examples", () => {
  for (const example of catalogue()) {
    it(example.name, () => {
      const choices = examineAndRun(example.before, example).flatMap((draft) => draft.choices);
      const named = choices.filter((choice) => choice.id === example.choice);
      const choice = named.find(({ result }) => result === example.after) ?? named[0];
      assert.ok(choice, `no choice ${example.choice} among: ${choices.map(({ id }) => id).join(", ")}`);
      assert.equal(choice.result, example.after);
      assert.equal(choice.safety, example.safety);
    });
  }
});
