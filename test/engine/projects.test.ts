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
