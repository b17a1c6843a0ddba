import assert from "node:assert/strict";
import { draftsOf, TREE } from "./support";

/** Each hands the values of a tree to `visit`, and says what it does. */
const PRODUCERS = {
  "a stack": `const stack = [node];
  for (let top = stack.pop(); top; top = stack.pop()) {
    console.log("pop");
    visit(top.value);
    stack.push(...top.children);
  }`,
  "forEach with a switch": `node.children.forEach(function (child, index) {
    switch (index) {
      case 0:
        return walk(child, visit);
      default:
        for (const n of [1, 2]) if (n === child.value) return;
    }
    visit(child.value);
  });`,
  "a guarded recursion in try": `try {
    node.value % 2 || visit(node.value);
    for (const child of node.children) child.children.length ? walk(child, visit) : visit(-child.value);
  } finally {
    console.log("left", node.value);
  }`,
  "a local function": `go(node);
  function go({ value, children }: Tree) {
    for (const child of children) go(child);
    if (value > 1) return visit(value);
    console.log("root");
  }`,
};

const CALLERS = {
  "a nested walk with returns": `walk(tree, (value) => {
  walk(tree, (value2) => {
    do { if (value2 > value) return; } while (Math.max(0));
    console.log(value, value2);
  });
  for (const n of [2]) if (n === value) return console.log("two");
  console.log("after");
});`,
  "a throw": `try { walk(tree, (value) => { console.log(value); if (value > 1) throw new Error("stop"); }); } catch { console.log("caught"); }`,
  "a finally with a return": `walk(tree, (value) => { try { if (value > 2) return; console.log(value); } finally { console.log("end"); } });`,
  "a switch in a loop": `outer: for (const way of [1, 2, 3]) {
  switch (way) {
    case 1: walk(tree, (value) => void console.log(value)); break;
    case 2: walk(tree, (value) => { switch (value) { case 2: return; default: break; } console.log(value); }); continue outer;
  }
  console.log("way", way);
}`,
  "a method with this": `class Sum {
  total = 0;
  add = (value: number) => { this.total += value; };
  constructor() { walk(tree, (value) => this.add(value)); }
  run = () => walk(tree, (value) => (this.total *= value));
}
const sum = new Sum();
sum.run();
console.log(sum.total);`,
  "a change to the tree": `walk(tree, (value) => { console.log(value); if (tree.children.length < 4) tree.children.push({ value: 8, children: [] }); });`,
  "a generator and closures": `function* run() { const reads: (() => number)[] = []; walk(tree, (value) => { const twice = value * 2; reads.push(() => value + twice); }); yield* reads; }
for (const read of run()) console.log(read());`,
};

describe("callback-api: every producer with every caller", () => {
  for (const [producerName, body] of Object.entries(PRODUCERS)) {
    for (const [callerName, caller] of Object.entries(CALLERS)) {
      it(`${producerName}, ${callerName}`, () => {
        const [draft] = draftsOf(
          `${TREE}function walk(node: Tree, visit: (value: number) => void): void {\n  ${body}\n}\n${caller}\n`,
        );
        assert.deepEqual(draft.refusals, []);
      });
    }
  }
});

describe("callback-api: explanations", () => {
  const SAMPLES = [
    `function each(visit: (n: number) => boolean) { for (const n of [1]) if (!visit(n)) return; }\neach((n) => !n);`,
    `export function each(out: number[]) { for (const n of [1]) out.push(n); }\neach([0].slice(1));`,
    `export async function each(visit: (n: number) => void) { for (const n of [1]) visit(n); }`,
  ];
  for (const code of SAMPLES) {
    it(`gives each column a pro and a con: ${code.slice(0, 50)}`, () => {
      const [draft] = draftsOf(`${code}\nconsole.log(1);`);
      const { assessments, picture } = draft.explain();
      assert.deepEqual(Object.keys(assessments), ["current", ...draft.choices.map(({ id }) => id)]);
      for (const column of Object.values(assessments)) {
        const tones = Object.values(column).flatMap((remarks) => remarks.map(({ tone }) => tone));
        assert.ok(tones.includes("pro") && tones.includes("con"));
      }
      for (const { code: text, span } of [
        picture.producer,
        picture.sink,
        ...picture.emits,
        ...picture.callers,
      ])
        assert.equal(code.slice(span.start, span.end), text);
    });
  }
});
