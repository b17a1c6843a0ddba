import type { Tables } from "./draw";

/** Loops that are no source, stages and terminal. */
export const SHAPES: Tables = {
  shape: [
    [2, "$scan"],
    [2, "$pattern"],
    [2, "$padding"],
    [2, "$chunks"],
    [2, "$zip"],
    [2, "$neighbours"],
    [2, "$bisect"],
    [2, "$parents"],
    [3, "$traversal"],
    [3, "$pouring"],
    [3, "$removal"],
    [2, "$draining"],
    [2, "$gathering"],
  ],

  gathering: [
    "const keys = items.map((one) => (NUM(one) > 1 ? 'a' : 'b') as 'a' | 'b'); const out = {} as Record<'a' | 'b', unknown>; for (const key of keys) out[key] = $ofKey; return out;",
    "ELEMENT(x) const out: unknown[] = []; for (const x of new Set(items)) for (const y of $inner) out.push(y); return out;",
    "ELEMENT(x) const out = new Set<unknown>(); for (const x of new Set(items)) for (const y of $inner) out.add(y); return [...out];",
    "class Bag extends Set<unknown> { addAll(all: Iterable<unknown>) { for (const one of all) this.add(one); } } const bag = new Bag(); for (const x of items) bag.add(x); return [...bag];",
  ],
  ofKey: [[2, "key.length"], "tick(1)", "out.a", "risky(wanted)"],
  inner: [[2, "new Set([$number])"], "[$value]", "new Set(items)"],

  pouring: [
    "ELEMENT(x) const seen = new Set<unknown>([wanted]); for (const x of items) seen.add($value); return [...seen];",
    "ELEMENT(x) const seen = new Set<unknown>([wanted]); for (const x of items) if ($poured) seen.add(x); return [...seen];",
    "const from = new Set(items.map((one) => NUM(one))); const seen = wanted > 0 ? from : new Set([0]); for (const own of from) seen.add((own + 1) % 4); return [...seen];",
    "const into = new Map<number, unknown>([[1, wanted]]); const from = new Map(items.entries()); for (const [key, x] of from) into.set(key, x); return [...into];",
    "const into: Record<string, unknown> = { 1: wanted }; const from: Record<string, T> = Object.fromEntries(items.entries()); for (const key of Object.keys(from)) into[key] = from[key]; return into;",
  ],
  poured: ["$test", "seen.size < 3"],

  removal: [
    "ELEMENT(items[i]) for (let i = items.length - 1; i >= $start; i--) if ($test) items.splice(i, 1); return items;",
    "ELEMENT(items[i]) for (let i = 0; i < items.length; i++) if ($test) items.splice(i, 1); return items;",
    "ELEMENT(x) let seen = new Set(items); const old = seen; for (const x of seen) if ($doomed) seen.delete(x); return [...old, ...seen];",
    "ELEMENT(x) let seen = new Map(items.entries()); const old = seen; for (const [key, x] of seen) if ($doomed) seen.delete(key); return [...old, ...seen];",
    "ELEMENT(x) const seen = new Set<unknown>([0, 1, 2, ...items]); for (const x of items) if ($poured) seen.delete($value); return [...seen];",
    "ELEMENT(x) const seen = new Set<unknown>([0, 1, 2, ...items]); for (const x of items) seen.delete($value); return [...seen];",
    "ELEMENT(x) const into: Record<string, unknown> = { ...items }; for (const x of items) if ($test) delete into[String($number)]; return into;",
  ],
  doomed: [
    [3, "$poured"],
    "(seen = new (seen.constructor as never as { new (): typeof seen })()).size === 0",
  ],

  draining: [
    "ELEMENT(x) while (items.length > 0) { const x = items.$take()!; $drained } return items;",
    "ELEMENT(x) const work = [...items]; while (work.length) { const x = work.$take()!; $drained } return work;",
  ],
  drained: [
    [2, "console.log($value);"],
    "if ($test) break; console.log($value);",
    "if ($test) return E;",
    "console.log($value); items = items.slice(1);",
  ],

  scan: [
    "ELEMENT(items[at]) let at = $start; while (at < items.length && ($test)) at++; return $cursor;",
    "let at = $start; while (at < items.length && items[at] !== first) at++; return $cursor;",
    "ELEMENT(items[at]) let at = $start; for (; at < items.length; at++) if ($test) break; return $cursor;",
    "ELEMENT(items[at]) let at = items.length - 1; while (at >= 0 && ($test)) at--; return $cursor;",
    "const text = $text; let at = $start; while (at < text.length && text[at] !== '1') at++; return at;",
    "const text = $text; let at = $start; while (at < text.length && text[at] === '1') at++; return at;",
    "const text = $text; let at = $start; while ($code > 48) at++; return at;",
  ],
  code: [[2, "text.charCodeAt(at)"], "tick(0) + text.charCodeAt(at)", "text.charCodeAt(at) - at"],
  cursor: [[2, "at"], "items.slice(at)", "items.slice(0, at)"],

  text: ["items.map((one) => NUM(one)).join('')", "String(wanted)", "'😀1' + wanted"],
  pattern: [
    "const pattern = $regex; const text = $text; $rewind const out: unknown[] = []; let hit: RegExpExecArray | null; while ((hit = pattern.exec(text)) !== null) { $onHit } return $afterHits;",
    "const pattern = $regex; --- const text = $text; const out: unknown[] = []; let hit: RegExpExecArray | null; while ((hit = pattern.exec(text))) { $onHit } return $afterHits;",
    "const pattern = $regex; const text = $text; const out: unknown[] = []; for (let hit = pattern.exec(text); hit; hit = pattern.exec(text)) { $onHit } return out;",
  ],
  regex: [[3, "/(\\d)/g"], "/(1)|2/g", "/(\\d)/y", "/(.)/gu"],
  rewind: [[3, ""], "pattern.lastIndex = 1;", "pattern.test(text);"],
  onHit: [
    [3, "out.push(hit[1]);"],
    "if (hit[1] !== '1') out.push(hit.index);",
    "out.push(pattern.lastIndex);",
    "out.push(hit[0]); pattern.lastIndex++;",
    "if (hit[0] === '2') break; out.push(hit[0]);",
    "if (hit[0] === '2') return hit.index;",
    "out.push(risky(Number(hit[0])));",
  ],
  afterHits: [[4, "out"], "[out, hit]", "[out, pattern.lastIndex]"],

  padding: [
    "let text = $text; while (text.length $below $width) text = $filler + text; return text;",
    "let text = $text; while (text.length $below $width) text += $filler; return text;",
    "let text = $text; for (let at = text.length; at < $width; at++) text = $filler + text; return text;",
    "let text = ''; for (let at = $start; at $below $width; at++) text += $filler; return text;",
  ],
  width: ["4", [2, "wanted"], "items.length - 2"],
  filler: [[3, "'0'"], "'ab'", "'😀'", "String(tick(1))"],

  chunks: [
    [
      2,
      "const out: T[][] = []; for (let at = $start; at < items.length; at += $size1) out.push(items.slice(at, at + $size1)); return out;",
    ],
    "const out: T[][] = []; for (let at = 0; at < items.length; at += $size) out.push(items.slice(at, at + $size)); return out;",
    "for (let at = 0; at < items.length; at += 2) console.log(items.slice(at, at + 2), $effect(at)); return 0;",
    "const out: T[][] = []; let part: T[] = []; for (const x of items) { part.push(x); if (part.length === $size) { out.push(part); part = []; } } $lastPart return out;",
    "const out: T[][] = []; while (items.length > 0) out.push(items.splice(0, $size)); return out;",
  ],
  size: [[2, "2"], "1", "3", "(wanted > 1 ? wanted : 1)"],
  lastPart: ["if (part.length > 0) out.push(part);", "out.push(part);", ""],

  zip: [
    "ELEMENT(items[i]) const others = $others; const out: unknown[] = []; for (let i = 0; i < $shorter; i++) out.push($pair); return out;",
    "const others = $others; for (let i = 0; i < $shorter; i++) if (items[i] !== others[i]) return false; return true;",
  ],
  others: ["[1, 2, 3]", "items.slice(1)", "items"],
  shorter: [
    "items.length",
    "Math.min(items.length, others.length)",
    "items.length && i < others.length",
    "others.length",
  ],
  pair: ["[items[i], others[i]]", "{ a: $number, b: others[i] }"],

  neighbours: [
    "for (let i = 1; i < items.length; i++) if (NUM(items[i - 1]) $order NUM(items[i])) return false; return true;",
    "ELEMENT(items[i]) const out: number[] = []; for (let i = 1; i < items.length; i++) out.push($number - NUM(items[i - 1])); return out;",
    "ELEMENT(items[i]) let out = 0; for (let i = 0; i < items.length - 1; i++) out += NUM(items[i + 1]) - $number; return out;",
    "const out: unknown[] = []; for (let i = $start; i < items.length; i++) out.push([items[i - 1], items[i]]); return out;",
    "const out: unknown[] = []; let last: T | undefined; for (const x of items) { if ($hasLast) out.push([last, x]); last = x; } return out;",
  ],
  hasLast: ["last !== undefined", "last"],

  bisect: [
    "ELEMENT(sorted[mid]) const sorted = $sorted; let low = 0; let high = sorted.length; while (low < high) { const mid = $middle; if ($number $below wanted) low = mid + 1; else high = mid; } return $found;",
    "ELEMENT(sorted[mid]) const sorted = $sorted; let low = 0; let high = sorted.length - 1; while (low <= high) { const mid = $middle; if (N === wanted) return mid; if ($number < wanted) low = mid + 1; else high = mid - 1; } return $missed;",
  ],
  sorted: ["items.toSorted((a, b) => NUM(a) - NUM(b))", "items"],
  middle: ["(low + high) >> 1", "Math.floor((low + high) / 2)", "low + ((high - low) >>> 1)"],
  found: ["low", "high", "sorted[low]"],
  missed: ["-1", "low", "~low"],

  parents: [
    "ELEMENT(link.item) const out: unknown[] = []; let link: Link | undefined = treeOf(items).at(-1); while (link) { $visit link = link.parent; } return $afterWalk;",
    "ELEMENT(link.item) let link: Link | undefined = treeOf(items).at(-1); while (link && ($test)) link = link.parent; return link?.item;",
    "let link = treeOf(items).at(-1); if (!link) return -1; let depth = 0; while (link.parent) { depth++; link = link.parent; } return depth;",
  ],
  afterWalk: [[3, "out"], "[out, link?.item]"],
  visit: [
    [2, "out.push($value);"],
    [2, "if ($test) return E;"],
    "if ($test) out.push($value);",
    "if ($test) break; out.push($value);",
    "console.log($value);",
    "out.push(E); if ($test) link.parent = undefined;",
    "out.push(E); if ($test) link.children = [];",
  ],

  traversal: [
    [3, "$roots while (work.length > 0) { const link = work.$take()!; $visit $descend } return $afterWork;"],
    "$roots while (work.length) { const link = work.$take()!; $descend $visit } return $afterWork;",
    "$roots while (work.length) { const link = work.$take()!; if ($test) continue; $visit $descend } return out;",
    "$roots for (const link of work) { $visit work.push(...link.children); } return $afterWork;",
  ],
  roots: ["ELEMENT(link.item) const out: unknown[] = []; const work: Link[] = treeOf(items).slice(0, 1);"],
  take: ["pop", "shift"],
  descend: [
    "work.push(...link.children);",
    "for (const child of link.children) work.push(child);",
    "work.unshift(...link.children);",
    "if ($test) work.push(...link.children);",
  ],
  afterWork: [[4, "out"], "[out, work.length]"],
};
