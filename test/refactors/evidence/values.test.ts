import assert from "node:assert/strict";
import { checker } from "../../support/verdicts";
import { ts } from "ts-morph";
import { holeConcern } from "../../../src/analysis/objects/holes";
import { constantValueOf } from "../../../src/analysis/names/scope";
import { isSteady } from "../../../src/analysis/timing/steadiness";
import { findAll } from "../../../src/analysis/syntax";
import { mayBeProtoKey } from "../../../src/analysis/types/keys";
import { isCount, isWhole } from "../../../src/analysis/types/numbers";
import { isShortList } from "../../../src/analysis/types/sizes";
import { contextOf } from "../../support/examine";
import { doubts, proves, withholds } from "./support";

/** Asks of the argument of each `yes(...)` and `no(...)` in the code. */
function answers(name: string, ask, code: string, sample = {}) {
  it(name, () => {
    const context = contextOf(
      `declare function yes(x: unknown): void; declare function no(x: unknown): void;\n${code}`,
      sample,
    );
    const calls = findAll(context.file, ts.isCallExpression).filter((call) =>
      /^(yes|no)$/.test(call.expression.getText()),
    );
    const answered = calls.map(
      ({ arguments: [value] }) => `${ask(context, value) ? "yes" : "no"}(${value.getText()})`,
    );
    assert.deepEqual(
      answered,
      calls.map((call) => call.getText()),
    );
  });
}

describe("caveats that the code answers", () => {
  answers(
    "whole numbers",
    isWhole,
    `import { COLUMNS, half } from "./sizes";
export function open(n: number, text: string, bytes: Uint8Array) {
  no(n); yes(n | 0); yes(n >> 1); yes(~n); yes(Math.floor(n) + 1); no(text.length / 2); yes(text.length % 3);
  yes(text.indexOf("a") - bytes.byteLength); yes(parseInt(text)); no(parseFloat(text)); yes(COLUMNS * 2); no(half(3));
  if (Number.isInteger(n)) yes(n);
}
function closed(agreed: number, mixed: number, fallback = 4) { yes(agreed); no(mixed); yes(fallback); }
closed(1, 2); closed(users.length, 0.5, 3);
function handedOn(n: number) { no(n); } handedOn(1); [0.5].forEach(handedOn);
function down(depth: number) { yes(depth); if (depth) down(depth - 1); } down(3);
let steps = 0; steps++; steps += 2; yes(steps);
let ratio = 1; ratio /= 2; no(ratio);
export class Grid { private rows = 2; private scale = 1; cols = 2; grow() { this.rows *= 2; this.scale *= 1.5; yes(this.rows); no(this.scale); no(this.cols); } }`,
    { files: { "/sizes.ts": "export const COLUMNS = 12; export const half = (n: number) => n / 2;" } },
  );
  answers(
    "counts",
    isCount,
    `for (let up = 0; up < 3; up++) yes(up + 1);
for (let down = 3; down > -2; down--) no(down);
users.forEach((_, at) => yes(at));
export function open(n: number) { yes(n & 7); no(n & -8); yes(n >>> 0); no(users.length - 1); no(Math.floor(n)); }`,
  );
  answers(
    "keys that may be __proto__",
    mayBeProtoKey,
    `const prices = { tea: 1, cake: 2 }; const names = ["a", "b"]; const grown = ["a"];
export function open(text: string, side: "left" | "right", parsed: object) {
  yes(text); no(side); no(text.length); no(\`env.\${text}\`); yes(\`__\${text}__\`); no(text + "Id"); no(text.toUpperCase());
  for (const key of Object.keys(prices)) no(key);
  for (const [key] of Object.entries(prices)) no(key);
  for (const key of Object.keys(parsed)) yes(key);
  for (const key of Object.keys({ [text]: 1 })) yes(key);
  for (const name of names) no(name);
  grown.push(text);
  for (const name of grown) yes(name);
  if (text !== "__proto__") no(text);
}`,
  );
  answers(
    "short lists",
    (context, call) =>
      isShortList(context, ts.isSpreadElement(call.elements[0]) ? call.elements[0].expression : call),
    `const sides = ["left", "right"]; const log = ["start"]; log.push("more"); const limits = { low: 1 };
export function open(pair: [number, number], many: number[]) {
  yes([...sides]); yes([...sides.map(String)]); no([...log]); yes([...pair]); no([...many]); yes([...many.slice(0, 5)]); no([...many.slice(5)]); yes([...Object.keys(limits)]);
}`,
  );
  answers(
    "holes",
    (context, array) => holeConcern(context, array, array),
    `import { blank, zeros } from "./rows";
yes(blank(3)); no(zeros(3));
const days: Date[] = []; users.forEach((user, at) => { days[at] = new Date(user.age); }); no(days);
export function cut(names: string[], flags: boolean[], limit: number) {
  if (names.length > limit) names.length = limit;
  flags.length = limit;
  no(names); yes(flags);
}
export function rest(sizes: bigint[]) { const others = sizes.slice(1), own = [1n].slice(1); yes(others); no(own); }
rest([1n, , 2n] as bigint[]);`,
    {
      files: {
        "/rows.ts":
          "export const blank = (n: number) => new Array<number>(n); export const zeros = (n: number) => new Array<number>(n).fill(0);",
      },
    },
  );

  answers(
    "holes from a write by index, wherever the array was made",
    (context, array) => holeConcern(context, array, array),
    `class Seats { private taken: string[]; constructor() { this.taken = []; } take(at: number) { this.taken[at] = "x"; yes(this.taken); } }
export function tally(at: number) { let counts: number[]; counts = []; counts[at] = 1; yes(counts); }
function mark(flags: boolean[], at: number) { flags[at] = true; }
const flags: boolean[] = []; mark(flags, 3); yes(flags);
function drop(list: any, at: number) { delete list[at]; }
const sizes = [1n, 2n]; drop(sizes, 0); yes(sizes);
export function set(grid: (Date | undefined)[][], y: number, x: number, row: (Date | undefined)[]) { grid[y][x] = new Date(); yes(row); }
export function bump(at: number) { const hits: number[] = []; hits[at]++; yes(hits); }
export function swap(a: number, b: number) { const cards = ["x"]; [cards[a], cards[b]] = [cards[b], cards[a]]; yes(cards); }
const whole = [/a/]; no(whole);`,
  );
  answers(
    "a var that a loop gives its value",
    (context, value) => isSteady(context, value, value),
    `export function f(ids: string[]) { var once = 1; yes(once); for (var id of ids) { var twice = id + id; no(id); no(twice); } }`,
  );
  answers(
    "a var outside the block that gives it its value",
    constantValueOf,
    `export function f(isOn: boolean) { if (isOn) { var gap = "-"; yes(gap); } no(gap!); }`,
  );

  const hidden = (made: string) => `const log: string[] = [];
function* lazily() { for (const n of [1, 2]) { log.push("step"); yield n; } }
const numbers = (): Iterable<number> => ${made};
const out: number[] = [];
for (const n of numbers()) if (n > log.length - 1) out.push(n); // here
console.log(out);`;
  proves("an Iterable that is always a Set", "filter", hidden("new Set([1, 2])"));
  doubts(
    "an Iterable that may be a generator",
    "filter",
    /is read first/,
    hidden("log.length ? [] : lazily()"),
  );
});

