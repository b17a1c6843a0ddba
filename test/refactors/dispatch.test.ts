import assert from "node:assert/strict";
import { examine } from "../support/examine";
import { checker, draftsOf } from "../support/verdicts";

const check = checker("dispatch-chain");
const LEVEL = 'type Level = "a" | "b" | "c" | "d";\n';
const KEYS = '["a", "b", "c", "d", "e", "toString", "__proto__"]';
const ANY_KEY = `\nfor (const key of ${KEYS}) console.log(f(key));`;
const EACH_LEVEL = '\nfor (const key of ["a", "b", "c", "d"] as const) console.log(f(key));';

/** `case "a": ...` for four keys; each body is given, or made from its number. */
const cases = (body) =>
  ["a", "b", "c", "d"]
    .map((key, n) => `case "${key}": ${typeof body === "function" ? body(n) : body[n]}`)
    .join("\n");
const returning = (...values) => cases((n) => `return ${values[n] ?? n};`);
const open = (body, after = "") => `function f(key: string) { switch (key) { ${body} } ${after} }${ANY_KEY}`;
const ifs = (test, joint = "else ") =>
  ["a", "b", "c", "d"].map((key, n) => `if (${test(`"${key}"`)}) return ${n};`).join(`\n${joint}`);

describe("dispatch chains", () => {
  describe("what is found", () => {
    const advice = (code) =>
      examine(code)
        .filter(({ rule }) => rule === "dispatch-chain")
        .map((draft) => draft.advice);

    it("needs four branches", () => {
      assert.deepEqual(advice(open('case "a": return 1; case "b": return 2; case "c": return 3;')), []);
      assert.deepEqual(
        advice(open('case "a": return 1; case "b": return 2; case "c": return 3; default: return 0;')),
        ["on-request"],
      );
      assert.deepEqual(advice(open(returning())), ["advised"]);
    });
    it("needs one key and constant labels", () => {
      assert.deepEqual(
        advice(`function f(x, y) { ${ifs((label) => `${label === '"b"' ? "y" : "x"} === ${label}`)} }`),
        [],
      );
      assert.deepEqual(advice(`function f(x, a, b, c, d) { ${ifs((label) => `x === ${label[1]}`)} }`), []);
    });
    check(
      "else-if",
      `function f(key: string) { ${ifs((label) => `key === ${label}`)} else return -1; }${ANY_KEY}`,
      { map: ".get(key) ?? -1" },
    );
    check(
      "guards",
      `function f(key: string) { ${ifs((label) => `${label} === key`, "")} return -1; }${ANY_KEY}`,
      { map: ".get(key) ?? -1" },
    );
    check(
      "alternatives, and a last test of something else",
      `function f(key: string) { if (key === "a" || key === "e") { return 1; } else if (key === "b") { return 2; }
        else if (key === "c") { return 3; } else if (key.length > 8) { return 4; } return 5; }${ANY_KEY}`,
      { map: '["e", 1]' },
    );
    check(
      "conditional expressions",
      `function f(key: string) { const size = key === "a" ? 1 : key === "b" ? 2 : key === "c" ? 3 : key === "d" ? 4 : 0; return size + 1; }${ANY_KEY}`,
      { map: "const size = sizes.get(key) ?? 0;" },
    );
  });

  describe("closed unions", () => {
    check(
      "get a Record",
      `${LEVEL}function f(key: Level): number { switch (key) { ${returning()} } }${EACH_LEVEL}`,
      {
        record: "Record<Level, number> = { a: 0, b: 1, c: 2, d: 3 }",
      },
    );
    check(
      "keep a default, for own keys only",
      `${LEVEL}function f(key: Level): number { switch (key) { ${returning()} default: return -1; } }${ANY_KEY.replace("f(key)", "f(key as Level)")}`,
      { record: "Object.hasOwn(", map: "safe" },
    );
    check(
      "keep the code behind the switch",
      `${LEVEL}function f(key: Level): number { switch (key) { ${returning()} } throw new Error("bad"); }${ANY_KEY.replace("f(key)", "f(key as Level)")}`,
      { record: "Object.prototype.hasOwnProperty.call(" },
      { lib: "es2020" },
    );
    check(
      "keep a check for `never`",
      `${LEVEL}function fail(value: never): never { throw new Error(value); }
      function f(key: Level): number { switch (key) { ${returning()} default: return fail(key); } }${EACH_LEVEL}`,
      { record: "fail(key as never)" },
    );
    check(
      "give the last member to `else`",
      `${LEVEL}function f(key: Level): number { if (key === "a") return 1; else if (key === "b") return 2; else if (key === "c") return 3; else return 4; }${EACH_LEVEL}`,
      { map: "?? 4", record: { review: /outside the type/, holds: "{ a: 1, b: 2, c: 3, d: 4 }" } },
    );
    check(
      "with members left to the default get a Map",
      `function f(key: "a" | "b" | "c" | "d" | "e" | "f"): number { switch (key) { ${returning()} default: return 9; } }${EACH_LEVEL}`,
      { map: "safe", record: { review: /outside the type/, holds: "e: 9, f: 9" } },
    );
    check(
      "of an enum",
      `enum Way { Up, Down, Left, Right }
      function f(way: Way): string { switch (way) { case Way.Up: return "u"; case Way.Down: return "d"; case Way.Left: return "l"; case Way.Right: return "r"; } }
      console.log(f(Way.Up), f(Way.Right));`,
      { record: '[Way.Up]: "u"' },
    );
    check(
      "of a property",
      `interface Job { kind: "a" | "b" | "c" | "d"; n: number }
      function f(job: Job): number { switch (job.kind) { ${returning("job.n", "job.n + 1")} } }
      console.log(f({ kind: "b", n: 1 }));`,
      { record: 'Record<Job["kind"], (job: Job) => number>' },
    );
    check(
      'that hold 1 and "1" need a Map',
      `function f(key: 1 | "1" | 2 | "2"): string { switch (key) { case 1: return "n"; case "1": return "s"; case 2: return "nn"; case "2": return "ss"; } }
      console.log(f(1), f("1"));`,
      { map: ".get(key)!" },
    );
    check(
      "that hold `__proto__` need a Map",
      `function f(key: "__proto__" | "b" | "c" | "d"): number { switch (key) { ${returning().replace('"a"', '"__proto__"')} } }
      console.log(f("__proto__"));`,
      { map: "safe" },
    );
    check(
      "in checked JavaScript",
      `/** @param {"a" | "b" | "c" | "d"} key */
      function f(key) { switch (key) { ${returning()} } }
      console.log(f("b"));`,
      { record: "/** @type {Record<" },
      { ext: "js", compilerOptions: { checkJs: true } },
    );
  });

  describe("keys that slip past their type", () => {
    const logs = cases((n) => `console.log(${n}, ${n}); break;`);
    check(
      "flags of an enum",
      `enum Flag { a = 1, b = 2, c = 4, d = 8 }
      function f(flag: Flag) { switch (flag) { ${logs.replace(/"(.)"/g, "Flag.$1")} } }
      f(Flag.a | Flag.b); f(Flag.a);`,
      { map: ".get(flag)?.()", record: { review: /a number's text/ } },
    );
    check(
      "an element past the end",
      `${LEVEL}function f(all: Level[]) { let n = 9; switch (all[0]) { ${cases((n) => `n = ${n}; break;`)} } return n; }
      console.log(f([]));`,
      { record: "safe", map: "safe" },
      { compilerOptions: { noUncheckedIndexedAccess: false } },
    );
  });

  describe("a value that no case names", () => {
    const OUTSIDERS = `\nfor (const key of ${KEYS}) console.log(f(key as Level));`;
    const total = `${LEVEL}function f(key: Level): number { switch (key) { ${returning()} } }`;
    const ONE_OUTSIDER = '\nconsole.log(f("a"), f("e" as Level));';
    const assigning = cases((n) => `size = ${n}; break;`);
    check(
      "is still passed over",
      `${LEVEL}function f(key: Level) { switch (key) { ${cases((n) => `console.log(${n}, ${n}); break;`)} } return 1; }${OUTSIDERS}`,
      { record: "Object.hasOwn(", map: "safe" },
    );
    check("finds nothing that a Record inherits", total + OUTSIDERS, {
      record: "Object.setPrototypeOf(values, null);",
    });
    check(
      "calls nothing that a Record inherits",
      `${LEVEL}function f(key: Level): number[] { switch (key) { ${returning("[]", "[1]", "[2]", "[3]")} } }${OUTSIDERS}`,
      { record: "Object.setPrototypeOf(handlers, null);" },
    );
    check("needs no care where every caller spells its key", total + ONE_OUTSIDER, {
      record: "d: 3 }; function f(",
    });
    check(
      "needs a look where the Record must keep its prototype",
      `${total}\nconsole.log(typeof f(JSON.parse('"constructor"')));`,
      { record: { review: /every object has/, differs: true } },
      { lib: "es5" },
    );
    check(
      "needs a Map where it may be a number's text",
      `function f(key: 1 | 2 | 3 | 4): string { switch (key) { case 1: return "a"; case 2: return "b"; case 3: return "c"; case 4: return "d"; } }
      console.log(f(JSON.parse('"2"')));`,
      { map: "safe", record: { review: /a number's text/, differs: true } },
    );
    check(
      "leaves a variable its first value",
      `${LEVEL}function f(key: Level) { let size = 9; switch (key) { ${assigning} } return size; }${OUTSIDERS}`,
      { record: "safe", map: "safe" },
    );
    check(
      "leaves a variable that has no first value undefined",
      `${LEVEL}function f(key: Level) { let size: number; switch (key) { ${assigning} } return size; }${ONE_OUTSIDER}`,
      { record: "const size: number = sizes[key];" },
    );
    check(
      "needs a look where a guard would undo the narrowing of the variable",
      `${LEVEL}function f(key: Level) { let size: number | null = null; switch (key) { ${assigning} } return [size, size * 2]; }${ONE_OUTSIDER}`,
      { record: { review: /one of the labels/, differs: true } },
    );
    check(
      "still returns undefined where the entries are called",
      `${LEVEL}function f(key: Level): number[] { switch (key) { ${returning("[]", "[1]", "[2]", "[3]")} } }${ONE_OUTSIDER}`,
      { record: "[key]?.()" },
    );
    check(
      "needs a look where it went on to the code below a block",
      `${LEVEL}function f(key: Level): number { if (key.length) { switch (key) { ${returning()} } } return 9; }${ONE_OUTSIDER}`,
      { record: { review: /one of the labels/, differs: true } },
    );
    check(
      "can be one that a stale narrowing had ruled out",
      `${LEVEL}const job: { state: Level | "idle" } = { state: "a" };
      const stop = () => { job.state = "idle"; };
      function f() { if (job.state === "idle") return; stop();
        switch (job.state) { ${cases((n) => `console.log(${n}, ${n}); break;`)} } console.log("done"); }
      f();`,
      { record: "safe" },
    );
  });

  describe("keys and labels", () => {
    check(
      "`==` on a key whose type is a guess",
      `let page = "a"; function go(to) { page = to; }
      function f() { ${ifs((label) => `page == ${label}`)} return -1; }
      go(["b"]); console.log(f());`,
      { map: { review: /does not convert/, differs: true } },
      { ext: "js" },
    );
    const loose = (type) =>
      `function f(key${type}) { ${ifs((label) => `key == ${label}`)} return -1; }${ANY_KEY}`;
    check("`==` on strings is exact", loose(": string"), { map: "safe" });
    check("`==` on anything needs a look", loose(""), { map: { review: /does not convert/ } }, { ext: "js" });
    check("`==` on mixed types converts", loose(": string | number"), { table: { refused: /converts/ } });
    check(
      "NaN",
      `function f(key) { switch (key) { ${returning()} case NaN: return 5; } } console.log(f(NaN));`,
      { table: { refused: /never matches/ } },
      { ext: "js" },
    );
    check(
      "a repeated label",
      `const A = "a";\n${open(`${returning()} case A: return 7; default: return 0;`)}`,
      { table: { refused: /repeats/ } },
    );
    check(
      "labels that can change",
      `const Keys = { a: "a", b: "b", c: "c", d: "d" };\n${open(`${returning().replace(/"(.)"/g, "Keys.$1")} default: return 0;`)}`,
      { map: { review: /`Keys.a` and the like once/ } },
    );
    check(
      "a switch evaluates its key once",
      `let n = 0; const next = () => "abcde"[n++] ?? "";
      function f() { switch (next()) { ${returning("undefined")} default: return 9; } }
      console.log(f(), f(), f(), f(), f(), n);`,
      { map: "const key = next()" },
    );
    check(
      "an if chain does not",
      `let n = 0; const next = () => "xb"[n++] ?? "";
      function f() { ${ifs((label) => `next() === ${label}`)} return 9; }
      console.log(f());`,
      { table: { refused: /has an effect/ } },
    );
  });

  describe("values", () => {
    check(
      "a global that may be missing is read only by its branch",
      `declare const window: object;\nfunction f(key: string) { switch (key) { ${returning("window")} default: return 9; } }\nconsole.log(f("b"));`,
      { map: "() => window" },
    );
    check(
      "the members of a frozen object",
      `const Size = Object.freeze({ s: 1, m: 2 });\n${open(`${returning("Size.s", "Size.m")} default: return 9;`)}`,
      { map: '["a", Size.s]' },
    );
    check(
      "the key is read before a shared call changes it",
      `function f(stack: string[]) { const take = () => { stack.pop(); return console; };
        switch (stack.at(-1)) { ${cases((n) => `take().log(${n}); break;`)} default: take().log(9); } }
      f(["a", "b"]);`,
      { map: "const key = stack.at(-1);" },
    );
    check(
      "a declaration keeps its comment",
      `/** @param {string} key */
      function f(key) {
        /** @type {number} */
        const size = key === "a" ? key.length : key === "b" ? 2 : key === "c" ? 3 : key === "d" ? 4 : 0;
        return size; }${ANY_KEY}`,
      { map: "/** @type {number} */ const size" },
      { ext: "js", compilerOptions: { checkJs: true } },
    );

    check(
      "a constant that was read past the end",
      `const none = users.map(({ age }) => age)[9];\n${open(`${returning("none")} default: return 9;`)}`,
      { map: "() => none" },
      { compilerOptions: { noUncheckedIndexedAccess: false } },
    );
    check(
      "untyped entries with mixed results all list their parameters, as the compiler crashes otherwise",
      `function f(key, n = Number(key)) { switch (key) { ${returning("1", "2", "n + 1", "false")} default: return 1; } }${ANY_KEY}`,
      { map: '["d", (_n) => false]' },
      { ext: "js" },
    );
    check("null", open(`${returning("null")} default: return 9;`), { map: "!== undefined" });
    check("undefined", open(`${returning("undefined")} default: return 9;`), { map: ".has(key)" });
    check("falsy values", open(`${returning('""', "false")} default: return 9;`), { map: "safe" });
    check(
      "fresh objects are made on each call",
      `function f(key: string): number[] { switch (key) { ${returning("[]", "[1]", "[2]", "[3]")} default: return []; } }
      f("a").push(1); console.log(f("a"));`,
      { map: '["a", () => []]' },
    );
    check(
      "a variable is read on each call",
      `let n = 1;\n${open(`${returning("n")} default: return n++;`)}\nconsole.log(f("a"));`,
      { map: "() => n" },
    );
    check(
      "an inferred result can still be added to",
      `function f(key: string) { switch (key) { ${returning()} default: return 9; } }
      let sum = f("a"); sum += 20; console.log(sum);`,
      { map: "Map<string, number>" },
    );
    check(
      "inferred literals that are needed",
      `function f(key: string) { switch (key) { ${returning('"x"', '"y"', '"x"', '"y"')} default: return "x"; } }
      const side: "x" | "y" = f("b"); console.log(side);`,
      { map: 'Map<string, "x" | "y">' },
    );
    check(
      "an assigned variable becomes a constant",
      `function f(key: string) { let size: number;
        switch (key) { ${cases((n) => `size = ${n}; break;`)} default: size = 9; } return size; }${ANY_KEY}`,
      { map: "const size: number = sizes.get(key) ?? 9;" },
    );
    check(
      "an assignment with no default keeps the old value",
      `function f(key: string) { let size = 9; switch (key) { ${cases((n) => `size = ${n}; break;`)} } return size; }${ANY_KEY}`,
      { map: "safe" },
    );
    check(
      "an assignment still narrows",
      `function f(key: string) { let size: string | number | undefined = undefined; console.log(size);
        switch (key) { ${cases((n) => `size = ${n}; break;`)} default: throw new Error(key); } return size.toFixed(); }${ANY_KEY}`,
      { map: "Map<string, number>" },
    );
    check(
      "calls that differ in one argument",
      `function paint(color: string) { console.log(color); }\n${open(`${cases((n) => `paint("c${n}"); break;`)} default: paint("none");`)}`,
      { map: 'paint(colors.get(key) ?? "none")' },
    );
  });

  describe("control flow", () => {
    const logs = cases((n) => `console.log(${n}, key.length + ${n}); break;`);
    check("only the chosen branch runs", open(logs), { map: ".get(key)?.(key)" });
    check(
      "a default in the middle",
      open(logs.replace('case "c"', 'case "e": default: console.log("other"); break;\ncase "c"')),
      { map: "safe" },
    );
    check("fall-through", open(logs.replace("break;", "")), { table: { refused: /`"a"` falls through/ } });
    check("an early break", open(logs.replace("console", "if (key.length) break; console")), {
      map: "if (key.length) return;",
    });
    check("some branches return", open(logs.replace("break;", "return 1;"), "return 2;"), {
      table: { refused: /some branches return/ },
    });
    check("bare returns", open(logs.replaceAll("break", "return"), 'console.log("rest");'), { map: "safe" });
    check(
      "`continue` in a branch",
      `for (const key of ${KEYS}) { switch (key) { ${logs.replace("break", "continue")} } console.log("end"); }`,
      { table: { refused: /`continue;`/ } },
    );
    check(
      "`continue` in the default stays in place",
      `for (const key of ${KEYS}) { switch (key) { ${logs} default: continue; } console.log("end"); }`,
      { map: "safe" },
    );
    check(
      "`await`",
      `async function f(key: string) { switch (key) { ${returning("await Promise.resolve(7)")} default: return 0; } }
      void f("a").then((value) => console.log(value));`,
      { map: { review: /other tasks/ } },
    );
    check(
      "promises from an async function",
      `async function f(key: string): Promise<number> { switch (key) { ${returning("Promise.resolve(7)")} default: return 0; } }
      void f("a").then((value) => console.log(value));`,
      { map: "safe" },
    );
    check(
      "`yield`",
      `function* f(key: string) { switch (key) { ${cases((n) => `yield ${n}; break;`)} } }\nconsole.log([...f("a")]);`,
      { table: { refused: /yield/ } },
    );
    check(
      "a branch that throws",
      open(`${returning().replace("return 0;", 'throw new Error("a");')} default: return 9;`),
      { map: "safe" },
    );
    check(
      "branches that write a local get a local table",
      `function f(key: string) { let n = 5; switch (key) { ${cases(["n++; break;", "n--; break;", "n *= 2; break;", "break;"])} } return n; }${ANY_KEY}`,
      { map: "let n = 5; const handlers" },
    );
    check(
      "branches that use `this`",
      `class A { n = 1; run(key: string) { switch (key) { ${returning("this.n")} default: return 9; } } }
      console.log(new A().run("a"));`,
      { map: "() => this.n" },
    );
    check(
      "a variable that two branches share",
      `function f(key) { switch (key) { ${cases(["let n = 1; return n;", "n = 2; return n;", "return 3;", "return 4;"])} } }${ANY_KEY}`,
      { table: { refused: /`n` is declared in one branch/ } },
      { ext: "js" },
    );
    check(
      "the bare body of an `if`",
      `function f(key: string) { if (key.length < 2) switch (key) { ${returning()} } else return 8; return 9; }${ANY_KEY}`,
      { map: "safe" },
    );
  });

  describe("narrowing", () => {
    check(
      "a later switch counts on the keys that are left",
      `function f(key: "a" | "b" | "c" | "d" | "e"): number {
        switch (key) { ${cases((n) => `return ${n};`)} }
        console.log("on");
        switch (key) { case "e": return 9; }
      }${EACH_LEVEL}`,
      { table: { refused: /later code relies on `key`/ } },
    );
    check(
      "by every branch",
      `function f(key: string, text?: string) { switch (key) { ${cases((n) => `if (!text) throw ${n}; break;`)} default: throw 9; } return text.length; }
      console.log(f("a", "b"));`,
      { table: { refused: /later code relies on `text`/ } },
    );

    const SHAPES = 'type Shape = { kind: "a"; r: number } | { kind: "b" } | { kind: "c" } | { kind: "d" };\n';
    const CALL = '\nconsole.log(f({ kind: "a", r: 1 }));';
    check(
      "in a branch",
      `${SHAPES}function f(shape: Shape) { switch (shape.kind) { ${returning("shape.r")} } }${CALL}`,
      {
        table: { refused: /`shape` being narrowed/ },
      },
    );
    check(
      "through a destructured key",
      `${SHAPES}function f(shape: Shape) { const { kind } = shape; switch (kind) { ${returning("shape.r")} } }${CALL}`,
      { table: { refused: /`shape` being narrowed/ } },
    );
    check(
      "is not in the type of an entry that gives the key",
      `function f(key: string | number | undefined): unknown { switch (key) { case 1: return key; case "2": return 1; case undefined: return 1; case "a": return 1; default: return 1; } }
      console.log(f(1), f("a"));`,
      { map: "=> string | number | undefined" },
    );
    check(
      "of a key that is assigned, and used later",
      `function f(key: string | number) { let size: string | number;
        switch (key) { case 1: size = key; break; case "b": size = 2; break; case "c": size = 3; break; case "d": size = 4; break; default: size = 9; }
        return size.toFixed(); }
      console.log(f(1));`,
      { table: { refused: /later code relies on `size`/ } },
    );
    check(
      "that no branch needs",
      `${SHAPES}function f(shape: Shape) { switch (shape.kind) { ${returning("shape.kind.length")} } }${CALL}`,
      {
        record: "safe",
      },
    );
    check(
      "after the chain",
      `function f(key?: string) { switch (key) { ${returning()} case undefined: return 5; } return key.length; }\nconsole.log(f("xy"));`,
      { table: { refused: /later code relies on `key`/ } },
    );
    check(
      "from before the chain",
      `function f(key: string, n?: number) { if (!n) return 0; switch (key) { ${returning("n + 1", "n * 2")} default: return 9; } }\nconsole.log(f("a", 1));`,
      { map: "(n: number) => number" },
    );
  });

  describe("a branch that makes a closure", () => {
    check(
      "keeps the variable, and not its value",
      `function f(key: string) { let sign = 1; let scale: (n: number) => number;
        switch (key) { ${cases((n) => `scale = (x) => sign * x * ${n + 1}; break;`)} default: scale = () => 0; }
        sign = -1; return scale(2); }${ANY_KEY}`,
      { map: '["a", (x) => sign * x * 1]' },
    );
  });

  describe("the table's place", () => {
    check(
      "is not above the rest of a namespace",
      `namespace Codes { export const A = 1; }
      function f(key: string) { switch (key) { ${returning("Codes.A", "Codes.B")} default: return 9; } }
      namespace Codes { export const B = 2; }${ANY_KEY}`,
      { map: "() => Codes.B" },
    );
    check(
      "needs a look where an enum comes through a barrel that loads this file first",
      `import { Kind } from "./index";
      export const f = (kind: Kind) => { switch (kind) { ${returning().replace(/"(.)"/g, "Kind.$1")} } };
      console.log(f(1));`,
      { record: { review: /must have loaded first/ } },
      {
        files: {
          "/index.ts": 'export * from "./main";\nexport * from "./kind";',
          "/kind.ts": "export enum Kind { a, b, c, d }",
        },
      },
    );
    check(
      "is not out of reach of a constant's narrowing",
      `const most = users[0]?.age;\n${open(`${returning("most")} default: return 9;`).replace("{ switch", ": number { if (!most) return 0; switch")}`,
      { map: "(most: number) => number" },
    );
    check(
      "has no Map where the `lib` has none",
      open(`${returning()} default: return 9;`),
      { map: { refused: /no `Map`/ } },
      { lib: "es5" },
    );
    check(
      "is above an earlier call of a hoisted function",
      `console.log(g());\nfunction g() { return f("a"); }\n${open(`${returning()} default: return 9;`)}`,
      {
        map: "]); console.log(g());",
      },
    );
    check(
      "is never above the constants that it holds",
      `${open(`${returning("LATE")} default: return 9;`).replace(ANY_KEY, "")}\nconst LATE = 7;${ANY_KEY}`,
      {
        map: "() => LATE",
      },
    );
    check(
      "is in the function, where a cycle of imports could call that first",
      `import { n } from "./other";\nexport ${open(`${returning()} default: return n;`)}`,
      { map: "function f(key: string) { const values" },
      {
        files: {
          "/other.ts": 'import { f } from "./main";\nexport const n = 1;\nexport const g = () => f("a");',
        },
      },
    );
    it("keeps comments with their entries, and starts Rename on the name", () => {
      const code = `function weight(key: string): number {
  switch (key) { // by letter
    // the first
    case "a":
      return 1; // one
    case "b":
    case "c":
      /* both */
      return 2;
    case "d":
      return 3;
    default:
      // unknown
      return 0;
  }
}
console.log(weight("a"));`;
      const [{ result, renameAt }] = draftsOf("dispatch-chain", code)[0].choices;
      assert.match(
        result,
        /\/\/ the first\n {2}\["a", 1\], \/\/ one\n {2}\/\* both \*\/\n {2}\["b", 2\],\n {2}\["c", 2\],/,
      );
      assert.match(result, /\/\/ unknown\n {2}return weights/);
      assert.match(result.slice(renameAt), /^weights\.get/);
    });
  });

  check(
    "whose branches return `this` stay in their method",
    `class Pen {
      move(key: string) { switch (key) { ${cases((n) => `console.log(${n}); return this;`)} default: return this; } }
    }
    console.log(new Pen().move("a") instanceof Pen);`,
    { map: "move(key: string) { const" },
  );

  describe("sorts", () => {
    const sorts = (orders, fallback = "") =>
      `function f(key: string) { const people = [...users];
        switch (key) { ${cases((n) => `people.sort(${orders[n]}); break;`)} ${fallback} } return people.map((each) => each.name); }${ANY_KEY}`;
    const by = (path) => `(a, b) => a.${path} - b.${path}`;
    const NUMBERS = ["age", "name.length", "tags.length", "team.length"].map(by);
    check("by a key become a table of keys and one sort", sorts(NUMBERS), {
      map: "if (sortKey) people.sort((a, b) => sortKey(a) - sortKey(b));",
    });
    check(
      "that pick a key function first",
      `function f(key: string) { let keyOf: (user: User) => number;
        switch (key) { ${cases((n) => `keyOf = (user) => user.age % ${n + 2}; break;`)} default: keyOf = () => 0; }
        return users.toSorted((a, b) => keyOf(a) - keyOf(b)); }${ANY_KEY}`,
      { map: '["a", (user) => user.age % 2]' },
    );
    check(
      "by a toolkit's `sortBy`",
      `function sortBy<T, K extends string | number>(items: T[], keyOf: (item: T) => K) { return items.toSorted((a, b) => (keyOf(a) < keyOf(b) ? -1 : 1)); }
      ${open(returning(...["age", "name", "team", "tags.length"].map((path) => `sortBy(users, (user) => user.${path})`)), "return users;")}`,
      { map: "sortBy(users, sortKey)" },
    );
    check(
      "in untyped JavaScript",
      sorts(NUMBERS).replace(": string", ""),
      { map: "sortKey(a) - sortKey(b)" },
      { ext: "js" },
    );
    check(
      "whose keys end inside an optional chain become comparators",
      sorts(
        ["boss", "mate", "club", "home"].map(
          (owner) => `(a, b) => a.${owner}?.name.localeCompare(b.${owner}?.name)`,
        ),
      )
        .replace(": string", "")
        .replace("[...users]", "JSON.parse(JSON.stringify(users))"),
      { map: "people.sort(comparator)" },
      { ext: "js" },
    );
    check("with a default key", sorts(NUMBERS, `default: people.sort(${by("age")});`), {
      map: "?? ((person) => person.age)",
    });
    check("in both directions become comparators", sorts(NUMBERS.with(1, "(a, b) => b.age - a.age")), {
      map: "people.sort(comparator)",
    });
    check(
      "of text and numbers become comparators",
      sorts(NUMBERS.with(0, "(x, y) => x.name.localeCompare(y.name)")),
      {
        map: "(a: User, b: User) => number",
      },
    );
    check(
      "over a closed union",
      `${LEVEL}function f(key: Level) { switch (key) { ${returning(...NUMBERS.map((order) => `users.toSorted(${order})`))} } }${EACH_LEVEL}`,
      { record: { review: /one of the labels/, holds: "Record<Level, (user: User) => number>" } },
    );
  });

  it("draws the key, each branch and the fallback", () => {
    const { picture } = draftsOf(
      "dispatch-chain",
      open(`case "e": ${returning()} default: return 9;`),
    )[0].explain();
    assert.equal(picture.key.code, "key");
    assert.deepEqual(picture.branches[0].labels, ['"e"', '"a"']);
    assert.equal(picture.fallback.code, "return 9;");
  });
});
