import assert from "node:assert/strict";
import { examine, type Sample } from "../../support/examine";
import { draftsOf } from "../../support/verdicts";
import { examineAndRun } from "../../support/run";

const squash = (text: string) => text.replace(/\s+/g, " ");
const STRICT = { noUnusedLocals: true, noUnusedParameters: true, allowUnreachableCode: false };

function firstDraft(code: string, sample: Sample) {
  const drafts = examineAndRun(code, {
    ...sample,
    compilerOptions: { ...STRICT, ...sample.compilerOptions },
  });
  return drafts.find(({ rule }) => rule === "to-loop");
}

function becomes(name: string, code: string, expected: string, sample: Sample = {}) {
  it(name, () => {
    const { choices, refusals } = firstDraft(code, sample);
    assert.deepEqual([...refusals.map(({ reason }) => reason), ...(choices[0]?.caveats ?? [])], []);
    assert.ok(squash(choices[0].result).includes(squash(expected)), choices[0].result);
  });
}

/** It is refused, or needs review, and says why. */
function warns(name: string, code: string, why: RegExp, sample: Sample = {}) {
  it(name, () => {
    const { choices, refusals } = firstDraft(code, sample);
    assert.match(refusals[0]?.reason ?? choices[0].caveats.join("\n"), why, choices[0]?.result);
  });
}

const returning = (value: string, parameters = "xs: number[]", given = "[1, 2, 3]") =>
  `function f(${parameters}) {\n  return ${value};\n}\nconsole.log(f(${given}));`;
const running = (statement: string) => `function f(xs: number[]) {\n  ${statement}\n}\nf([1, 2, 3]);`;

