import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import * as prettier from "prettier";
import { applyEdits } from "../../src/data/edits";
import { Engine } from "../../src/engine";
import { Formatting } from "../../src/engine/formatting";
import { setupFor } from "../../src/engine/formatting/options";
import { CLI, LOOP } from "../cli/support/run";
import { contextOf } from "../support/examine";
import { type Files, STRICT_TSCONFIG } from "../support/write-files";
import { scratchFolders } from "./support/scratch";
import { PROJECT, toyWorkspaces } from "./support/workspace";

const json = JSON.stringify;

describe("the formatter's options", () => {
  const scratch = scratchFolders();
  const setupIn = (files: Files, name = "src/a.ts") =>
    setupFor(`${scratch({ ".git/HEAD": "", ...files }).replaceAll(path.sep, "/")}/${name}`);
  const widthIn = (files: Files, name?: string) => setupIn(files, name)?.options.printWidth;

  it("come from every format of Prettier's config", () => {
    const configs = {
      ".prettierrc": "printWidth: 61",
      ".prettierrc.json": '{ "printWidth": 61 }',
      ".prettierrc.json5": "{ printWidth: 61, }",
      ".prettierrc.yml": "printWidth: 61",
      ".prettierrc.toml": "printWidth = 61",
      "package.json": json({ prettier: { printWidth: 61 } }),
      "package.yaml": "prettier:\n  printWidth: 61",
      ".prettierrc.cjs": "module.exports = { printWidth: 61, plugins: [require.resolve('x')] };",
      "prettier.config.ts":
        "const printWidth = 61, config = { printWidth } satisfies C; export default config;",
    };
    for (const [name, text] of Object.entries(configs)) assert.equal(widthIn({ [name]: text }), 61, name);
  });

  it("are those that Prettier finds, with overrides and .editorconfig", async () => {
    const overrides = [
      { files: "*.ts", excludeFiles: "*.test.ts", options: { semi: false } },
      { files: ["src/old/**"], options: { tabWidth: 8 } },
    ];
    const root = scratch({
      ".git/HEAD": "",
      ".editorconfig":
        "[*]\nindent_style = space\nindent_size = 3\nmax_line_length = 70\n[*.js]\nindent_style = tab",
      ".prettierrc": json({ singleQuote: true, overrides }),
      "near/.prettierrc": json({ printWidth: 50 }),
    }).replaceAll(path.sep, "/");
    for (const name of ["a.ts", "a.test.ts", "src/old/a.ts", "src/a.js", "near/a.ts"]) {
      const own = { ...setupFor(`${root}/${name}`)!.options };
      delete own.overrides;
      assert.deepEqual(own, await prettier.resolveConfig(`${root}/${name}`, { editorconfig: true }), name);
    }
  });

  it("follow a shared config without running any of it", () => {
    const shared = {
      "node_modules/style/index.js": `require("fs").writeFileSync(__dirname + "/ran", ""); module.exports = { printWidth: 61 };`,
    };
    const root = scratch({ ...shared, "package.json": json({ prettier: "style" }) }).replaceAll(
      path.sep,
      "/",
    );
    assert.equal(setupFor(`${root}/a.ts`)?.options.printWidth, 61);
    assert.ok(!fs.existsSync(`${root}/node_modules/style/ran`));
    const spread = {
      ".prettierrc.mjs": 'import base from "style"; export default { ...base, semi: false };',
    };
    assert.deepEqual(setupIn({ ...shared, ...spread }), {
      options: { printWidth: 61, semi: false },
      basis: "stated",
    });
    assert.equal(setupIn(spread)?.basis, "partial");
    assert.equal(
      setupIn({ ".prettierrc.js": "module.exports = require('./.prettierrc.js');" })?.basis,
      "partial",
    );
  });

  it("are the defaults of the Prettier that the project depends on", () => {
    const depending = (prettier: string) =>
      setupIn({ "package.json": json({ devDependencies: { prettier } }) });
    assert.deepEqual(depending("^3.1.0"), { options: {}, basis: "implied" });
    assert.deepEqual(depending("~2.8.8")?.options, { trailingComma: "es5" });
    assert.equal(setupIn({})?.basis, "assumed");
  });

  it("are none for an ignored file", () => {
    const files = { ".prettierrc": "{}", ".prettierignore": "src/old\n" };
    assert.equal(setupIn(files, "src/old/a.ts"), undefined);
    assert.ok(setupIn(files, "src/a.ts"));
  });

  it("come from Biome's config", () => {
    const files = {
      "base.json": json({ formatter: { lineWidth: 110, includes: ["**", "!**/vendor"] } }),
      "biome.jsonc": `// ours\n${json({
        extends: ["./base.json"],
        javascript: { formatter: { quoteStyle: "single", semicolons: "asNeeded", trailingCommas: "es5" } },
        overrides: [{ includes: ["test/**"], formatter: { indentStyle: "space", indentWidth: 4 } }],
      })}`,
    };
    const common = { printWidth: 110, singleQuote: true, semi: false, trailingComma: "es5" };
    assert.deepEqual(setupIn(files)?.options, { ...common, useTabs: true });
    assert.deepEqual(setupIn(files, "test/a.ts")?.options, { ...common, useTabs: false, tabWidth: 4 });
    assert.equal(setupIn(files, "src/vendor/a.ts"), undefined);
    const lintOnly = { "src/biome.json": json({ formatter: { enabled: false } }) };
    assert.equal(widthIn({ ...lintOnly, ".prettierrc": "printWidth: 61" }), 61);
  });

  it("come from oxfmt's config", () => {
    const config = {
      ignorePatterns: ["gen/"],
      overrides: [{ files: ["*.js"], options: { printWidth: 61 } }],
    };
    const files = { ".oxfmtrc.json": json(config) };
    assert.deepEqual(
      ["a.ts", "a.js", "gen/a.ts"].map((name) => widthIn(files, name)),
      [100, 61, undefined],
    );
    assert.equal(widthIn({ "oxfmt.config.ts": "export default defineConfig({ printWidth: 61 });" }), 61);
  });
});

