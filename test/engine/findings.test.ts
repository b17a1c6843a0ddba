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

  it("gives the findings in a part of the file, hints too, without examining the rest", () => {
    const { engine, at } = workspace({ ...PROJECT, "a.ts": MIXED });
    const lineOf = (word: string) => ({ start: MIXED.indexOf(`become("${word}`), end: MIXED.indexOf(word) });
    examined.length = 0;
    const { findings } = engine.analyseWithin(at("a.ts"), [lineOf("advised"), lineOf("hinted")]);
    assert.deepEqual(
      findings.map(({ message }) => message),
      ["advised", "hinted"],
    );
    assert.deepEqual(examined, ["advised", "hinted"]);
  });

  it("loads the project for a finding that a rule makes from syntax alone", () => {
    const { engine, at } = workspace({ ...PROJECT, "a.ts": "for (const x of [1]) {}" });
    assert.equal(engine.check(at("a.ts"), { all: false, rules: [] }).findings[0]?.message, "[1]");
  });

  it("loads no project to check or fix a file whose syntax shows nothing to report", () => {
    const { engine, at, fix } = workspace({
      ...PROJECT,
      "tsconfig.json": '{ "compilerOptions": { "target": "es1" } }',
      "plain.ts": "export const n = 1 +;",
      "quiet.ts": 'become("1", "rule=for-each");\n// no-raw-loops-ignore\ntypeOf(1);',
      "typed.ts": "typeOf(1);",
    });
    const check = (name: string) => engine.check(at(name), { all: false, rules: [] });
    const alone = [check("plain.ts"), check("quiet.ts")];
    assert.equal(fix("quiet.ts").applied, 0);
    assert.equal(engine.session.loadedProjects, 0);
    assert.match(alone[0]!.problems.join(), /--target.*syntax error/);
    assert.deepEqual([check("typed.ts").findings[0]?.message, check("typed.ts").problems.length], ["1", 1]);
    assert.equal(engine.session.loadedProjects, 1);
    assert.deepEqual([check("plain.ts"), check("quiet.ts")], alone);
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

  it("reports a finding with no choice only to those who ask for its rule", () => {
    const files = { ...PROJECT, "a.ts": `become("x", "rule=long-lambda", "no-choice");` };
    const { engine, at, messages } = workspace(files);
    assert.deepEqual(messages("a.ts"), []);
    assert.deepEqual(engine.check(at("a.ts"), { all: false, rules: [] }).findings, []);
    assert.equal(engine.analyse(at("a.ts")).findings[0]?.onRequest, true);
    assert.equal(
      engine.check(at("a.ts"), { all: false, rules: ["long-lambda"] }).findings[0]?.onRequest,
      false,
    );
    assert.deepEqual(workspace(files, { longLambda: { maxDepth: 2 } }).messages("a.ts"), ["x"]);
    assert.deepEqual(workspace(files, { rules: { "long-lambda": "error" } }).messages("a.ts"), ["x"]);
    assert.deepEqual(workspace(files, { rules: { "long-lambda": "hint" } }).messages("a.ts"), []);
  });

  describe("in a generated file", () => {
    const OPENINGS = [
      "// @generated by a schema compiler",
      "#!/usr/bin/env node\n'use strict';\n/**\n * Licence.\n */\n\n// Code from a template. DO NOT EDIT.",
      "/* This file is auto-generated. Do not edit it by hand. */",
      "/* eslint-disable */\r\n// @ts-nocheck",
    ];
    for (const opening of OPENINGS) {
      it(`is quiet after ${JSON.stringify(opening)}`, () => {
        const { engine, at, messages, fix } = workspace({ ...PROJECT, "a.ts": `${opening}\nbecome("1");` });
        assert.deepEqual(messages("a.ts"), []);
        assert.equal(engine.check(at("a.ts"), { all: false, rules: [] }).skipped?.reason, "it is generated");
        assert.equal(fix("a.ts", ["raw-loop"]).applied, 0);
        assert.equal(engine.check(at("a.ts"), { all: true, rules: [] }).findings[0]?.onRequest, true);
      });
    }

    it("is not misled by half a sign, or by one further down", () => {
      const texts = [
        `// @ts-nocheck\nbecome("1");`,
        `// @ts-nocheck\n// eslint-disable-next-line\nbecome("1");`,
        `// Ids are generated here.\nbecome("1");`,
        `become("1");\n// @generated\nconst banner = "// DO NOT EDIT";`,
      ];
      for (const text of texts)
        assert.deepEqual(workspace({ ...PROJECT, "a.ts": text }).messages("a.ts"), ["1"]);
    });

    it("refuses a choice from elsewhere that would edit it", () => {
      const files = { ...PROJECT, "a.ts": `become("x", "prepend=b.ts:y");`, "b.ts": "// @generated" };
      const { engine, at } = workspace(files);
      assert.match(engine.analyse(at("a.ts")).findings[0]!.refusals[0]!.reason, /b\.ts, which is generated/);
    });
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
