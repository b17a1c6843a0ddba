import assert from "node:assert/strict";
import { examine } from "../support/examine";
import { checker, draftsOf } from "../support/verdicts";

const ADDER = `class Adder {
  constructor(private readonly step: number) {}
  apply(value: number) { return value + this.step; }
}\n`;
const USE = "console.log(new Adder(2).apply(1));";

describe("functor classes", () => {
  const check = checker("functor-class");
  const refuses = (name, code, refused, sample = {}) => check(name, code, { closure: { refused } }, sample);

  it("leaves other classes alone", () => {
    for (const body of [
      "a() {} b() {}",
      "constructor(private n) {} get a() { return this.n; }",
      "static a() {}",
      "n = 1",
      "n = 1; next() { return { done: true, value: this.n }; }",
      "n = 1; forEach(visit) { visit(this.n); }",
    ]) {
      assert.deepEqual(
        examine(`class A { ${body} }`).filter(({ rule }) => rule === "functor-class"),
        [],
      );
    }
  });
  check(
    "include a counter whose method is called next",
    `class Counter { private count = 0; next() { return ++this.count; } }
    const [a, b] = [new Counter().next(), new Counter().next()];
    console.log(a, b);`,
    { closure: "let count = 0;" },
  );
  refuses(
    "whose field starts from one that the constructor sets",
    `class Tag { constructor(name) { this.name = name; } label = "#" + this.name; show() { return this.label + this.name; } }
console.log(new Tag("a").show());`,
    /read before it has its value/,
    { ext: "js" },
  );
  check(
    "end their type before a statement on the same line",
    `class Adder { constructor(private step: number) {} run(n: number) { return n + this.step } } function use(adder?: Adder) { return adder?.run(1) }
console.log(use(), use(new Adder(1)))`,
    { closure: "=> number; function use" },
  );
  check(
    "keep the guard of a line in a file with no semicolons",
    `class Sum {
  n = 1
  constructor(values) {
    ;(values || []).forEach((value) => { this.n += value })
  }
  read() { return this.n }
}
console.log(new Sum([2]).read())`,
    { closure: ";(values || [])" },
    { ext: "js" },
  );
  check(
    "keep a field's promise of a value",
    "class Echo { private last!: string; read() { return this.last; } }\nconsole.log(new Echo().read());",
    { closure: "let last!: string;" },
  );
  check("become a factory", ADDER + USE, {
    closure:
      "function createAdder(step: number) { return (value: number) => value + step; } console.log(createAdder(2)(1));",
  });
  check(
    "keep state for each instance",
    `class Counter {
      // how many so far
      private count = 0;
      #step: number;
      /** Starts at zero. */
      constructor(step = 1) { this.#step = step; /* kept */ }
      /** Counts on. */
      tick() { this.count += this.#step; return this.count; }
    }
    const a = new Counter, b = new Counter(5);
    console.log(a.tick(), a.tick(), b.tick());`,
    { closure: "let count = 0;" },
  );
  check(
    "in JavaScript, with work in the constructor",
    `class Scale { constructor(factor, unit) { console.log("made"); this.factor = factor * 2; this.label = unit; }
      apply(factor) { return factor * this.factor + this.label; } }
    console.log([1].map((x) => new Scale(2, "m").apply(x)));`,
    { closure: "const ownFactor = factor * 2;" },
    { ext: "js" },
  );
  check(
    "in checked JavaScript",
    `class Adder {
      /** @param {number} step */
      constructor(step) { this.step = step; }
      /** @param {number} value */
      apply(value) { return value + this.step; }
    }\n${USE}`,
    { closure: "safe" },
    { ext: "js", compilerOptions: { checkJs: true } },
  );
  check("a field that a parameter of the method would hide", ADDER.replace(/value/g, "step") + USE, {
    closure: "step + ownStep",
  });
  check(
    "a field with a reserved name",
    `class Or { private default: number; constructor(n: number) { this.default = n + 1; } pick(n?: number) { return n ?? this.default; } }
    console.log(new Or(1).pick());`,
    { closure: "ownDefault" },
  );
  check(
    "generics, async and recursion",
    `class Repeat<T> { constructor(private value: T) {}
      async run(n: number): Promise<T[]> { return n ? [this.value, ...(await this.run(n - 1))] : []; } }
    void new Repeat<string>("a").run(2).then((value) => console.log(value));`,
    { closure: "return run;" },
  );
  check(
    "a generator",
    "class Range { constructor(private end: number) {} *each() { for (let i = 0; i < this.end; i++) yield i; } }\nconsole.log([...new Range(2).each()]);",
    { closure: "return function* ()" },
  );
  check(
    "a bound method",
    `${ADDER}const adder = new Adder(2);\nconsole.log([1].map(adder.apply.bind(adder)));`,
    { closure: ".map(adder)" },
  );
  check(
    "a bound method that is kept",
    `${ADDER}const adder = new Adder(2);\nconsole.log(new Set([adder.apply.bind(adder), adder.apply.bind(adder)]).size);`,
    { closure: { review: /the same function every time/, differs: true } },
  );
  check(
    "the class as a type",
    `${ADDER}function twice(adder: Adder, spare?: Adder) { return adder.apply(spare?.apply(1) ?? 0); }
    class Owner { private adder = new Adder(1); a() { return this.adder.apply(1); } b() {} }
    console.log(twice(new Adder(2)), new Owner().a());`,
    { closure: "type Adder = (value: number) => number;" },
  );
  check(
    "an exported class, with its users in other files",
    `export ${ADDER}import { three } from "./user";\nconsole.log(three());`,
    { closure: { review: /nothing outside/, holds: 'import { type Adder, createAdder } from "./main"' } },
    {
      files: {
        "/user.ts":
          'import { Adder } from "./main";\nexport function three() { const a: Adder = new Adder(2); return a.apply(1); }',
      },
    },
  );
  refuses("that another file takes from `import()`", `export ${ADDER}${USE}`, /handed on/, {
    files: { "/user.ts": 'export const made = import("./main").then(({ Adder }) => new Adder(1).apply(1));' },
  });
  check(
    "a stored function loses its `this`",
    "class Not { constructor(private test: (n: number) => boolean) {} run(n: number) { return !this.test(n); } }\nconsole.log(new Not((n) => n > 1).run(1));",
    { closure: { review: /must not use `this`/ } },
  );
  check(
    "a field keeps its declared type",
    `class Pick { private mode: "a" | "b" = "a"; private value: string | number; constructor(value: string) { this.value = value; }
      run() { return this.mode === "b" && typeof this.value === "number" ? this.value.toFixed() : this.value; } }
    console.log(new Pick("x").run());`,
    { closure: 'const mode = "a" as "a" | "b";' },
  );
  refuses("instanceof", `${ADDER}console.log({} instanceof Adder);`, /needs a class/);
  refuses(
    "a subclass",
    `${ADDER}class More extends Adder {}\nconsole.log(new More(1).apply(1));`,
    /builds on it/,
  );
  refuses(
    "an instance that is printed",
    `${ADDER}const adder = new Adder(1);\nconsole.log(adder);`,
    /handed on/,
  );
  refuses(
    "instances in an array",
    `${ADDER}console.log([new Adder(1)].map((each) => each.apply(1)));`,
    /handed on/,
  );
  refuses(
    "state that is read from outside",
    `${ADDER.replace("private", "public")}console.log(new Adder(1).step);`,
    /from outside/,
  );
  refuses(
    "an interface",
    `interface Op { apply(value: number): number }\n${ADDER.replace("Adder", "Adder implements Op")}${USE}`,
    /implements/,
  );
  refuses(
    "a method that returns `this`",
    ADDER.replace("return value + this.step", "console.log(value + this.step); return this") + USE,
    /`this` itself/,
  );
  refuses(
    "an object that stands in for an instance",
    `${ADDER.replace("private", "public")}const fake: Adder = { step: 1, apply: (n) => n };\nconsole.log(fake.apply(1));`,
    /stand in/,
  );
  refuses(
    "a parameter that would hide a variable of the module",
    `const base = 10;\nclass Adder { private step: number; constructor(base: number) { this.step = base + 1; } apply(n: number) { return n + this.step + base; } }\n${USE}`,
    /would hide/,
  );
  refuses(
    "a variable that holds other things too",
    `class Adder { constructor(step) { this.step = step; } apply(n) { return n + this.step; } }
    let op = new Adder(1); op = { apply: (n) => n }; console.log(op.apply(1));`,
    /something else/,
    { ext: "js" },
  );
  refuses(
    "a field's first value that a default of the constructor reads",
    `let next = 1;
    class Tag { private id = next++; constructor(private prefix = "t" + next) {} of(text: string) { return this.prefix + this.id + text; } }
    console.log(new Tag().of("a"));`,
    /next/,
  );
  const OWNER = `${ADDER}class Owner { private adder = new Adder(1); a() { return this.adder.apply(1); } b() { return "b"; } }\n`;
  refuses(
    "an owner that saves itself",
    `${OWNER.replace('"b"', "JSON.stringify(this)")}console.log(new Owner().b());`,
    /copies the state/,
  );
  check("an owner that is handed on", `${OWNER}console.log(JSON.stringify(new Owner()));`, {
    closure: { review: /saves, clones or compares/, differs: true },
  });
  refuses(
    "a private holder that is read by its key",
    `${OWNER}console.log(new Owner()["adder"].apply(1));`,
    /shows an instance/,
  );
  refuses(
    "a stand-in from another file",
    `${ADDER.replace("private", "public")}export const use = (adder: Adder) => adder.apply(1);\n${USE}`,
    /stand in/,
    { files: { "/fake.ts": 'import { use } from "./main";\nuse({ step: 1, apply: (n) => n });' } },
  );
  check(
    "a field that is compared with another literal",
    `class Level { private name = "low"; private quiet = false; is() { return this.name === "high" || this.quiet === true; } }
    console.log(new Level().is());`,
    { closure: 'const name: string = "low";' },
  );
  it("shows a predicate's state as a con", () => {
    const code = `class First { private seen = 0; constructor(private limit: number) {} test() { return this.seen++ < this.limit; } }
      const first = new First(1); console.log(users.filter(() => first.test()));`;
    const [draft] = draftsOf("functor-class", code);
    const { picture, assessments } = draft.explain();
    assert.deepEqual(
      [picture.fixed, picture.state].map((parts) => parts.map((part) => part.code)),
      [["limit"], ["seen"]],
    );
    assert.match(assessments.current.state[0].text, /predicate writes `seen`/);
    assert.match(draft.choices[0].result.slice(draft.choices[0].renameAt), /^createFirst\(limit/);
  });
});

describe("bind", () => {
  const check = checker("bind");
  const SCALE = "function scale(factor: number, value: number) { return factor * value; }\n";
  const PAD = "function pad(text: string, value: number, width = 0) { return text + value + width; }\n";
  const LOG =
    'class Log { prefix = ">"; write(line: string) { console.log(this.prefix, line); } other() {} }\n';

  describe("to a lambda", () => {
    check("in an algorithm", `${SCALE}console.log([1].map(scale.bind(null, 3)));`, {
      lambda: "(value) => scale(3, value)",
    });
    check("on its own, with types", `${PAD}const f = pad.bind(null, "a");\nconsole.log(f(1), f(1, 2));`, {
      lambda: '(value: number, width?: number) => pad("a", value, width)',
    });
    check(
      "hands on the index that an optional parameter got",
      `${PAD}console.log([7, 8].map(pad.bind(null, "a")));`,
      { lambda: "(value, width) =>" },
    );
    check("a method", `${LOG}const log = new Log();\n["a"].forEach(log.write.bind(log));`, {
      lambda: "(line) => log.write(line)",
    });
    check(
      "another `this`",
      `${LOG}const a = new Log(), b = new Log(); b.prefix = "b";\n["a"].forEach(a.write.bind(b));`,
      { lambda: "a.write.call(b, line)" },
    );
    check("a rest parameter", 'const log = console.log.bind(console, "a");\nlog(1, 2);', {
      lambda: 'console.log("a", ...values)',
    });
    check("that is called at once", `${SCALE}console.log(scale.bind(null, 3)(2));`, {
      lambda: "((value: number) => scale(3, value))(2)",
    });
    check(
      "a value that changes",
      `${SCALE}let n = 1;\nconst f = scale.bind(null, n);\nn = 2;\nconsole.log(f(1));`,
      {
        lambda: { review: /fixes `n` now and a lambda reads it later/, differs: true },
      },
    );
    check(
      "an argument with an effect",
      `${SCALE}let n = 1;\nconsole.log([1, 1].map(scale.bind(null, n++)));`,
      {
        lambda: { refused: /once/ },
      },
    );
    check(
      "a method that replaces itself",
      "class A { constructor() { this.run = this.run.bind(this); } run() { return 1; } }\nconsole.log(new A().run());",
      { lambda: { refused: /for ever/ } },
    );
    check(
      "a narrowed property",
      `${SCALE}function f(o: { n?: number }) { return o.n ? [1].map(scale.bind(null, o.n)) : []; }\nconsole.log(f({ n: 2 }));`,
      { lambda: { refused: /narrowed/ } },
    );
    check(
      "a function that reads `arguments`",
      "function count() { return arguments.length; }\nconsole.log([1].map(count.bind(null, 1)));",
      { lambda: "(...args) => count(1, ...args)" },
      { ext: "js" },
    );
    check(
      "a function expression",
      "const o = { n: 1, run() { return [1].map(function (x) { return x + this.n; }.bind(this)); } };\nconsole.log(o.run());",
      { lambda: "(x) => { return x + this.n; })" },
      { ext: "js" },
    );
    check(
      "a readonly property that changes",
      `${SCALE}const seen = new Set<number>();\nconst f = scale.bind(null, seen.size);\nseen.add(1);\nconsole.log(f(1));`,
      { lambda: { review: /fixes `seen.size` now/, differs: true } },
    );
    check(
      "an original that is saved before its method is replaced",
      `${LOG}const log = new Log();\nconst write = log.write.bind(log);\nObject.assign(log, { write() {} });\nwrite("a");`,
      { lambda: { review: /fixes `log.write` now/, differs: true } },
    );
    check(
      "a new object for each call",
      "function add(to: number[], n: number) { return to.push(n); }\nconsole.log([1, 1].map(add.bind(null, [])));",
      { lambda: { review: /once/, differs: true } },
    );
    check(
      "a field that has its value later",
      `${SCALE}class A { f = scale.bind(null, this.n); n = 2; }\nconsole.log(new A().f(1));`.replace(
        /: number/g,
        "",
      ),
      { lambda: { review: /`this.n`/, differs: true } },
      { ext: "js" },
    );
    check(
      "a taker that counts parameters",
      `${PAD}const test = (run: () => void) => console.log(run.length);\ntest(pad.bind(null, "a", 1));`,
      { lambda: { review: /count the function's parameters/, differs: true } },
    );
    check(
      "a stored function whose parameters are counted later",
      `${PAD}const run = pad.bind(null, "a", 1);\nconsole.log(run.length);`,
      { lambda: { review: /nothing counts the function's parameters/, differs: true } },
    );
    check(
      "a lambda with more parameters than its function",
      `function fail(tag, error, request) { return tag + error + request; }
const use = (handler) => console.log(handler.length);
use((error, request, next) => fail("api", error, request, next));`,
      { bind: { review: /count the function's parameters/, differs: true } },
      { ext: "js" },
    );
    check(
      "a function that is called with `new`",
      "function Dot(x) { this.x = x; }\nconsole.log(new (Dot.bind(null, 1))().x);",
      { lambda: { refused: /`new`/ } },
      { ext: "js" },
    );
    it("knows a socket's `bind` from a function's", () => {
      assert.deepEqual(examine("declare const socket: { bind(port: number): void };\nsocket.bind(80);"), []);
    });
  });

  describe("from a lambda", () => {
    check("with a fixed argument", `${SCALE}console.log([1].map((value) => scale(3, value)));`, {
      bind: "scale.bind(null, 3)",
    });
    check("a method", `${LOG}const log = new Log();\n["a"].forEach((line) => log.write(line));`, {
      bind: "log.write.bind(log)",
    });
    check(
      "inside a generic call, whose inference bind would upset",
      `function run<A>(job: { make: () => A; take: (made: A) => void }) { job.take(job.make()); }
      function f<B>(make: (n: number) => B, all: B[]) { run({ make: () => make(1), take: (made) => { all[0] = made; } }); }
      console.log(f(String, []));`,
      { bind: { refused: /infers/ } },
    );
    check(
      "a literal type",
      'function put(side: "l" | "r", n: number) { return side + n; }\nconsole.log([1].map((n) => put("l", n)));',
      { bind: "safe" },
    );
    check(
      "an optional parameter would get the index",
      `${PAD}console.log([7, 8].map((value) => pad("a", value)));`,
      { bind: { refused: /drops/ } },
    );
    check(
      "a value that changes",
      `${SCALE}let n = 1;\nconst f = (value: number) => scale(n, value);\nn = 2;\nconsole.log(f(1));`,
      {
        bind: { review: /fixes `n` now/, differs: true },
      },
    );
    check(
      "a value that is not there yet",
      `${SCALE}const f = (value: number) => scale(n, value);\nconst n = 2;\nconsole.log(f(1));`,
      {
        bind: { refused: /no value yet/ },
      },
    );
    check(
      "a function behind an interface",
      'interface Out { say(text: string): void }\nconst out: Out = { say: console.log };\n["a"].forEach((text) => out.say(text));',
      { bind: { review: /more arguments/, differs: true } },
    );
    check(
      "an override that takes more",
      `${LOG}class Loud extends Log { write(line: string, times = -1) { console.log(line, times); } }
      const log: Log = new Loud();\n["a"].forEach((line) => log.write(line));`,
      { bind: { review: /more arguments/, differs: true } },
    );
    check(
      "a callback that may be missing",
      "function make(done) { return (n) => done(1, n); }\nconsole.log(typeof make());",
      { bind: { review: /a function by then/, differs: true } },
      { ext: "js" },
    );
    check(
      "a function of a module that is still loading",
      'import { scale } from "./scale";\nexport const triple = (n: number) => scale(3, n);\nconsole.log(1);',
      { bind: { review: /must have loaded first/ } },
      { files: { "/scale.ts": 'import "./main";\nexport const scale = (by: number, n: number) => by * n;' } },
    );
    check(
      "a generic function",
      "function pair<T>(n: number, value: T) { return [n, value]; }\nconsole.log([1].map((x) => pair(1, x)));",
      {
        bind: { refused: /type parameters/ },
      },
    );
    it("shows a predicate's state as a con", () => {
      const code =
        "let calls = 0;\nfunction over(n: number, x: number) { calls++; return x > n; }\nconsole.log([1].filter((x) => over(0, x)), calls);";
      assert.match(
        draftsOf("bind", code)[0].explain().assessments.bind.state[0].text,
        /predicate writes `calls`/,
      );
    });
  });
});
