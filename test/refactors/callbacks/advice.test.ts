import assert from "node:assert/strict";
import { examine } from "../../support/examine";
import { assertHolds, EACH, expectVerdicts, TREE } from "./support";

const rated = (advice: string, name: string, code: string) =>
  it(name, () => assert.equal(examine(code).find(({ rule }) => rule === "callback-api").advice, advice));

const EVENS =
  "function evens(all: number[], into: number[]) {\n  for (const n of all) if (n % 2 === 0) into.push(n);\n}\n";
const FILLED = "const found: number[] = [];\nevens([1, 2], found);\nconsole.log(found);";
const PRINTS = "each(users, (person) => console.log(person.name));";

describe("callback-api: advice", () => {
  describe("reports", () => {
    rated("advised", "a lambda that becomes a loop's body", EACH + PRINTS);
    rated("advised", "an array that becomes a result", EVENS + FILLED);
    it("the array first, for a caller that wants one", () =>
      assert.equal(expectVerdicts(EVENS + FILLED, {}).draft.choices[0].id, "array"));
  });

  describe("only hints at", () => {
    const hint = rated.bind(null, "possible");
    hint("an exported function, whose callers stay as they are", `export ${EACH}${PRINTS}`);
    hint("a function that nobody calls", EACH);
    hint(
      "a recursion that nobody stops early",
      "function halves(n: number, visit: (n: number) => void) { visit(n); if (n > 1) halves(n / 2, visit); }\nhalves(4, (n) => console.log(n));",
    );
    hint(
      "a caller that hands over a name",
      `${EACH}${PRINTS}\nconst show = (p: User) => {};\neach(users, show);`,
    );
    hint(
      "a caller that would be a push loop",
      `${EACH}const all: User[] = [];\neach(users, (p) => { if (p.active) all.push(p); });`,
    );
    hint("a caller that adds to an array", `${EVENS}const all = [0];\nevens([2], all);`);
    hint(
      "a caller that would need a label",
      `${EACH}each(users, (p) => { for (const tag of p.tags) if (tag) return; });`,
    );
    hint("a name that promises a callback", (EACH + PRINTS).replaceAll("each", "forEachPerson"));
    hint("a name that promises an effect", (EVENS + FILLED).replaceAll("evens", "addEvens"));
    hint("a comment that tells of the callback", `/** Calls back for each person. */\n${EACH}${PRINTS}`);
    hint(
      "values that would travel as tuples",
      "function cells(visit: (x: number, y: number) => void) { for (const x of [1]) visit(x, x); }\ncells((x, y) => console.log(x, y));",
    );
    hint(
      "a function that also changes its input",
      EACH.replace("visit(person)", "{ person.age++; visit(person); }") + PRINTS,
    );
    hint(
      "an accumulator that callers never see",
      `${TREE}function flat(node: Tree, out: number[] = []) { out.push(node.value); for (const kid of node.children) flat(kid, out); return out; }\nflat(tree);`,
    );
  });

  rated(
    "on-request",
    "is quiet where the recursion fills another array",
    `${TREE}function copy(nodes: Tree[], into: Tree[]) {
      for (const { value, children } of nodes) { const twin = { value, children: [] }; into.push(twin); copy(children, twin.children); }
    }
    const roots: Tree[] = [];
    copy([tree], roots);`,
  );

  it("adds no iterator where code tests for one", () => {
    const code = `class Bag { forEach(visit: (n: number) => void) { for (const n of [1]) visit(n); } }
      new Bag().forEach((n) => console.log(n, Symbol.iterator in new Bag()));`;
    assertHolds(expectVerdicts(code, { wrapper: "safe" }).wrapper, "*iterateValues(");
  });

  describe("writes no push loop", () => {
    it("for an array that has values", () => {
      const { generator, array } = expectVerdicts(
        `${EVENS}const all = [0];\nevens([1, 2], all);\nconsole.log(all);`,
        {
          generator: "review: 100,000",
        },
      );
      for (const choice of [generator, array]) assertHolds(choice, "all.push(...evens([1, 2]));");
    });
    it("for a lambda that collects", () => {
      const code = `${EACH}const all: User[] = [];\neach(users, (person) => all.push(person));\nconsole.log(all);`;
      assertHolds(
        expectVerdicts(code, { generator: "safe" }).generator,
        "const all: User[] = [...each(users)]; console",
      );
    });
    it("for a lambda that collects something of each value", () => {
      const code = `${EACH}const names: string[] = [];\neach(users, ({ name }) => {\n  names.push(name);\n});\nconsole.log(names);`;
      const { generator, array } = expectVerdicts(code, { generator: "safe" });
      assertHolds(generator, "= Array.from(each(users), ({ name }) => name); console");
      assertHolds(array, "= each(users).map(({ name }) => name); console");
    });
    it("unless the lambda reads the array as it grows", () => {
      const code = `${EACH}const ranks: number[] = [];\neach(users, (p) => ranks.push(ranks.length + p.age));\nconsole.log(ranks);`;
      assertHolds(expectVerdicts(code, { generator: "safe" }).generator, "for (const p of each(users))");
    });
    it("for a forEach that only passes its elements on", () => {
      const code =
        "function tags(out: string[]) { users.forEach((u) => u.tags.forEach((tag) => out.push(tag))); }\nconst all: string[] = [];\ntags(all);\nconsole.log(all);";
      assertHolds(expectVerdicts(code, { generator: "safe" }).generator, "yield* u.tags;");
    });
  });
});
