import fc from "fast-check";

/*
 * Random loops. In the pieces below, E stands for the element, N for a number taken from it, and I for the
 * index. A sample declares only the helpers that it uses, since the analysis reads the whole file.
 */
const pick = (...options: (string | [number, string])[]) =>
  fc.oneof(
    ...options
      .map((option) => (typeof option === "string" ? [1, option] : option))
      .map(([weight, text]) => ({ weight, arbitrary: fc.constant(text) })),
  );

const ELEMENTS = [
  { type: "number", number: "E", values: ["0", "1", "2", "3", "-1", "NaN", "0.1"] },
  { type: "number | null", number: "(E ?? 0)", values: ["null", "0", "1", "2", "3", "NaN"] },
  {
    type: "{ n: number }",
    number: "E.n",
    values: ["{ n: 0 }", "{ n: 1 }", "{ n: 2 }", "{ n: 3 }", "{ n: NaN }", "twin"],
  },
];

const HELPERS = {
  "noisy(": "function noisy(n: number) { console.log('saw', n); return n; }",
  "risky(": "function risky(n: number) { if (n === 2) throw new Error('two'); return n; }",
  "fragile(": "function fragile(n: number) { if (n === 3) throw new RangeError('three'); return n; }",
  "double(": "const double = (n: number) => n * 2;",
  "offset(": "function offset(n: number, by = 0) { return n + by; }",
  "tick(": "function tick(n: number) { ticks++; return n; }",
  "bump(": "function bump(n: number) { twin.n++; return n; }",
  "grow(": "function grow(n: number) { if (shared.length < 7) shared.push(shared[0]); return n; }",
  "box.": "const box: { rows: unknown[] } = { rows: [0] };",
  "lazy(": "function* lazy(all: T[]) { for (const one of all) { console.log('next'); yield one; } }",
};

const number = pick(
  [6, "N"],
  [2, "double(N)"],
  "N + 1",
  "offset(N)",
  [3, "noisy(N)"],
  "risky(N)",
  "fragile(N)",
  "tick(N)",
  "ticks",
  "bump(N)",
  "grow(N)",
  "I",
);
const test = fc.oneof(
  {
    weight: 4,
    arbitrary: fc
      .tuple(number, pick("> 1", "< 2", "=== 0", "!== 3", ">= 1", "=== wanted"))
      .map((parts) => parts.join(" ")),
  },
  { weight: 1, arbitrary: pick("E", "!E", "E !== null", "N > 0 && noisy(N) < 3", "!(N > 2) || N === 3") },
);
const value = fc.oneof({ weight: 3, arbitrary: number }, { weight: 1, arbitrary: pick("E") });

const SOURCES = [
  [5, "for (const x of items) { BODY }"],
  [2, "for (let i = 0; i < items.length; i++) { const x = items[i]; BODY }"],
  [2, "for (let i = 0; i < items.length; i++) { BODY }", "items[i]"],
  [1, "for (let i = 0, n = items.length; i < n; ++i) { BODY }", "items[i]"],
  [1, "for (let i = 1; i < items.length - 1; i++) { BODY }", "items[i]"],
  [2, "for (let i = items.length - 1; i >= 0; i--) { BODY }", "items[i]"],
  [1, "let i = 0; while (i < items.length) { const x = items[i]; BODY i++; }"],
  [1, "let i = -1; while (++i < items.length) { BODY }", "items[i]"],
  [1, "let i = 0; while (i < items.length) { const x = items[i++]; BODY }"],
  [1, "let i = 0; for (const x of items) { BODY i++; }"],
  [1, "for (const [i, x] of items.entries()) { BODY }"],
  [2, "items.forEach((x, i) => { BODY });"],
  [1, "for (const x of new Set(items)) { BODY }"],
  [1, "for (const [i, x] of new Map(items.entries())) { BODY }"],
  [1, "for (const x of lazy(items)) { BODY }"],
  [1, "for (const key in record) { if (!Object.hasOwn(record, key)) continue; BODY }", "record[key]"],
  [1, "for (let i = 0; i < 3; i++) { BODY }", "first"],
] as const;

const stage = fc.oneof(
  { weight: 4, arbitrary: test.map((condition) => `if (${condition}) { BODY }`) },
  { weight: 3, arbitrary: test.map((condition) => `if (${condition}) continue; BODY`) },
  { weight: 2, arbitrary: number.map((local) => `const LOCAL = ${local}; BODY`) },
  { weight: 1, arbitrary: number.map((inner) => `for (const LOCAL of [${inner}, 2]) { BODY }`) },
  {
    weight: 1,
    arbitrary: fc
      .tuple(test, pick("break", "return 'early'", "console.log('on')"))
      .map(([condition, exit]) => `if (${condition}) ${exit}; BODY`),
  },
);

