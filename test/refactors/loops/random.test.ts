import assert from "node:assert/strict";
import fs from "node:fs";
import { createRequire } from "node:module";
import path from "node:path";
import { build } from "esbuild";
import fc from "fast-check";
import { compileErrors } from "../../support/examine";
import { examineAndRun } from "../../support/run";
import { loopProgram } from "./grammar";

const RUNS = Number(process.env.RANDOM_LOOPS ?? 150);
const SEED = Number(process.env.RANDOM_SEED ?? 1);
const SAMPLE = { lib: "esnext" };

/** `examineAndRun` fails if a choice does not compile, or if a safe one changes results or the order of effects. */
function property(examine, onDrafts = (drafts) => drafts) {
  return fc.property(loopProgram, (code) => {
    fc.pre(compileErrors({ "/main.ts": code }, SAMPLE).length === 0);
    onDrafts(examine(code, SAMPLE));
  });
}

/** The same harness over a copy of the product in which one check always answers `answer`. */
async function without(check: string, answer: string) {
  const entry = path.join(__dirname, "../../support/run.ts");
  const declaration = `export function ${check}(`;
  let isSwitchedOff = false;
  const load = ({ path: file }) => {
    const text = fs.readFileSync(file, "utf8");
    isSwitchedOff ||= text.includes(declaration);
    return {
      loader: "ts",
      contents: text.replace(declaration, `export const ${check} = () => ${answer}; function unused(`),
    };
  };
  const plugin = { name: "switch-off", setup: (bundler) => bundler.onLoad({ filter: /\.ts$/ }, load) };
  const options = { bundle: true, write: false, platform: "node", packages: "external", plugins: [plugin] };
  const { outputFiles } = await build({ entryPoints: [entry], ...options });
  assert.ok(isSwitchedOff, `${check} was not found`);
  const module = { exports: {} };
  new Function("module", "require", outputFiles[0].text)(module, createRequire(entry));
  return module.exports.examineAndRun;
}

describe("random loops", function () {
  this.timeout(0);

  it(`every choice compiles and every safe one behaves alike (${RUNS} loops, seed ${SEED})`, () => {
    const safe = new Set();
    const tally = (drafts) =>
      drafts.flatMap(({ choices }) => choices).forEach(({ id, safety }) => safety === "safe" && safe.add(id));
    fc.assert(property(examineAndRun, tally), { seed: SEED, numRuns: RUNS });
    assert.ok(safe.size >= 12, `only these were tried: ${[...safe]}`);
  });

  for (const [check, answer] of [
    ["reorderingConcern", "undefined"],
    ["stabilityConcerns", "[]"],
    ["skippingConcern", "undefined"],
    ["holeConcern", "undefined"],
  ]) {
    it(`finds a wrong safe rewrite when ${check} is switched off`, async () => {
      const outcome = fc.check(property(await without(check, answer)), {
        seed: 1,
        numRuns: 2000,
        endOnFailure: true,
      });
      assert.match(String(outcome.errorInstance), /\(safe\) gives/);
    });
  }
});
