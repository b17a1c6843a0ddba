import type { Draw, Options, Tables } from "./draw";

/** `BODY` is the rest of the loop. After `=>` stands the element, where that is not `x`. */
const SOURCES: Options = [
  [12, "for (const x of $list) { BODY }"],
  [4, "for (let i = 0; i < items.length; i++) { const x = items[i]; BODY }"],
  [4, "for (let i = 0; i < items.length; i++) { BODY } => items[i]"],
  [4, "items.forEach((x, i) => { BODY });"],
  [3, "for (let i = items.length - 1; i >= 0; i--) { BODY } => items[i]"],
  [2, "for (const [i, x] of $list.entries()) { BODY }"],
  "for (let i = 0, n = items.length; i < n; ++i) { BODY } => items[i]",
  "for (let i = 1; i < items.length - 1; i++) { BODY } => items[i]",
  "for (let i = $start; i < items.length; i++) { BODY } => items[i]",
  "let i = 0; while (i < items.length) { const x = items[i]; BODY i++; }",
  "let i = -1; while (++i < items.length) { BODY } => items[i]",
  "let i = 0; while (i < items.length) { const x = items[i++]; BODY }",
  "let i = 0; for (const x of items) { BODY i++; }",
  "for (const x of new Set(items)) { BODY }",
  "for (const [i, x] of new Map(items.entries())) { BODY }",
  "for (const x of lazy(items)) { BODY }",
  "for await (const x of stream(items)) { BODY }",
  "for (const key in record) { if (!Object.hasOwn(record, key)) continue; BODY } => record[key]",
  "for (var i = 0; i < items.length; i++) { BODY } => items[i]",
  "let i = items.length; while (i--) { BODY } => items[i]",
  "for (let i = 0; i < items.length; i += 2) { BODY } => items[i]",
  "for (let i = 0; i < 2; i++) { BODY } => items[i]",
  "for (let i = 0; i < shelf.rows.length; i++) { BODY } => shelf.rows[i]",
  "for (const x of shelf.$part) { BODY }",
  "for (const { item: x } of links) { BODY }",
  "for (const x of Object.values(record)) { BODY }",
  "for (const [, x] of Object.entries(record)) { BODY }",
  "for (const key of Object.keys(record)) { BODY } => record[key]",
  "for (const letter of $text) { const code = letter.length; USE(code) BODY } => first",
  "for (const byte of bytes) { USE(byte) BODY } => first",
  [2, "maybe?.forEach((x) => { BODY });"],
  [2, "for (let i = $start; i $below $end; i++) { USE(i) BODY } => first"],
  "for (let link: Link | undefined = links.at(-1); link; link = link.parent) { const x = link.item; BODY }",
];

const STAGES: Options = [
  [4, "if ($test) { BODY }"],
  [3, "if ($test) continue; BODY"],
  [2, "const LOCAL = $number; USE(LOCAL) BODY"],
  "for (const LOCAL of [$number, 2]) { USE(LOCAL) BODY }",
  "if ($test) $exit; BODY",
  [3, "$aside BODY"],
  "let LOCAL = $number; if ($test) LOCAL++; USE(LOCAL) BODY",
  "try { BODY } catch { console.log('skipped'); }",
];