/** The declaration, the statement in the loop, and what follows it. V is a value, W a number, C a test. */
const TERMINALS = [
  ["const out: unknown[] = [];", "out.push(V);"],
  ["const out: unknown[] = [];", "out.push(V);"],
  ["const out: number[] = [];", "if (C) out.push(W); else out.push(-1);"],
  ["const out: number[] = [];", "out.push(W, out.length);"],
  ["const out: number[] = [7];", "out.push(W);"],
  ["const out: number[] = [];", "out.push(...[W, 1]);"],
  ["const out: string[] = [];", "if (!out.includes(String(N))) out.push(String(N));"],
  ["const out: number[] = [];", "(C) && out.push(W);"],
  ["const out: unknown[] = [];", "out.push(V); out.push(W);"],
  ["const out: unknown[] = [];", "out.unshift(V);"],
  ["let out: unknown[] = [];", "out = [...out, V];"],
  [
    "const out: unknown[] = [], rest: T[] = [];",
    "if (C) out.push(V); else rest.push(E);",
    "return [out, rest];",
  ],
  ["box.rows = [];", "box.rows.push(V);", "return box;"],
  ["const out = new Set<unknown>();", "out.add(V);"],
  ["const out = new Map<number, unknown>();", "out.set(W, V);"],
  ["const out: Record<number, unknown> = {};", "out[W] = V;"],
  ["const out = new Map<number, T[]>();", "if (!out.has(N)) out.set(N, []); out.get(N)!.push(E);"],
  ["let out = 0;", "out += W;"],
  ["let out = 0;", "if (C) out++;"],
  ["let out = -Infinity;", "if (N > out) out = N;"],
  ["let out = 0;", "out = Math.min(out, W);"],
  ["let out = '';", "out += V;"],
  ["let out = '';", "if (I > 0) out += ','; out += W;"],
  ["let out: T | undefined;", "if (C) { out = E; break; }"],
  ["let out: T | undefined;", "if (C) out = E;"],
  ["let out = -1;", "if (C) { out = I; break; }"],
  ["let out = false;", "if (C) out = true;"],
  ["let out = true;", "if (C) { out = false; break; }"],
  ["let out = true;", "out &&= Boolean(C);"],
  ["", "if (C) return E;", "return 'none';"],
  ["", "const own = W; if (own > 1) return own;", "return undefined;"],
  ["", "if (C) return I;", "return -1;"],
  ["", "if (C) return true;", "return false;"],
  ["", "if (C) return false;", "return true;"],
  ["", "if (C) return false; if (W > 2) return false;", "return true;"],
  ["let out = '', lead = true;", "if (!lead) out += ','; lead = false; out += W;"],
  ["", "if (C) { console.log(V); break; }", "return items;"],
  ["", "if (C) throw new Error(String(W));", "return 0;"],
  ["", "console.log(V);", "return 0;"],
  ["", "items[I] = first;", "return items;"],
] as const;

const input = fc.array(fc.nat(), { maxLength: 5, size: "max" });

const recipe = fc.record({
  element: fc.constantFrom(...ELEMENTS),
  source: fc.oneof(...SOURCES.map(([weight, ...rest]) => ({ weight, arbitrary: fc.constant(rest) }))),
  stages: fc.oneof(fc.array(stage, { maxLength: 1 }), fc.array(stage, { minLength: 1, maxLength: 3 })),
  terminal: fc.constantFrom(...TERMINALS),
  parts: fc.record({ V: value, W: number, C: test }),
  frame: pick([7, "plain"], "try", "holes"),
  inputs: fc.array(input, { minLength: 3, maxLength: 3 }),
});

function bodyOf({ stages, terminal, parts, element }) {
  let current = element.number;
  const fill = (text: string) => text.replace(/\bN\b/g, current);
  const layers = stages.map((text, depth) => {
    const filled = fill(text).replace("LOCAL", `local${depth}`);
    if (text.includes("LOCAL")) current = `local${depth}`;
    return filled;
  });
  const last = fill(terminal[1].replace(/\b[VWC]\b/g, (name) => parts[name]));
  return [...layers, last].reduce((outer, inner) => outer.replace("BODY", inner));
}

function withJumpsFor(header: string, body: string) {
  if (header.includes("forEach")) return body.replace(/continue|break/g, "return");
  // A `continue` that skipped the step would never end.
  return /while.*BODY i\+\+/.test(header) ? body.replaceAll("continue;", "{ i++; continue; }") : body;
}

/** The text of a program that runs one loop on several inputs, the empty one among them. */
export const loopProgram = recipe.map(programOf);

function programOf(choices) {
  const { element, source, terminal, frame, inputs } = choices;
  const [header, name = "x"] = source;
  const body = bodyOf(choices)
    .replace(/\bE\b/g, name)
    .replace(/\bI\b/g, /\bi\b/.test(header) && !header.includes("[i++]") ? "i" : "1");
  const loop = header.replace("BODY", withJumpsFor(header, body));
  const lists = [[], element.values.keys(), ...inputs].map((picks) =>
    [...picks].map((at) => element.values[at % element.values.length]).join(", "),
  );
  const guarded = frame === "try" ? `try { ${loop} } catch { console.log('caught'); }` : loop;
  const main = `function run(items: T[], first: T, wanted: number): unknown {
  ${header.includes("record") ? "const record: Record<string, T> = Object.fromEntries(items.entries());" : ""}
  ${terminal[0]}
  ${guarded}
  ${terminal[2] ?? "return out;"}
}`;
  // In a Set or a Map a hole becomes an `undefined` that the declared type denies.
  const hasHoles = frame === "holes" && !/new |record|lazy/.test(header);
  const sparse = hasHoles ? [`attempt([${element.values[1]}, , ${element.values[2]}] as T[], 1);`] : [];
  return [
    `type T = ${element.type};`,
    "let ticks = 0; let shared: T[] = []; const twin = { n: 1 };",
    ...Object.entries(HELPERS).flatMap(([call, text]) => (main.includes(call) ? [text] : [])),
    main,
    `function attempt(items: T[], wanted: number) {
  ticks = 0; shared = items;
  try { console.log(run(items, ${element.values[1]}, wanted)); } catch (error) { console.log(String(error)); }
  console.log(ticks, twin, items${main.includes("box.") ? ", box" : ""});
}`,
    ...lists.map((list, index) => `attempt([${list}], ${index % 2 ? "NaN" : "2"});`),
    ...sparse,
  ].join("\n");
}
