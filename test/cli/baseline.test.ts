import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { BASELINE_FILE } from "../../src/data/settings";
import { Engine } from "../../src/engine";
import { scratchFolders } from "../engine/support/scratch";
import { type Files, writeFiles } from "../support/write-files";
import { FIXED, LOOP, PLAIN_LOOP, PROJECT, run } from "./support/run";

const OTHER = LOOP.replace("doubled", "tripled").replace("n * 2", "n * 3");

describe("the baseline", () => {
  const scratch = scratchFolders();
  const read = (folder: string) => fs.readFileSync(path.join(folder, BASELINE_FILE), "utf8");
  const namesIn = (folder: string) => Object.keys(JSON.parse(read(folder)).files);

  function adopted(files: Files = {}) {
    const folder = scratch({ ...PROJECT, "no-raw-loops.json": "{}", "src/a.ts": LOOP, ...files });
    assert.equal(run(path.join(folder, "src"), "check", "--update-baseline").status, 0);
    return folder;
  }

  function failing(folder: string, ...args: string[]) {
    const { status, stdout } = run(folder, "check", ...args);
    const places = stdout.match(/^[\w./]+:\d+/gm) ?? [];
    assert.equal(status, places.length > 0 ? 1 : 0);
    return places;
  }

  it("is a versioned file beside the config, after which old findings are hints", () => {
    const folder = adopted();
    const { version, files } = JSON.parse(read(folder));
    const [{ rule, at }] = files["src/a.ts"];
    assert.deepEqual([version, rule, at], [1, "raw-loop", "doubled: for (const n of numbers)"]);
    const { status, stdout } = run(folder, "check");
    assert.deepEqual([status, stdout], [0, "No findings in 1 file (1 more in the baseline).\n"]);
    const [listed] = JSON.parse(run(folder, "check", "--all", "--format", "json").stdout).files[0].findings;
    assert.deepEqual([listed.severity, listed.baselined, listed.match], ["hint", true, undefined]);
    run(folder, "fix");
    assert.equal(fs.readFileSync(path.join(folder, "src/a.ts"), "utf8"), FIXED);
  });

  it("knows an old finding however it moves, in the editor and on the command line, and no new one", () => {
    const folder = adopted();
    const reformatted = LOOP.replaceAll("  ", "\t").replaceAll(";", "").replace("n * 2", "n*2 /* twice */");
    const CASES: [Files, string[]][] = [
      [{ "src/a.ts": `// A comment.\n\n${reformatted.replaceAll("\n", "\r\n")}` }, []],
      [{ "src/a.ts": LOOP.replace("doubled", "renamed") }, []],
      [{ "src/a.ts": LOOP.replace("n * 2", "n * 2 + 1") }, []],
      [{ "src/b.ts": LOOP }, []],
      [{ "src/a.ts": OTHER, "src/b.ts": LOOP }, ["src/a.ts:3"]],
      [{ "src/a.ts": OTHER }, ["src/a.ts:3"]],
      [{ "src/a.ts": LOOP.replace("doubled", "copy") + LOOP }, ["src/a.ts:3"]],
      [{ "src/a.ts": LOOP, "src/b.ts": LOOP }, ["src/b.ts:3"]],
      [{ "src/a.ts": LOOP.replace("n * 2", "-n"), "src/b.ts": LOOP }, ["src/b.ts:3"]],
    ];
    const engine = new Engine();
    for (const [files, expected] of CASES) {
      fs.rmSync(path.join(folder, "src"), { recursive: true });
      writeFiles(folder, files);
      assert.deepEqual(failing(folder), expected, JSON.stringify(files));
      engine.configure([{ path: folder, settings: {} }], {});
      const shown = Object.keys(files).flatMap((name) =>
        engine
          .analyse(path.join(folder, name))
          .findings.map(({ line, severity }) => [`${name}:${line}`, severity]),
      );
      assert.deepEqual(
        shown.filter(([, severity]) => severity !== "hint").map(([place]) => place),
        expected,
      );
      assert.ok(shown.length >= Object.keys(files).length);
    }
  });

  it("follows a renamed file when only that is checked, but not into two files", () => {
    const folder = adopted();
    fs.renameSync(path.join(folder, "src/a.ts"), path.join(folder, "src/b.ts"));
    assert.deepEqual(failing(folder, "src/b.ts"), []);
    writeFiles(folder, { "src/c.ts": LOOP, "src/no-raw-loops.json": "{}" });
    assert.deepEqual(failing(folder), ["src/c.ts:3"]);
  });

  it("renews only the paths and rules that were checked", () => {
    const folder = adopted({ "src/b.ts": OTHER, "src/gone.ts": OTHER, "src/plain.ts": PLAIN_LOOP });
    fs.rmSync(path.join(folder, "src/gone.ts"));
    writeFiles(folder, { "src/a.ts": FIXED });
    assert.equal(
      run(folder, "check", "src/a.ts", "--update-baseline").stdout,
      `${BASELINE_FILE} holds 2 findings.\n`,
    );
    run(folder, "check", "--rule", "for-each", "--update-baseline");
    assert.deepEqual(namesIn(folder), ["src/b.ts", "src/gone.ts", "src/plain.ts"]);
    run(folder, "check", "--update-baseline");
    assert.deepEqual(namesIn(folder), ["src/b.ts"]);
  });

  it("goes into the current folder when there is no config", () => {
    const folder = scratch({ ...PROJECT, "src/a.ts": LOOP });
    run(folder, "check", "src", "--update-baseline");
    assert.deepEqual(namesIn(folder), ["src/a.ts"]);
  });

  for (const [text, message] of [
    ['{ "version": 1, "files": {\n<<<<<<< HEAD\n} }', /invalid JSON on line 2/],
    ['{ "version": 2, "entries": [] }', /a newer version/],
    [
      '{ "version": 1, "files": { "src/a.ts": [{ "rule": "raw-loop" }] } }',
      /"files.src\/a.ts.0.at" is missing/,
    ],
  ] as const) {
    it(`excuses nothing and is not written over when it says ${message}`, () => {
      const folder = scratch({ ...PROJECT, "src/a.ts": LOOP, [BASELINE_FILE]: text });
      const { status, stderr } = run(folder, "check");
      assert.equal(status, 1);
      assert.match(stderr, message);
      assert.deepEqual([run(folder, "check", "--update-baseline").status, read(folder)], [2, text]);
    });
  }
});
