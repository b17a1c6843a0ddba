import assert from "node:assert/strict";
import fs from "node:fs";
import { dependencyOf, runtimeLacking, syntaxLacking } from "../../src/analysis/platform";
import { Engine } from "../../src/engine";
import { judge } from "../../src/refactors/judge";
import { toolchain } from "../support/toolchains";
import { type Files, writeFiles } from "../support/write-files";
import { scratchFolders } from "./support/scratch";
import { tsconfig } from "./support/workspace";

const manifest = (fields: object) => ({ "package.json": JSON.stringify(fields) });

describe("what a project runs on", () => {
  const scratch = scratchFolders();

  /** The context that the engine gives the rules for a file. */
  function contextIn(files: Files, name = "a.ts", prepare = (root: string): unknown => root) {
    const options = { lib: ["esnext"], allowJs: true, module: "preserve" };
    const root = scratch({ "tsconfig.json": tsconfig(options), [name]: "export {};", ...files });
    prepare(root);
    let seen;
    const engine = new Engine({ finders: [(context) => ((seen = context), [])] });
    engine.configure([{ path: root, settings: {} }], {});
    engine.analyse(`${root}/${name}`);
    return seen;
  }
  const lacking = (files: Files, owner: string, member?: string, name?: string) =>
    runtimeLacking(contextIn(files, name), owner, member);

  it("names the oldest stated runtime that lacks a built-in", () => {
    const files = manifest({ browserslist: ["chrome >= 120", "safari >= 15.4"] });
    assert.equal(lacking(files, "IteratorObject", "some"), "Safari 15.4");
    assert.equal(lacking(files, "Object", "groupBy"), "Safari 15.4");
    assert.equal(lacking(files, "Array", "findLast"), undefined);
    assert.equal(lacking(manifest({ browserslist: "ie 11" }), "Array", "find"), "Internet Explorer 11");
    assert.equal(lacking({}, "IteratorObject", "some"), undefined);
  });

  it("takes the lowest Node.js that engines allows", () => {
    const node = (range: unknown, member: string) =>
      lacking(manifest({ engines: { node: range } }), "Array", member);
    assert.equal(node("^22 || ^18.17", "toSorted"), "Node.js 18.17");
    assert.equal(node(">=20", "toSorted"), undefined);
    assert.equal(node(">= 0.8", "some"), undefined);
    for (const silent of ["*", "the newest", 18]) assert.equal(node(silent, "toSorted"), undefined);
  });

  it("covers every environment, in a file or in package.json", () => {
    const file = "# shops\n[modern]\nlast 1 chrome version\n\n[kiosk]\nfirefox 100, # old\nnot dead\n";
    assert.equal(lacking({ ".browserslistrc": file }, "Array", "findLast"), "Firefox 100");
    const browserslist = { development: ["last 1 chrome version"], production: ["ios_saf >= 14"] };
    assert.equal(lacking(manifest({ browserslist }), "Array", "at"), "Safari on iOS 14");
  });

  it("looks upwards to a workspace's root, and prefers the nearest", () => {
    const root = manifest({ engines: { node: ">=16" } });
    const ask = (own: object) =>
      lacking({ ...root, "app/package.json": JSON.stringify(own) }, "Array", "findLast", "app/a.ts");
    assert.equal(ask({ name: "app" }), "Node.js 16");
    assert.equal(ask({ engines: { node: ">=22" } }), undefined);
  });

  it("does not load a shared browserslist, and takes nothing new for granted of it", () => {
    const files = {
      ...manifest({ browserslist: ["extends browserslist-config-shop", "chrome 60"] }),
      "node_modules/browserslist-config-shop/index.js": "module.exports = ['ie 6'];",
    };
    assert.equal(lacking(files, "Array", "flatMap"), "Chrome 60");
    assert.equal(lacking(files, "Array", "includes"), undefined);
    const alone = manifest({ browserslist: "extends browserslist-config-shop" });
    assert.match(lacking(alone, "Object", "groupBy")!, /`extends browserslist-config-shop` is not read/);
    assert.match(lacking(manifest({ browserslist: "no such query" }), "Array", "at")!, /is not read/);
  });

  it("makes a built-in that a runtime lacks a caveat, and one that the lib lacks an obstacle", () => {
    const concerns = (files: Files) => {
      const context = contextIn(files);
      const use = { kind: "built-in", owner: "Array", member: "findLast", isMethod: true, at: context.file };
      return judge(context, [use]).map(({ kind, text }) => `${kind}: ${text}`);
    };
    assert.deepEqual(concerns({}), []);
    assert.deepEqual(concerns(manifest({ browserslist: "safari 14" })), [
      "caveat: `findLast` needs a polyfill in Safari 14, which the project may run on",
    ]);
    assert.deepEqual(concerns({ "tsconfig.json": tsconfig({}) }), [
      "obstacle: the project's `lib` has no `findLast`",
    ]);
  });

  it("holds only uncompiled code to the syntax of its Node.js", () => {
    const old = { engines: { node: ">=12" } };
    const nullish = (fields: object, name: string) =>
      syntaxLacking(contextIn(manifest(fields), name), "nullish");
    assert.equal(nullish(old, "a.js"), "Node.js 12 has no `?.` and `??`");
    assert.equal(nullish(old, "a.ts"), undefined);
    assert.equal(nullish({ ...old, browserslist: "ie 11" }, "a.js"), undefined);
  });

  it("follows a change of the browserslist", () => {
    const root = scratch({ ".browserslistrc": "chrome 90", "a.ts": "" });
    const answers: unknown[] = [];
    const finder = (context) => (answers.push(runtimeLacking(context, "Array", "at")), []);
    const engine = new Engine({ finders: [finder] });
    engine.configure([{ path: root, settings: {} }], {});
    engine.analyse(`${root}/a.ts`);
    writeFiles(root, { ".browserslistrc": "chrome 100" });
    engine.filesChanged([`${root}/.browserslistrc`]);
    engine.analyse(`${root}/a.ts`);
    assert.deepEqual([answers[0], answers.at(-1)], ["Chrome 90", undefined]);
  });

  it("knows a dependency only if the file's own package declares it", () => {
    const link = (root: string) => {
      fs.mkdirSync(`${root}/node_modules`);
      for (const name of ["lodash", "remeda", "es-toolkit"] as const)
        fs.symlinkSync(toolchain(name), `${root}/node_modules/${name}`, "junction");
    };
    const own = {
      dependencies: { lodash: "^4.0.0", "lodash-es": "^4.17.2" },
      devDependencies: { remeda: "2" },
    };
    const files = {
      ...manifest({ dependencies: { "es-toolkit": "1" } }),
      "app/package.json": JSON.stringify(own),
      "app/esm/package.json": '{ "type": "module" }',
    };
    const context = contextIn(files, "app/esm/a.ts", link);
    assert.deepEqual(
      ["lodash", "lodash-es", "remeda", "es-toolkit"].map((name) => dependencyOf(context, name)),
      [
        { version: { major: 4, minor: 18 }, isDevOnly: false, hasTypes: false },
        { version: { major: 4, minor: 17 }, isDevOnly: false, hasTypes: false },
        { version: { major: 2, minor: 62 }, isDevOnly: true, hasTypes: true },
        undefined,
      ],
    );
  });
});
