import assert from "node:assert/strict";
import { WATCH_LIMITS } from "../../src/data/watch";
import { flowOf, tableOf, watch } from "./support";

const PEOPLE = `[{ name: "Ada", age: 36 }, { name: "Bo", age: 9 }, { name: "Cy", age: 20 }]`;

/** The runs of the loop after `/*here*\/`, in a function that is called once. */
async function runsOf(body: string, argument = PEOPLE) {
  return (await watch(`function f(xs) { ${body} }\nf(${argument});`)).runs;
}
const tableFor = async (body: string, argument?: string) => tableOf((await runsOf(body, argument))[0]);
/** Without the element itself. */
const flowFor = async (body: string, argument?: string) =>
  flowOf((await runsOf(body, argument))[0]).map((line) => line.replace(/^.*? > /, ""));

describe("the table of a loop's rounds", () => {
  it("has the locals, the way that each test went, what changed and how the round ended", async () => {
    const search = `let low = 0, high = xs.length - 1;
      /*here*/while (low <= high) {
        const middle = (low + high) >> 1;
        if (xs[middle] === 7) return middle;
        if (xs[middle] < 7) low = middle + 1;
        else high = middle - 1;
      }`;
    assert.deepEqual(await tableFor(search, "[1, 3, 5, 7, 9, 11]"), [
      "middle | xs[middle] | xs[middle] === 7 | xs[middle] < 7 | low | high",
      "2 | 5 | no | yes | 3 |  | next",
      "4 | 9 | no | no |  | 3 | next",
      "3 | 7 | yes |  |  |  | return middle: 3",
    ]);
  });

  it("names the case of a switch, and an exception that ends the loop", async () => {
    const body = `let text = "";
      try { /*here*/for (const x of xs) switch (x) { case 1: case 2: text += "a"; break; default: text += x.length; } }
      catch { return; }`;
    assert.deepEqual(await tableFor(body, '[2, "abc", null]'), [
      "x | x | text",
      '2 | 1 or 2 | "a" | next',
      '"abc" | default | "a3" | next',
      "null | default |  | an exception",
    ]);
  });

  it("shows no local before it is declared, nor one whose last value was not seen", async () => {
    const body = "/*here*/for (const x of xs) { if (x < 0) continue; let y = x; if (x > 1) y = 0; }";
    assert.deepEqual(await tableFor(body, "[1, -1, 2]"), [
      "x | y | x < 0 | x > 1",
      "1 | 1 | no | no | next",
      "-1 |  | yes |  | continue",
      "2 |  | no | yes | no more elements",
    ]);
  });

  it("counts an inner loop as one statement, however long it runs", async () => {
    const body = "let n = 0; /*here*/for (const x of xs) { let k = x; while (k-- > 0) n++; n++; }";
    assert.deepEqual(
      (await runsOf(body, "[100000, 1]"))[0].rounds.map(({ cells }) => cells.at(-1).text),
      ["100001", "100003"],
    );
  });

  const shapes = {
    "do-while": ["let n = 0; /*here*/do { n++; } while (n < 2);", "n", "1 | next", "2 | the test fails"],
    "while (true)": [
      "let n = 0; /*here*/while (true) { if (++n > 1) break; }",
      "++n > 1 | n",
      "no | 1 | next",
      "yes | 2 | break",
    ],
    "an empty body": ["let n = 0; /*here*/while (n++ < 2);", "n", "1 | next", "2 | the test fails"],
    "for-in": [
      "let s = ''; /*here*/for (const k in xs[0]) s += k;",
      "k | s",
      '"name" | "name" | next',
      '"age" | "nameage" | no more elements',
    ],
    forEach: [
      "let n = 0; /*here*/[4, 5].forEach((x) => { if (x > 4) return; n += x; });",
      "x | x > 4 | n",
      "4 | no | 4 | next",
      "5 | yes |  | return; no more elements",
    ],
    "a member of this": [
      "({ n: 1, go() { /*here*/for (const x of [2]) this.n *= x; } }).go();",
      "x | this.n",
      "2 | 2 | no more elements",
    ],
  };
  for (const [name, [body, ...table]] of Object.entries(shapes)) {
    it(`follows ${name}`, async () => assert.deepEqual(await tableFor(body), table));
  }

  it("says what was added only where it was added at the end", async () => {
    const body = "const out = [0]; /*here*/for (const x of xs) if (x > 1) out.push(x); else out.unshift(x);";
    assert.deepEqual((await tableFor(body, "[1, 2]")).slice(1), [
      "1 | no | [1, 0] | next",
      "2 | yes | + 2 | no more elements",
    ]);
  });
});

