import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { applyEdits } from "../../../src/data/edits";
import { Engine } from "../../../src/engine";
import { scratchFolders } from "../../engine/support/scratch";
import { toolchain } from "../../support/toolchains";
import type { Files } from "../../support/write-files";
import { type Framework, mounted } from "./mount";

const TSCONFIG = JSON.stringify({
  compilerOptions: {
    strict: true,
    allowJs: true,
    target: "es2022",
    module: "preserve",
    lib: ["es2023"],
    types: [],
  },
});
const GLOBALS = "declare const console: { log(...values: unknown[]): void };";

export interface Expected {
  /** Matches the result of a safe choice. */
  safe?: RegExp;
  /** Matches a caveat, or the reason of a refusal. */
  says?: RegExp;
}

/** Call inside `describe`: gives a function that runs every rule on the first of some files. */
export function examiner() {
  const scratch = scratchFolders();
  return (files: Files, framework?: Framework) => {
    const root = scratch({ "tsconfig.json": TSCONFIG, "globals.d.ts": GLOBALS, ...files });
    fs.mkdirSync(path.join(root, "node_modules"));
    if (framework)
      fs.symlinkSync(
        toolchain(framework),
        path.join(root, "node_modules", framework.replace(/\d/, "")),
        "junction",
      );
    const engine = new Engine();
    engine.configure([{ path: root, settings: {} }], {});
    const [main] = Object.keys(files);
    const { findings, problems } = engine.check(path.join(root, main), { all: true, rules: [] });
    assert.deepEqual(problems, []);
    const choices = findings
      .flatMap((finding) => finding.choices)
      .map((choice) => {
        const editsOf = (name: string) =>
          choice.edits.filter((edit) => (edit.path ? path.relative(root, edit.path) : main) === name);
        const after = Object.entries(files).map(([name, text]) => [name, applyEdits(text, editsOf(name))]);
        return { ...choice, files: Object.fromEntries(after), result: after[0][1] };
      });
    return { choices, refusals: findings.flatMap((finding) => finding.refusals) };
  };
}

export function assertVerdicts({ choices, refusals }, { safe, says }: Expected) {
  const said = [...choices.flatMap(({ caveats }) => caveats), ...refusals.map(({ reason }) => reason)];
  const shown = [
    ...choices.map(({ id, safety, caveats, result }) => `${id} (${safety}) ${caveats.join("; ")}\n${result}`),
    ...refusals.map(({ id, reason }) => `${id}: ${reason}`),
  ].join("\n");
  const results = choices
    .filter(({ safety }) => safety === "safe")
    .map(({ result }) => result.replace(/\s+/g, " "));
  if (safe)
    assert.ok(
      results.some((result) => safe.test(result)),
      `no safe choice gives ${safe}:\n${shown}`,
    );
  if (says)
    assert.ok(
      said.some((text) => says.test(text)),
      `nothing says ${says}:\n${shown}`,
    );
}

/**
 * Call inside `describe`: gives `check`, which declares a test for each framework. Every choice must compile,
 * and with a safe one the page must log and show what it did before, which is `page`.
 */
export function componentChecker(...frameworks: Framework[]) {
  const examine = examiner();
  return (name: string, code: string | Files, page: string[], expected: Expected) => {
    for (const framework of frameworks) {
      it(`${name} (${framework})`, async () => {
        const files =
          typeof code === "string" ? { [framework === "vue" ? "App.vue" : "App.svelte"]: code } : code;
        assert.deepEqual(await mounted(framework, files), page);
        const verdicts = examine(files, framework);
        for (const { id, safety, files: after, result } of verdicts.choices) {
          const shown = `${id} (${safety}) gives:\n${result}\n`;
          const seen = await mounted(framework, after).catch((error) => assert.fail(shown + error.message));
          if (safety === "safe") assert.deepEqual(seen, page, shown + seen.join(" | "));
        }
        assertVerdicts(verdicts, expected);
      });
    }
  };
}

/** Statements that make a lambda long enough to be extracted; they end with a `word` made of `row`. */
export const LONG = `const a = row + "a"; const b = a + "b"; const c = b + "c"; const d = c + "d";
  const e = d + "e"; const f = e + "f"; const g = f.length; const word = f.slice(0, g - 6);`;

/** A `switch` on `key` that is long enough to become a table. */
export function switchOf(...results: string[]) {
  const cases = ["a", "b", "c", "d"].map(
    (key, index) => `case "${key}": return ${results[index] ?? `"${key.toUpperCase()}"`};`,
  );
  return `switch (key) {\n${cases.join("\n")}\ndefault: return "?";\n}`;
}
