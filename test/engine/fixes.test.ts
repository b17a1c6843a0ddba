import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import fc from "fast-check";
import { applyEdits } from "../../src/data/edits";
import type { Edit } from "../../src/data/finding";
import { composeEdits } from "../../src/engine/fixes/compose";
import { writeFiles } from "../support/write-files";
import { PROJECT, toyWorkspaces, tsconfig } from "./support/workspace";

describe("bulk fixes", () => {
  const workspace = toyWorkspaces();
  const fixed = (text: string, rules = []) => workspace({ ...PROJECT, "a.ts": text }).fix("a.ts", rules);
  const KINDS = [
    'become("1");',
    'become("2", "review");',
    'become("3", "advice=possible");',
    'become("4", "advice=on-request");',
    'become("5", "rule=for-each");',
    'become("6", "rule=long-lambda");',
  ];

  it("applies only safe, reported loop findings", () => {
    assert.equal(fixed(KINDS.join("\n")).text, KINDS.with(0, "1;").join("\n"));
  });

  it("takes picked rules whatever their level, but nothing on request", () => {
    const { text } = fixed(KINDS.join("\n"), ["raw-loop", "for-each"]);
    assert.equal(text, KINDS.with(0, "1;").with(2, "3;").with(4, "5;").join("\n"));
  });

  it("repeats until none is left, and gives minimal edits to the original text", () => {
    const { text, edits, applied } = fixed(
      `for (const x of [1]) { become("become('be(1)')"); }\nfunction be(_: 1) {}`,
    );
    assert.equal(text, "while (false) { be(1); }\nfunction be(_: 1) {}");
    assert.equal(applied, 3);
    assert.deepEqual(
      edits.map((edit) => edit.text),
      ["while (false", "(1"],
    );
  });

  it("drops only the rewrite that adds a compile error, and says so", () => {
    const { text, dropped } = fixed('become("1");\nbecome("2");\nbecome("missing");\nbecome("3");');
    assert.equal(text, '1;\n2;\nbecome("missing");\n3;');
    assert.deepEqual(dropped, [
      `Line 3: "Toy" was dropped, because it would add a compile error: Cannot find name 'missing'.`,
    ]);
    assert.equal(fixed(text).applied, 0);
  });

  it("fixes files together, and a fault in one costs the others nothing", () => {
    const files = {
      "a.ts": 'become("1");',
      "b.ts": 'become("missing"); become("2");',
      "sub/c.js": 'become("3");',
    };
    const { engine, at } = workspace({ ...PROJECT, ...files });
    const reports = engine.fix(Object.keys(files).map(at), []);
    assert.deepEqual(
      reports.map(({ before, edits }) => applyEdits(before, edits)),
      ["1;", 'become("missing"); 2;', "3;"],
    );
  });

  it("drops a rewrite that breaks a file which uses the changed declaration", () => {
    const { text, dropped } = workspace({
      ...PROJECT,
      "a.ts": `export const size = () => become("'large'") as any;\nexport const kept = () => become("2");`,
      "barrel.ts": 'export * from "./a";',
      "between.ts": 'import { kept as other } from "./barrel"; export const passed = other();',
      "user.ts": 'import { passed } from "./between"; export const nothing: void = passed;',
    }).fix("a.ts");
    assert.equal(text, `export const size = () => 'large' as any;\nexport const kept = () => become("2");`);
    assert.match(dropped[0]!, /^Line 2: .* add a compile error to user\.ts: Type 'number' is not assignable/);
  });

  it("fixes what lies inside a dropped rewrite", () => {
    const { text } = fixed('for (const x of [1]) { x; become("1"); }');
    assert.equal(text, "for (const x of [1]) { x; 1; }");
  });

  it("is not held up by errors that were there, but notices one more of them", () => {
    assert.equal(
      fixed('missing;\nbecome("1");\nbecome("missing");').text,
      'missing;\n1;\nbecome("missing");',
    );
  });

  it("retries a rewrite whose new name clashes with another's", () => {
    const { text, dropped } = fixed('become("const FRESH = 1");\nbecome("const FRESH = 2");');
    assert.deepEqual([text, dropped], ["const a = 1;\nconst b = 2;", []]);
  });

  for (const checkJs of [undefined, false]) {
    it(`finds syntax and binding errors, but no type errors, in JavaScript with checkJs ${checkJs}`, () => {
      const lines = [
        "const k = 1;",
        'become("k.nope()");',
        'become("missing");',
        'become("k = 2");',
        'become("1 +");',
      ];
      const files = {
        ...PROJECT,
        "tsconfig.json": tsconfig({ allowJs: true, checkJs }),
        "a.js": lines.join("\n"),
      };
      assert.equal(workspace(files).fix("a.js").text, lines.with(1, "k.nope();").join("\n"));
    });
  }

  it("composes any two passes of edits into edits with the same result", () => {
    const editsOf = (text: string, cuts: [number, number, string][]): Edit[] => {
      let end = 0;
      const edits = cuts.map(([gap, length, text]) => ({ start: (end += gap), end: (end += length), text }));
      return edits.filter((edit) => edit.end <= text.length);
    };
    const text = fc.string({ unit: fc.constantFrom("a", "b", "\r\n"), maxLength: 12 });
    const cuts = fc.array(fc.tuple(fc.nat(3), fc.nat(3), text), { maxLength: 4 });
    const holds = fc.property(text, cuts, cuts, (original, firstCuts, secondCuts) => {
      const first = editsOf(original, firstCuts);
      const between = applyEdits(original, first);
      const second = editsOf(between, secondCuts);
      const composed = composeEdits(
        original,
        first,
        second.map((edit) => [edit]),
      );
      assert.equal(applyEdits(original, composed), applyEdits(between, second));
    });
    fc.assert(holds, { seed: 1, numRuns: 3000 });
  });

  it("makes one edit of a rewrite's several, so that each stands alone", () => {
    const rewrite = [
      { start: 0, end: 1, text: "" },
      { start: 2, end: 3, text: "C" },
    ];
    assert.deepEqual(composeEdits("abcde", [], [rewrite, [{ start: 4, end: 5, text: "E" }]]), [
      { start: 0, end: 3, text: "bC" },
      { start: 4, end: 5, text: "E" },
    ]);
  });
});

