import assert from "node:assert/strict";
import { assertHolds, draftsOf, expectVerdicts, TREE } from "./support";

const SAFE = { generator: "safe", wrapper: "safe" };

describe("callback-api: producers", () => {
  it("keeps a collection's forEach by default, and starts Rename where a name would promise a callback", () => {
    const ring = `class Ring {
      constructor(private readonly size: number) {}
      forEach(visit: (slot: number) => void) { for (let slot = 0; slot < this.size; slot++) visit(slot); }
    }
    new Ring(2).forEach((slot) => console.log(slot));`;
    const { draft, generator, array } = expectVerdicts(ring, SAFE);
    assert.equal(draft.choices[0].id, "wrapper");
    for (const { result, renameAt } of [generator, array])
      assert.match(result.slice(renameAt), /^forEach\(\):/);
    assert.equal(expectVerdicts(ring.replaceAll("forEach", "walk"), SAFE).generator.renameAt, undefined);
  });

  it("turns forEach with a lambda into for-of, and its return into continue", () => {
    const { generator } = expectVerdicts(
      `function eachTag(people: User[], visit: (tag: string, index: number) => void) {
  people.forEach((person, index) => {
    if (!person.active) return; // idle
    person.tags.forEach((tag) => visit(tag, index));
  });
}
eachTag(users, (tag, index) => console.log(tag, index));`,
      { ...SAFE, array: "safe" },
    );
    assertHolds(generator, "for (const [index, person] of people.entries()) { if (!person.active) continue;");
    assertHolds(generator, "Generator<[tag: string, index: number]>");
  });

  it("keeps an object type apart from a body that starts right after the parameters", () => {
    const code = `function each(n: number, visit: (p: { x: number }) => void){ for (let x = 0; x < n; x++) visit({ x }); }
each(2, (p) => console.log(p.x));`;
    assertHolds(expectVerdicts(code, { array: "safe" }).array, "(n: number): { x: number }[]{ const results");
  });

  it("turns forEach(visit) into yield*", () => {
    const { generator } = expectVerdicts(
      `function eachTag(people: User[], visit: (tag: string) => void) {
  for (const person of people) person.tags.forEach(visit);
}
eachTag(users, (tag) => console.log(tag));`,
      { ...SAFE, array: "review: 100,000" },
    );
    assertHolds(generator, "yield* person.tags;");
  });

  it("warns that forEach(visit) passes more than the callback's type says", () => {
    expectVerdicts(
      `function eachTag(person: User, visit: (tag: string) => void) { visit(person.name); person.tags.forEach(visit); }
eachTag(users[0]!, console.log);`,
      { generator: "differs: also passes the index", wrapper: "differs: also passes the index" },
    );
  });

  it("walks maps, sets and optional arrays", () => {
    const { generator } = expectVerdicts(
      `function each(map: Map<string, number>, set: Set<number>, more: number[] | undefined, visit: (value: number, key: string) => void) {
  map.forEach(visit);
  map.forEach((value) => visit(value, "map"));
  map.forEach((_value, key) => visit(0, key));
  set.forEach((value) => value > 1 && visit(value, "set"));
  more?.forEach((value, index) => visit(value + index, "more"));
}
each(new Map([["a", 1]]), new Set([1, 2]), undefined, (value, key) => console.log(value, key));
each(new Map(), new Set(), [7, 8], (_value, key) => console.log(key));`,
      SAFE,
    );
    assertHolds(generator, "for (const [key, value] of map) yield [value, key];");
    assertHolds(generator, "for (const key of map.keys()) yield [0, key];");
    assertHolds(generator, "for (const [, key] of each(");
  });

  it("warns where a callback makes the walked array grow", () => {
    expectVerdicts(
      `function each(values: number[], visit: (value: number) => void) { values.forEach((value) => visit(value)); }
const list = [1, 2];
each(list, (value) => { console.log(value); if (value < 3) list.push(value + 5); });`,
      { generator: "differs: does not grow", wrapper: "differs: does not grow", array: "review" },
    );
  });

  it("warns of holes", () => {
    expectVerdicts(
      `function each(values: number[], visit: (value: number) => void) { values.forEach((value) => visit(value)); }
each(new Array<number>(2), (value) => console.log(value));
console.log("end");`,
      { generator: "differs: holes" },
    );
  });

  it("converts mutual recursion as one, and wraps only what is called from outside", () => {
    const { generator, wrapper } = expectVerdicts(
      `${TREE}function walk(node: Tree, visit: (value: number) => void): void {
  visit(node.value);
  walkAll(node.children, visit);
}
function walkAll(nodes: Tree[], visit: (value: number) => void): void {
  for (const node of nodes) walk(node, visit);
}
walk(tree, (value) => console.log(value));`,
      { ...SAFE, array: "review: 100,000" },
    );
    assertHolds(generator, "yield* walkAll(node.children);");
    assertHolds(
      wrapper,
      "function* walkAll(nodes: Tree[]): Generator<number> { for (const node of nodes) yield* iterateValues(node);",
    );
  });

  it("converts a local function that captures the callback", () => {
    const { generator } = expectVerdicts(
      `${TREE}function walk(root: Tree, visit: (value: number) => void) {
  const go = (node: Tree): void => {
    if (node.children.length === 0) return visit(node.value);
    node.children.forEach(go);
  };
  go(root);
}
walk(tree, (value) => console.log(value));`,
      { ...SAFE, array: "safe" },
    );
    assertHolds(generator, "for (const child of node.children) yield* go(child);");
  });

  it("converts recursion that passes values on through a lambda", () => {
    const { wrapper } = expectVerdicts(
      `function eachOrder<T>(items: T[], visit: (order: T[]) => void): void {
  if (items.length === 0) return visit([]);
  for (const [index, item] of items.entries()) {
    eachOrder(items.toSpliced(index, 1), (rest) => visit([item, ...rest]));
  }
}
eachOrder([1, 2, 3], (order) => console.log(order));`,
      { ...SAFE, array: "review" },
    );
    assertHolds(
      wrapper,
      "for (const rest of iterateOrders(items.toSpliced(index, 1))) yield [item, ...rest];",
    );
  });

  it("converts arrow functions, conditionals and a callback in the middle", () => {
    const { generator } = expectVerdicts(
      `${TREE}const leaves = (node: Tree, visit: (value: number) => void, depth = 0): void =>
  node.children.length === 0 ? visit(node.value + depth) : node.children.forEach((child) => leaves(child, visit, depth + 1));
leaves(tree, (value) => console.log(value), 10);`,
      { ...SAFE, array: "review: 100,000" },
    );
    assertHolds(generator, "const leaves = function* (node: Tree, depth = 0): Generator<number> {");
  });

  it("passes patterns, defaults and rest parameters through the wrapper", () => {
    const { wrapper } = expectVerdicts(
      `function range({ from, to = 3 }: { from: number; to?: number }, visit: (n: number) => void, ...more: number[]) {
  for (let n = from; n < to; n++) visit(n);
  for (const n of more) visit(n);
}
range({ from: 1 }, (n) => console.log(n), 8, 9);`,
      SAFE,
    );
    assertHolds(wrapper, "(options, ...more)");
  });

  it("keeps finally in order when a caller throws", () => {
    const code = (cleanup) => `let open = true;
function each(values: number[], visit: (value: number) => void) {
  try { for (const value of values) visit(value); } finally { ${cleanup} }
}
try { each([1, 2], (value) => { throw new Error("at " + value); }); } catch (error) { console.log(String(error), open); }`;
    expectVerdicts(code("open = false;"), SAFE);
    expectVerdicts(code(`if (open) throw new Error("late");`), { generator: "differs: both throw" });
    expectVerdicts(code("visit(0);"), { generator: "refused: in `finally`" });
  });

  it("refuses where the producer catches what the callback throws", () => {
    const { draft } = expectVerdicts(
      `function each(values: number[], visit: (value: number) => void) {
  try { values.forEach((value) => visit(value)); } catch { console.log("caught"); }
}
each([1], () => { throw new Error("no"); });`,
      { generator: "refused: catches", wrapper: "refused: catches", array: "refused: catches" },
    );
    assert.equal(draft.advice, "on-request");
  });

  it("does not call an array safe when a buffer is reused or effects interleave", () => {
    expectVerdicts(
      `function prefixes(values: number[], visit: (prefix: number[]) => void) {
  const prefix: number[] = [];
  for (const value of values) { prefix.push(value); visit(prefix); }
}
prefixes([1, 2], (prefix) => console.log(prefix.join()));`,
      { ...SAFE, array: "differs: made before" },
    );
    expectVerdicts(
      `let limit = 5;
function upTo(visit: (n: number) => void) { for (let n = 0; n < limit; n++) visit(n); }
upTo((n) => { console.log(n); limit = 2; });`,
      { ...SAFE, array: "differs: made before" },
    );
  });

  it("offers only an array where the target has no generators", () => {
    expectVerdicts(
      `function each(values: number[], visit: (value: number) => void) { for (const value of values) visit(value); }
each([1], (value) => console.log(value));`,
      { generator: "refused: no generators", wrapper: "refused: no generators", array: "safe" },
      { lib: "es5" },
    );
  });

  it("finds another name for the result where Generator is taken", () => {
    const { generator } = expectVerdicts(
      `class Generator { id = 1; }
function each(all: Generator[], visit: (one: Generator) => void) { for (const one of all) visit(one); }
each([new Generator()], (one) => console.log(one.id));`,
      SAFE,
    );
    assertHolds(generator, "IterableIterator<Generator>");
  });

  it("removes a callback type that nothing uses any more", () => {
    const { generator } = expectVerdicts(
      `type Visitor<T> = (value: T) => void;
function each<T>(values: T[], visit: Visitor<T>) { for (const value of values) visit(value); }
each([1], (value) => console.log(value + 1));`,
      { ...SAFE, array: "safe" },
    );
    assert.match(generator.result, /^function\* each<T>\(values: T\[\]\): Generator<T>/);
  });

  it("keeps the signature where only the callback settles a type parameter", () => {
    expectVerdicts(
      `function each<T, R>(values: unknown[], visit: (value: T) => R) { for (const value of values) visit(value as T); }
each([1], (value: number) => console.log(value + 1));`,
      { generator: "refused: type parameter" },
    );
    expectVerdicts(
      `function each<T>(values: unknown[], visit: (value: T) => void) { for (const value of values) visit(value as T); }
each([1], (value: number) => console.log(value + 1));`,
      { generator: "refused: type parameter", wrapper: "safe" },
    );
  });

  it("keeps overloads behind a wrapper", () => {
    expectVerdicts(
      `function each(values: string, visit: (value: string) => void): void;
function each(values: string[], visit: (value: string) => void): void;
function each(values: string | string[], visit: (value: string) => void) { for (const value of values) visit(value); }
each("ab", (value) => console.log(value));`,
      { generator: "refused: overloads", wrapper: "safe" },
    );
  });

  const QUIET = {
    "a stored callback": `const kept: unknown[] = [];
      function f(values: number[], listener: (v: number) => void) { for (const v of values) listener(v); kept.push(listener); }`,
    "a deferred callback": `function f(values: number[], visit: (v: number) => void) {
      for (const v of values) void Promise.resolve().then(() => visit(v)); }`,
    "a continuation": `function f(values: number[], found: (v: number) => void) {
      for (const v of values) if (v > 0) return found(v);
      found(-1); }`,
    "a retry": `function f(values: number[], then: (v: number) => void): void {
      if (values.length < 2) then(0); else f(values.slice(1), then); }`,
    "an error-first callback": `function f(values: number[], cb: (error: Error | null, v: number) => void) {
      for (const v of values) cb(null, v); }`,
    "a callback whose result is data": `function f(values: number[], change: (v: number) => number) {
      let sum = 0; for (const v of values) sum += change(v); console.log(sum); }`,
    "a function with a result of its own": `function f(values: number[], visit: (v: number) => void) {
      for (const v of values) visit(v); return values.length; }`,
    "a search": `function f(values: number[], accepts: (v: number) => boolean) {
      for (const v of values) if (accepts(v)) return true; return false; }
      console.log(f([1], (v) => v > 0));`,
    "a progress report": `function f(values: number[], onProgress: (v: number) => void) { for (const v of values) onProgress(v); }`,
    "an optional callback": `function f(values: number[], visit?: (v: number) => void) { for (const v of values) visit?.(v); }`,
    "two callbacks": `function f(values: number[], enter: (v: number) => void, leave: (v: number) => void) {
      for (const v of values) { enter(v); leave(v); } }`,
    "a callback with no values": `function f(count: number, run: () => void) { for (let i = 0; i < count; i++) run(); }`,
    "an array that is also read": `function f(values: number[], out: number[]) { for (const v of values) if (!out.includes(v)) out.push(v); }`,
    "a signature that a type dictates": `const f: (values: number[], visit: (v: number) => void) => void = (values, visit) => {
      for (const v of values) visit(v); };`,
  };
  for (const [name, code] of Object.entries(QUIET)) {
    it(`stays quiet about ${name}`, () => assert.deepEqual(draftsOf(`${code}\nconsole.log(f.length);`), []));
  }
});