describe("a chain as a loop", () => {
  describe("reads as a person would write it", () => {
    becomes(
      "statements that share a line keep their braces",
      returning(
        "xs.reduce((acc, x) => { acc.total += x; acc.count++; return acc; }, { total: 0, count: 0 })",
      ),
      "for (const x of xs) { result.total += x; result.count++; }",
    );
    becomes(
      "a reduce that fills its first value",
      returning(
        "xs.reduce((counts, x) => {\n counts[x] = 1;\n return counts;\n }, {} as Record<number, number>)",
      ),
      "const counts: Record<number, number> = {}; for (const x of xs) counts[x] = 1; return counts;",
    );
    becomes(
      "a reduce that returns early",
      returning(
        "xs.reduce<number[]>((acc, x) => {\n if (x === 2) return acc;\n acc.push(x);\n return acc;\n }, [])",
      ),
      "const result: number[] = []; for (const x of xs) { if (x === 2) continue; result.push(x); }",
    );
    becomes(
      "a reduce with a comma",
      returning("xs.reduce((seen, x) => (seen.delete(1), seen.add(x)), new Set<number>())"),
      "const seen = new Set<number>(); for (const x of xs) { seen.delete(1); seen.add(x); }",
    );
    becomes(
      "a reduce that chooses",
      returning("xs.reduce((sum, x) => (x > 1 ? sum + x : sum), 0)"),
      "if (x > 1) sum += x;",
    );
    becomes(
      "a reduce that ends in an if",
      returning("xs.reduce((top, x) => {\n if (x > top) return x;\n else return top - 1;\n }, 0)"),
      "if (x > top) top = x; else top -= 1;",
    );
    becomes(
      "`&&` for an effect",
      running("xs.forEach((x) => x > 1 && console.log(x));"),
      "if (x > 1) console.log(x);",
    );
    becomes(
      "`void`",
      running("xs.forEach((x) => void console.log(x));"),
      "for (const x of xs) console.log(x);",
    );
    becomes(
      "a result that nobody reads",
      running("xs.forEach((x) => {\n if (x === 1) return x;\n console.log(x);\n return x;\n });"),
      "{ if (x === 1) continue; console.log(x); }",
    );
    becomes(
      "a file that braces every body",
      `${"if (users) { console.log(1); }\n".repeat(3)}${returning("xs.filter((x) => x > 1)")}`,
      "if (x > 1) { result.push(x); }",
    );
    becomes(
      "an element that nobody reads",
      running("xs.filter(() => xs.length > 1).forEach(() => console.log(1));"),
      "const _ of",
    );
    becomes(
      "a name that a later callback uses for something else",
      returning("xs.filter((x) => x > 1).map((y) => [1].map((x) => x + y))"),
      "for (const y of xs)",
    );
    becomes(
      "comments on the closing return",
      returning("xs.map((x) => {\n const y = x + 1;\n // twice\n return y * 2; // done\n })"),
      "// twice result.push(y * 2); // done",
    );
    becomes("a test that needs no `!!`", returning("xs.some((x) => !!x)"), "if (x) return true;");
    becomes(
      "a source that was broken into lines",
      returning("xs\n    .slice(1)\n    .map((x) => x + 1)"),
      "of xs.slice(1))",
    );
    it("explains itself", () =>
      assert.equal(draftsOf("to-loop", returning("xs.some((x) => x > 1)")).length, 1));
  });

  describe("behind an optional chain", () => {
    const twice = (statement: string, type = "number[]", value = "[1, 2]") =>
      `function f(xs?: ${type}) {\n  ${statement}\n}\nf();\nf(${value});`;
    becomes("an array", twice("xs?.forEach((x) => console.log(x));"), "for (const x of xs ?? [])");
    becomes("with an index", twice("xs?.forEach((x, i) => console.log(x, i));"), "of xs?.entries() ?? [])");
    becomes(
      "a map further down",
      twice(
        "xs?.all.forEach((x) => console.log(x));",
        "{ all: Map<number, number> }",
        "{ all: new Map([[1, 2]]) }",
      ),
      "of xs?.all.values() ?? [])",
    );
    becomes(
      "with a stage",
      twice("xs?.filter((x) => x > 1).forEach((x) => console.log(x));"),
      "of xs ?? [])",
    );
    it("leaves a result that may be missing", () =>
      assert.deepEqual(examine(returning("xs?.map((x) => x)", "xs?: number[]")), []));
  });

  describe("keeps what the callbacks meant", () => {
    becomes(
      "a function that keeps the accumulator",
      returning("xs.reduce((before, x) => (n: number) => before(n) * x, (n: number) => n)").replace(
        "f([1, 2, 3])",
        "f([2, 3])(1)",
      ),
      "const previous = before;",
    );
    becomes(
      "a `return` in an inner loop after flatMap",
      running(
        "xs.flatMap((x) => [x, -x]).forEach((y) => {\n for (const z of [1]) if (y === z) return;\n console.log(y);\n });",
      ),
      "outer: for (const y of",
    );
    becomes(
      "a pattern after the filter that guards it",
      returning(
        "xs.filter((x) => x !== null).map(({ n }) => n)",
        "xs: ({ n: number } | null)[]",
        "[null, { n: 1 }]",
      ),
      "const { n } = x;",
    );
    becomes(
      "a generic guard by name",
      `function isSet<T>(x: T | null): x is T { return x !== null; }\n${returning("xs.filter(isSet)", "xs: (number | null)[]")}`,
      "if (isSet(x))",
    );
    becomes(
      "two functions by name",
      `const odd = (n: number) => n % 2 === 1;\nconst show = (n: number) => console.log(n);\n${running("xs.filter(odd).forEach(show);")}`,
      "if (odd(x)) show(x);",
    );
    warns(
      "a function of one callback that would hide another's",
      `const ok = (n: number) => n > 1;\n${returning("xs.filter((x) => ok(x)).map((x) => {\n function ok() { return x; }\n return ok();\n })")}`,
      /two things/,
    );
    warns(
      "a function from a parameter",
      returning("[1].map(g)", "g: (n: number) => number", "(n) => n"),
      /ignores the index/,
    );
    warns(
      "a function that takes the index",
      returning("xs.map(parseInt)", "xs: string[]", '["1"]'),
      /may use the index/,
    );
    warns(
      "a later stage that changes the source",
      `import { ids, drop } from "./store";\nids.filter((id) => id > 1).forEach((id) => drop(id));\nconsole.log(ids);`,
      /change/,
      {
        files: {
          "/store.ts":
            "export const ids = [2, 3];\nexport function drop(id: number) { ids.splice(ids.indexOf(id), 1); }",
        },
      },
    );
    warns(
      "a later stage that changes what flatMap had copied",
      "const rest = [1, 2, 3];\n[0].flatMap(() => rest).forEach((x) => console.log(x, rest.pop()));",
      /change/,
    );
    warns(
      "a first value that an earlier stage changes",
      `let seen = 0;\nconst next = () => [++seen];\nconst sum = next().reduce((all, x) => all + x, seen);\nconsole.log(sum);`,
      /changes it in between/,
    );
    warns(
      "a first value that may change during an await",
      `let base = 0;\nasync function f() { return (await [1]).reduce((all, x) => all + x, base); }\nvoid f().then((n) => console.log(n));\nbase = 5;`,
      /during `await/,
    );
    warns(
      "a label of the same name",
      running("a: for (const n of xs) xs.forEach((x) => { a: for (;;) { console.log(x, n); break a; } });"),
      /label/,
    );
    becomes(
      "an accumulator that is assigned and kept",
      "const reads: (() => number)[] = [];\nconst sum = [1, 2].reduce((s, x) => { s += x; reads.push(() => s); return s; }, 0);\nconsole.log(sum, reads.map((read) => read()));",
      "sum = s;",
    );
    becomes(
      "an accumulator that a `finally` reads",
      returning(
        "xs.reduce((sum, x) => {\n try { if (x > 1) return sum + x; } finally { console.log(sum); }\n return sum;\n }, 0)",
      ),
      "finally",
    );
    warns(
      "an array that is given a forEach of its own",
      "const all = [1];\nall.forEach = (visit) => visit(9, 0, all);\nall.forEach((x) => console.log(x));",
      /its own `forEach`/,
    );
    warns(
      "a subclass with a forEach of its own",
      "class Odd extends Set<number> { override forEach() {} }\nfunction f(all: Set<number>) { all.forEach((x) => console.log(x)); }\nf(new Odd([1]));\nconsole.log(0);",
      /plain Set/,
    );
    warns(
      "a first value with an effect, where the collection may be missing",
      `const first = () => (console.log("first"), 0);\n${returning("xs.reduce((sum, x) => sum + x, first())", "xs: number[]", "null")}`.replace(
        "console.log(f(null));",
        "try { f(null); } catch { console.log(1); }",
      ),
      /`xs` is there/,
      { compilerOptions: { strict: false } },
    );
    warns(
      "a first value that changes the collection, after an earlier link has walked it",
      "const xs = [1, 2];\nconst grow = () => xs.push(3);\nconst sum = xs.map((x) => x).reduce((all, x) => all + x, grow());\nconsole.log(sum);",
      /`xs`/,
    );
    becomes(
      "a reduce over a Map of another kind, whose `set` gives a new one",
      `class Map { constructor(readonly keys: number[] = []) {}
        set(key: number) { return new Map([...this.keys, key]); }
        *[Symbol.iterator]() { yield* this.keys; } }
      const all = [1, 2].reduce((map, x) => map.set(x), new Map());\nconsole.log(all.keys);`,
      "all = all.set(x)",
    );
    warns(
      "a result that is narrowed through a stored test",
      "function f() { const user = users.find((u) => u.age > 1); const isThere = user !== undefined; return isThere ? user.name : ''; }\nconsole.log(f());",
      /lose its narrowing/,
    );
    warns(
      "a result that is the key of what is narrowed",
      "function f(all: { note?: string }[]) { const at = all.findIndex((x) => !!x); return all[at].note ? all[at].note.trim() : ''; }\nconsole.log(f([{}]));",
      /lose its narrowing/,
    );
    it("leaves a `using` alone", () =>
      assert.deepEqual(examine("declare const all: any[];\nusing first = all.find((x) => x);"), []));
  });

  describe("still compiles", () => {
    for (const [where, code, kept] of [
      ["an `if`", "if (x === 1) return; console.log(x)", "continue; console"],
      [
        "a `case`",
        "switch (x) { case 1: return; case 2: console.log(x) }\n console.log(0)",
        "continue; case 2",
      ],
    ]) {
      becomes(
        `a return in mid-line in ${where}, in a file without semicolons`,
        `const one = 1\nconst xs = [one, 2]\nxs.forEach((x) => { ${code} })\nconsole.log(one)`,
        kept,
      );
    }
    warns(
      "a filter that leaves `never`",
      returning("xs.filter((x) => !x).map((y) => y.n)", "xs: { n: number }[]", "[]"),
      /would narrow `y`/,
    );
    warns(
      "a filter that leaves one literal",
      returning("xs.filter((x) => x === 0 && xs.length > 1).some((x) => x !== 3)"),
      /would narrow `x`/,
    );
    warns(
      "the owner of an optional chain, used in a callback",
      "function f(box?: { unit: string; xs: number[] }) { box?.xs.forEach((x) => console.log(x + box.unit)); }\nconsole.log(f());",
      /that `box` is there/,
    );
    warns(
      "a variable that is assigned only after the chain",
      running(
        'let mode: "a" | "b" = "a";\n xs.forEach((x) => { if (mode === "b") console.log(x); });\n mode = "b";\n console.log(mode);',
      ),
      /narrow `mode`/,
    );
    becomes(
      "a filter that only rules out null",
      returning("xs.filter((x) => x.s).map((x) => x.s?.length)", "xs: { s?: string }[]", "[{}]"),
      "if (x.s)",
    );
    warns(
      "a local between a union and its next value",
      returning(
        "xs.reduce<number | null>((best, x) => {\n const gap = best ? x - best : 1;\n return gap > 0 ? x : best;\n }, null)",
      ),
      /depend on itself/,
    );
    warns(
      "`every` as a guard",
      `function f(xs: unknown[]) { const ok = xs.every((x) => typeof x === "number"); return ok ? xs[0].toFixed() : ""; }\nconsole.log(f([1]));`,
      /narrow/,
    );
    becomes(
      "a type argument in the middle",
      returning(`xs.map<{ k: "a" }>(() => ({ k: "a" })).filter((x) => x.k)`),
      'const x: { k: "a" } =',
    );
  });
});