/** What comes before the loop, what is in it, and what is returned if not `out`, with `¦` between them. */
const TERMINALS: Options = [
  [3, "const out: unknown[] = []; ¦ out.push($value);"],
  "const out: number[] = []; ¦ if ($test) out.push($number); else out.push(-1);",
  "const out: number[] = []; ¦ out.push($number, out.length);",
  "const out: number[] = []; ¦ out.push(...[$number, 1]);",
  "const out: string[] = []; ¦ if (!out.includes(String(N))) out.push(String(N));",
  "const out: T[] = []; ¦ if (out.indexOf(E) < 0) out.push(E);",
  "const out: number[] = []; ¦ ($test) && out.push($number);",
  "const out: unknown[] = []; ¦ out.push($value); out.push($number);",
  "const out: unknown[] = []; ¦ out.unshift($value);",
  "let out: unknown[] = []; ¦ out = [...out, $value];",
  "const out: unknown[] = [], rest: T[] = []; ¦ if ($test) out.push($value); else rest.push(E); ¦ [out, rest]",
  "box.rows = []; ¦ box.rows.push($value); ¦ box",
  "const out = new Set<unknown>(); ¦ out.add($value);",
  "const out = new Map<number, unknown>(); ¦ out.set($number, $value);",
  "const out: Record<number, unknown> = {}; ¦ out[$number] = $value;",
  "let out = 0; ¦ out += $number;",
  "let out = 0; ¦ if ($test) out++;",
  "let out = -Infinity; ¦ if (N > out) out = N;",
  "let out = 0; ¦ out = Math.min(out, $number);",
  "let out = ''; ¦ out += $value;",
  "let out = ''; ¦ if (I > 0) out += ','; out += $value;",
  "let out = '', lead = true; ¦ if (!lead) out += ','; lead = false; out += $number;",
  "¦ total += $number; ¦ total",
  "¦ if ($test) total++; ¦ total",
  "¦ if (I > 0) journal += ','; journal += $number; ¦ journal",
  "let out: T | undefined; ¦ if ($test) { out = E; break; }",
  "let out: T | undefined; ¦ if ($test) out = E;",
  "let out = -1; ¦ if ($test) { out = I; break; }",
  "let out = false; ¦ if ($test) out = true;",
  "let out = true; ¦ if ($test) { out = false; break; }",
  "let out = true; ¦ out &&= Boolean($test);",
  "¦ if ($test) return E; ¦ 'none'",
  "¦ if ($test) return $number; ¦ -1",
  "¦ const own = $number; if (own > 1) return own; ¦ undefined",
  "¦ if ($test) return I; ¦ -1",
  "¦ if ($test) return true; ¦ false",
  "¦ if ($test) return false; ¦ true",
  "¦ if ($test) return false; if ($number > 2) return false; ¦ true",
  "¦ if ($test) { console.log($value); break; } ¦ items",
  "¦ if ($test) throw new Error(String($number)); ¦ 0",
  "¦ console.log($value); ¦ 0",
  [2, "¦ if ($test) { console.log($value); $aside } ¦ items"],
  "¦ items[I] = $filling; ¦ [items, new Set(items).size]",
  "const calls: (() => number)[] = []; ¦ calls.push(() => $number); ¦ calls.map((call) => call())",
  "let out = 1; ¦ out = out * 2 + $number;",
  "let out = $seed; ¦ out $operator $number;",
  "let out: unknown = 'none'; ¦ if ($test) { out = $value; break; }",
  "let out: number[] = []; ¦ out = out.concat($number, [N]);",
  "const out: unknown[] = new Array(items.length); ¦ out[I] = $value;",

  // Several jobs
  [2, "let a = 0; let b = 0; ¦ a += $number; b += $number; ¦ [a, b]"],
  [
    2,
    "let a = 0; const b: unknown[] = []; let c = 0; ¦ a += $number; if ($test) b.push($value); if ($test) c++; ¦ [a, b, c]",
  ],
  "let a = 0; ¦ a += $number; console.log($value); ¦ a",
  "let a = 0; const b: number[] = []; ¦ console.log(b.length); b.push($number); a += $number; ¦ [a, b]",
  "let a = 0; const b: number[] = []; ¦ const own = $number; a += own; if ($test) $exit; b.push(own); ¦ [a, b]",
  "let a = Infinity; let b = -Infinity; ¦ if (N < a) a = N; $else if (N > b) b = N; ¦ [a, b]",

  // Conditional pushes, and a seed
  "const out: unknown[] = []; ¦ if ($test) out.push($number); out.push($value);",
  "const out: unknown[] = []; ¦ if ($test) { let own = $number; own += 1; out.push(own); } if ($test) out.push([N]);",
  "const out: number[] = [7]; ¦ out.push($number);",
  "const out: number[] = [wanted]; console.log(out.length); ¦ out.push($number);",
  "¦ box.rows.push($value); ¦ box",

  // Groups, counts and keys
  "const out = new Map<number, unknown[]>(); ¦ if (!out.has(N)) out.set(N, []); out.get(N)!.push($value);",
  "const out = new Map<number, unknown[]>(); ¦ const k = $number; const group = out.get(k); if (group) group.push($value); else out.set(k, [E]);",
  "const out: Record<string, unknown[]> = {}; ¦ (out[$key] ??= []).push($value);",
  "const out: Record<string, number> = {}; ¦ const k = $key; out[k] = (out[k] $or 0) + 1;",
  "const out = new Map<number, number>(); ¦ out.set($number1, (out.get($number1) ?? 0) + 1);",
  "const out: Record<string, T> = {}; ¦ out[$key] = E;",
  "const out = new Map<number, T>(); ¦ if (!out.has($number1)) out.set($number1, E);",
  "const met = new Set<number>(); const out: T[] = []; ¦ if (!met.has($number1)) { met.add($number1); out.push(E); } ¦ $outOrMet",
  "const met = new Set<number>(); const out: T[] = []; ¦ const k = $number; if (met.has(k)) continue; met.add(k); out.push(E);",

  // The best element
  [
    2,
    "let out: T | undefined; let best = $bound; ¦ const own = $number; if (own $order best) { best = own; out = E; } ¦ $outOrBest",
  ],
  "let out: T | undefined; ¦ if (out === undefined || NUM(E) $order NUM(out)) out = E;",
  "let out = first; ¦ if (NUM(E) $order NUM(out)) out = E;",

  "const out: Record<string, unknown> = {}; ¦ const k = $key; out[k] = $value;",

  // A mapped find, then an action
  "¦ const own = $value; if (own) return own; ¦ null",
  "¦ const own = $value; if (own !== undefined) { console.log(own); break; } ¦ 0",
  "¦ const own = $number; if (own $comparison) { console.log(own); break; } ¦ 0",
  "¦ const own = $value; if (own !== 0) { box.rows.push(own); break; } ¦ box",

  // Up to a match, from a match, and running totals
  [2, "const out: unknown[] = []; ¦ if ($test) break; out.push($value);"],
  "const out: T[] = []; ¦ out.push(E); if ($test) break;",
  "const out: T[] = []; let skips = true; ¦ if (skips && ($test)) continue; skips = false; out.push(E);",
  "const out: T[] = []; let began = false; ¦ if ($test) began = true; if (began) out.push(E);",
  "let sum = 0; const out: number[] = []; ¦ sum += $number; out.push(sum); ¦ $outOrSum",
  "let sum = wanted; const out: number[] = []; ¦ out.push(sum); sum += $number; ¦ $outOrSum",

  // Awaiting
  "const out: number[] = []; ¦ out.push(await $promise);",
  "let out = 0; ¦ out += await $promise;",
  "¦ await $promise; ¦ 0",
  "¦ if ((await $promise) > 1) return E; ¦ undefined",
];

