import assert from "node:assert/strict";
import path from "node:path";
import { inspect } from "node:util";
import vm from "node:vm";
import { ts } from "ts-morph";
import { compileErrors, examine, filesAfter, mainPath, type Sample } from "./examine";

const USERS = `const users = [
  { name: "ana", age: 41, active: true, team: "api", tags: ["x", "y"] },
  { name: "ben", age: 16, active: false, team: "ui", tags: [] },
  { name: "cat", age: 58, active: true, team: "api", tags: ["z"] },
  { name: "dev", age: 58, active: false, team: "qa", tags: ["x"] }];`;

/** What Node 20 lacks of the newest `lib`, so that rewrites which use it can run. */
export const NEWER_BUILT_INS = `
Array.fromAsync ??= async (items, map = (x) => x) => { const all = [];
  for await (const item of items) all.push(await map(item, all.length));
  return all; };
Map.groupBy ??= (items, keyOf) => { const groups = new Map(); let i = 0;
  for (const item of items) { const key = keyOf(item, i++); groups.set(key, [...(groups.get(key) ?? []), item]); }
  return groups; };
Object.groupBy ??= (items, keyOf) => Object.assign(Object.create(null), Object.fromEntries(Map.groupBy(items, keyOf)));
{ const iterator = Object.getPrototypeOf(Object.getPrototypeOf([].values()));
  if (!iterator.map) Object.assign(iterator, {
    *map(f) { let i = 0; for (const x of this) yield f(x, i++); },
    *filter(f) { let i = 0; for (const x of this) if (f(x, i++)) yield x; },
    *flatMap(f) { let i = 0; for (const x of this) yield* f(x, i++); },
    *take(n) { if (n > 0) for (const x of this) { yield x; if (--n <= 0) return; } },
    *drop(n) { for (const x of this) if (n-- <= 0) yield x; },
    find(f) { let i = 0; for (const x of this) if (f(x, i++)) return x; },
    some(f) { let i = 0; for (const x of this) if (f(x, i++)) return true; return false; },
    every(f) { return !this.some((x, i) => !f(x, i)); },
    forEach(f) { let i = 0; for (const x of this) f(x, i++); },
    reduce(f, total) { let i = 0; for (const x of this) total = f(total, x, i++); return total; },
    toArray() { return [...this]; } }); }`;

/** Everything that a sample project prints or throws, starting from its main file. */
export function behaviour(files: Record<string, string>, sample: Sample = {}): string[] {
  const printed: string[] = [];
  const log = (...values) => printed.push(values.map((value) => inspect(value, { depth: 6 })).join(" "));
  const modules = Object.entries(files)
    .filter(([file]) => !file.endsWith(".d.ts"))
    .map(([file, text]) => {
      const compilerOptions = {
        target: ts.ScriptTarget.ES2022,
        module: ts.ModuleKind.CommonJS,
        jsx: ts.JsxEmit.React,
      };
      const { outputText } = ts.transpileModule(text, { compilerOptions, fileName: file });
      return `"./${path.parse(file).name}": (exports, module) => { "use strict"; ${outputText}\n}`;
    });
  const script = `${NEWER_BUILT_INS}${USERS}
    const React = { createElement: (...parts) => parts };
    const modules = { ${modules.join(",")} }, loaded = {};
    function require(name) {
      if (!loaded[name]) modules[name]((loaded[name] = { exports: {} }).exports, loaded[name]);
      return loaded[name].exports;
    }
    require("./${path.parse(mainPath(sample)).name}");`;
  try {
    vm.runInNewContext(script, { console: { log } }, { timeout: 20000, microtaskMode: "afterEvaluate" });
  } catch (error) {
    printed.push(`threw ${error.name}: ${error.message}`);
  }
  return printed;
}

/** The one comment that goes with its loop. */
const ALLOWS_A_LOOP = /eslint-disable-next-line no-restricted-syntax(, guard-for-in)?$/;

const commentsOf = (files: Record<string, string>) =>
  Object.values(files)
    .flatMap((text) => text.match(/(?<![:"'`])\/\/ .*|\/\*[^]*?\*\//g) ?? [])
    .map((comment) => comment.replace(/\s+/g, " ").trim())
    .filter((comment) => !ALLOWS_A_LOOP.test(comment));

/**
 * Examines `code` and holds every choice to the promise of its verdict: it compiles, it keeps each comment,
 * a review names a caveat, and a safe one behaves as before. Returns the drafts; each choice gains
 * `result` (the main file), `files` and `behavesAlike`.
 */
export function examineAndRun(code: string, sample: Sample = {}) {
  const original = { ...sample.files, [mainPath(sample)]: code };
  assert.deepEqual(compileErrors(original, sample), [], `the sample itself must compile:\n${code}`);
  const before = behaviour(original, sample);
  assert.notDeepEqual(before, [], "the sample must print something");
  const check = (choice) => {
    const files = filesAfter(code, choice, sample);
    const result = files[mainPath(sample)];
    const shown = `${choice.id} (${choice.safety}) gives:\n${Object.values(files).join("\n----\n")}\n`;
    const errors = compileErrors(files, sample);
    assert.deepEqual(errors, [], shown + errors.join("\n"));
    const [had, has] = [commentsOf(original), commentsOf(files)];
    assert.deepEqual(has.filter((comment) => had.includes(comment)).toSorted(), had.toSorted(), shown);
    assert.equal(choice.caveats.length > 0, choice.safety === "review", shown);
    const after = behaviour(files, sample);
    if (choice.safety === "safe") assert.deepEqual(after, before, shown);
    return { ...choice, result, files, behavesAlike: after.join("\n") === before.join("\n") };
  };
  return examine(code, sample).map((draft) => ({ ...draft, choices: draft.choices.map(check) }));
}
