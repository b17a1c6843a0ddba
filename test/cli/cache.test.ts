import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { scratchFolders } from "../engine/support/scratch";
import { type Files, writeFiles } from "../support/write-files";
import { CLI, FIXED, LOOP, run } from "./support/run";

const CACHE = ".no-raw-loops-cache";
const tsconfig = (lib: string) =>
  JSON.stringify({ compilerOptions: { strict: true, lib: [lib], types: [] } });
const OVER = (from: string) =>
  `import type { Numbers } from "${from}";\n${LOOP.replace("numbers: number[]", "numbers: Numbers")}`;
const LAST = `export function last(ns: number[]) {
  for (let i = ns.length - 1; i >= 0; i--) {
    if (ns[i] > 0) return ns[i];
  }
  return undefined;
}\n`;
const [ARRAY, SET] = ["number[]", "Set<number>"].map((type) => `export type Numbers = ${type};\n`) as [
  string,
  string,
];

/** Tells on standard error which files a run asks its workers about. */
const SPY = `const { Worker } = require("node:worker_threads"), { postMessage } = Worker.prototype;
Worker.prototype.postMessage = function (request) {
  if (request.method === "checkEach") require("node:fs").writeSync(3, request.args[0].join("\\n") + "\\n");
  postMessage.call(this, request);
};`;

const FILES = {
  "app/tsconfig.json": tsconfig("es2023"),
  "app/package.json": "{}",
  "app/imports.ts": OVER("../shared/types"),
  "app/installs.ts": OVER("dep"),
  "app/last.ts": LAST,
  "app/global.ts": LOOP.replace("number[])", "Everywhere)"),
  "app/far.d.ts": "type Everywhere = number[];",
  "lib/tsconfig.json": tsconfig("es2023"),
  "lib/imports.ts": OVER("../shared/types"),
  "other/tsconfig.json": tsconfig("es2023"),
  "other/a.ts": LOOP,
  "shared/types.d.ts": ARRAY,
  "node_modules/dep/index.d.ts": ARRAY,
};

describe("check --cache", function () {
  this.timeout(600_000);
  const scratch = scratchFolders();

  function cachedRun(cwd: string, cli = CLI, ...more: string[]) {
    const spy = path.join(scratch({ "spy.cjs": SPY }), "spy.cjs");
    const args = ["-r", spy, cli, "check", "--cache", "--format", "json", ...more];
    const { status, output } = spawnSync(process.execPath, args, {
      cwd,
      encoding: "utf8",
      stdio: Array(4).fill("pipe"),
    });
    const checked = new Set(output[3]!.match(/.+/g)?.map((file) => path.basename(path.dirname(file))));
    return { said: [status, output[1], output[2]], checked: [...checked].sort() };
  }

  it("says what a run without it says after each kind of change, and checks only the projects concerned", () => {
    const folder = scratch(FILES);
    const CHANGES: [what: string, Files, checked: string[]][] = [
      ["the file itself", { "other/a.ts": FIXED }, ["other"]],
      ["an import that two projects share", { "shared/types.d.ts": SET }, ["app", "lib"]],
      ["a dependency", { "node_modules/dep/index.d.ts": SET }, ["app"]],
      ["a dependency that now resolves nearer", { "app/node_modules/dep/index.d.ts": ARRAY }, ["app"]],
      ["a file that nothing imports", { "app/far.d.ts": "type Everywhere = string  ;" }, ["app"]],
      ["the runtimes", { "app/.browserslistrc": "safari 14" }, ["app"]],
      ["a new file", { "other/b.ts": LOOP }, ["other"]],
      ["a new config", { "other/no-raw-loops.json": '{ "extends": "../shared/team.json" }' }, ["other"]],
      [
        "an override",
        { "shared/team.json": '{ "overrides": [{ "files": "b.ts", "rules": { "raw-loop": "error" } }] }' },
        ["other"],
      ],
      ["the tsconfig", { "lib/tsconfig.json": tsconfig("es5") }, ["lib"]],
      ["what git ignores", { "other/.gitignore": "b.ts" }, ["other"]],
      ["the baseline", { "no-raw-loops-baseline.json": "{" }, ["app", "lib", "other"]],
    ];
    let last = cachedRun(folder);
    assert.deepEqual(cachedRun(folder), { said: last.said, checked: [] });
    for (const [what, files, checked] of CHANGES) {
      writeFiles(folder, files);
      const { status, stdout, stderr } = run(folder, "check", "--format", "json");
      assert.notDeepEqual([status, stdout, stderr], last.said, `${what} makes no difference`);
      last = cachedRun(folder);
      assert.deepEqual(last, { said: [status, stdout, stderr], checked }, what);
    }
  });

  it("outlasts a fresh checkout, but not another version of the tool, other options or damage", () => {
    const files = { "app/tsconfig.json": tsconfig("es2023"), "app/a.ts": LOOP };
    const folder = scratch(files);
    const tool = scratch({});
    fs.cpSync(path.dirname(CLI), tool, { recursive: true });
    const cli = path.join(tool, "cli.js");
    const cold = cachedRun(folder, cli);
    assert.deepEqual(cold.checked, ["app"]);
    writeFiles(folder, files);
    assert.deepEqual(cachedRun(folder, cli), { said: cold.said, checked: [] });

    const [file] = fs.readdirSync(path.join(folder, CACHE)).filter((name) => name !== ".gitignore");
    const cache = path.join(folder, CACHE, file!);
    const text = fs.readFileSync(cache, "utf8");
    for (const damaged of [text.slice(0, -9), text.replace('"line":3', '"line":4')]) {
      fs.writeFileSync(cache, damaged);
      assert.deepEqual(cachedRun(folder, cli), cold);
    }
    assert.deepEqual(cachedRun(folder, cli, "--all").checked, ["app"]);
    fs.appendFileSync(path.join(tool, "worker.js"), "\n// The next version.");
    assert.deepEqual(cachedRun(folder, cli), cold);
  });

  it("says so and goes on when the cache cannot be written", () => {
    const { status, stderr } = run(scratch({ "a.ts": LOOP, [CACHE]: "a file" }), "check", "--cache");
    assert.deepEqual([status, /^\.no-raw-loops-cache: the cache cannot be written/.test(stderr)], [1, true]);
  });
});
