import assert from "node:assert/strict";
import { assertHolds, expectVerdicts, TREE } from "./support";

const SAFE = { generator: "safe", wrapper: "safe" };

describe("callback-api: stopping", () => {
  const scan = (
    test: string,
    answer = "boolean",
  ) => `function scan(values: number[], visit: (value: number) => ${answer}) {
  for (const value of values) {
    console.log("make", value);
    ${test}
  }
}
`;

  it("goes on where a look-up answers with nothing", () => {
    const { generator } = expectVerdicts(
      `${scan("if (visit(value) === false) return;")}const goes: Record<number, boolean> = { 3: false };
scan([1, 2, 3, 4], (value) => goes[value]);`,
      SAFE,
      { compilerOptions: { noUncheckedIndexedAccess: false } },
    );
    assertHolds(generator, "goes[value] === false");
  });

  it("turns false into break and true into continue", () => {
    const { generator } = expectVerdicts(
      `${scan("if (!visit(value)) return;")}scan([1, 2, 3, 4], (value) => {
  if (value === 1) return true;
  switch (value) {
    case 3: return false;
  }
  console.log(value);
  return true;
});`,
      { ...SAFE, array: "differs: even when a caller stops" },
    );
    assertHolds(
      generator,
      "if (value === 1) continue; switch (value) { case 3: break valueLoop; } console.log(value); }",
    );
  });

  it("stops only on false itself where the producer asks for that", () => {
    const { generator } = expectVerdicts(
      `${scan("if (value > 0 && visit(value) === false) break;", "boolean | void")}scan([0, 1, 2, 3], (value) => console.log(value));
scan([1, 2, 3], (value) => (value > 1 ? false : undefined));
scan([1, 2, 3], (value) => value !== 2);
scan([1, 2], console.log);`,
      SAFE,
    );
    assertHolds(generator, "if (value === 2) break;");
  });

  it("reads an answer that is kept in a constant", () => {
    const { generator } = expectVerdicts(
      `${scan("const goOn = visit(value);\n    if (!goOn) break; // enough")}scan([1, 2, 3], (value) => value < 2);`,
      SAFE,
    );
    assertHolds(generator, "yield value; // enough } }");
    assertHolds(generator, "if (!(value < 2)) break; }");
  });

  it("warns of an answer that a void type hides", () => {
    expectVerdicts(
      `${scan("if (visit(value) === false) return;", "boolean | void")}const first: (n: number) => void = () => false;\nscan([1, 2], first);`,
      { generator: "differs: returns nothing", wrapper: "safe" },
    );
  });

  it("keeps a result that a caller reads behind a wrapper", () => {
    expectVerdicts(
      `function each(values: number[], visit: (n: number) => boolean) { for (const n of values) if (!visit(n)) return false; return true; }
console.log(each([1, 2], (n) => n < 2), each([1], (n) => n < 2));`,
      { generator: "refused: as a value", wrapper: "safe" },
    );
  });

  it("stops on true", () => {
    expectVerdicts(
      `${scan("if (visit(value)) return;")}const big = (n: number) => n > 1;\nscan([1, 2, 3], big);`,
      SAFE,
    );
  });

  it("stops when a lambda gives no answer and any falsy one stops", () => {
    expectVerdicts(
      `${scan("if (!visit(value)) return;", "unknown")}scan([1, 2, 3], (value) => { console.log(value); });
scan([1, 2, 3], (value): unknown => { if (value === 1) { return true; } console.log(value); return undefined; });`,
      SAFE,
    );
  });

  it("converts a recursion that passes the stop up", () => {
    const { generator, wrapper } = expectVerdicts(
      `${TREE}function walk(node: Tree, visit: (value: number) => boolean): boolean {
  if (!visit(node.value)) return false;
  for (const child of node.children) {
    if (!walk(child, visit)) return false;
  }
  return true;
}
walk(tree, (value) => { console.log(value); return value < 3; });`,
      { ...SAFE, array: "review" },
    );
    assertHolds(generator, "yield node.value; for (const child of node.children) { yield* walk(child); } }");
    assertHolds(wrapper, "if (!visit(value)) return false; } return true;");
  });

  const PARTIAL = {
    "prunes a branch": `if (!visit(node.value)) return;\nfor (const child of node.children) walk(child, visit);`,
    "leaves only an inner loop": `for (const child of node.children) for (const n of [1, 2]) if (!visit(child.value + n)) break;`,
    "leaves only a forEach lambda": `node.children.forEach((child) => { if (!visit(child.value)) return; console.log("kept"); });`,
    "has more to do afterwards": `for (const child of node.children) if (!visit(child.value)) break;\nconsole.log("end");`,
    "is ignored at one place": `visit(0);\nfor (const child of node.children) if (!visit(child.value)) return;`,
  };
  for (const [name, body] of Object.entries(PARTIAL)) {
    it(`refuses where the answer ${name}`, () => {
      expectVerdicts(
        `${TREE}function walk(node: Tree, visit: (value: number) => boolean): void {\n${body}\n}
walk(tree, (value) => { console.log(value); return value !== 2; });`,
        { generator: "refused: only part", wrapper: "refused: only part", array: "refused: only part" },
      );
    });
  }

  it("refuses an array for an endless stream", () => {
    expectVerdicts(
      `function count(visit: (n: number) => boolean) { for (let n = 0; ; n++) if (!visit(n)) break; return; }
count((n) => { console.log(n); return n < 2; });`,
      { ...SAFE, array: "refused: no end" },
    );
  });
});

