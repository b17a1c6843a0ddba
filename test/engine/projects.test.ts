import assert from "node:assert/strict";
import fs from "node:fs";
import { toyWorkspaces, tsconfig } from "./support/workspace";

/** Its type shows whether the lib has ES2023. */
const LAST = "typeOf([1].findLast(Boolean));";
const NEW_LIB = tsconfig({ lib: ["es2023"] });
const typeScript = (version: string) => ({
  "node_modules/typescript/package.json": JSON.stringify({ version }),
});

describe("projects", () => {
  const workspace = toyWorkspaces();

  it("reads each file with its nearest tsconfig or jsconfig", () => {
    const { messages } = workspace({
      "tsconfig.json": tsconfig({}),
      "a.ts": LAST,
      "new/tsconfig.json": NEW_LIB,
      "new/deep/a.ts": LAST,
      "js/jsconfig.json": NEW_LIB,
      "js/a.js": LAST,
    });
    assert.deepEqual(["a.ts", "new/deep/a.ts", "js/a.js"].flatMap(messages), [
      "any",
      "number | undefined",
      "number | undefined",
    ]);
  });

  it("follows extends, also into a package, and paths", () => {
    const { messages } = workspace({
      "node_modules/base/tsconfig.json": NEW_LIB,
      "base.json": JSON.stringify({
        extends: "base/tsconfig.json",
        compilerOptions: { paths: { "@/*": ["./lib/*"] } },
      }),
      "app/tsconfig.json": `\uFEFF{ /* a comment */ "extends": "../base.json", }`,
      "app/a.ts": `import { n } from "@/n"; typeOf(n); ${LAST}`,
      "lib/n.ts": "export const n = [true];",
    });
    assert.deepEqual(messages("app/a.ts"), ["boolean[]", "number | undefined"]);
  });

  it("finds a file's project through a solution file, even one whose references form a cycle", () => {
    const { messages } = workspace({
      "tsconfig.json": JSON.stringify({
        files: [],
        references: [{ path: "./tsconfig.node.json" }, { path: "./tsconfig.app.json" }],
      }),
      "tsconfig.node.json": tsconfig({}, { include: ["tools"], references: [{ path: "./tsconfig.json" }] }),
      "tsconfig.app.json": tsconfig({ lib: ["es2023"] }, { include: ["src"] }),
      "src/a.ts": LAST,
      "tools/a.ts": LAST,
    });
    assert.deepEqual(["src/a.ts", "tools/a.ts"].flatMap(messages), ["number | undefined", "any"]);
  });

  for (const version of ["4.9.5", "5.9.3"]) {
    it(`reads a project with references under TypeScript ${version}`, () => {
      const { messages } = workspace({
        ...typeScript(version),
        "tsconfig.json": tsconfig(
          { lib: ["es2023"], strict: true },
          { include: ["a.ts"], references: [{ path: "./tools" }] },
        ),
        "tools/tsconfig.json": tsconfig({ composite: true }),
        "tools/port.ts": "export const port = 80;",
        "a.ts": LAST,
      });
      assert.deepEqual(messages("a.ts"), ["number | undefined"]);
    });
  }

  it("sees the types of a referenced project that has not been built", () => {
    const { messages, at } = workspace({
      "core/package.json": JSON.stringify({ name: "core", types: "dist/index.d.ts" }),
      "core/tsconfig.json": tsconfig({ composite: true, outDir: "dist", rootDir: "src" }),
      "core/src/index.ts": "export const n = [true];",
      "app/tsconfig.json": tsconfig({}, { references: [{ path: "../core" }] }),
      "app/a.ts": `import { n } from "core"; typeOf(n);`,
      "node_modules/.keep": "",
    });
    fs.symlinkSync(at("core"), at("node_modules/core"), "junction");
    assert.deepEqual(messages("app/a.ts"), ["boolean[]"]);
  });

  it("lends the nearest config's options and ambient types to files that it leaves out", () => {
    const { messages } = workspace({
      "tsconfig.json": tsconfig({ lib: ["es2023"] }, { include: ["src"] }),
      "src/globals.d.ts": "declare const names: string[];",
      "src/beside.js": `typeOf(names); ${LAST}`,
      "test/outside.ts": `typeOf(names); ${LAST}`,
    });
    for (const name of ["src/beside.js", "test/outside.ts"])
      assert.deepEqual(messages(name), ["string[]", "number | undefined"]);
  });

  it("reads loose and untitled files with strict defaults and ES2022", () => {
    const text = `typeOf([1].at(0)); ${LAST}`;
    const { messages, engine } = workspace({ "a.mjs": text });
    engine.setDocument({
      path: "untitled:Untitled-1",
      onDisk: false,
      language: "tsx",
      text: `<p />; ${text}`,
    });
    assert.deepEqual(messages("a.mjs"), ["number | undefined", "any"]);
    assert.deepEqual(
      engine.analyse("untitled:Untitled-1").findings.map(({ message }) => message),
      ["number | undefined", "any"],
    );
  });

  it("puts the loose files of a package in one program, so that callers are seen", () => {
    const { engine, at } = workspace({
      "package.json": "{}",
      "lib/a.js": 'become("1", "prepend=caller.js:2;");',
      "bin/caller.js": "",
    });
    assert.equal(engine.analyse(at("lib/a.js")).findings[0]?.choices[0]?.edits[1]?.path, at("bin/caller.js"));
  });

  it("sees the callers of a file that its config includes only through an import", () => {
    const { engine, at } = workspace({
      "tsconfig.json": tsconfig({}, { files: ["main.ts"] }),
      "main.ts": 'import "./a";',
      "a.ts": 'become("1", "prepend=main.ts:2;");',
    });
    assert.equal(engine.analyse(at("a.ts")).findings[0]?.choices[0]?.edits[1]?.path, at("main.ts"));
  });

  it("keeps apart loose scripts that declare the same global", () => {
    const { messages } = workspace({
      "a.js": "var items = [1]; typeOf(items);",
      "b.js": "var items = new Set(['x']); typeOf(items);",
    });
    assert.deepEqual(["a.js", "b.js"].flatMap(messages), ["number[]", "Set<string>"]);
  });

  it("names the fault of a broken tsconfig, and goes on with a modest lib", () => {
    const { engine, at } = workspace({
      "a/tsconfig.json": '{ "extends": "./missing.json" }',
      "a/a.ts": LAST,
      "b/tsconfig.json": '{\n"compilerOptions": { "lib": ["es2023"] \n "strict": true }',
      "b/b.ts": LAST,
    });
    const [a, b] = ["a/a.ts", "b/b.ts"].map((name) => engine.analyse(at(name)));
    assert.match(a!.problems[0]!, /tsconfig\.json: Cannot read file .*missing\.json/);
    assert.match(b!.problems[0]!, /tsconfig\.json:3: ',' expected/);
    assert.deepEqual(
      [a, b].map((report) => report!.findings[0]?.message),
      ["any", "number | undefined"],
    );
  });

  describe("with imports that do not resolve", () => {
    const IMPORTS = {
      "a.ts": 'import { a } from "absent/deep";',
      "sub/b.js": 'const b = require("@gone/b");',
    };
    const saidOf = (files: Record<string, string>, names = Object.keys(IMPORTS)) => {
      const config = tsconfig({ allowJs: true, module: "preserve" });
      const { engine, at } = workspace({ "tsconfig.json": config, ...IMPORTS, ...files });
      return [...new Set(names.flatMap((name) => engine.analyse(at(name)).problems))];
    };

    for (const [files, cause] of [
      [{}, /dependencies are not installed/],
      [{ "node_modules/.keep": "", "a.ts": 'import x from "@/x";' }, /not installed, or an alias is missing/],
      [{ ".pnp.cjs": "throw 1;" }, /Yarn Plug'n'Play/],
      [{ "deno.jsonc": "{}" }, /Deno/],
    ] as const)
      it(`says once: ${cause.source}`, () => {
        const said = saidOf(files);
        assert.equal(said.length, 1);
        assert.match(said[0]!, cause);
      });

    it("says nothing of what has no types to miss", () => {
      const files = {
        "node_modules/untyped/index.js": "",
        "shims.d.ts": 'declare module "made-up/*";',
        "c.js": `import fs from "node:fs"; import os from "os"; import u from "untyped"; import m from "made-up/x";
          import "only-for-effect"; import logo from "@/logo.svg"; import icons from "virtual:icons";
          import Page from "./Page.vue"; try { require("optional"); } catch {}`,
      };
      assert.deepEqual(saidOf(files, ["c.js"]), []);
    });
  });

  describe("under the project's own TypeScript", () => {
    it("takes that version's defaults for target, strict and types", () => {
      const files = {
        "tsconfig.json": "{}",
        "node_modules/@types/x/index.d.ts": "declare const ambient: 1;",
        "a.ts":
          "declare const maybe: string | null; typeOf(maybe); typeOf(ambient); typeOf([1].includes(1));",
      };
      assert.deepEqual(workspace({ ...files, ...typeScript("5.8.3") }).messages("a.ts"), [
        "string",
        "1",
        "any",
      ]);
      assert.deepEqual(workspace({ ...files, ...typeScript("6.0.2") }).messages("a.ts"), [
        "string | null",
        "any",
        "boolean",
      ]);
    });

    it("gives esnext only what that version had", () => {
      const probes = ["[].findLast", "Map.groupBy", "[].values().map"];
      const files = {
        "tsconfig.json": tsconfig({ lib: ["esnext"] }),
        "a.ts": probes.map((probe) => `typeOf(${probe});`).join(""),
      };
      const known = (version: string) =>
        workspace({ ...files, ...typeScript(version) })
          .messages("a.ts")
          .filter((type) => type !== "any").length;
      assert.deepEqual(["4.9.5", "5.3.3", "5.5.4", "5.6.2"].map(known), [0, 1, 2, 3]);
    });

    it("gives the DOM neither ES2015 nor iterators before version 6", () => {
      const known = (version: string, ...lib: string[]) =>
        workspace({
          ...typeScript(version),
          "tsconfig.json": tsconfig({ lib }),
          "a.ts": "typeOf(document.title); typeOf([1].find); typeOf(document.childNodes.entries);",
        })
          .messages("a.ts")
          .map((type) => type !== "any");
      assert.deepEqual(known("5.9.3", "es5", "dom"), [true, false, false]);
      assert.deepEqual(known("4.9.5", "es2020", "dom"), [true, true, false]);
      assert.deepEqual(known("5.9.3", "es2020", "dom", "dom.iterable"), [true, true, true]);
      assert.deepEqual(known("6.0.2", "es5", "dom"), [true, true, true]);
    });

    it("understands a newer compiler's editions, and passes over its other options", () => {
      const configs = [
        { target: "ES2026", lib: undefined },
        { lib: ["es2027"] },
        { lib: undefined, brandNew: true },
      ];
      for (const options of configs) {
        const { engine, at } = workspace({
          ...typeScript("7.1.2"),
          "base.json": tsconfig(options),
          "tsconfig.json": '{ "extends": "./base.json" }',
          "a.ts": LAST,
        });
        const { findings, problems } = engine.analyse(at("a.ts"));
        assert.deepEqual([findings[0]?.message, problems], ["number | undefined", []]);
      }
    });

    it("keeps an old compiler's low default target despite a misspelled option", () => {
      const { engine, at } = workspace({
        ...typeScript("5.9.3"),
        "tsconfig.json": '{ "compilerOptions": { "strickt": true } }',
        "a.ts": "typeOf([1].find);",
      });
      const { findings, problems } = engine.analyse(at("a.ts"));
      assert.equal(findings[0]?.message, "any");
      assert.match(problems[0]!, /strickt/);
    });

    it("gives unchecked JavaScript ES2022 where its jsconfig names no target", () => {
      const files = { "jsconfig.json": "{}", "a.js": `typeOf([1].includes(1)); ${LAST}` };
      for (const version of ["5.9.3", "7.1.2"])
        assert.deepEqual(workspace({ ...files, ...typeScript(version) }).messages("a.js"), [
          "boolean",
          "any",
        ]);
    });

    it("takes the version from a pnpm catalog", () => {
      const { messages } = workspace({
        "pnpm-workspace.yaml": "catalog:\n  '@types/node': ^22.1.0\n  typescript: ~5.3.2\n",
        "app/package.json": '{ "devDependencies": { "typescript": "catalog:" } }',
        "app/a.ts": "facts();",
      });
      assert.deepEqual(JSON.parse(messages("app/a.ts")[0]!).version, { major: 5, minor: 3 });
    });

    it("reads the version without loading the package, or else takes the declared one", () => {
      const { messages } = workspace({
        ...typeScript("5.4.5"),
        "node_modules/typescript/index.js": "throw new Error('loaded');",
        "a.ts": "facts();",
      });
      assert.deepEqual(JSON.parse(messages("a.ts")[0]!).version, { major: 5, minor: 4 });
      const fresh = workspace({
        "package.json": '{ "devDependencies": { "typescript": "^4.7.2" } }',
        "a.ts": "facts();",
      });
      assert.deepEqual(JSON.parse(fresh.messages("a.ts")[0]!).version, { major: 4, minor: 7 });
    });
  });
});