/** What stands around the loop. `peek` prints the result as it is so far. */
const FRAMES: Options = [
  [16, "LOOP"],
  [2, "try { LOOP } catch { console.log('caught'); }"],
  "try { LOOP } finally { console.log(RESULT); }",
  "if (wanted > 0) { LOOP }",
  "for (const round of [1, 2]) { LOOP }",
  "const early = RESULT; LOOP console.log(early);",
  "$effect(1); LOOP",
  "LOOP peek();",
];

export const LOOP_TABLES: Tables = {
  list: [[8, "items"], [2, "(await load(items))"], "items.slice()", "(wanted > 1 ? items : [first])"],
  part: ["rows", "copy"],
  aside: [
    [2, "console.log($value);"],
    [3, "peek();"],
    "twin.n += N;",
    "ticks > 99 || $effect(N);",
    "if (wanted < 9) wanted++;",
    "first = E;",
    "items = items.slice(1);",
    "if (items.length < 7) items.push(first);",
    "items.length = Math.min(items.length, 2);",
    "if (items.length > 1) items[1] = first;",
    "shelf.rows = [first];",
  ],
  start: [[2, "0"], "1", [2, "wanted"]],
  below: [[3, "<"], "<="],
  end: ["3", "wanted", "items.length"],
  exit: ["break", "return 'early'", "console.log('on')"],
  filling: [[3, "first"], "items[0]", "(meter.level > 2 ? first : items[0])"],
  seed: ["1", "wanted", "$effect(2)"],
  operator: ["+=", "-=", "*=", "|=", "||="],
  else: ["", "else"],
  or: ["??", "||"],
  key: ["String(N)", [2, "$number"], "['a', 'constructor', '__proto__'][N] ?? 'b'"],
  order: ["<", ">", "<=", ">="],
  bound: ["Infinity", "-Infinity", "0", "wanted"],
  promise: ["load($number)", "slow($number)"],
  outOrMet: [[3, "out"], "[out, met]"],
  outOrBest: [[3, "out"], "[out, best]"],
  outOrSum: ["out", "[out, sum]"],
};

const LOCALS = {
  record: "const record: Record<string, T> = Object.fromEntries(items.entries());",
  maybe: "const maybe = wanted > 0 ? items : undefined;",
  links: "const links = treeOf(items);",
  shelf: "const shelf = { rows: items, get copy() { console.log('copy'); return [...this.rows]; } };",
  bytes: "const bytes = Uint8Array.from(items, (one) => NUM(one) * 100);",
};

/** A source, up to three stages and a terminal. */
export function loopOf(draw: Draw): string {
  const [header, element = "x"] = draw.pick(SOURCES, "source").split(/(?<=\}) => /);
  const [before, last, result = "out"] = draw.pick(TERMINALS, "terminal").split("¦");
  const depth = Number(draw.pick([[5, "0"], [3, "1"], "2", "3"], "depth"));
  const stages = Array.from({ length: depth }, (_, at) =>
    draw.expand(draw.pick(STAGES, `stage ${at}`), `stage ${at}`).replaceAll("LOCAL", `local${at}`),
  );
  const hasIndex = /\bi\b/.test(header) && !header.includes("[i++]") && element !== "first";
  const body = [...stages, draw.expand(last, "terminal")]
    .reduce((outer, inner) => outer.replace("BODY", inner))
    .replace(/\bI\b/g, hasIndex ? "i" : "0");
  const loop = `ELEMENT(${element}) ${draw.expand(header, "source").replace("BODY", fitted(header, body))}`;
  const returned = draw.expand(result, "result").trim();
  const frame = draw.expand(draw.pick(FRAMES, "frame"), "frame").replace("LOOP", loop);
  return [
    ...Object.entries(LOCALS).flatMap(([name, text]) => (frame.includes(name) ? [text] : [])),
    draw.expand(before, "before"),
    frame.replaceAll("RESULT", returned),
    ...(frame.includes("peek") ? [`function peek() { console.log(${returned}); }`] : []),
    `return ${returned};`,
  ].join("\n");
}

function fitted(header: string, body: string) {
  if (header.includes("forEach"))
    return body.replace(/continue|break/g, "return").replace(/await \w+/g, "double");
  // A `continue` that skipped the step would never end.
  return /while.*BODY i\+\+/.test(header) ? body.replaceAll("continue;", "{ i++; continue; }") : body;
}