describe("callback-api: async", () => {
  const pages = (
    emit: string,
    answer = "Promise<void>",
  ) => `async function pages(count: number, visit: (page: number) => ${answer}): Promise<void> {
  for (let page = 0; page < count; page++) {
    await null;
    ${emit}
  }
}
`;

  it("makes an async generator, and awaits what a lambda returned", () => {
    const { generator, array } = expectVerdicts(
      `${pages("await visit(page);")}async function save(page: number) { await null; await null; console.log("saved", page); }
async function main() {
  await pages(2, async (page) => { await save(page); });
  await pages(2, (page) => save(page));
  await pages(2, save);
  console.log("done");
}
void main();`,
      { generator: "review: microtasks", wrapper: "review: microtasks", array: "review" },
    );
    assertHolds(generator, "async function* pages(count: number): AsyncGenerator<number>");
    assertHolds(generator, "for await (const page of pages(2)) await save(page);");
    assertHolds(array, "for (const page of await pages(2))");
  });

  it("stops on an awaited answer", () => {
    expectVerdicts(
      `${pages("if (!(await visit(page))) return;", "Promise<boolean>")}const small = async (n: number) => { console.log(n); return n < 1; };
async function main() { await pages(5, (page) => small(page)); await pages(5, small); await pages(5, async (page) => page < 1); }
void main();`,
      { generator: "review", wrapper: "review" },
    );
  });

  it("keeps a caller that does not wait behind a wrapper", () => {
    expectVerdicts(
      `${pages("visit(page);", "void")}pages(2, (page) => console.log(page));\nconsole.log("first");`,
      {
        generator: "refused: does not await",
        wrapper: "review",
      },
    );
  });

  it("refuses to yield a promise", () => {
    expectVerdicts(
      `async function jobs(visit: (job: Promise<number>) => void) { for (const n of [1, 2]) visit(Promise.resolve(n)); }
void jobs((job) => console.log(typeof job));`,
      { wrapper: "refused: would await" },
    );
  });
});

describe("callback-api: array parameters", () => {
  const collect = `${TREE}function collect(node: Tree, out: number[]): void {
  out.push(node.value);
  node.children.forEach((child) => collect(child, out));
}
`;

  it("folds the caller's empty array into the call", () => {
    const { generator, array } = expectVerdicts(
      `${collect}const values: number[] = [];\ncollect(tree, values);\nconsole.log(values);`,
      { ...SAFE, array: "review: 100,000" },
    );
    assertHolds(generator, "const values: number[] = [...collect(tree)]; console.log");
    assertHolds(array, "const values: number[] = collect(tree); console.log");
  });

  it("warns where somebody watches the caller's array fill", () => {
    expectVerdicts(
      `${collect}const all = [0];\ncollect(tree, all);\ncollect(tree, all);\nconsole.log(all);`,
      { array: "review: 100,000" },
    );
    expectVerdicts(
      `function fill(out: number[]) { for (const n of [1, 2]) out.push(n + all.length); }\nconst all: number[] = [];\nfill(all);\nconsole.log(all);`,
      { wrapper: "safe", generator: "differs: reads it meanwhile", array: "differs: reads it meanwhile" },
    );
  });

  it("warns that one push loses what came before an error", () => {
    expectVerdicts(
      `function parse(texts: string[], out: number[]) {
  for (const text of texts) { if (!text) throw new Error("empty"); out.push(+text, -text); }
}
const numbers = [0];
try { parse(["1", ""], numbers); } catch { console.log(numbers); }`,
      { wrapper: "safe", generator: "differs: after an error", array: "differs: after an error" },
    );
  });

  it("keeps a caller whose array is narrower than the parameter", () => {
    expectVerdicts(
      `function fill(out: unknown[]) { for (const n of [1]) out.push(n); }\nconst numbers = [2];\nfill(numbers);\nconsole.log(numbers);`,
      { generator: "refused: narrower", wrapper: "safe" },
    );
  });

  it("warns where the array may be its own source", () => {
    const code = (caller) =>
      `function add(lists: number[][], out: number[]) { for (const list of lists) out.push(...list); }\n${caller}`;
    expectVerdicts(
      code("const all = [1];\nconst lists = [all];\nadd(lists.slice(1), all);\nconsole.log(all);"),
      { generator: "review: being filled" },
    );
    expectVerdicts(code("const all = [1];\nadd([[2]], all);\nconsole.log(all);"), { wrapper: "safe" });
  });

  it("keeps the comments of a call in an expression", () => {
    expectVerdicts(
      `function all(values: number[], out: number[]) { for (const value of values) out.push(value); return out; }
function two() { return all([2], // fresh
  []); }
console.log(two());`,
      { ...SAFE, array: "safe" },
    );
  });

  it("converts an accumulator with a default", () => {
    const { generator, wrapper } = expectVerdicts(
      `${TREE}function flatten(node: Tree, out: number[] = []): number[] {
  if (node.value === 3) return out;
  out.push(...[node.value]);
  for (const child of node.children) flatten(child, out);

  return out;
}
console.log(flatten(tree).length, flatten(tree, []), [0, ...flatten(tree)]);`,
      { ...SAFE, array: "review: 100,000" },
    );
    assertHolds(
      generator,
      "console.log([...flatten(tree)].length, [...flatten(tree)], [0, ...flatten(tree)]);",
    );
    assert.ok(generator.result.includes("yield* flatten(child);\n}"));
    assertHolds(wrapper, "out.push(value); return out;");
  });
});
