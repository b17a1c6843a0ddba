import assert from "node:assert/strict";
import { compileErrors, examine, filesAfter } from "../../support/examine";
import { assertHolds, EACH, expectVerdicts } from "./support";

/** For code that the runner cannot load, or whose JSDoc changes: every choice must compile. */
function compiled(code: string, sample, rule = "callback-api") {
  assert.deepEqual(compileErrors({ ...sample.files, [`/main.${sample.ext ?? "ts"}`]: code }, sample), []);
  const draft = examine(code, sample).find((draft) => draft.rule === rule);
  const choices = draft.choices.map((choice) => {
    const files = filesAfter(code, choice, sample);
    assert.deepEqual(compileErrors(files, sample), [], Object.values(files).join("\n"));
    return [choice.id, { ...choice, files, result: files[`/main.${sample.ext ?? "ts"}`] }];
  });
  return { draft, ...Object.fromEntries(choices) };
}

describe("callback-api: other files", () => {
  it("follows aliases, namespaces, re-exports and default exports", () => {
    const files = {
      "/barrel.ts": `export { each as eachPerson, default } from "./main";`,
      "/a.ts": `import { eachPerson as all } from "./barrel";\nexport const a = () => all(users, (p) => console.log("a", p.age));`,
      "/b.ts": `import * as main from "./main";\nexport function b() {\n  main.each(users, (p) => console.log("b", p.age));\n}`,
      "/c.ts": `import walk from "./barrel";\nexport function c() {\n  walk(users, (p) => console.log("c", p.age));\n}`,
      "/other.ts": `function each(_: unknown, run: () => void) { run(); }\neach(1, () => {});`,
    };
    const imports = ["a", "b", "c"].map((name) => `import { ${name} } from "./${name}";\n`).join("");
    const { draft, generator, wrapper } = expectVerdicts(
      `${imports}export ${EACH}export default each;\na();\nb();\nc();`,
      { generator: "review: not in this project", wrapper: "safe" },
      { files },
    );
    assert.equal(draft.choices[0].id, "wrapper");
    assert.deepEqual([...new Set(generator.edits.map(({ path }) => path))].toSorted(), [
      "/a.ts",
      "/b.ts",
      "/c.ts",
      undefined,
    ]);
    assert.match(wrapper.result.slice(wrapper.renameAt), /^iteratePeople\(people: User/);
  });

  it("names the file of a caller that cannot be converted", () => {
    const files = { "/a.ts": `import { each } from "./main";\nexport const all = [each];` };
    const { draft } = expectVerdicts(
      `export ${EACH}each(users, console.log);`,
      { generator: "refused: (a.ts:2)" },
      { files },
    );
    assert.equal(draft.refusals[0].blocker, undefined);
  });

  it("drops an import that only a lambda's annotation used", () => {
    const files = {
      "/a.ts": `import { each, type Row } from "./main";\nexport const a = () => each([{ id: 1 }], (row: Row) => console.log(row.id));`,
    };
    const { generator } = expectVerdicts(
      `import { a } from "./a";
export interface Row { id: number }
export function each(rows: Row[], visit: (row: Row) => void) { for (const row of rows) visit(row); }
a();`,
      { generator: "review" },
      { files },
    );
    assert.match(generator.files["/a.ts"], /^import \{ each \} from/);
  });

  const JS_EACH = `function each(values, visit) {\n  for (const value of values) visit(value);\n}\n`;
  const COMMON_JS = [
    [
      `${JS_EACH}module.exports = { each };`,
      `const { each } = require("./main");\neach([1], (n) => console.log(n));`,
    ],
    [
      `${JS_EACH}module.exports = { walk: each };`,
      `const { walk: go } = require("./main");\ngo([1], (n) => console.log(n));`,
    ],
    [`${JS_EACH}module.exports = each;`, `const go = require("./main");\ngo([1], (n) => console.log(n));`],
    [
      `${JS_EACH}exports.walk = each;`,
      `const lib = require("./main");\nlib.walk([1], (n) => console.log(n));`,
    ],
    [`exports.each = ${JS_EACH}`, `const go = require("./main").each;\ngo([1], (n) => console.log(n));`],
    [`module.exports = ${JS_EACH}`, `require("./main")([1], (n) => console.log(n));`],
  ];
  for (const [code, caller] of COMMON_JS) {
    it(`follows ${caller.split("\n")[0]}`, () => {
      const compilerOptions = { module: "commonjs", moduleDetection: "auto" };
      const { generator, wrapper } = compiled(code, {
        ext: "js",
        files: { "/a.js": caller },
        compilerOptions,
      });
      assert.match(generator.files["/a.js"], /for \(const n of .*\(\[1\]\)\) console\.log\(n\);$/);
      assert.equal(wrapper.safety, "safe");
    });
  }
});

describe("callback-api: methods", () => {
  const shelf = (heritage = "") => `class Shelf ${heritage}{
  books = ["a", "b"];
  each(visit: (book: string) => void): void {
    for (const book of this.books) visit(book);
  }
}
`;

  it("converts a method and an optional call of it", () => {
    const { generator, wrapper } = expectVerdicts(
      `${shelf()}function show(shelf?: Shelf) { shelf?.each((book) => console.log(book)); }\nshow(new Shelf());\nshow();`,
      { generator: "safe", wrapper: "safe" },
    );
    assertHolds(generator, "for (const book of shelf?.each() ?? [])");
    assertHolds(wrapper, "*[Symbol.iterator](): Generator<string>");
  });

  it("iterates children for a class's recursive stream", () => {
    const { wrapper } = expectVerdicts(
      `class Part<T> {
  constructor(private value: T, private parts: Part<T>[] = []) {}
  forEach(visit: (value: T) => void) {
    visit(this.value);
    for (const part of this.parts) part.forEach(visit);
  }
}
new Part(1, [new Part(2)]).forEach((value) => console.log(value));`,
      { generator: "safe", wrapper: "safe" },
    );
    assertHolds(wrapper, "yield* part.iterateValues();");
  });

  const KEPT = {
    "an interface that it implements": [
      `interface Walker { each(visit: (book: string) => void): void }\n${shelf("implements Walker ")}new Shelf().each(console.log);`,
      "`Walker` declares",
    ],
    "an interface that it merely fits": [
      `${shelf()}const walker: { each(visit: (book: string) => void): void } = new Shelf();\nwalker.each(console.log);`,
      "do not say",
    ],
    "an interface that a subclass fits": [
      `${shelf()}class Big extends Shelf { size = 1; }\nconst walker: { size: number; each(visit: (book: string) => void): void } = new Big();\nwalker.each(console.log);`,
      "do not say",
    ],
    "a key in a string": [
      `${shelf()}const call = <T>(_object: T, key: keyof T) => console.log(key);\ncall(new Shelf(), "each");`,
      "as a value",
    ],
    "an untyped receiver": [`${shelf()}(new Shelf() as any).each(console.log);`, "do not say"],
    "an override": [
      `${shelf()}class Empty extends Shelf { each() { console.log("none"); } }\nconst shelf: Shelf = new Empty();\nshelf.each(console.log);`,
      "stand in",
    ],
  };
  for (const [name, [code, reason]] of Object.entries(KEPT)) {
    it(`keeps the signature for ${name}`, () =>
      void expectVerdicts(code, { generator: `refused: ${reason}`, wrapper: "safe" }));
  }

  it("keeps the signature where the name is too common to check", () => {
    const files = {
      "/busy.ts": `export const run = (other: { each(): void; id: 1 }) => {\n${"other.each();\n".repeat(301)}};`,
    };
    expectVerdicts(
      `${shelf()}new Shelf().each(console.log);`,
      { generator: "refused: too often", wrapper: "safe" },
      { files },
    );
  });

  it("refuses a wrapper whose recursion would bypass an override", () => {
    expectVerdicts(
      `class Part {
  parts: Part[] = [];
  walk(visit: (name: string) => void) { visit("part"); for (const part of this.parts) part.walk(visit); }
}
class Leaf extends Part { walk(visit: (name: string) => void) { visit("leaf"); } }
const root = new Part();
root.parts.push(new Leaf());
root.walk(console.log);`,
      { generator: "refused", wrapper: "refused: bypass" },
    );
  });

  it("refuses to add a member that a stand-in would lack", () => {
    expectVerdicts(
      `${shelf()}const fake: Shelf = { books: [], each(visit) { visit("x"); } };\nfake.each(console.log);`,
      {
        generator: "refused",
        wrapper: "refused: would lack",
      },
    );
  });

  it("names the generator where a subclass has its own iterator", () => {
    const { wrapper } = expectVerdicts(
      `${shelf()}class Odd extends Shelf { *[Symbol.iterator]() { yield "odd"; } }\nnew Odd().each(console.log);`,
      { wrapper: "safe" },
    );
    assert.match(wrapper.result.slice(wrapper.renameAt), /^iterateBooks\(\): Generator/);
  });

  for (const [way, code] of Object.entries({
    directly: `${shelf()}console.log(Array.from(new Shelf() as never));`,
    "through a function": `${shelf()}const show = (all: any) => console.log(Array.from(all));\nconst one = new Shelf();\nshow(one);`,
    "inside an array": `${shelf()}console.log(Array.from([new Shelf()][0] as never));`,
    "as `this`": `${shelf().replace("each(", "list() { return Array.from(this as never); }\n  each(")}console.log(new Shelf().list());`,
  })) {
    it(`names the generator where an instance reaches code with no source ${way}`, () => {
      const { wrapper } = expectVerdicts(`${code}\nnew Shelf().each((book) => console.log(book));`, {
        wrapper: "safe",
      });
      assertHolds(wrapper, "*iterateBooks()");
    });
  }

  it("wraps static methods, arrow fields and object members", () => {
    const body = "{ for (const n of [1, 2]) visit(n); }";
    const visit = "(visit: (n: number) => void)";
    expectVerdicts(`class A { static each${visit} ${body} }\nconst { each } = A;\neach(console.log);`, {
      generator: "refused",
      wrapper: "safe",
    });
    expectVerdicts(
      `class A { n = 1; each = ${visit} => { visit(this.n); visit(2); }; }\nnew A().each(console.log);`,
      { generator: "refused: arrow function", wrapper: "safe" },
    );
    expectVerdicts(
      `const a = { each${visit} ${body} };\na.each(console.log);\nconsole.log(Object.keys(a));`,
      { generator: "review", wrapper: "safe" },
    );
    expectVerdicts(`const a = { n: 1, each${visit} { visit(this.n); visit(2); } };\na.each(console.log);`, {
      generator: "safe",
      wrapper: "review: gains a key",
    });
    expectVerdicts(`class A { each${visit} ${body} }\nconst { each } = new A();\neach(console.log);`, {
      generator: "refused",
      wrapper: "refused: without its object",
    });
  });
});

describe("callback-api: JavaScript and JSDoc", () => {
  it("writes no types into untyped code", () => {
    const { generator, wrapper } = expectVerdicts(
      `function Shelf() { this.books = ["a", "b"]; }
Shelf.prototype.eachBook = function (fn) {
  for (var i = 0; i < this.books.length; i++) fn(this.books[i], i);
};
new Shelf().eachBook(function (book, index) { console.log(book, index); });`,
      { generator: "safe", wrapper: "safe" },
      { ext: "js" },
    );
    assertHolds(generator, "Shelf.prototype.eachBook = function* () {");
    assert.match(wrapper.result.slice(wrapper.renameAt), /^iterateBooks = function\* \(\)/);
  });

  it("says what it assumes of untyped receivers", () => {
    expectVerdicts(
      `export class Part {
  constructor(parts) { this.parts = parts; }
  walk(visit) { visit(this.parts.length); this.parts.forEach((part) => part.walk(visit)); }
}
new Part([new Part([])]).walk((size) => console.log(size));`,
      { generator: "review: the same method", wrapper: "review: assumes an array" },
      { ext: "js" },
    );
  });

  it("does not take an untyped push of several values for an array's", () => {
    expectVerdicts(
      `export function feed(values, target) { for (const value of values) target.push(value, "utf8"); }
const target = { push(value, encoding) { console.log(value, encoding); } };
feed([1], target);`,
      { generator: "review: assumes an array", wrapper: "differs: assumes an array" },
      { ext: "js" },
    );
  });

  it("makes JSDoc types follow the signature", () => {
    const { generator, wrapper, array } = compiled(
      `// @ts-check
/**
 * Visits the values.
 *
 * @template T
 * @param {T[]} values what to
 *   walk
 * @param {(value: T, index: number) => void} visit gets each
 * @returns {void}
 */
function each(values, visit) {
  for (const [index, value] of values.entries()) visit(value, index);
}
each(["a"], (value, index) => console.log(value.length + index));`,
      { ext: "js" },
    );
    assert.ok(
      generator.result.includes(
        " * Visits the values.\n *\n * @template T\n * @param {T[]} values what to\n *   walk\n * @returns {Generator<[value: T, index: number]>}\n */\nfunction* each(values) {",
      ),
    );
    assertHolds(array, "/** @type {[value: T, index: number][]} */ const results = [];");
    assertHolds(wrapper, "@param {(value: T, index: number) => void} visit gets each");
  });

  it("does not let a cast's line break end the yield", () => {
    expectVerdicts(
      `function each(values, visit) {\n  for (const value of values) {\n    visit(\n      /** @type {number} */\n      (value),\n    );\n  }\n}\neach([1], (n) => console.log(n));`,
      { generator: "safe", wrapper: "safe" },
      { ext: "js" },
    );
  });

  it("reads a callback tag and inline types", () => {
    const { generator } = compiled(
      `// @ts-check
/**
 * @callback Visit
 * @param {string} tag
 * @returns {void}
 */

export class Tags {
  each(/** @type {User} */ person, /** @type {Visit} */ visit) {
    for (const tag of person.tags) visit(tag);
  }
}`,
      { ext: "js" },
    );
    assertHolds(generator, "/** @returns {Generator<string>} */ *each(/** @type {User} */ person) {");
  });

  it("drops the callback's tag in TypeScript", () => {
    const { generator } = compiled(
      `/**\n * Walks.\n * @param people - who\n * @param visit - what\n */\nexport ${EACH}`,
      {},
    );
    assert.ok(
      generator.result.startsWith("/**\n * Walks.\n * @param people - who\n */\nexport function* each("),
    );
  });
});

describe("to-callback", () => {
  const wrap = (code: string, verdict: string, sample = {}) =>
    expectVerdicts(code, { callback: verdict }, sample, "to-callback");

  it("adds a wrapper that pushes what the generator yields", () => {
    const { callback, draft } = wrap(
      `export function* numbers(from: number, to = 3) {\n  for (let n = from; n < to; n++) yield n;\n}\nconsole.log(1);`,
      "safe",
    );
    assert.equal(draft.advice, "on-request");
    assertHolds(
      callback,
      "export function forEachNumber(from: number, visit: (number: number) => void, to = 3): void { for (const number of numbers(from, to)) visit(number); }",
    );
    assert.match(callback.result.slice(callback.renameAt), /^forEachNumber\(/);
  });

  it("wraps iterators, async generators and JSDoc-typed ones", () => {
    const bag = wrap(
      `export class Bag<T> {\n  items: T[] = [];\n  *[Symbol.iterator](): Iterator<T> {\n    yield* this.items;\n  }\n}\nconsole.log(1);`,
      "safe",
    );
    assertHolds(
      bag.callback,
      "forEach(visit: (value: T) => void): void { for (const value of this) visit(value); }",
    );
    assertHolds(
      wrap(`async function* pages() { yield 1; }\nconsole.log(typeof pages);`, "safe").callback,
      "for await (const page of pages()) await visit(page);",
    );
    const js = wrap(
      `// @ts-check\n/** @param {string} text */\nexport function* chars(text) { yield* text; }\nconsole.log(1);`,
      "safe",
      { ext: "js" },
    );
    assertHolds(js.callback, "@param {(char: string) => void} visit");
  });

  it("refuses a coroutine, and warns of an endless generator", () => {
    wrap(
      `export function* ask(): Generator<number, void, string> { console.log(yield 1); }\nconsole.log(1);`,
      "refused: expects an answer",
    );
    wrap(`export function* ones() { while (true) yield 1; }\nconsole.log(1);`, "review: no end");
  });
});
