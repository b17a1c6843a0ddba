import assert from "node:assert/strict";
import MarkdownIt from "markdown-it";
import { tellingRows, tiedCriteria } from "../../src/data/comparison";
import { con, CURRENT, pro } from "../../src/data/explanation";
import { code, phrasesOf } from "../../src/data/prose";
import { decisionRecord } from "../../src/editor/panel/record";

const AWKWARD = "`a|b` || '</script><img src=x onerror=alert(1)>' + '\\|'";

const column = (id, title, assessment, more = {}) => ({
  id,
  title,
  caveats: [],
  excerpts: [`${id}();`],
  otherFiles: [],
  assessment: { language: [pro("Runs anywhere")], ...assessment },
  ...more,
});
const loop = column(CURRENT, "The code as it stands", {
  intent: [con("Hides the purpose")],
  errors: [con("Shared fault")],
  passes: [pro("1 pass")],
});
const chain = column(
  "chain",
  "Use a chain",
  {
    intent: [pro("Names the purpose")],
    errors: [con("Shared fault"), pro("Points well")],
    passes: [con("2 passes")],
  },
  { safety: "review", caveats: ["`items` has no known type"], otherFiles: ["src/b.ts"] },
);
const comparison = {
  rule: "raw-loop",
  file: "src/a.ts",
  line: 3,
  language: "ts",
  message: "",
  sentence: "Keep some.",
  picture: { kind: "pipeline", steps: [] },
  columns: [loop, chain],
  refusals: [{ id: "for-each", title: "Use forEach", reason: "the body awaits" }],
};

const tokensOf = (markdown) =>
  new MarkdownIt({ html: true }).parse(markdown, {}).flatMap((token) => [token, ...(token.children ?? [])]);
const contentsOf = (markdown, type) =>
  tokensOf(markdown)
    .filter((token) => token.type === type)
    .map((token) => token.content);
const between = (text, from, to) => text.slice(text.indexOf(from), text.indexOf(to));

describe("the table's rows", () => {
  it("are those that tell the columns apart", () => {
    assert.deepEqual(
      tellingRows([loop, chain], []).map((row) => row.criterion),
      ["intent", "errors", "passes"],
    );
    assert.deepEqual(tiedCriteria([loop, chain]), ["language"]);
  });

  it("start with the marked ones", () => {
    const rows = tellingRows([loop, chain], ["passes", "language"]);
    assert.deepEqual(
      rows.map((row) => [row.criterion, row.marked]),
      [
        ["passes", true],
        ["intent", false],
        ["errors", false],
      ],
    );
  });
});

describe("the decision record", () => {
  it("gives the choice taken with its pros, its cons and its caveats", () => {
    const taken = between(decisionRecord(comparison, chain, []), "## Decision", "### Not taken");
    assert.match(taken, /^## Decision: Use a chain\n\n`src\/a.ts:3`: Keep some.\n\n```ts\nchain\(\);\n```/);
    assert.match(taken, /Also changes `src\/b.ts`/);
    assert.match(taken, /\*\*Needs review\*\*\n\n- `items` has no known type/);
    assert.match(taken, /\*\*Why\*\*\n\n- States the intent: Names the purpose/);
    assert.match(taken, /\*\*What we accept\*\*\n\n.*\n- Passes and temporary arrays: 2 passes/);
  });

  it("holds against another choice only what the one taken does not share", () => {
    const record = decisionRecord(comparison, chain, []);
    const others = between(record, "### Not taken", "### Not possible");
    assert.match(others, /Hides the purpose/);
    assert.doesNotMatch(others, /Shared fault/);
    assert.match(record, /### Not possible here\n\n- Use forEach: the body awaits/);
  });

  it("records a decision to keep the code, and what matters to the team", () => {
    const record = decisionRecord(comparison, loop, ["passes"]);
    assert.match(record, /^## Decision: keep the code as it stands/);
    assert.match(record, /What matters most to us: passes and temporary arrays\./);
    assert.match(record, /#### Use a chain[^]*\*\*Why not\*\*\n\n- Passes and temporary arrays: 2 passes/);
  });

  it("keeps the user's text as text, in sentences, code blocks and cells", () => {
    const source = `const fence = "\n\`\`\`\n";\n${AWKWARD}`;
    const bare = "a <b>bold</b> *name* | [link](x) & a lone ` mark";
    const awkward = column("x", bare, { intent: [pro(`Keeps ${code(AWKWARD)}`)] }, { excerpts: [source] });
    const record = decisionRecord(
      { ...comparison, sentence: `Take ${code(AWKWARD)}.`, columns: [loop, awkward] },
      awkward,
      [],
    );
    assert.equal(contentsOf(record, "fence")[0], `${source}\n`);
    // In the sentence, among the reasons, and in the table.
    assert.equal(contentsOf(record, "code_inline").filter((text) => text === AWKWARD).length, 3);
    assert.deepEqual(
      contentsOf(record, "text").filter((text) => text.includes("bold")),
      [`Decision: ${bare}`, bare],
    );
    assert.deepEqual([...contentsOf(record, "html_inline"), ...contentsOf(record, "html_block")], []);
  });
});

describe("quoted code", () => {
  for (const source of ["a", "`${a}`", "a`b``c", "`", AWKWARD]) {
    it(`comes back whole: ${source}`, () => {
      assert.deepEqual(phrasesOf(`Take ${code(source)}, then ${code("b")}`), [
        { text: "Take ", isCode: false },
        { text: source, isCode: true },
        { text: ", then ", isCode: false },
        { text: "b", isCode: true },
      ]);
    });
  }

  it("is put on one line, and cut between characters", () => {
    assert.equal(code("people\n  .filter(a &&\n    b)"), "`people.filter(a && b)`");
    assert.equal(code("ab😀cd", 4), "`ab…`");
  });
});
