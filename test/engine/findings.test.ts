import assert from "node:assert/strict";
import { Engine } from "../../src/engine";
import { examined, toyFinder } from "./support/toy-rules";
import { PROJECT, toyWorkspaces } from "./support/workspace";

describe("findings", () => {
  const workspace = toyWorkspaces();
  const MIXED = `become("advised");
become("possible", "advice=possible");
become("request", "advice=on-request");
become("hinted", "rule=for-each");
become("offered", "rule=to-loop", "offer=Make a loop");`;

  it("takes each finding's level from its rule and its advice", () => {
    const { engine, at } = workspace({ ...PROJECT, "a.ts": MIXED }, { rules: { "raw-loop": "error" } });
    assert.deepEqual(
      engine
        .analyse(at("a.ts"))
        .findings.map((each) => [each.message, each.severity, each.onRequest, each.line]),
      [
        ["advised", "error", false, 1],
        ["possible", "hint", false, 2],
        ["request", "hint", true, 3],
        ["hinted", "hint", false, 4],
      ],
    );
  });

  it("gives the findings at information or above without examining the rest", () => {
    const { engine, at } = workspace({ ...PROJECT, "a.ts": MIXED });
    examined.length = 0;
    assert.deepEqual(
      engine.headlines(at("a.ts")).findings.map(({ message }) => message),
      ["advised"],
    );
    assert.ok(!examined.includes("hinted"));
  });

  it("lists an offer unexamined, and examines it on request", () => {
    const { engine, at } = workspace({ ...PROJECT, "a.ts": MIXED });
    examined.length = 0;
    const [offer] = engine.analyse(at("a.ts")).offers;
    assert.equal(offer?.title, "Make a loop");
    assert.ok(!examined.includes("offered"));
    assert.equal(engine.examine(at("a.ts"), offer)?.onRequest, true);
    assert.equal(engine.explain(at("a.ts"), offer)?.explanation.sentence, "About offered");
  });

  it("selects for the command line by level, by --all and by --rule", () => {
    const { engine, at } = workspace({ ...PROJECT, "a.ts": MIXED });
    const check = (all, rules) =>
      engine.check(at("a.ts"), { all, rules }).findings.map(({ message }) => message);
    examined.length = 0;
    assert.deepEqual(check(false, []), ["advised"]);
    assert.ok(!examined.includes("hinted"), "a rule that is not wanted costs no work");
    assert.deepEqual(check(true, []), ["advised", "possible", "request", "hinted", "offered"]);
    assert.deepEqual(check(false, ["raw-loop"]), ["advised", "possible"]);
    assert.deepEqual(check(false, ["to-loop"]), ["offered"]);
  });

  it("keeps the rewrites of a rule that is off, but does not report it unless it is picked", () => {
    const { engine, at, messages } = workspace(
      { ...PROJECT, "a.ts": `become("x");` },
      { rules: { "raw-loop": "off" } },
    );
    assert.deepEqual(messages("a.ts"), []);
    assert.deepEqual(engine.check(at("a.ts"), { all: true, rules: [] }).findings, []);
    assert.equal(engine.check(at("a.ts"), { all: false, rules: ["raw-loop"] }).findings[0]?.onRequest, false);
    const [finding] = engine.analyse(at("a.ts")).findings;
    assert.deepEqual([finding?.onRequest, finding?.choices.length], [true, 1]);
  });

  it("loses only the finding whose rule throws", () => {
    const { engine, at } = workspace({ ...PROJECT, "a.ts": `become("1");\nfail("throw");\nbecome("2");` });
    const { findings, problems } = engine.analyse(at("a.ts"));
    assert.equal(findings.length, 2);
    assert.match(problems.join(), /a\.ts:2: the rule raw-loop failed here \(on purpose\)/);
  });

  it("goes on with the other finders when one throws", () => {
    const { at } = workspace({ ...PROJECT, "a.ts": `become("1");` });
    const { findings, problems } = new Engine({ finders: [() => assert.fail("no luck"), toyFinder] }).analyse(
      at("a.ts"),
    );
    assert.equal(findings.length, 1);
    assert.match(problems.join(), /no luck/);
  });

  describe("in a half-typed file", () => {
    const SOUND = "function sound() {\n  for (const x of later) {\n    use(x);\n  }\n}\n";
    const BROKEN = {
      "an unfinished expression": "  for (const x of xs) {\n    use(x.);\n  }",
      "an unfinished header": "  for (const x of ) {\n    use(x);\n  }",
      "an unclosed call": "  for (const x of xs) {\n    use(x\n  }",
      "an unclosed string": "  for (const x of xs) {\n    use('x);\n  }",
      "no body yet": "  for (const x of xs)",
      "an unclosed body": "  for (const x of xs) {\n    use(x);\n  use(1);",
      "an unclosed inner block": "  for (const x of xs) {\n    if (x) {\n      use(x);\n  }\n  use(1);",
      "a lost opening brace": "  for (const x of xs) {\n    if (x)\n      use(x);\n    }\n    use(1);\n  }",
      "a lost opening brace of the body": "  for (const x of xs)\n    use(x);\n    use(1);\n  }",
      "an unclosed block on one line": "  for (const x of xs) { if (x) { use(x); }",
    };
    for (const [name, loop] of Object.entries(BROKEN)) {
      it(`leaves alone a loop with ${name}, but not the loops around it`, () => {
        const text = `${SOUND.replace("later", "earlier")}function broken() {\n${loop}\n}\n${SOUND}`;
        assert.deepEqual(workspace({ ...PROJECT, "a.ts": text }).messages("a.ts"), ["earlier", "later"]);
      });
    }

    it("keeps a sound loop beside a broken statement", () => {
      const text = "function f() {\n  for (const x of xs) {\n    use(x);\n  }\n  const y = ;\n}\n";
      assert.deepEqual(workspace({ ...PROJECT, "a.ts": text }).messages("a.ts"), ["xs"]);
    });

    it("refuses a choice that would edit the broken part of another file", () => {
      const { engine, at } = workspace({
        ...PROJECT,
        "a.ts": `become("x", "prepend=b.ts:y");`,
        "b.ts": ") oops",
      });
      const [finding] = engine.analyse(at("a.ts")).findings;
      assert.deepEqual(finding?.choices, []);
      assert.match(finding.refusals[0]!.reason, /b\.ts has a syntax error/);
    });
  });
});
