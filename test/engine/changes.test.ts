import assert from "node:assert/strict";
import fs from "node:fs";
import { writeFiles } from "../support/write-files";
import { PROJECT, toyWorkspaces, tsconfig } from "./support/workspace";

describe("following changes", () => {
  const workspace = toyWorkspaces();
  const IMPORTER = { ...PROJECT, "a.ts": 'import { n } from "./lib/n"; typeOf(n);' };
  const FILES = { ...IMPORTER, "lib/n.ts": "export const n = 1;" };

  it("sees unsaved text in an imported file until it is closed", () => {
    const { messages, open, engine, at } = workspace(FILES);
    assert.deepEqual(messages("a.ts"), ["1"]);
    open("lib/n.ts", "export const n = 2;");
    assert.deepEqual(messages("a.ts"), ["2"]);
    engine.closeDocument(at("lib/n.ts"));
    assert.deepEqual(messages("a.ts"), ["1"]);
  });

  it("sees an imported file being made, changed and deleted with its folder", () => {
    const { messages, change, engine, at } = workspace(IMPORTER);
    assert.deepEqual(messages("a.ts"), ["any"]);
    change({ "lib/n.ts": "export const n = 1;" });
    assert.deepEqual(messages("a.ts"), ["1"]);
    change({ "lib/n.ts": "export const n = 2;" });
    assert.deepEqual(messages("a.ts"), ["2"]);
    fs.rmSync(at("lib"), { recursive: true });
    engine.filesChanged([at("lib")]);
    assert.deepEqual(messages("a.ts"), ["any"]);
  });

  it("sees a file come back after it was deleted", () => {
    const { messages, change, engine, at } = workspace(FILES);
    messages("a.ts");
    fs.rmSync(at("lib/n.ts"));
    engine.filesChanged([at("lib/n.ts")]);
    assert.deepEqual(messages("a.ts"), ["any"]);
    change({ "lib/n.ts": "export const n = 3;" });
    assert.deepEqual(messages("a.ts"), ["3"]);
  });

  it("sees a generated file appear, though git ignores it", () => {
    const { messages, change } = workspace({ ...IMPORTER, ".gitignore": "lib" });
    messages("a.ts");
    change({ "lib/n.ts": "export const n = 3;" });
    assert.deepEqual(messages("a.ts"), ["3"]);
  });

  it("sees a change in a config that the tsconfig extends", () => {
    const files = {
      "tsconfig.json": '{ "extends": "./base.json" }',
      "base.json": tsconfig({}),
      "a.ts": "typeOf([1].at(0));",
    };
    const { messages, change } = workspace(files);
    assert.deepEqual(messages("a.ts"), ["any"]);
    change({ "base.json": tsconfig({ lib: ["es2022"] }) });
    assert.deepEqual(messages("a.ts"), ["number | undefined"]);
  });

  it("sees an updated package once the lock file changes", () => {
    const declare = (n: number) => ({ "node_modules/p/index.d.ts": `export const n: ${n};` });
    const { messages, change, root } = workspace({
      ...PROJECT,
      ...declare(1),
      "a.ts": 'import { n } from "p"; typeOf(n);',
    });
    assert.deepEqual(messages("a.ts"), ["1"]);
    writeFiles(root, declare(2));
    change({ "package-lock.json": "{}" });
    assert.deepEqual(messages("a.ts"), ["2"]);
  });

  it("never answers from an old text of the file that it is asked about", () => {
    const { messages, root } = workspace(FILES);
    messages("a.ts");
    writeFiles(root, { "a.ts": "typeOf(true);", "new.ts": "typeOf(false);" });
    assert.deepEqual(["a.ts", "new.ts"].flatMap(messages), ["true", "false"]);
  });

  it("recovers when a file comes back within the limits", () => {
    const { messages, open } = workspace(FILES);
    open("lib/n.ts", "(".repeat(1000));
    assert.deepEqual(messages("a.ts"), ["any"]);
    open("lib/n.ts", "export const n = 2;");
    assert.deepEqual(messages("a.ts"), ["2"]);
  });

  it("releases idle projects, later if one of their files is open, and loads them again on demand", () => {
    const { messages, open, engine } = workspace({
      "a/tsconfig.json": tsconfig({}),
      "a/a.ts": "typeOf(1);",
      "b/tsconfig.json": tsconfig({}),
      "b/b.ts": "",
    });
    open("b/b.ts", "");
    ["a/a.ts", "b/b.ts"].forEach(messages);
    const loadedAfter = (minutes: number) => {
      engine.session.releaseIdle(Date.now() + minutes * 60_000);
      return engine.session.loadedProjects;
    };
    assert.deepEqual([1, 5, 30].map(loadedAfter), [2, 1, 0]);
    assert.deepEqual(messages("a/a.ts"), ["1"]);
  });
});