describe("preparing a choice", () => {
  const workspace = toyWorkspaces();
  const KEY = { rule: "raw-loop", start: 0 } as const;

  it("gives each file's edits with the text that they are for", () => {
    const { engine, at, root } = workspace({
      ...PROJECT,
      "a.ts": 'become("1", "prepend=b.ts:2;");',
      "b.ts": "old;",
    });
    engine.analyse(at("a.ts"));
    writeFiles(root, { "b.ts": "'changed unreported';" });
    const prepared = engine.prepare(at("a.ts"), KEY, "toy");
    assert.ok(prepared.ok);
    assert.deepEqual(
      prepared.files.map(({ path, before, edits }) => [path, applyEdits(before, edits)]),
      [
        [at("a.ts"), "1;"],
        [at("b.ts"), "2;'changed unreported';"],
      ],
    );
  });

  it("declines one that adds an error to any file", () => {
    const { engine, at } = workspace({
      ...PROJECT,
      "a.ts": 'become("1", "prepend=b.ts:missing;");',
      "b.ts": "",
    });
    assert.deepEqual(engine.prepare(at("a.ts"), KEY, "toy"), {
      ok: false,
      reason: "The rewrite would add a compile error to b.ts: Cannot find name 'missing'.",
    });
  });

  it("declines one that breaks a script which it leaves alone", () => {
    const { engine, at } = workspace({
      ...PROJECT,
      "a.ts": 'become("interface Row { id: 1 }");',
      "b.ts": "interface Row {} const row: Row = {};",
    });
    const prepared = engine.prepare(at("a.ts"), KEY, "toy");
    assert.match(prepared.ok ? "" : prepared.reason, /compile error to b\.ts: Property 'id' is missing/);
  });

  it("tries the new text however the path is spelled, where the file system ignores case", () => {
    const { root, at } = workspace({ ...PROJECT, "src/a.ts": 'become("missing");' });
    if (!fs.existsSync(at("SRC"))) fs.symlinkSync(at("src"), at("SRC"), "junction");
    const script = `require("./src/refactors");
      if (process.platform === "linux") Object.defineProperty(process, "platform", { value: "darwin" });
      const engine = new (require("./src/engine").Engine)();
      const [root, file] = process.argv.slice(1);
      engine.configure([{ path: root, settings: {} }], {});
      const { project } = engine.session.locate(file.replaceAll("\\\\", "/"));
      console.log(project.programWith(new Map([[file, "tried;"]])).getSourceFile(file).text);`;
    const printed = execFileSync(process.execPath, ["-r", "tsx/cjs", "-e", script, root, at("SRC/a.ts")]);
    assert.equal(printed.toString().trim(), "tried;");
  });

  it("declines one whose code has gone", () => {
    const { engine, at, open } = workspace({ ...PROJECT, "a.ts": 'become("1");' });
    assert.ok(engine.prepare(at("a.ts"), KEY, "toy").ok);
    open("a.ts", "2;");
    assert.equal(engine.prepare(at("a.ts"), KEY, "toy").ok, false);
  });

  it("leaves no trace of a rewrite that was only tried", () => {
    const { engine, at, messages } = workspace({
      ...PROJECT,
      "a.ts": 'become("var x = 1");',
      "b.ts": "typeOf(x);",
    });
    engine.prepare(at("a.ts"), KEY, "toy");
    assert.deepEqual(messages("b.ts"), ["any"]);
  });
});
