import assert from "node:assert/strict";
import { WATCH_LIMITS } from "../../src/data/watch";
import { watchPlanAt } from "../../src/refactors/watch";
import { contextOf } from "../support/examine";
import { flowOf, watch } from "./support";

describe("the real elements of a chain", () => {
  const flows = {
    "return /*here*/xs.filter((x) => x > 1).map((x) => x + '!');": [
      "1 > drop",
      '2 > pass > "2!" > "2!"',
      '3 > pass > "3!" > "3!"',
    ],
    "return /*here*/xs.filter(function (x) { if (x === 2) return false; return true; });": [
      "1 > pass > 1",
      "2 > drop",
      "3 > pass > 3",
    ],
    "const r = /*here*/xs.map((x) => ({ x })); return r;": [
      "1 > {x: 1} > {x: 1}",
      "2 > {x: 2} > {x: 2}",
      "3 > {x: 3} > {x: 3}",
    ],
    "return /*here*/xs.map((x) => x * 2).find((x) => x > 3);": ["1 > 2 > drop", "2 > 4 > hit", "3 > 6"],
    "return /*here*/xs.every((x) => x < 3);": ["1 > pass", "2 > pass", "3 > hit"],
    "return /*here*/xs.map((x) => x * 2).findLast((x) => x < 5);": ["1 > 2", "2 > 4 > hit", "3 > 6 > drop"],
    "return /*here*/xs.reduce((sum, x) => sum + x, 10);": ["1 > 11", "2 > 13", "3 > 16"],
    "return /*here*/xs.reduce((sum, x) => sum + x);": ["1 > 1", "2 > 3", "3 > 6"],
    "return /*here*/xs.flatMap((x) => Array(x - 1).fill(x)).map((x) => -x);": [
      "1 > []",
      "2 > 2 > -2 > -2",
      "3 > 3, 3 > -3, -3 > -3, -3",
    ],
    "return /*here*/[...xs.entries()].filter(([, x]) => x > 2).map(([i]) => i + 1);": [
      "x: 1 > drop",
      "x: 2 > drop",
      "x: 3 > pass > 3 > 3",
    ],
    "return Promise.all(/*here*/xs.filter((x) => x > 2).map(async (x) => (await x) * 2));": [
      "1 > drop",
      "2 > drop",
      "3 > pass > Promise {} > Promise {}",
    ],
    "const isOdd = (x) => x % 2; const r = /*here*/xs.filter(isOdd).map((x) => x * 5).map(String); return r;":
      ['1 > pass > 5 > "5" > "5"', "2 > drop", '3 > pass > 15 > "15" > "15"'],
  };
  for (const [body, flow] of Object.entries(flows)) {
    it(body, async () => {
      const { runs } = await watch(`function f(xs) { ${body} }\nf([1, 2, 3]);`);
      assert.deepEqual(runs.map(flowOf), [flow]);
    });
  }

  it("are followed through every link when there are a million", async () => {
    const { runs, recording } = await watch(`const xs = Array.from({ length: 1e6 }, (_, i) => i);
      const out = /*here*/xs.filter((x) => x % 2).map((x) => x * 2); out.length;`);
    assert.deepEqual([runs[0].rounds.length, recording.probes], [WATCH_LIMITS.rounds, []]);
    assert.deepEqual(flowOf(runs[0]).slice(-2), ["198 > drop", "199 > pass > 398 > 398"]);
  });
});

describe("what is watched", () => {
  const CODE = `export function f(rows: number[][]) {
  for (const row of rows.filter((each) => each.length > 0)) {
    const big = row
      .filter((x) => x > 1)
      .map((x) => x * 2);
    console.log(big);
  }
  return rows.length;
}`;
  const subjects = {
    "  for (": "for (const row",
    "each.length": "for (const row",
    "const big": "row\n",
    "x > 1": "row\n",
    "console.log": "for (const row",
    "return rows": undefined,
  };
  for (const [cursor, start] of Object.entries(subjects)) {
    it(`at ${cursor.trim()} is ${start?.trim() ?? "nothing"}`, () => {
      const plan = watchPlanAt(contextOf(CODE), CODE.indexOf(cursor));
      assert.equal(plan?.extent.start, start && CODE.indexOf(start));
    });
  }
});
