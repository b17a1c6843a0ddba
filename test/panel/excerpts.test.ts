import assert from "node:assert/strict";
import { anchoredAmong, moveAnchor } from "../../src/editor/panel/anchor";
import { excerptsOf, placesOf } from "../../src/editor/panel/excerpts";

const spanOf = (text, piece) => ({ start: text.indexOf(piece), end: text.indexOf(piece) + piece.length });
const replacing = (text, piece, by) => ({ ...spanOf(text, piece), text: by });

/** The excerpts of the code as it stands, then of each choice. */
function columnsOf(text, construct, ...choices) {
  const places = placesOf(text, {
    extent: spanOf(text, construct),
    choices: choices.map((edits) => ({ edits })),
  });
  return [[], ...choices].map((edits) => excerptsOf(text, places, edits));
}

describe("the code shown for each choice", () => {
  it("covers the same lines in every column, without their common indentation", () => {
    const loop = "for (const x of xs) {\r\n\t\tall.push(x);\r\n\t}";
    const text = `function f() {\r\n\tconst all = [];\r\n\t${loop}\r\n\treturn all;\r\n}`;
    const folded = [
      replacing(text, "\tconst all = [];\r\n", ""),
      replacing(text, loop, "const all = [...xs];"),
    ];
    assert.deepEqual(columnsOf(text, loop, folded, [replacing(text, "const x", "let x")]), [
      ["const all = [];\nfor (const x of xs) {\n\tall.push(x);\n}"],
      ["const all = [...xs];"],
      ["const all = [];\nfor (let x of xs) {\n\tall.push(x);\n}"],
    ]);
  });

  it("shows a distant addition apart, only where it is made, and leaves other files out", () => {
    const text = `first();\n${"between();\n".repeat(6)}run(() => 1);\n`;
    const edits = [
      { start: 0, end: 0, text: "function one() {}\n\n" },
      replacing(text, "() => 1", "one"),
      { start: 2, end: 4, text: "elsewhere", path: "/b.ts" },
    ];
    assert.deepEqual(columnsOf(text, "() => 1", edits), [
      ["run(() => 1);"],
      ["function one() {}", "run(one);"],
    ]);
  });

  it("does not show half of a block that lies between two places", () => {
    const text = "function f() {\n  mix();\n}\n";
    const edits = [
      replacing(text, "mix", "shuffle"),
      { start: text.length, end: text.length, text: "function shuffle() {}\n" },
    ];
    assert.deepEqual(columnsOf(text, "mix()", edits), [["mix();"], ["shuffle();", "function shuffle() {}"]]);
  });

  it("leaves out the rest of a very long line", () => {
    const text = `${"a();".repeat(100)}for(;;);${"b();".repeat(100)}`;
    assert.deepEqual(columnsOf(text, "for(;;);"), [["for(;;);"]]);
  });
});

describe("a pinned finding", () => {
  const anchor = { rule: "raw-loop", start: 10, end: 20 };

  it("moves with the text before it, and not with the text after it", () => {
    const edits = [
      { start: 0, end: 4, text: "" },
      { start: 10, end: 10, text: "\n" },
      { start: 20, end: 30, text: "" },
    ];
    assert.deepEqual(moveAnchor(anchor, edits), { ...anchor, start: 7, end: 17 });
  });

  it("takes in an edit that cuts into it", () => {
    assert.deepEqual(moveAnchor(anchor, [{ start: 5, end: 12, text: "abc" }]), {
      ...anchor,
      start: 5,
      end: 16,
    });
  });

  it("is found again under its own rule first, and never at a neighbour", () => {
    const at = (rule, start) => ({ rule, start, end: start + 3 });
    const targets = [at("raw-loop", 9), at("for-each", 10), at("raw-loop", 12), at("raw-loop", 20)];
    assert.deepEqual(anchoredAmong(anchor, targets), [targets[2], targets[1]]);
  });
});