describe("values that a built-in takes more lightly than the loop", () => {
  doubts(
    "a missing list, for a Set",
    "to-set",
    /`Set` takes a missing/,
    `const lists: Record<string, string[]> = { all: ["a"] };
     const tags = new Set<string>();
     for (const tag of lists.all) tags.add(tag);
     console.log(tags);`,
  );
  proves(
    "a group that took no part, for join",
    "map-join",
    `const groups = "b".match(/(a)|(b)/)!;
     let text = "";
     for (const group of groups) text += group;
     console.log(text);`,
  );
});

describe("a long lambda's default", () => {
  checker("long-lambda", { longLambda: { maxStatements: 1, maxDepth: 3, strict: true } })(
    "that reads a capture",
    `function f(rows: { a: number; b?: number }[], base: number) { return rows.map(({ a, b = base }) => { const sum = a + b; return sum; }); }
    console.log(f([{ a: 1 }], 2));`,
    { function: { refused: /would come after it/ } },
  );
});

describe("a map whose callback shortens its array", () => {
  doubts(
    "leaves holes",
    "loop",
    /does not shorten `values`/,
    `const values = [1, 2, 3];
     values.map((n) => values.pop() ?? n).slice(1).forEach((n) => console.log(n));`,
  );
});

describe("writes that leave no holes", () => {
  const summed = (write: string) => `const sizes = [1, 2];
     export function change(other: number[], limit: number) { ${write} }
     export function total(values: number[]) {
       let sum = 0;
       for (const size of sizes) sum += size; // here
       return sum;
     }
     console.log(total(sizes));`;
  proves(
    "the slot before a counter that stays above 0",
    "sum",
    summed("for (let i = sizes.length - 1; i > 0; i--) sizes[i - 1] = limit;"),
  );
  doubts(
    "the slot before one that does not count down",
    "sum",
    /may leave holes/,
    summed("for (let i = 1; i < limit; i++) sizes[i - 1] = limit;"),
  );
  proves("another array's length", "sum", summed("other.length = limit;"));
  doubts("its own length", "sum", /may leave holes/, summed("sizes.length = limit;"));
});

describe("a list that a function makes for its caller", () => {
  proves(
    "cannot be changed by a callback",
    "map",
    `class Shelf {
      ids = [1, 2];
      copy() { return this.ids.slice(); }
      show(format: (id: number) => string) {
        const lines: string[] = [];
        for (const id of this.copy()) lines.push(format(id));
        return lines;
      }
    }
    const shelf = new Shelf();
    console.log(shelf.show((id) => String(shelf.ids.push(id))));`,
  );
});

describe("a helper that tests fewer elements", () => {
  doubts(
    "would pass over a hole that the loop threw on",
    "drop-while-helper",
    /may leave holes/,
    `function fromFirstLarge(rows: { n: number }[]) {
      const rest: { n: number }[] = [];
      let began = false;
      for (const row of rows) { if (row.n > 1) began = true; if (began) rest.push(row); }
      return rest;
    }
    try { console.log(fromFirstLarge([{ n: 2 }, , { n: 1 }] as { n: number }[])); } catch { console.log("threw"); }`,
  );
});

describe("what a chain would get wrong", () => {
  doubts(
    "lists of several element types",
    "flat-map",
    /infers only one/,
    `function all(parts: { items: number[] | string[] }[]) {
      const items = [];
      for (const part of parts) items.push(...part.items);
      return items;
    }
    console.log(all([{ items: [1] }]));`,
  );
  withholds(
    "a sticky pattern that two steps move",
    "filter-map",
    `const next = /a/y;
    const out: string[] = [];
    for (const word of ["aa", "aa"]) if (word.match(next)) out.push(word.replace(next, "b"));
    console.log(out);`,
  );
});