describe("values that are all made before the first is handled", () => {
  const DIFFERS = { array: "differs: made before the first is handled" };
  const paging = (more, values, handle) => `${more}
function eachLink(pages: string[][], visit: (link: string) => void) {
  for (const links of pages) for (const link of ${values}) visit(link);
}
eachLink([["a"], ["a", "b"]], (link) => { ${handle} });`;
  const SEEN = "const seen = new Set<string>();";
  it("are safe where neither side sees the other", () =>
    void expectVerdicts(paging("", "links", "console.log(link);"), { array: "safe" }));
  it("differ where a named test reads what the handler changes", () =>
    void expectVerdicts(
      paging(
        `${SEEN} const isNew = (link: string) => !seen.has(link);`,
        "links.filter(isNew)",
        "seen.add(link); console.log(link);",
      ),
      DIFFERS,
    ));
  it("differ where a named mapper changes what the handler reads", () =>
    void expectVerdicts(
      paging(
        `${SEEN} function note(link: string) { seen.add(link); return link; }`,
        "links.map(note)",
        "console.log(link, seen.size);",
      ),
      DIFFERS,
    ));
  it("differ where the handler changes an imported variable", () =>
    void expectVerdicts(
      paging(
        'import { budget, spend } from "./budget";',
        "links.slice(0, budget)",
        "spend(); console.log(link);",
      ),
      DIFFERS,
      { files: { "/budget.ts": "export let budget = 1; export function spend() { budget--; }" } },
    ));
});
