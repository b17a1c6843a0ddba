import assert from "node:assert/strict";
import { parsePageMessage } from "../../src/data/panel-messages";

describe("a message from the panel's page", () => {
  const apply = { type: "apply", revision: 3, choice: "map" };

  it("names a choice", () => {
    assert.deepEqual(parsePageMessage(apply), apply);
  });

  const malformed = {
    "carries an edit": { ...apply, edits: [{ start: 0, end: 1, text: "x" }] },
    "carries text in a span": { type: "reveal", revision: 1, span: { start: 0, end: 1, text: "x" } },
    "has no revision": { type: "apply", choice: "map" },
    "has a span that runs backward": { type: "highlight", revision: 1, span: { start: 5, end: 2 } },
    "has a negative index": { type: "open", revision: 1, index: -1 },
    "marks an unknown criterion": { type: "mark", criterion: "constructor", marked: true },
    "has an unknown type": { type: "run" },
    "is no object": null,
  };
  for (const [fault, message] of Object.entries(malformed)) {
    it(`is rejected if it ${fault}`, () => assert.equal(parsePageMessage(message), undefined));
  }
});