describe("formatting a rewrite", () => {
  const workspace = toyWorkspaces();
  const LONG = "[1111111111,2222222222,3333333333].map(n=>n*n).filter(n=>n>1).forEach(n=>[n,'x'])";
  const REWRITE = `become(\`${LONG}\`)`;

  /** Each of these holds `$`, a place for a statement. */
  const PLACES = {
    "a.ts": [
      "export {}; $",
      "export async function* f() { outer: for (const _ in {}) { switch (1) { case 1: { $ } } } }",
      "export namespace N { export class C { static { $ } m() { const a = 1; $ [a].length } } }",
      "export const f = Math.random() > 0.5 ? () => { $ } : () => { if (1) $ };",
    ],
    "a.jsx": ["export const p = <p onClick={() => { /* first */ 1; $ // beside\n }} />;"],
    "a.js": ["export class C extends Object { #n = 1; m() { for (;;) { if (this.#n) { $ break; } } } }"],
    "a.vue": ["<script setup>\nfunction f() { $ }\n$\n</script>\n<template><p /></template>"],
  };
  const STYLES = [
    {},
    { useTabs: true, semi: false, singleQuote: true, printWidth: 60 },
    {
      tabWidth: 4,
      arrowParens: "avoid",
      trailingComma: "none",
      endOfLine: "crlf",
      vueIndentScriptAndStyle: true,
    },
  ];

  for (const style of STYLES)
    it(`leaves a file that passed Prettier passing, with ${json(style)}`, async () => {
      for (const [name, places] of Object.entries(PLACES))
        for (const place of places) {
          const format = (text: string) => prettier.format(text, { ...style, filepath: name });
          const before = await format(place.replaceAll("$", `void ${REWRITE};`));
          const { text, applied } = workspace({ ...PROJECT, ".prettierrc": json(style), [name]: before }).fix(
            name,
          );
          assert.equal(applied, place.split("$").length - 1);
          assert.equal(text, await format(text));
        }
    });

  const fixed = (text: string, files: Files = { ".prettierrc": "{}" }) =>
    workspace({ ...PROJECT, ...files, "a.ts": text }).fix("a.ts");

  it("uses the defaults of a Prettier with no config only in a file that looks like them", () => {
    const files = { "package.json": json({ devDependencies: { prettier: "^3.0.0" } }) };
    const after = (other: string) =>
      fixed(`${other}\nvoid become(\`[1].map(n => n)\`);\n`, files).text.split("\n")[1];
    assert.equal(after("export const f = (a) => a;"), "void [1].map((n) => n);");
    assert.equal(after("export const f = a => a;"), "void [1].map(n => n);");
  });

  it("takes the options from a file with no config, if it passes under them", () => {
    const after = (other: string) =>
      fixed(`${other}\nvoid become(\`[1].map((n)=>"x")\`)\n`, {}).text.split("\n")[1];
    assert.equal(after("export const f = a => a + 'b'"), "void [1].map(n => 'x')");
    assert.equal(after("export const f = a => a+'b'"), 'void [1].map((n)=>"x")');
  });

  it("keeps the indentation of a Svelte script, and lets its statements be what they are there", () => {
    for (const lang of ["js", "ts"]) {
      const component = (code: string) => `<script lang="${lang}">\n\t${code};\n</script>\n\n<p>{a}</p>\n`;
      const before = component("become(`import x from 'x';export let a=x;$: b=a`)");
      const { engine, at } = workspace({ ...PROJECT, ".prettierrc": "useTabs: true", "a.svelte": before });
      const key = { rule: "raw-loop", start: before.indexOf("become") } as const;
      assert.equal(
        applyEdits(before, engine.examine(at("a.svelte"), key)!.choices[0]!.edits),
        component('import x from "x";\n\texport let a = x;\n\t$: b = a'),
      );
    }
  });

  it("changes no statement but the rewritten one", () => {
    const { text } = fixed('const   a=1;\nif (a) {\n  let   b;\n  become("b=[1,2]");\n}\n');
    assert.equal(text, "const   a=1;\nif (a) {\n  let   b;\n  b = [1, 2];\n}\n");
  });

  it("changes no line that the rewrite left alone in a statement that did not pass", () => {
    assert.equal(fixed("for (const x of [1]) {\n  [1,2];\n}\n").text, "while (false) {\n  [1,2];\n}\n");
  });

  it("keeps the file's own style where it is ignored, marked, or written otherwise", () => {
    const call = 'become("[1,2]");\n';
    assert.equal(fixed(call).text, "[1, 2];\n");
    assert.equal(fixed(call, { ".prettierrc": "{}", ".prettierignore": "a.ts" }).text, "[1,2];\n");
    assert.equal(fixed(`// prettier-ignore\n${call}`).text, "// prettier-ignore\n[1,2];\n");
    assert.equal(fixed("{\n\tbecome('[1,2]')\n}\n").text, "{\n\t[1,2]\n}\n");
  });

  it("takes a project with no config to use Prettier only if the whole file passes", () => {
    assert.equal(fixed('let a;\nbecome("[1,2]");\n', {}).text, "let a;\n[1, 2];\n");
    assert.equal(fixed('let  a;\nbecome("[1,2]");\n', {}).text, "let  a;\n[1,2];\n");
  });

  it("names a broken config, and rewrites all the same", () => {
    const { text, problems } = fixed('become("[1,2]");\n', { ".prettierrc.json": '{ "semi": ' });
    assert.equal(text, "[1,2];\n");
    assert.match(problems[0]!, /\.prettierrc\.json: it cannot be read .* so rewrites are not formatted/);
    assert.equal(fixed('become("[1,2]");\n', { ".prettierrc": "trailingComma: 7" }).text, "[1,2];\n");
  });

  it("shows in a preview what it applies, in other files too, and leaves `check` alone", () => {
    const text = 'become("[1,2]", "prepend=b.ts:[3,4];\\n");\n';
    const { engine, at } = workspace({ ...PROJECT, ".prettierrc": "{}", "a.ts": text, "b.ts": "1;\n" });
    const key = { rule: "raw-loop", start: 0 } as const;
    const prepared = engine.prepare(at("a.ts"), key, "toy");
    assert.ok(prepared.ok);
    assert.deepEqual(
      prepared.files.map(({ before, edits }) => applyEdits(before, edits)),
      ["[1, 2];\n", "[3, 4];\n1;\n"],
    );
    assert.deepEqual(engine.examine(at("a.ts"), key)?.choices, [prepared.choice]);
    assert.deepEqual(engine.explain(at("a.ts"), key)?.finding.choices, [prepared.choice]);
    assert.equal(
      engine.check(at("a.ts"), { all: true, rules: [] }).findings[0]?.choices[0]?.edits[0]?.text,
      "[1,2]",
    );
  });

  /** With no config in reach, a file that passes under the defaults is formatted. */
  function replaced(code: string, old: string, text: string, name?: string, ext?: string) {
    const { file, program } = contextOf(code, { ext });
    const start = code.indexOf(old);
    const renameAt = name === undefined ? undefined : start + text.lastIndexOf(name);
    const choice = { id: "", title: "", safety: "safe", caveats: [], renameAt } as const;
    const result = new Formatting().choice(
      { ...choice, edits: [{ start, end: start + old.length, text }] },
      file,
      program,
    );
    return { text: applyEdits(code, result.edits), renameAt: result.renameAt };
  }

  it("keeps the place of the name to rename", () => {
    const { text, renameAt } = replaced(
      "let a;\nold();\n",
      "old()",
      "const f=(fresh)=>fresh*2,g=fresh=>1",
      "fresh",
    );
    assert.equal(text.slice(renameAt), "fresh) => 1;\n");
  });

  it("keeps the JSDoc cast that a statement starts with", () => {
    const cast = "/** @type {Function} */\n(maybe)";
    assert.equal(replaced(`${cast}(old);\n`, "old", "[1,2]", undefined, "js").text, `${cast}([1, 2]);\n`);
  });

  it("keeps a lint directive over code that moves to another line", () => {
    const call = `report(${"aLongName + ".repeat(4)}anotherLongName, console.log(1), theLastName)`;
    const { text } = replaced("// eslint-disable-next-line no-console\nold();\n", "old()", call);
    assert.match(
      text,
      /^\/\* eslint-disable no-console \*\/\nreport\(\n[^]*\);\n\/\* eslint-enable no-console/,
    );
  });

  it("formats code that needs its class, its function or its loop to parse", () => {
    const code =
      "class C extends B {\n  #n;\n  async *m() {\n    outer: for (;;) {\n      old();\n    }\n  }\n}\n";
    const fresh = "if (super.m(this.#n,yield await 1)) continue outer";
    for (const ext of ["js", "ts"])
      assert.equal(
        replaced(code, "old()", fresh, undefined, ext).text,
        code.replace("old()", fresh.replace(",", ", ")),
      );
  });

  it("drops the blank lines and empty blocks that a deletion leaves", () => {
    const code = "function f() {\n  a();\n\n  b();\n\n  c();\n}\nif (f) {\n  d();\n}\n";
    assert.equal(replaced(code, "  a();\n", "").text, code.replace("  a();\n\n", ""));
    assert.equal(replaced(code, "  b();\n", "").text, code.replace("  b();\n\n", ""));
    const lambda = "f(() => {\n  d();\n});\n";
    assert.equal(replaced(lambda, "  d();\n", "").text, "f(() => {});\n");
  });
});

