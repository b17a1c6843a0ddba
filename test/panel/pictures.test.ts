import assert from "node:assert/strict";
import { loopsIn } from "../../src/analysis/loops/loop-nodes";
import { roundsOf } from "../../src/analysis/rounds";
import { stateStory } from "../../src/refactors/loops/explain/rounds/state";
import { contextOf, examine } from "../support/examine";

const inFunction = (body: string) =>
  `declare function send(value: unknown): Promise<{ next?: string }>;
async function f(people: User[], values: number[], target: number) {\n${body}\n}`;

const explained = (body: string) =>
  examine(inFunction(body))
    .find(({ rule }) => /-loop|for-each/.test(rule))
    .explain();

const said = (parts) => parts.map(({ when, code }) => (when ? `${when}: ${code}` : code));

describe("the picture of a loop with several jobs", () => {
  const lanesOf = (body: string) =>
    explained(body).picture.lanes.map(({ name, motion, when }) => [name, motion, when].join(" | "));

  it("has a lane for each result", () => {
    const body = `let years = 0, adults = 0; const names = [];
      for (const p of people) { years += p.age; if (p.age < 18) continue; adults++; if (p.active) names.push(p.name); }`;
    assert.deepEqual(lanesOf(body), [
      "years | fold | ",
      "adults | fold | unless p.age < 18",
      "names | collect | unless p.age < 18, if p.active",
    ]);
    assert.match(explained(body).sentence, /`years`, `adults` and `names`/);
  });

  it("keeps results that need each other in one lane, also through a local", () => {
    const body = `let sum = 0, n = 0; const sums = [];
      for (let i = 0; i < values.length; i++) { const next = sum + values[i]; sums.push(next); sum = next; n++; }`;
    assert.deepEqual(lanesOf(body), ["sums, sum | fold | ", "n | fold | "]);
  });

  it("gives effects and ways out their lanes, in the order of the code", () => {
    const body = `let sum = 0; const byTeam = new Map<string, User[]>();
      for (const p of people) { console.log(p); if (!p.name) break; sum += p.age; const team = byTeam.get(p.team); team?.push(p); }`;
    assert.deepEqual(lanesOf(body), [
      "effect | visit | ",
      "way out | stop | unless p.name",
      "sum | fold | ",
      "byTeam | collect | ",
    ]);
  });

  it("is not drawn for one algorithm, nor for effects alone", () => {
    const kinds = [
      "const a = [], b = []; for (const p of people) if (p.active) a.push(p); else b.push(p); return [a, b];",
      "for (const p of people) { console.log(p); console.log(p.name); }",
    ].map((body) => explained(body).picture.kind);
    assert.deepEqual(kinds, ["pipeline", "pipeline"]);
  });
});

describe("the picture of a loop that is no algorithm", () => {
  function stateOf(body: string) {
    const context = contextOf(inFunction(body));
    const [loop] = loopsIn(context.file).toSorted((a, b) => a.pos - b.pos);
    const { before, reads, round, exits } = stateStory(context, loop, roundsOf(context, loop)).picture;
    return { before: said(before), reads: said(reads), round: said(round), exits: said(exits) };
  }

  it("is its state", () => {
    const body = "let n = target; while (n !== 1) n = n % 2 ? 3 * n + 1 : n / 2;";
    assert.equal(explained(body).picture.kind, "state");
  });

  it("shows what is set before, what a round reads and writes, and each way out", () => {
    const body = `let low = 0, high = values.length - 1;
      while (low <= high) {
        const middle = (low + high) >> 1;
        if (values[middle] === target) return middle;
        if (values[middle] < target) low = middle + 1; else high = middle - 1;
      }`;
    assert.deepEqual(stateOf(body), {
      before: ["low = 0", "high = values.length - 1"],
      reads: ["values", "target"],
      round: [
        "const middle = (low + high) >> 1",
        "if values[middle] === target: return middle",
        "if values[middle] < target: low = middle + 1",
        "unless values[middle] < target: high = middle - 1",
      ],
      exits: ["once this no longer holds: low <= high", "if values[middle] === target: return middle"],
    });
  });

  it("counts only the jumps that leave this loop", () => {
    const body = `outer: while (true) {
        for (const v of values) { if (v < 0) break; if (v > 9) break outer; if (v === 5) continue outer; }
        switch (values.pop()) { case 1: break; default: throw new Error("odd"); }
        try { throw new Error("caught"); } catch {}
      }`;
    assert.deepEqual(stateOf(body).exits, [
      "in for (const v of values), if v > 9: break outer",
      'in the default case: throw new Error("odd")',
    ]);
  });

  it("names a first value only where it is certain", () => {
    const body = "let a = 0, b = 0; a = 1; if (target) b = 2; while (a < target) [a, b] = [a + b, a];";
    assert.deepEqual(stateOf(body).before, ["a = 1", "b"]);
    const filled =
      "const seen = [], left = []; left.push(1); for (let i = 0; left.length; i++) seen.push(left.pop());";
    assert.deepEqual(stateOf(filled).before, ["seen = []", "left", "i = 0"]);
  });
});

describe("the picture of a loop that awaits", () => {
  const hindrances = {
    "for (const p of people) if (p.active) await send(p);": undefined,
    "const all = []; for (let i = 0; i < values.length; i++) all.push(await send(values[i]));": undefined,
    "let at; do { const page = await send(at); at = page.next; } while (at);":
      "Each round needs `at` from the one before",
    "for (const p of people) if (await send(p)) break;":
      "Whether there is another round is known only after this one",
    "while (await send(target));": "Whether there is another round is known only after this one",
  };
  for (const [body, hindrance] of Object.entries(hindrances)) {
    it(`${hindrance ? "cannot" : "can"} overlap: ${body}`, () => {
      const { picture } = explained(body);
      assert.deepEqual([picture.kind, picture.hindrance], ["awaiting", hindrance]);
      assert.match(picture.waits[0].code, /^await send\(/);
    });
  }
});
