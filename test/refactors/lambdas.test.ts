import assert from "node:assert/strict";
import { DEFAULT_LAMBDA_LIMITS } from "../../src/data/settings";
import { compileErrors, examine, filesAfter } from "../support/examine";
import { checker, draftsOf } from "../support/verdicts";

const SHORT = { longLambda: { maxStatements: 1, maxDepth: 3, strict: true } };
const check = checker("long-lambda", SHORT);
const CHECKED_JS = { ext: "js", compilerOptions: { checkJs: true } };

describe("long lambdas", () => {
  describe("what is reported to a team that asks for the rule", () => {
    const logs = (count) => "console.log(x);\n".repeat(count);
    const advice = (code, sample = {}) =>
      examine(code, { longLambda: { ...DEFAULT_LAMBDA_LIMITS, strict: true }, ...sample })
        .filter(({ rule }) => rule === "long-lambda")
        .map((draft) => draft.advice);

    it("counts statements against the limit", () => {
      assert.deepEqual(advice(`[1].map((x) => { ${logs(8)} });`), []);
      assert.deepEqual(advice(`[1].map((x) => { ${logs(9)} });`), ["advised"]);
      assert.deepEqual(advice(`[1].map((x) => { if (x) { ${logs(8)} } });`), ["advised"]);
    });
    it("counts depth, but not `else if`", () => {
      assert.deepEqual(advice(`[1].map((x) => { ${"if (x) ".repeat(3)} x++; });`), []);
      assert.deepEqual(advice(`[1].map((x) => { ${"if (x) ".repeat(4)} x++; });`), ["advised"]);
      assert.deepEqual(advice(`[1].map((x) => { ${"if (x) {} else ".repeat(5)} x++; });`), []);
    });
    it("allows one expression under a limit of 1", () => {
      assert.deepEqual(advice("[1].map((x) => x + 1); [1].map((x) => { return x; });", SHORT), []);
      assert.deepEqual(advice("[1].map((x) => { x++; return x; });", SHORT), ["advised"]);
    });
    it("blames the inner of two nested lambdas", () => {
      assert.deepEqual(advice(`[[1]].map((row) => { return row.map((x) => { ${logs(9)} }); });`), [
        "advised",
      ]);
    });
    for (const call of [
      "_.sortBy(xs, LAMBDA)",
      "Array.from(xs, LAMBDA)",
      "xs?.forEach(LAMBDA)",
      "groupBy(xs, LAMBDA)",
    ]) {
      it(`reports ${call}`, () => {
        assert.deepEqual(advice(call.replace("LAMBDA", `function (x) { ${logs(9)} }`)), ["advised"]);
      });
    }
    for (const use of [
      'it("works", LAMBDA)',
      'bus.on("x", LAMBDA)',
      "memo(LAMBDA)",
      "<a onClick={LAMBDA} />",
      "db.find(query, LAMBDA)",
    ]) {
      it(`keeps ${use} for a request`, () => {
        assert.deepEqual(advice(use.replace("LAMBDA", `(x) => { ${logs(9)} }`), { ext: "tsx" }), [
          "on-request",
        ]);
      });
    }
    it("keeps a table of tests and a loop's body for a request", () => {
      assert.deepEqual(advice(`[1].forEach((x) => { ${logs(9)} it("a", () => {}); });`), ["on-request"]);
      assert.deepEqual(advice(`for (const x of [1]) { ${logs(9)} }`), ["on-request"]);
    });
    it("leaves a named lambda alone", () => {
      assert.deepEqual(advice(`const f = (x) => { ${logs(9)} };`), []);
    });
  });

  describe("captures", () => {
    check(
      "become parameters, a factory's parameters or bound arguments",
      `function f(unit: string) { return users.map((user) => { const age = user.age; return { age, unit }; }); }
      console.log(f("y"));`,
      {
        function: "(user) => mapUser(user, unit)",
        "local-function": "users.map(mapUser)",
        factory: "users.map(createMapUser(unit))",
        bind: "mapUser.bind(null, unit)",
      },
    );
    check(
      "none: the function is handed over bare, with every parameter",
      `function f() { return ["10", "10"].map((text, index) => { const n = parseInt(text); return n + index; }); }
      console.log(f());`,
      { function: ".map(mapText)" },
    );
    check(
      "a written capture needs a local function",
      `function f() { let total = 0; users.forEach((user) => { console.log(total); total += user.age; }); return total; }
      console.log(f());`,
      { function: { refused: /assigns `total`/ }, bind: { refused: /assigns/ }, "local-function": "safe" },
    );
    check(
      "a capture that a called function assigns would go stale",
      `function f() { let n = 0; const bump = () => n++;
        return users.map((user) => { bump(); return user.name + n; }); }
      console.log(f());`,
      { function: { refused: /another function assigns `n`/ }, "local-function": "safe" },
    );
    check(
      "a capture that a kept closure reads later",
      `function f() { let n = 1; const all = users.map((user) => { const { name } = user; return () => name + n; });
        n = 2; return all.map((each) => each()); }
      console.log(f());`,
      { function: { refused: /read later/ }, factory: { refused: /read later/ } },
    );
    check(
      "a capture that is read past an await",
      `async function f() { let n = 1; const all = users.map(async (user) => { await 0; return user.age + n; });
        n = 2; console.log(await Promise.all(all)); }
      void f();`,
      { function: { refused: /read later/ }, "local-function": "async (user: User): Promise<number>" },
    );
    check(
      "a capture that changes between calls can be passed, but not fixed",
      `const kept: (() => void)[] = [];
      function on(run: () => void) { kept.push(run); }
      function f() { let n = 1; on(() => { const m = n; console.log(m); }); n = 2; }
      f(); kept[0]?.();`,
      { function: "safe", factory: { refused: /`n` changes/ }, bind: { refused: /`n` changes/ } },
    );
    check(
      "a `var` in a loop is one variable",
      `const kept: (() => void)[] = [];
      function f() { for (var n of [1, 2]) kept.push(() => { const m = n; console.log(m); }); }
      f(); kept.forEach((run) => run());`,
      { function: "safe", factory: { refused: /`n` changes/ } },
    );
    check(
      "a `let` of a for loop is a new variable in each round",
      `const kept: (() => void)[] = [];
      function f() { for (let n = 0; n < 2; n++) kept.push(() => { const m = n; console.log(m); }); }
      f(); kept.forEach((run) => run());`,
      { factory: "safe", "local-function": { refused: /only inside this statement/ } },
    );
    check(
      "a capture that is declared later is not ready",
      `function f() { const names = users.map((user) => { if (user.age > 99) return late; return user.name; });
        const late = "x"; return names; }
      console.log(f());`,
      { function: { refused: /declared later/ } },
    );
    check(
      "a hoisted function can run before a capture is declared",
      `function f(isTaxed: boolean) { if (!isTaxed) return run(); const tax = 2; return run();
        function run() { return users.map((user) => { const { age } = user; return isTaxed ? age + tax : age; }); } }
      console.log(f(false));`,
      {
        function: { refused: /before `tax` is declared/ },
        factory: { refused: /`tax`/ },
        "local-function": "safe",
      },
    );
    check(
      "a later case can be reached without the declarations of an earlier one",
      `function f(n) { switch (n) { case 0: const tax = 2;
        case 1: return users.map((user) => { const { age } = user; return n ? age : age + tax; }); } }
      console.log(f(1));`,
      { function: { refused: /before `tax` is declared/ } },
      { ext: "js" },
    );
    check(
      "an iterator's helper reads a capture later",
      `function f() { let n = 1; const all = users.map((user) => { const tags = user.tags.values(); return tags.map((tag) => tag + n); });
        n = 2; return all.map((each) => [...each]); }
      console.log(f());`,
      { function: { refused: /read later/ } },
      { lib: "esnext" },
    );
    check(
      "`eval` can read any variable",
      `function f(n) { return users.map((user) => { const { age } = user; return age + eval("n"); }); }
      console.log(f(1));`,
      { function: { refused: /`eval/ } },
      { ext: "js" },
    );
    check(
      "a literal constant is widened only where it may be",
      `function pick(side: "left" | "right") { return side; }
      function f() { const base = 10; const side = "left";
        return users.map((user) => { let sum = base; sum += user.age; return pick(side) + sum; }); }
      console.log(f());`,
      { function: 'base: number, side: "left"' },
    );
    check(
      "captures go before optional and rest parameters",
      `function f(n: number) { return [1, undefined].map((x = n, ...rest) => { const y = x + n; return y + rest.length; }); }
      console.log(f(2));`,
      { function: "mapItem(n, x, ...rest)", bind: "safe" },
    );
    check(
      "a pattern moves, and an unused parameter stays behind",
      `function f(n: number) { return users.map(({ name, age }, _index, all) => { const y = age + n; return name + y + all.length; }); }
      console.log(f(2));`,
      { function: "(user, _index, all) => formatUser(user, all, n)" },
    );
  });

  describe("types", () => {
    check(
      "inferred literals still widen",
      `function f(n: number) { const kinds = users.map((user) => { if (user.age > n) return "old"; return "young"; });
        let [kind = "old"] = kinds; kind = "other"; return kind; }
      console.log(f(1));`,
      { function: "safe", bind: "safe" },
    );
    check(
      "a generic local function",
      `function f() { const same = <T>(value: T) => value; return users.map((user) => { const age = same(user.age); return age + 1; }); }
      console.log(f());`,
      { function: "same: <T>(value: T) => T" },
    );

    check(
      "a narrowed capture keeps its narrow type",
      `function f(unit?: string) { if (!unit) return []; return users.map((user) => { const u = unit.length; return user.age + u; }); }
      console.log(f("y"));`,
      { function: "unit: string)", factory: "safe", bind: "safe" },
    );
    check(
      "a narrowed constant of the module is passed too",
      `const unit = users[0]?.name;
      if (unit) console.log(users.map((user) => { const u = unit.length; return user.age + u; }));`,
      { function: "unit: string)" },
    );
    check(
      "narrowing inside the statement rules out a local function",
      `function f(unit?: string) { return unit && users.map((user) => { const u = unit.length; return user.age + u; }); }
      console.log(f("y"));`,
      { function: "safe", "local-function": { refused: /narrowed only inside/ } },
    );
    check(
      "a condition in a variable does not narrow a parameter",
      `function f(unit?: string) { const has = unit !== undefined;
        return users.map((user) => { console.log(unit); return has ? unit.length : user.age; }); }
      console.log(f("y"));`,
      { function: { refused: /testing `has` narrows `unit`/ } },
    );
    check(
      "type parameters come along, with their constraints",
      `function f<T extends object, K extends keyof T>(items: T[], key: K) {
        return items.map((item) => { const value = item[key]; return [value] as const; }); }
      console.log(f(users, "age"));`,
      {
        function: "<T extends object, K extends keyof T>(item: T, key: K)",
        factory: "safe",
        bind: { refused: /type parameters/ },
      },
    );
    it("does not copy a declared name that means another type by now", () => {
      const code = `interface Row { n: number } const rows: Row[] = [{ n: 1 }];
        function f() { type Row = string; const unit: Row = "y"; return rows.map((row) => { const { n } = row; return n + unit; }); }
        console.log(f());`;
      const [{ choices }] = draftsOf("long-lambda", code, SHORT);
      assert.match(choices[0].result, /row: \(typeof rows\)\[number\]/);
    });
    check(
      "a local type stays behind",
      `function f() { type Row = { n: number }; return users.map((user) => { const row: Row = { n: user.age }; return row; }); }
      console.log(f());`,
      { function: { refused: /local type `Row`/ }, "local-function": "safe" },
    );
    check(
      "a tuple that the context asked for",
      `function f(n: number) { return new Map(users.map((user) => { const age = user.age + n; return [user.name, age]; })); }
      console.log(f(1));`,
      { function: "): [string, number]" },
    );
    check(
      "literals that the context asked for",
      `interface Row { kind: "old" | "young"; first: string; second: string; third: string; fourth: string; fifth: string }
      function f(): Row[] { return users.map((user) => { const first = user.name;
        return { kind: user.age > 40 ? "old" : "young", first, second: first, third: first, fourth: first, fifth: first }; }); }
      console.log(f());`,
      { function: "safe", "local-function": "safe" },
    );
    check(
      "a written type predicate",
      `function f(all: (string | number)[], n: number) {
        return all.filter((each): each is string => { console.log(n); return typeof each === "string"; }).map((text) => text.length); }
      console.log(f(["a", 1], 1));`,
      { function: "(each): each is string =>", bind: { refused: /predicate/ } },
    );
    check(
      "an inferred type predicate",
      `function f(all: (string | number)[], n: number) {
        return all.filter((each) => { console.log(n); return typeof each === "string"; }).map((text) => text.length); }
      console.log(f(["a", 1], 1));`,
      { function: "(each): each is string =>", factory: "safe" },
    );
    check(
      "a fold's accumulator",
      `function f(n: number) { return users.reduce<Record<string, number>>((ages, user) => { ages[user.name] = user.age + n; return ages; }, {}); }
      console.log(f(1));`,
      { function: "ages: Record<string, number>", bind: "safe" },
    );
    check(
      "a type that the file does not import",
      `import { rows } from "./rows";
      function f(n: number) { return rows.map((row) => { const m = row.n; return m + n; }); }
      console.log(f(1));`,
      { function: 'import type { Row } from "./rows";', "local-function": "safe" },
      { files: { "/rows.ts": "export interface Row { n: number }\nexport const rows: Row[] = [{ n: 1 }];" } },
    );
    it("gives a type its own line in an import that has one for each", () => {
      const code = `import { rows } from "./rows";\nimport type {\n  Size,\n} from "./rows";
      function f(n: Size) { return rows.map((row) => { const m = row.n; return m + n; }); }
      console.log(f(1));`;
      const rows =
        "export type Size = number;\nexport interface Row { n: number }\nexport const rows: Row[] = [];";
      const [{ choices }] = draftsOf("long-lambda", code, { ...SHORT, files: { "/rows.ts": rows } });
      assert.match(choices[0].result, /\{\n {2}Size,\n {2}Row,\n\}/);
    });
    check(
      "a type joins the import that is there",
      `import { rows } from "./rows";
      import type { Size } from "./rows";
      function f(n: Size) { return rows.map((row) => { const m = row.n; return m + n; }); }
      console.log(f(1));`,
      { function: "import type { Size, Row } from" },
      {
        files: {
          "/rows.ts":
            "export type Size = number;\nexport interface Row { n: number }\nexport const rows: Row[] = [{ n: 1 }];",
        },
      },
    );
    check(
      "the options of a generic call keep their lambda",
      `function run<T>(options: { make: (n: number) => T; use: (value: T) => void }) { options.use(options.make(1)); }
      run({ make: (n) => { const m = n + 1; return m; }, use: (value) => console.log(value) });`,
      { function: "make: (n) => handleMake(n)" },
    );
    it("names a class that a CommonJS module exports as a whole", () => {
      const files = {
        "/Chunk.js": "class Chunk { n = 1 }\nmodule.exports = Chunk;",
        "/all.js": 'const Chunk = require("./Chunk");\nmodule.exports.all = [new Chunk()];',
      };
      const sample = {
        ...SHORT,
        ext: "js",
        files,
        compilerOptions: { checkJs: true, module: "commonjs", moduleDetection: "legacy" },
      };
      const code =
        'const { all } = require("./all");\nall.map((chunk) => { const { n } = chunk; return n; });';
      const after = filesAfter(code, examine(code, sample)[0].choices[0], sample);
      assert.match(after["/main.js"], /@param \{import\("\.\/Chunk"\)\} chunk/);
      assert.deepEqual(compileErrors(after, sample), []);
    });
    check(
      "a JSDoc template keeps its constraint",
      `/** @template {object} T
       * @param {T[]} items */
      function f(items) { return items.map((item) => { const keys = Object.keys(item); return keys.length; }); }
      console.log(f(users));`,
      { function: "@template {object} T * @param {T} item" },
      CHECKED_JS,
    );
    check(
      "checked JavaScript gets JSDoc",
      `/** @param {string} unit */
      function f(unit) { return users.map((user) => { const age = user.age; return age + unit; }); }
      console.log(f("y"));`,
      {
        function: "* @param {User} user * @param {string} unit * @returns {string}",
        factory: "safe",
        "local-function": "safe",
        bind: "safe",
      },
      CHECKED_JS,
    );
    check(
      "untyped JavaScript gets no types",
      `function f(items, unit) { return items.map(function (item) { const age = item.age; return age + unit; }); }
      console.log(f(users, "y"));`,
      { function: "function mapItem(item, unit) {" },
      { ext: "js" },
    );
  });

  check(
    "a handler with a default, whose parameters may be counted",
    `const register = (handler: (n: number, m?: number) => number) => handler.length;
    function f(step: number) { return register((n, m = 1) => { const sum = n + m; return sum + step; }); }
    console.log(f(2));`,
    { function: { review: /counts the function's parameters/, differs: true } },
  );

  describe("this", () => {
    check(
      "a class has no name outside while its static code runs",
      `class A { static n = 1; static all: number[] = [1].map((x) => { const y = x; return y + A.n; }); }
      console.log(A.all);`,
      { function: { refused: /`A` is declared later/ } },
    );

    const report = (body, member = "run(n: number)") => `class Base { name() { return "base"; } }
      class Report extends Base { private unit = "y"; #tag = 1;
        ${member} { console.log(this.unit, this.#tag); return users.map((user) => { console.log(n); return ${body}; }); } }
      console.log(new Report().run(1));`;
    check(
      "becomes a private method",
      report("user.age + this.unit").replace("#tag = 1;", "").replace(", this.#tag", ""),
      {
        function: { refused: /`this`/ },
        method: "private formatUser(user: User, n: number): string",
        "local-function": "safe",
      },
    );
    check("follows a class that has #private members", report("user.age + this.#tag"), {
      method: "this.#mapUser(user, n)",
    });
    check("`super` works in another method", report("user.age + super.name()"), { method: "safe" });
    check("`arguments` does not", report("user.age + arguments.length"), {
      method: { refused: /arguments/ },
      "local-function": "safe",
    });
    check(
      "another instance's private member",
      `class A { private n = 1; static sum(all: A[]) { return all.map((each) => { const { n } = each; return n; }); } }
      console.log(A.sum([new A()]));`,
      { function: { refused: /`n`/ } },
    );
    check(
      "a function's own `this`",
      `function f() { return [1].map(function (this: { n: number }, x) { const y = x; return y + this.n; }, { n: 2 }); }
      console.log(f());`,
      { function: ".map(mapItem, { n: 2 })", "local-function": "safe" },
    );
    check(
      "a function's own `this`, with captures",
      `function f(n) { return [1].map(function (x) { const y = x + n; return y + this.n; }, { n: 2 }); }
      console.log(f(1));`,
      { function: { refused: /its own `this`/ }, bind: { refused: /`this`/ }, factory: "safe" },
      { ext: "js" },
    );
    check(
      "a class that objects stand in for gets no private member",
      `class A { n = 1; run() { return [1].map((x) => { const y = x; return y + this.n; }); } }
      const fake: A = { n: 2, run: () => [] };
      console.log(new A().run(), fake.n);`,
      { method: { refused: /stand in/ } },
    );
  });

  describe("a new member", () => {
    const ROSTER = `export class Roster { n = 1; run() { return users.map((user) => { const { age } = user; return age + this.n; }); } }
      console.log(new Roster().run());`;
    const beside = (code, ext = "ts") => ({
      ext,
      files: { [`/other.${ext}`]: `import { Roster } from "./main";\n${code}` },
    });
    for (const [what, code] of Object.entries({
      "an object": "export const fake: Roster = { n: 2, run: () => [] };",
      "an object that names no type":
        "const use = (roster: Roster) => roster.n; const fake = { n: 2, run: () => [1] }; use(fake);",
      "another class":
        "class Fake { n = 2; run() { return [1]; } } export const all: Roster[] = [new Fake(), new Roster()];",
      "a spread of its parts":
        "const parts = { run: () => [1] }; export const fake: Roster = { ...parts, n: 2 };",
      "a mapped type": "export const thaw = (roster: Readonly<Roster>): Roster => roster;",
    })) {
      const sample = beside(`${code}\nconsole.log(Roster);`);
      check(
        `would shut out ${what} in another file`,
        ROSTER,
        { method: { refused: /other.ts. may stand in/ } },
        sample,
      );
    }
    check(
      "shuts no subclass out",
      ROSTER,
      { method: "private mapUser" },
      beside("export class Team extends Roster { run() { return [1]; } }"),
    );
    for (const member of ["_mapUser() {}", "constructor() { super(); this._mapUser = 1; }"]) {
      const sample = beside(`export class Team extends Roster { ${member} }`, "js");
      check(`avoids a subclass's ${member}`, ROSTER, { method: "this._convertUser(user)" }, sample);
    }
    check(
      "is no #name where a base class's constructor may call it",
      `class Base { constructor() { this.run(); } run() {} }
      class Team extends Base { #tag = 1; tag() { return this.#tag; }
        run() { console.log(users.map((user) => { const { age } = user; return age + this.constructor.name; })); } }
      new Team();`,
      { method: "this._" },
      { ext: "js" },
    );
    check(
      "needs a look in a method that is lent to another object",
      `${ROSTER} console.log(Roster.prototype.run.call({ n: 5 }));`,
      { method: { review: /of another class/, differs: true } },
      { ext: "js" },
    );
    check(
      "cannot be called before `super`",
      `class Base { constructor(readonly all: number[]) {} }
      class A extends Base { private n = 1; constructor(other?: A) { super([1].map((x) => { const y = x; return y + (other?.n ?? 0); })); } }
      console.log(new A().all);`,
      { method: { refused: /before `super`/ } },
    );
    check(
      "needs a look in a method that could be called with no `this`",
      `class A { private n = 1; static sum(all: A[]) { return all.map((each) => { const { n } = each; return n; }); } }
      const { sum } = A; console.log(sum([new A()]));`,
      { method: { review: /called with it/, differs: true } },
    );
  });

  describe("on request", () => {
    check(
      "a listener stays a new function on each pass",
      `const all = new Set<() => void>();
      function on(_name: string, run: () => void) { all.add(run); }
      function f() { on("tick", () => { console.log(1); console.log(2); }); }
      f(); f(); console.log(all.size);`,
      { function: 'on("tick", () => handleTick())' },
    );
    check(
      "a test block keeps its parameters",
      `function it(_title: string, run: (done: () => void) => void) { console.log(run.length); }
      it("adds two numbers", (done) => { console.log(1); done(); });`,
      { function: 'it("adds two numbers", testAddsTwoNumbers)' },
    );
    check(
      "a loop's body, where `continue` returns",
      `function f(limit: number) { for (const user of users) { if (user.age > limit) continue; console.log(user.name); } }
      f(50);`,
      {
        function: "function processUser(user: User, limit: number): void { if (user.age > limit) return;",
        "local-function": "safe",
      },
    );
    check(
      "a loop's body that reads an element where its type says that it is missing",
      `function f() { for (let i = 0; i < users.length; i++) { console.log(i); if (!users[i]) console.log(users[i].name); } }
      f();`,
      { "local-function": { refused: /type says that it is missing/ } },
      { compilerOptions: { noUncheckedIndexedAccess: false } },
    );
    check(
      "a loop's body that breaks",
      `function f() { for (const user of users) { if (user.age > 50) break; console.log(user.name); } }
      f();`,
      { function: { refused: /`break;`/ } },
    );
    check(
      "a loop's body that writes a local",
      `function f() { let sum = 0; for (const user of users) { console.log(sum); sum += user.age; } return sum; }
      console.log(f());`,
      { function: { refused: /assigns `sum`/ }, "local-function": "safe" },
    );
    check(
      "a loop's body that moves the index",
      `function f() { for (let i = 0; i < 4; i++) { console.log(i); i++; } }
      f();`,
      { function: { refused: /assigns `i`/ }, "local-function": { refused: /assigns `i`/ } },
    );
    check(
      "a loop's body that awaits",
      `async function f() { for (const user of users) { await 0; console.log(user.name); } }
      void f();`,
      { function: { review: /other tasks/, holds: "await processUser(user)" } },
    );
    check(
      "a loop's body that relies on a narrowed property",
      `function f(options: { n?: number }) { if (!options.n) return; for (const user of users) { console.log(1); console.log(user.age * options.n); } }
      f({ n: 2 });`,
      { function: { refused: /`options.n` is narrowed/ } },
    );
    for (const [what, body, wish] of [
      ["a closure keeps", "var { age } = user; kept.push(() => age);", { refused: /one `var` `age`/ }],
      [
        "a later round reads",
        "var age; if (user.active) age = user.age; console.log(age);",
        { refused: /one `var` `age`/ },
      ],
      ["each round sets first", "var { age } = user; console.log(age);", "safe"],
    ]) {
      const code = `const kept = []; function f() { for (const user of users) { ${body} } } f(); console.log(kept.map((get) => get()));`;
      check(`a loop's body whose \`var\` ${what}`, code, { function: wish }, { ext: "js" });
    }
    check(
      "a loop's body whose `var` is read afterwards",
      `function f() { for (const user of users) { var last = user; console.log(1); } return last; }
      console.log(f());`,
      { function: { refused: /`last` is declared here/ } },
      { ext: "js" },
    );
  });

  describe("the new code's place", () => {
    const lambda =
      "users.map((user) => {\n    // keep me\n    const age = user.age;\n    return `${age}\n  y`;\n  })";
    const resultOf = (code, sample = {}) =>
      draftsOf("long-lambda", code, { ...SHORT, ...sample })[0].choices[0];

    it("is below the file's header and above the function's comment and overloads", () => {
      const { result } = resultOf(
        `#!/usr/bin/env node\n// Copyright\n/** Lists. */\nfunction f(): string[];\nfunction f() {\n  return ${lambda};\n}\nconsole.log(f());`,
      );
      assert.match(
        result,
        /^#!.*\n\/\/ Copyright\nfunction formatUser[^]*\}\n\n\/\*\* Lists. \*\/\nfunction f\(\): /,
      );
    });
    it("follows tabs, CRLF and a file without semicolons", () => {
      const code = "const n = 1\r\n;[1].forEach(x => {\r\n\tconsole.log(x)\r\n\tconsole.log(n)\r\n})\r\n";
      assert.equal(
        resultOf(code).result,
        "const n = 1\r\nfunction logItem(x: number): void {\r\n\tconsole.log(x)\r\n\tconsole.log(n)\r\n}\r\n\r\n;[1].forEach(logItem)\r\n",
      );
    });
    it("starts Rename on a name that the file does not use", () => {
      const { result, renameAt } = resultOf(`const formatUser = 1;\nconsole.log(formatUser, ${lambda});`);
      assert.match(result.slice(renameAt), /^mapUser\)/);
    });
  });

  check(
    "a generator keeps the type that guides what it yields",
    `type Row = [index: number, state: "done", theNameOfThisRow: string] | [index: number, state: "failed", theCauseOfIt: string];
    function show(rows: (index: number) => Iterable<Row>) { console.log([...rows(1)]); }
    show(function* (index) { yield [index, "done", "a"]; yield [index, "failed", "b"]; });`,
    { function: "Iterable<Row>" },
  );

  it("leaves no untyped parameter behind for a pattern that had no type", () => {
    const code = `declare const run: any;
      export function f(n: number) { run(({ a }) => { console.log(a); console.log(n); }); }`;
    const [{ refusals }] = examine(code, SHORT).filter(({ rule }) => rule === "long-lambda");
    assert.match(refusals.find(({ id }) => id === "function").reason, /nothing gives `\{ a \}` a type/);
  });

  it("warns of leaving strict mode in a CommonJS file, whatever the compiler calls it", () => {
    const code = `class Marker { mark(rows) { rows.forEach((row) => { row.seen = true; console.log(row); }); } }`;
    const caveatsIn = (text) =>
      examine(text, { ...SHORT, ext: "js" })
        .filter(({ rule }) => rule === "long-lambda")
        .flatMap(({ choices }) => choices.flatMap(({ caveats }) => caveats))
        .join("\n");
    assert.match(caveatsIn(code), /leaves strict mode/);
    assert.doesNotMatch(caveatsIn(`export ${code}`), /leaves strict mode/);
  });

  it("shows what flows in and what is written, and that a predicate has state", () => {
    const code = `function f(limit: number) { let seen = 0; return users.filter((user) => user.active && seen++ < limit); }
      console.log(f(1));`;
    const [draft] = draftsOf("long-lambda", code);
    const { picture, assessments } = draft.explain();
    const codes = (parts) => parts.map((part) => part.code);
    assert.equal(draft.advice, "on-request");
    assert.deepEqual([picture.parameters, picture.reads, picture.writes].map(codes), [
      ["user"],
      ["limit"],
      ["seen"],
    ]);
    assert.deepEqual(
      assessments.current.state.map(({ tone }) => tone),
      ["con"],
    );
    assert.match(assessments.current.state[0].text, /predicate writes `seen`/);
  });
});
