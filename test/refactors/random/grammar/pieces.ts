import type { Options, Tables } from "./draw";

/*
 * What all families share. Their code is the body of `run(items: T[], first: T, wanted: number, rules: Rules)`;
 * what comes before `---` stands at the top of the file. In it:
 *
 * - `E` is the element, `I` its index, `N` a number taken from it, and `NUM(e)` the same of another element;
 * - after `USE(v)`, `N` is `v`;
 * - a name of `HELPERS` or `OWN` brings its declaration along.
 */

export const ELEMENTS = [
  { type: "number", number: "E", values: ["0", "1", "2", "3", "-1", "NaN", "0.1", "-0"] },
  { type: "number | null", number: "(E ?? 0)", values: ["null", "0", "1", "2", "3", "NaN"] },
  {
    type: "{ n: number }",
    number: "E.n",
    values: ["{ n: 0 }", "{ n: 1 }", "{ n: 2 }", "{ n: 3 }", "{ n: NaN }", "twin"],
  },
];

/** These may stand in another file. */
export const HELPERS = {
  ticks: "let ticks = 0;",
  shared: "let shared: T[] = []; export function share(items: T[]) { shared = items; }",
  twin: "const twin = { n: 1 };",
  seen: "const seen = new Set<number>();",
  double: "const double = (n: number) => n * 2;",
  offset: "function offset(n: number, by = 0) { return n + by; }",
  minus: "function minus(a: number, b: number) { return a - b; }",
  noisy: "function noisy(n: number) { console.log('saw', n); return n; }",
  risky: "function risky(n: number) { if (n === 2) throw new Error('two'); return n; }",
  fragile: "function fragile(n: number) { if (n === 3) throw new RangeError('three'); return n; }",
  tick: "function tick(n: number) { ticks++; return n; }",
  later: "function later(n: number) { return double(tick(n)); }",
  bump: "function bump(n: number) { twin.n++; return n; }",
  note: "function note(n: number) { seen.add(n); return n; }",
  grow: "function grow(n: number) { if (shared.length > 0 && shared.length < 7) shared.push(shared[0]); return n; }",
  shrink: "function shrink(n: number) { if (n === 1) shared.pop(); return n; }",
  turn: "function turn(n: number) { shared.reverse(); return n; }",
  meter: `const meter = { base: 1, get level() { return this.base++; }, read(n: number) { return this.base + n; } };`,
  lazy: "function* lazy(all: T[]) { for (const one of all) { console.log('next'); yield one; } }",
  load: "async function load<V>(value: V) { return value; }",
  slow: "async function slow(n: number) { console.log('start', n); await 0; console.log('end', n); return risky(n); }",
  stream: "async function* stream(all: T[]) { for (const one of all) { console.log('next'); yield one; } }",
  spy: "function spy<O, K extends keyof O>(owner: O, key: K, fake: O[K]) { owner[key] = fake; }",
  Rules: "class Rules { weigh(n: number) { return n + 1; } }",
  Link: "interface Link { item: T; parent: Link | undefined; children: Link[] }",
  treeOf: `function treeOf(all: T[]) {
    const links = all.map((item): Link => ({ item, parent: undefined, children: [] }));
    links.slice(1).forEach((link, at) => { link.parent = links[at >> 1]; link.parent.children.push(link); });
    return links;
  }`,
};

/** These stand beside `run`, and outlive a call of it. */
export const OWN = {
  box: "const box: { rows: unknown[] } = { rows: [0] };",
  total: "let total = 0;",
  journal: "let journal = '';",
};

/** What the caller passes as `rules`, and declares for that. */
export const OVERRIDES: Options = [
  [3, "const rules = new Rules();"],
  [3, "class Own extends Rules { weigh(n: number) { return $effect(n); } } const rules = new Own();"],
  "class Own extends Rules { weigh(n: number, by = 5) { return n + by; } } const rules = new Own();",
  "const rules: Rules = { weigh: (n: number) => $effect(n) };",
  "const rules = new Rules(); rules.weigh = (n: number) => $effect(n);",
  "const rules = new Rules(); spy(rules, 'weigh', (n: number) => $effect(n));",
];

export const PIECES: Tables = {
  effect: [[3, "noisy"], "tick", "bump", "grow", "risky", "shrink", "turn"],
  number: [
    [14, "N"],
    [4, "double(N)"],
    [2, "N + 1"],
    [2, "offset(N)"],
    [2, "Math.abs(N - 2)"],
    [8, "$effect(N)"],
    [3, "rules.weigh(N)"],
    [2, "I"],
    "fragile(N)",
    "later(N)",
    "note(N)",
    "seen.size",
    "ticks",
    "twin.n",
    "meter.level",
    "wanted",
    "items.length",
    "NUM(items[0])",
  ],
  // One literal only: two would let the compiler prove a nested test dead, in code that nobody writes.
  comparison: ["> 1", "< 2", "=== 0", "!== 0", ">= 1", "=== wanted"],
  test: [
    [16, "$number $comparison"],
    "E",
    "!E",
    "E !== null",
    "E === first",
    "N > 0 && noisy(N) < 3",
    "!(N < 2) || N === 0",
  ],
  value: [[9, "$number"], [3, "E"], "({ ...twin })", "[N]", "items[I + 1]"],
  wanted: ["2", "NaN", "0", "1", "-1", "1.5", "9"],
};