describe("real rewrites under Prettier", () => {
  const scratch = scratchFolders();
  const CODE = `export function anyExpired(subscriptionIdentifiers: string[], expired: Set<string>) {
      let includesOneExpiredPlan = false;
      for (const id of subscriptionIdentifiers) {
        if (expired.has(id.trim().toUpperCase())) includesOneExpiredPlan = true;
      }
      return { includesOneExpiredPlan };
    }
    export function anyCrowded(visitorsByEntrance: Map<string, { waiting: number }>) {
      for (const [, queue] of visitorsByEntrance) {
        if (queue.waiting > 100 && queue.waiting < 9000 && queue.waiting % 2 === 1) return true;
      }
      return false;
    }
    export class Ledger {
      private fee = 2;
      lines(entries: { label: string; cents: number }[]) {
        return entries.map((entry) => {
          const gross = entry.cents + this.fee; const whole = Math.floor(gross / 100); const rest = gross % 100;
          const sign = gross < 0 ? "-" : ""; const label = entry.label.trim(); const upper = label.toUpperCase();
          const padded = upper.padEnd(20); const cents = String(rest).padStart(2, "0");
          if (label === "") return "";
          return padded + sign + whole + "." + cents;
        });
      }
      rate(plan: string) {
        switch (plan) { case "free": return 0; case "team": return 10; case "firm": return 50; case "all": return 90; default: return 1; }
      }
    }`;

  for (const style of [{}, { semi: false, useTabs: true, printWidth: 60 }])
    it(`every choice passes, with ${json(style)}`, async () => {
      const format = (text: string) => prettier.format(text, { ...style, parser: "typescript" });
      const before = await format(await format(CODE));
      const tsconfig = STRICT_TSCONFIG.replaceAll("es2023", "esnext");
      const root = scratch({ "tsconfig.json": tsconfig, ".prettierrc": json(style), "a.ts": before });
      const file = path.join(root, "a.ts");
      const engine = new Engine();
      engine.configure([{ path: root, settings: {} }], {});
      const { findings } = engine.check(file, { all: true, rules: [] });
      const choices = findings.flatMap((finding) => engine.examine(file, finding)?.choices ?? []);
      assert.ok(new Set(findings.map(({ rule }) => rule)).size >= 3 && choices.length >= 4);
      for (const { edits, renameAt } of [...choices, { ...engine.fixAll(file), renameAt: undefined }]) {
        const after = applyEdits(before, edits);
        assert.notEqual(after, before);
        assert.equal(after, await format(after));
        if (renameAt !== undefined) assert.match(after.slice(renameAt - 1), /^\W\w/);
      }
    });
});

describe("the built command line", () => {
  const scratch = scratchFolders();

  it("needs the formatter's bundle to fix, and not to check", () => {
    const root = scratch({
      "tsconfig.json": STRICT_TSCONFIG,
      ".prettierrc": "printWidth: 45",
      ".editorconfig": "[*]\nindent_size = 2",
      "src/a.ts": LOOP.replace("n * 2", "n * 2 + numbers.length"),
    });
    const [built, copy] = [path.dirname(CLI), scratch({})];
    fs.cpSync(built, copy, {
      recursive: true,
      filter: (file) => !/formatter\.js$|\.cache/.test(path.basename(file)),
    });
    const run = (folder: string, command: string) =>
      spawnSync(process.execPath, [path.join(folder, "cli.js"), command, "src"], {
        cwd: root,
        encoding: "utf8",
      });
    const checked = run(copy, "check");
    assert.deepEqual([checked.status, checked.stderr], [1, ""]);
    assert.equal(run(built, "fix").stderr, "");
    assert.match(
      fs.readFileSync(path.join(root, "src/a.ts"), "utf8"),
      /map\(\n {4}\(n\) => n \* 2 \+ numbers.length,\n {2}\);/,
    );
  });
});
