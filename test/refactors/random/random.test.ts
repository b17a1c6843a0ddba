import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import { reportOf, search } from "./search";

const PROGRAMS = Number(process.env.RANDOM_PROGRAMS ?? 600);
const SEED = process.env.RANDOM_SEED ?? "1";
const MAX_REPORTS = 10;

/** `search` over a copy of the product whose judge overlooks what `overlook` names: a kind of change, or concerns. */
async function sloppySearch(): Promise<(overlook: string, ...rest) => ReturnType<typeof search>> {
  const entry = path.join(__dirname, "search.ts");
  const declaration = "export function judge(";
  const sloppy = `export function judge(context, inquiry) {
    return realJudge(context, (function* () {
      for (const item of inquiry) if (item && ("text" in item ? "concern" : item.kind) !== setting.overlook) yield item;
    })());
  }
  function realJudge(`;
  const load = ({ path: file }) => ({
    loader: "ts",
    contents: fs.readFileSync(file, "utf8").replace(declaration, sloppy),
  });
  const plugin = { name: "sloppy", setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, load) };
  const options = { bundle: true, write: false, platform: "node", packages: "external", plugins: [plugin] };
  const [{ text }] = (await build({ entryPoints: [entry], ...options })).outputFiles;
  assert.ok(text.includes("realJudge"), `no file holds \`${declaration}\``);
  const [module, setting] = [{ exports: {} }, { overlook: "" }];
  new Function("module", "require", "setting", text)(module, createRequire(entry), setting);
  return (overlook, ...rest) => {
    setting.overlook = overlook;
    return module.exports.search(...rest);
  };
}

describe("random programs", function () {
  this.timeout(0);

  it(`every choice compiles and every safe one behaves alike (${PROGRAMS} programs, seed ${SEED})`, () => {
    const count = { programs: 0, invalid: 0, choices: 0, safe: 0, faults: 0 };
    const [safeIds, safeIn] = [new Set(), new Set()];
    const reports = new Map<string, string>();
    for (const { program, setUp, invalid, choices, faults } of search(SEED)) {
      const safe = choices.filter(({ safety }) => safety === "safe");
      count[invalid ? "invalid" : "programs"]++;
      count.choices += choices.length;
      count.safe += safe.length;
      count.faults += faults.length;
      for (const { id } of safe) safeIds.add(id);
      if (safe.length > 0) safeIn.add(program.family).add(program.dialect);
      for (const fault of faults) {
        const kind = `${fault.kind} ${fault.id} ${program.dialect}`;
        if (!reports.has(kind) && reports.size < MAX_REPORTS)
          reports.set(kind, reportOf(program, fault, setUp));
      }
      if (count.programs === PROGRAMS) break;
    }
    console.log(`      ${JSON.stringify({ ...count, kindsOfSafe: safeIds.size })}`);
    assert.equal(count.faults, 0, [...reports.values()].join("\n\n"));
    assert.ok(count.invalid < PROGRAMS / 10, "too many programs do not compile");
    assert.ok(safeIds.size >= 25, `only these were run: ${[...safeIds]}`);
    assert.deepEqual([...safeIn].sort(), [
      "bind",
      "chain",
      "dispatch",
      "js",
      "loop",
      "loose",
      "shape",
      "strict",
      "twins",
    ]);
  });

  describe("find a wrong safe rewrite when the judge overlooks", () => {
    let sloppy: Awaited<ReturnType<typeof sloppySearch>>;
    before(async () => (sloppy = await sloppySearch()));

    for (const [overlook, family] of [
      ["reorder", "chain"],
      ["rerun", "loop"],
      ["retime", "bind"],
      ["move", "dispatch"],
      ["concern", "loop"],
    ]) {
      it(`each ${overlook} in a ${family}`, () => {
        let tried = 0;
        for (const { faults } of sloppy(overlook, "1", { family, dialect: "strict" })) {
          if (faults.some(({ kind }) => kind === "wrong")) break;
          assert.ok(++tried < 2000, "none was found");
        }
      });
    }
  });
});
