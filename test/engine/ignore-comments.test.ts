import assert from "node:assert/strict";
import { applyEdits } from "../../src/data/edits";
import { PROJECT, toyWorkspaces } from "./support/workspace";

describe("ignore comments", () => {
  const workspace = toyWorkspaces();
  const isReported = (text: string) => workspace({ ...PROJECT, "a.tsx": text }).messages("a.tsx").length > 0;

  for (const text of [
    "// no-raw-loops-ignore\ntypeOf(1);",
    "// no-raw-loops-ignore raw-loop\r\ntypeOf(1);",
    "// no-raw-loops-ignore [raw-loop]\ntypeOf(1);",
    "// no-raw-loops-ignore for-each, raw-loop -- it is hot\ntypeOf(1);",
    "// no-raw-loops-ignore -- unlike for-each, it is fast\ntypeOf(1);",
    "// no-raw-loops-ignore because it is hot\ntypeOf(1);",
    "/* no-raw-loops-ignore raw-loop */\ntypeOf(1);",
    "/* no-raw-loops-ignore */ typeOf(1);",
    "// no-raw-loops-ignore\n/**\n * Docs.\n */\ntypeOf(1);",
    "/**\n * Docs.\n * no-raw-loops-ignore\n */\ntypeOf(1);",
    "// no-raw-loops-ignore\n// eslint-disable-next-line\ntypeOf(1);",
    "// no-raw-loops-ignore\nconst x = [\n  1,\n  typeOf(1),\n];",
    "const x = [\n  // no-raw-loops-ignore\n  typeOf(1),\n];",
    "// no-raw-loops-ignore\nouter:\nfor (const x of []) {}",
    "const x = <p>\n  {/* no-raw-loops-ignore */}\n  {typeOf(1)}\n</p>;",
    "// no-raw-loops-ignore-file\n\nlet x;\ntypeOf(1);",
    "typeOf(1);\n/* no-raw-loops-ignore-file for-each, raw-loop -- hot */",
    "/**\n * no-raw-loops-ignore-file [raw-loop]\n */\nlet x;\ntypeOf(1);",
  ]) {
    it(`silences ${JSON.stringify(text)}`, () => assert.equal(isReported(text), false));
  }

  for (const text of [
    "// no-raw-loops-ignore for-each\ntypeOf(1);",
    "// no-raw-loops-ignore raw-lop\ntypeOf(1);",
    "// no-raw-loops-ignore\n\ntypeOf(1);",
    "// no-raw-loops-ignore\nlet x;\ntypeOf(1);",
    "// no-raw-loops-ignore\nfunction f() {\n  typeOf(1);\n}",
    "// no-raw-loops-ignored\ntypeOf(1);",
    "// See no-raw-loops-ignore.\ntypeOf(1);",
    "f('// no-raw-loops-ignore');\ntypeOf(1);",
    "// no-raw-loops-ignore-file for-each\ntypeOf(1);",
    "// no-raw-loops-ignore-file raw-lop\ntypeOf(1);",
    "// no-raw-loops-ignore-files\ntypeOf(1);",
    "f(`\n// no-raw-loops-ignore-file\n`);\ntypeOf(1);",
    "f(<p>\n// no-raw-loops-ignore-file\n</p>);\ntypeOf(1);",
  ]) {
    it(`does not silence ${JSON.stringify(text)}`, () => assert.equal(isReported(text), true));
  }

  it("keeps the rewrite for the editor, and out of check --all and bulk fixes", () => {
    const { engine, at, fix } = workspace({ ...PROJECT, "a.ts": '// no-raw-loops-ignore\nbecome("1");' });
    assert.equal(engine.analyse(at("a.ts")).findings[0]?.onRequest, true);
    assert.deepEqual(engine.check(at("a.ts"), { all: true, rules: [] }).findings, []);
    assert.equal(fix("a.ts", ["raw-loop"]).applied, 0);
  });

  const WRITTEN: Record<string, [name: string, before: string, after: string]> = {
    "with the line's indentation and line end": [
      "a.ts",
      "{\r\n\ttypeOf(1);\r\n}",
      "{\r\n\t// no-raw-loops-ignore raw-loop\r\n\ttypeOf(1);\r\n}",
    ],
    "on the first line": ["a.ts", "typeOf(1);", "// no-raw-loops-ignore raw-loop\ntypeOf(1);"],
    "into one that is there": [
      "a.ts",
      "// no-raw-loops-ignore for-each -- hot\ntypeOf(1);",
      "// no-raw-loops-ignore raw-loop, for-each -- hot\ntypeOf(1);",
    ],
    "outside JSX text": [
      "a.tsx",
      "f(<p>\n  {typeOf(1)}\n</p>);",
      "// no-raw-loops-ignore raw-loop\nf(<p>\n  {typeOf(1)}\n</p>);",
    ],
    "outside a template": [
      "a.ts",
      "f(`\n${typeOf(1)}`);",
      "// no-raw-loops-ignore raw-loop\nf(`\n${typeOf(1)}`);",
    ],
    "inside the script block": [
      "a.vue",
      "<script>typeOf(1)</script>",
      "<script>/* no-raw-loops-ignore raw-loop */ typeOf(1)</script>",
    ],
  };
  const FOR_FILE = "// no-raw-loops-ignore-file raw-loop";
  const CODE = "/** Docs. */\nfunction f() { typeOf(1); }\ntypeOf(2);";
  const WRITTEN_FOR_FILE: typeof WRITTEN = {
    "at the top": ["a.ts", CODE, `${FOR_FILE}\n${CODE}`],
    "below a shebang": ["a.ts", `#!/bin/node\r\n${CODE}`, `#!/bin/node\r\n${FOR_FILE}\r\n${CODE}`],
    "below a heading": ["a.ts", `// One.\n// Two.\n\n${CODE}`, `// One.\n// Two.\n${FOR_FILE}\n\n${CODE}`],
    "below a pragma": [
      "a.ts",
      `/** @jest-environment x */\n${CODE}`,
      `/** @jest-environment x */\n${FOR_FILE}\n${CODE}`,
    ],
    "into the one that is there": [
      "a.ts",
      `// no-raw-loops-ignore-file for-each\n${CODE}`,
      `${FOR_FILE}, for-each\n${CODE}`,
    ],
    "in a component's script": [
      "a.svelte",
      "<p></p>\n<script>\n  typeOf(1);\n</script>",
      `<p></p>\n<script>\n  ${FOR_FILE}\n  typeOf(1);\n</script>`,
    ],
    "in a script of one line": [
      "a.vue",
      "<script>typeOf(1)</script>",
      "<script>/* no-raw-loops-ignore-file raw-loop */ typeOf(1)</script>",
    ],
  };
  for (const [scope, cases] of [
    ["finding", WRITTEN],
    ["file", WRITTEN_FOR_FILE],
  ] as const)
    for (const [how, [name, before, after]] of Object.entries(cases)) {
      it(`writes one for the ${scope} ${how}`, () => {
        const { engine, at, open, messages } = workspace({ ...PROJECT, [name]: before });
        const { edits } = engine.ignore(at(name), engine.analyse(at(name)).findings[0]!, scope)!;
        assert.equal(applyEdits(before, edits), after);
        open(name, after);
        assert.deepEqual(messages(name), []);
      });
    }
});