describe("the real elements of a loop's picture", () => {
  const flows = {
    "const out = []; /*here*/for (const p of xs) if (p.age > 17) out.push(p.name.toUpperCase()); return out;":
      ['pass 36 > "ADA" > "ADA"', "drop 9", 'pass 20 > "CY" > "CY"'],
    "let sum = 0; /*here*/for (let i = 0; i < xs.length; i++) { if (xs[i].age < 18) continue; sum += xs[i].age * 2; } return sum;":
      ["pass 36 > 72 > 72", "drop 9", "pass 20 > 40 > 112"],
    "/*here*/for (const p of xs) if (p.age < 18) return p;": ["drop 36", "hit 9"],
    "/*here*/for (const p of xs) if (!(p.age > 17)) return false; return true;": ["pass 36", "hit 9"],
    "const out = []; /*here*/for (const p of xs) p.age > 17 && out.push(p.name); return out;": [
      'pass 36 > "Ada" > "Ada"',
      "drop 9",
      'pass 20 > "Cy" > "Cy"',
    ],
    "let years = 0, adults = 0; /*here*/for (const p of xs) { years += p.age; if (p.age > 17) adults++; } return [years, adults];":
      ["36 > 1", "45 > drop", "65 > 2"],
  };
  it("are the nodes of a walk", async () => {
    const walks = [
      "const out = []; /*here*/while (xs) { out.push(xs.v); xs = xs.up; } return out;",
      "const todo = [xs], out = []; /*here*/while (todo.length) { const x = todo.pop(); out.push(x.v); if (x.up) todo.push(x.up); } return out;",
    ];
    for (const body of walks) {
      const [{ rounds }] = await runsOf(body, "{ v: 1, up: { v: 2 } }");
      assert.deepEqual(
        rounds.map(({ fates }) => fates[0].text),
        ["{v: 1, up: {v: 2}}", "{v: 2}"],
      );
    }
  });

  for (const [body, flow] of Object.entries(flows))
    it(body, async () => assert.deepEqual(await flowFor(body), flow));
});

describe("the runs of a loop", () => {
  const firstCells = (runs) => runs.map(({ rounds }) => rounds.map(({ cells }) => cells[0].text).join());

  it("are kept apart in a recursion", async () => {
    for (const loop of [
      "for (const n of xs) if (n > 1) f([n - 1, 0]);",
      "xs.forEach((n) => { if (n > 1) f([n - 1, 0]); });",
    ])
      assert.deepEqual(firstCells(await runsOf(`/*here*/${loop}`, "[3, 1]")), ["3,1", "2,0", "1,0"]);
  });

  it("are one for each round of an outer loop", async () => {
    const bodies = [
      "for (let i = 0; i < 2; i++) /*here*/for (let j = i + 1; j < 3; j++) xs.push(j);",
      "for (const [i] of [[0], [1]]) /*here*/for (const { j } of [{ j: 1 }, { j: 2 }].slice(i)) xs.push(j);",
    ];
    for (const body of bodies) assert.deepEqual(firstCells(await runsOf(body, "[]")), ["1,2", "2"]);
  });

  it("are kept apart after an exception that nobody saw", async () => {
    const { runs } = await watch(`function f(xs) { /*here*/for (const x of xs) x.toFixed(); }
      try { f([1, null, 2]); } catch {}
      f([3]);`);
    assert.deepEqual(firstCells(runs), ["1,null", "3"]);
    assert.match(runs[0].rounds[1].ending, /^not seen/);
  });

  const SLOW =
    "async function f(xs) { /*here*/for (const x of xs) await new Promise((done) => setTimeout(done, x)); }";

  it("are kept apart where they overlap", async () => {
    const { runs } = await watch(`${SLOW} Promise.all([f([9, 1]), f([2, 3, 4])]);`);
    assert.deepEqual(
      [firstCells(runs), runs.map(({ note }) => note)],
      [
        ["9,1", "2,3,4"],
        [undefined, undefined],
      ],
    );
  });

  it("say so where they overlap and nothing tells them apart", async () => {
    const { runs } = await watch(`${SLOW} const both = [1, 2]; Promise.all([f(both), f(both)]);`);
    assert.match(runs[0].note, /may be mixed up/);
  });

  it("say so where watching began midway", async () => {
    const [run] = await runsOf(
      "/*here*/for (const x of xs) { if (x === 2) install(); x.toFixed(); }",
      "[1, 2, 3]",
    );
    assert.deepEqual(firstCells([run]), ["2,3"]);
    assert.match(run.note, /under way/);
  });

  it("stop at the limit, and take every probe out", async () => {
    const { runs, recording, result } = await watch(
      "let sum = 0; /*here*/for (let i = 0; i < 1e6; i++) sum += i; sum;",
    );
    assert.deepEqual(
      [runs[0].rounds.length, recording.isFull, recording.probes, result],
      [WATCH_LIMITS.rounds, true, [], 499999500000],
    );
    assert.equal(runs[0].rounds.at(-1).cells[1].text, "19900");
  });

  it("stop at the limit where a loop starts again and again with nothing to do", async () => {
    const { recording } = await watch(
      "function f(xs) { /*here*/for (const x of xs) f(x); } for (let i = 0; i < 1e5; i++) f([]);",
    );
    assert.deepEqual([recording.isFull, recording.probes], [true, []]);
  });
});
