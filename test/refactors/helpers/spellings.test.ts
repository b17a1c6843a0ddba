import assert from "node:assert/strict";
import { examine } from "../../support/examine";
import { examineAndRun } from "../../support/run";
import { flat, LOOPS, programFor } from "./loops";

const isOurs = ({ id }) => /-helper$|^(min|max)$/.test(id);

describe("algorithms that JavaScript lacks", () => {
  for (const [algorithm, rows] of Object.entries(LOOPS)) {
    for (const [name, body, wanted, safety = "safe"] of rows) {
      it(`${algorithm}: ${name}${wanted ? "" : " is not offered"}`, () => {
        const drafts = examineAndRun(programFor(body));
        const choices = drafts.flatMap((draft) => draft.choices);
        if (!wanted)
          return assert.deepEqual(
            choices.filter(isOurs).map(({ result }) => result),
            [],
          );
        const choice = choices.find(({ result }) => flat(result).includes(wanted));
        assert.ok(
          choice,
          [
            ...choices.map(({ result }) => flat(result).split("const show")[0]),
            ...drafts.flatMap(({ refusals }) => refusals.map(({ id, reason }) => `${id}: ${reason}`)),
          ].join("\n"),
        );
        assert.equal(choice.safety, safety, choice.caveats.join("\n"));
        if (!choice.id.endsWith("-helper")) return;
        assert.equal(choice.manual, true);
        const helperEnd = choice.result.indexOf("export function f");
        const reported = examine(choice.result).filter(
          ({ header, advice }) => header.start < helperEnd && advice !== "on-request",
        );
        assert.deepEqual(
          reported.map(({ message }) => message),
          [],
        );
      });
    }
  }
});
