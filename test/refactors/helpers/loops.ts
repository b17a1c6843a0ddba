/** Model-written loops. Each is the body of `f`, with the call that it must become and that call's safety. */
type Row = [name: string, body: string, wanted: string | undefined, safety?: "review"];

const over = (body: string) => `for (const p of people) { ${body} }`;
const picked = (setup: string, body: string) => `${setup} const out: User[] = []; ${over(body)} return out;`;
const SEEN = "const seen = new Set<string>();";
const least = (setup: string, body: string, result = "best") => `${setup} ${over(body)} return ${result};`;
const BEST = "let best: User | undefined; let low = Infinity;";
const counted = (type: string, body: string) => `const counts${type}; ${over(body)} return counts;`;
const [IN_MAP, IN_OBJECT] = [" = new Map<string, number>()", ": Record<string, number> = {}"];
const TWO = "const yes: User[] = []; const no: User[] = [];";

export const LOOPS: Record<string, Row[]> = {
  uniqBy: [
    [
      "add after the push",
      picked(SEEN, "if (!seen.has(p.team)) { out.push(p); seen.add(p.team); }"),
      "uniqBy(people, (p) => p.team)",
    ],
    [
      "a guard",
      picked(SEEN, "if (seen.has(p.team)) continue; seen.add(p.team); out.push(p);"),
      "uniqBy(people, (p) => p.team)",
    ],
    [
      "always add",
      picked(SEEN, "if (!seen.has(p.team)) out.push(p); seen.add(p.team);"),
      "uniqBy(people, (p) => p.team)",
    ],
    [
      "the key in a local",
      picked(
        SEEN,
        "const key = p.team.toUpperCase(); if (seen.has(key)) continue; seen.add(key); out.push(p);",
      ),
      "uniqBy(people, (p) => p.team.toUpperCase())",
    ],
    [
      "a test in the same if",
      picked(SEEN, "if (p.active && !seen.has(p.team)) { seen.add(p.team); out.push(p); }"),
      "uniqBy(people.filter((p) => p.active), (p) => p.team)",
    ],
    [
      "a test in the same guard",
      picked(SEEN, "if (!p.active || seen.has(p.team)) continue; seen.add(p.team); out.push(p);"),
      "uniqBy(people.filter((p) => p.active), (p) => p.team)",
    ],
    [
      "keys in an array",
      picked(
        "const seen: string[] = [];",
        "if (seen.indexOf(p.team) === -1) { seen.push(p.team); out.push(p); }",
      ),
      "uniqBy(people, (p) => p.team)",
    ],
    [
      "number keys in an object",
      picked(
        "const seen: Record<number, boolean> = {};",
        "if (!seen[p.age]) { seen[p.age] = true; out.push(p); }",
      ),
      "uniqBy(people, (p) => p.age)",
    ],
    [
      "string keys in an object",
      picked(
        "const seen: Record<string, boolean> = {};",
        "if (!seen[p.team]) { seen[p.team] = true; out.push(p); }",
      ),
      "uniqBy(people, (p) => p.team)",
      "review",
    ],
    [
      "a search of the result",
      picked("", "if (!out.some((q) => q.team === p.team)) out.push(p);"),
      "uniqBy(people, (p) => p.team)",
    ],
    [
      "a search of the result for a number",
      picked("", "if (out.findIndex((q) => p.age === q.age) < 0) out.push(p);"),
      "uniqBy(people, (p) => p.age)",
      "review",
    ],
    [
      "mapped values",
      `${SEEN} const out: string[] = []; ${over("if (seen.has(p.team)) continue; seen.add(p.team); out.push(p.name);")} return out;`,
      "uniqBy(people, (p) => p.team).map((p) => p.name)",
    ],
    [
      "the keys themselves",
      `${SEEN} const out: string[] = []; ${over("if (seen.has(p.team)) continue; seen.add(p.team); out.push(p.team);")} return out;`,
      "[...new Set(people.map((p) => p.team))]",
    ],
    [
      "an inner loop",
      `const seen = new Set<number>(); const out: string[] = []; ${over("for (const tag of p.tags) { if (!seen.has(tag.length)) { seen.add(tag.length); out.push(tag); } }")} return out;`,
      "uniqBy(people.flatMap((p) => p.tags), (tag) => tag.length)",
    ],
    [
      "forEach",
      `${SEEN} const out: User[] = []; people.forEach((p) => { if (seen.has(p.team)) return; seen.add(p.team); out.push(p); }); return out;`,
      "uniqBy(people, (p) => p.team)",
    ],
    [
      "the Set is used later",
      `${SEEN} const out: User[] = []; ${over("if (!seen.has(p.team)) { seen.add(p.team); out.push(p); }")} return [out, seen];`,
      undefined,
    ],
    [
      "the Set starts with a key",
      picked('const seen = new Set(["api"]);', "if (!seen.has(p.team)) { seen.add(p.team); out.push(p); }"),
      undefined,
    ],
    [
      "another key is added",
      picked(SEEN, "if (!seen.has(p.team)) { seen.add(p.name); out.push(p); }"),
      undefined,
    ],
    [
      "the duplicates are kept",
      picked(SEEN, "if (seen.has(p.team)) out.push(p); seen.add(p.team);"),
      undefined,
    ],
    [
      "a dropped element's key counts",
      picked(SEEN, "if (!p.active && !seen.has(p.age + '')) out.push(p); seen.add(p.age + '');"),
      undefined,
    ],
    [
      "the value reads the Set",
      `${SEEN} const out: number[] = []; ${over("if (!seen.has(p.team)) { seen.add(p.team); out.push(seen.size); }")} return out;`,
      undefined,
    ],
    [
      "the key has an effect",
      picked(
        `${SEEN} const next = (p: User) => (console.log(1), p.team);`,
        "if (!seen.has(next(p))) { seen.add(next(p)); out.push(p); }",
      ),
      undefined,
    ],
    [
      "the values of a Map",
      `const first = new Map<string, User>(); ${over("if (!first.has(p.team)) first.set(p.team, p);")} return [...first.values()];`,
      "return uniqBy(people, (p) => p.team)",
    ],
    [
      "a Map beside the result",
      picked(
        "const seen = new Map<string, User>();",
        "if (seen.has(p.team)) continue; seen.set(p.team, p); out.push(p);",
      ),
      "uniqBy(people, (p) => p.team)",
    ],
    [
      "a Map in which the last wins",
      `const last = new Map<string, User>(); ${over("if (last.has(p.team)) last.set(p.team, p);")} return Array.from(last.values());`,
      undefined,
    ],
  ],
  takeWhile: [
    [
      "a break first",
      picked("", "if (p.age < 18) break; out.push(p);"),
      "takeWhile(people, (p) => !(p.age < 18))",
    ],
    [
      "a break in the else",
      picked("", "if (p.active) out.push(p); else break;"),
      "takeWhile(people, (p) => p.active)",
    ],
    [
      "a test that is no boolean",
      picked("", "if (!p.tags.length) break; out.push(p);"),
      "takeWhile(people, (p) => p.tags.length)",
    ],
    [
      "a return of the result",
      picked("", "if (!p.active) return out; out.push(p);"),
      "takeWhile(people, (p) => p.active)",
    ],
    [
      "a filter before",
      picked("", 'if (p.team === "ui") continue; if (!p.active) break; out.push(p);'),
      'takeWhile(people.filter((p) => p.team !== "ui"), (p) => p.active)',
    ],
    [
      "mapped values",
      `const out: string[] = []; ${over("if (!p.active) break; out.push(p.name);")} return out;`,
      "takeWhile(people, (p) => p.active).map((p) => p.name)",
    ],
    [
      "a local for both",
      `const out: string[] = []; ${over('const name = p.name.trim(); if (name === "cat") break; out.push(name);')} return out;`,
      'takeWhile(people.map((p) => p.name.trim()), (name) => name !== "cat")',
    ],
    [
      "an endless source",
      "function* all() { for (let n = 0; ; n++) yield n; } const out: number[] = []; for (const n of all()) { if (n === 3) break; out.push(n); } return out;",
      "takeWhile(all(), (n) => n !== 3)",
    ],
    [
      "a filter on an endless source",
      "const all: Iterable<number> = (function* () { for (let n = 0; ; n++) yield n; })(); const out: number[] = []; for (const n of all) { if (n === 1) continue; if (n === 3) break; out.push(n); } return out;",
      undefined,
    ],
    ["the last one is kept", picked("", "out.push(p); if (!p.active) break;"), undefined],
    ["a limit", picked("", "if (out.length === 2) break; out.push(p);"), undefined],
    [
      "the test narrows",
      "const out: string[] = []; for (const tag of people.map((p) => p.tags.at(0))) { if (tag === undefined) break; out.push(tag); } return out;",
      undefined,
    ],
    [
      "an effect before the test",
      picked(
        "const loud = (p: User) => (console.log(p.name), true);",
        "if (!loud(p)) continue; if (!p.active) break; out.push(p);",
      ),
      undefined,
    ],
  ],
  dropWhile: [
    [
      "a flag that ends the skipping",
      picked("let skipping = true;", "if (skipping && p.active) continue; skipping = false; out.push(p);"),
      "dropWhile(people, (p) => p.active)",
    ],
    [
      "a flag that starts the taking",
      picked("let started = false;", "if (!p.active) started = true; if (started) out.push(p);"),
      "dropWhile(people, (p) => p.active)",
    ],
    [
      "nested ifs",
      picked(
        "let started = false;",
        "if (!started) { if (p.active) continue; started = true; } out.push(p);",
      ),
      "dropWhile(people, (p) => p.active)",
    ],
    [
      "the marker is dropped too",
      picked("let started = false;", "if (started) out.push(p); if (!p.active) started = true;"),
      undefined,
    ],
    [
      "a test with an effect goes on",
      picked(
        "let started = false; const loud = (p: User) => (console.log(p.name), p.active);",
        "if (loud(p)) started = true; if (started) out.push(p);",
      ),
      undefined,
    ],
  ],
  minBy: [
    [
      "the element",
      least(BEST, "if (p.age < low) { low = p.age; best = p; }"),
      "minBy(people, (p) => p.age)",
    ],
    [
      "mirrored, with a local",
      least(BEST, "const gap = Math.abs(p.age - 50); if (low > gap) { best = p; low = gap; }"),
      "minBy(people, (p) => Math.abs(p.age - 50))",
    ],
    [
      "a length",
      least(BEST, "if (p.tags.length < low) { low = p.tags.length; best = p; }"),
      "minBy(people, (p) => p.tags.length)",
    ],
    [
      "a property, or null",
      least(
        "let best: string | null = null; let low = Infinity;",
        "if (p.age < low) { low = p.age; best = p.name; }",
      ),
      "minBy(people, (p) => p.age)?.name ?? null",
    ],
    [
      "a threshold",
      least(
        "const limit = people.length * 10; let best: User | undefined; let low = limit;",
        "if (p.age < low) { low = p.age; best = p; }",
      ),
      "minBy(people, (p) => p.age, limit)",
    ],
    [
      "a filter",
      least(BEST, "if (p.active && p.age < low) { low = p.age; best = p; }"),
      "minBy(people.filter((p) => p.active), (p) => p.age)",
    ],
    [
      "a candidate made for each",
      least(
        "let best: { n: number } | undefined; let low = Infinity;",
        "const made = { n: p.age }; const gap = made.n - 1; if (gap < low) { low = gap; best = made; }",
      ),
      "minBy(people.map((p) => ({ n: p.age })), (made) => made.n - 1)",
    ],
    [
      "the first leads",
      least(BEST, "if (!best || p.age < low) { low = p.age; best = p; }"),
      "minBy(people, (p) => p.age)",
      "review",
    ],
    [
      "seeded with the first",
      "if (people.length === 0) return; let best = people[0]; let low = best.age; for (let i = 1; i < people.length; i++) { if (people[i].age < low) { low = people[i].age; best = people[i]; } } return best;",
      "const low = best.age; best = minBy(people.slice(1), (person) => person.age, low) ?? best",
    ],
    [
      "the score is wanted too",
      least(BEST, "if (p.age < low) { low = p.age; best = p; }", "[best, low]"),
      "const { best, low } = people.reduce<",
    ],
    [
      "the last of equals wins",
      least(BEST, "if (p.age <= low) { low = p.age; best = p; }"),
      "(p.age <= lowest.low ? { best: p, low: p.age } : lowest)",
    ],
    [
      "a guard lets NaN through",
      least(BEST, "if (p.age >= low) continue; low = p.age; best = p;"),
      "(p.age >= lowest.low ? lowest : { best: p, low: p.age })",
    ],
    [
      "the index",
      "let at = -1; let low = Infinity; for (let i = 0; i < people.length; i++) { if (people[i].age < low) { at = i; low = people[i].age; } } return at;",
      "{ at: -1, low: Infinity }).at",
    ],
    [
      "the score reads the best",
      least(BEST, "const gap = p.age - (best?.age ?? 0); if (gap < low) { low = gap; best = p; }"),
      undefined,
    ],
  ],
  maxBy: [
    [
      "from -Infinity",
      least(
        "let best: User | null = null; let top = -Infinity;",
        "if (p.age > top) { top = p.age; best = p; }",
      ),
      "maxBy(people, (p) => p.age) ?? null",
    ],
    [
      "from 0, with no types",
      least("let best; let top = 0;", "if (p.tags.length > top) { top = p.tags.length; best = p; }"),
      "maxBy(people, (p) => p.tags.length, 0)",
    ],
    [
      "by text",
      least('let best: User | undefined; let top = "";', "if (p.name > top) { top = p.name; best = p; }"),
      "people.reduce<",
    ],
  ],
  countBy: [
    [
      "a Map with ??",
      counted(IN_MAP, "counts.set(p.team, (counts.get(p.team) ?? 0) + 1);"),
      "countBy(people, (p) => p.team)",
    ],
    [
      "a Map with a local",
      counted(IN_MAP, "const n = counts.get(p.team); counts.set(p.team, n === undefined ? 1 : n + 1);"),
      "countBy(people, (p) => p.team)",
    ],
    [
      "a Map with has",
      counted(
        IN_MAP,
        "if (counts.has(p.team)) counts.set(p.team, counts.get(p.team)! + 1); else counts.set(p.team, 1);",
      ),
      "countBy(people, (p) => p.team)",
    ],
    [
      "an object with ||",
      counted(IN_OBJECT, "counts[p.team] = (counts[p.team] || 0) + 1;"),
      "countBy(people, (p) => p.team)",
    ],
    [
      "an object with ++",
      counted(IN_OBJECT, "if (!counts[p.team]) counts[p.team] = 0; counts[p.team]++;"),
      "countBy(people, (p) => p.team)",
      "review",
    ],
    [
      "an object with hasOwn",
      counted(IN_OBJECT, "if (Object.hasOwn(counts, p.team)) counts[p.team] += 1; else counts[p.team] = 1;"),
      "countBy(people, (p) => p.team)",
      "review",
    ],
    [
      "number keys with ++",
      counted(": Record<number, number> = {}", "counts[p.age] ??= 0; counts[p.age]++;"),
      "countBy(people, (p) => p.age)",
    ],
    [
      "an inner loop",
      counted(IN_MAP, "for (const tag of p.tags) counts.set(tag, (counts.get(tag) ?? 0) + 1);"),
      "countBy(people.flatMap((p) => p.tags), (tag) => tag)",
    ],
    ["from 1", counted(IN_MAP, "counts.set(p.team, (counts.get(p.team) ?? 1) + 1);"), undefined],
    ["under another key", counted(IN_MAP, "counts.set(p.name, (counts.get(p.team) ?? 0) + 1);"), undefined],
  ],
  groupBy: [
    [
      "a Map",
      `const groups = new Map<string, User[]>(); ${over("const group = groups.get(p.team); if (group) group.push(p); else groups.set(p.team, [p]);")} return groups;`,
      "groupBy(people, (p) => p.team)",
    ],
    [
      "an object",
      `const groups: Record<string, User[]> = {}; ${over("(groups[p.team] ??= []).push(p);")} return groups;`,
      "groupBy(people, (p) => p.team)",
    ],
    [
      "an object with some of its keys",
      `const groups: Partial<Record<"old" | "young", User[]>> = {}; ${over('const key = p.age > 40 ? "old" : "young"; (groups[key] ??= []).push(p);')} return groups;`,
      'groupBy(people, (p) => (p.age > 40 ? "old" : "young"))',
    ],
    [
      "a cast object",
      `const groups = {} as Record<string, User[]>; ${over("if (!groups[p.team]) groups[p.team] = []; groups[p.team].push(p);")} return groups;`,
      "groupBy(people, (p) => p.team) as Record<string, User[]>",
    ],
    [
      "mapped values in a Map",
      `const groups = new Map<string, string[]>(); ${over("groups.set(p.team, [...(groups.get(p.team) ?? []), p.name]);")} return groups;`,
      "groupValuesBy(people, (p) => p.team, (p) => p.name)",
    ],
    [
      "mapped values in an object",
      `const groups: Record<string, { n: number }[]> = {}; ${over("(groups[p.team] ||= []).push({ n: p.age });")} return groups;`,
      "groupValuesBy(people, (p) => p.team, (p) => ({ n: p.age }))",
    ],
  ],
  ranges: [
    [
      "a count by key",
      counted(
        " = new Map<number, number>()",
        "for (let i = 0; i < 3; i++) counts.set(i, (counts.get(i) ?? 0) + 1);",
      ),
      undefined,
    ],
    [
      "a sum with locals",
      "let sum = 0; for (let i = 0; i < 3; i++) { const n = i + people.length; sum += n * n; } return sum;",
      undefined,
    ],
  ],
  keyBy: [
    [
      "an object",
      `const index: Record<string, User> = {}; ${over("index[p.team] = p;")} return index;`,
      "keyBy(people, (p) => p.team)",
    ],
  ],
  partition: [
    [
      "a local for the test",
      `${TWO} ${over("const old = p.age > 40; if (old) yes.push(p); else no.push(p);")} return { yes, no };`,
      "const [yes, no] = partition(people, (p) => p.age > 40)",
    ],
    [
      "a filter before",
      `${TWO} ${over("if (!p.active) continue; if (p.age > 50) yes.push(p); else no.push(p);")} return { yes, no };`,
      "partition(people.filter((p) => p.active), (p) => p.age > 50)",
    ],
    [
      "if and else",
      `${TWO} ${over("if (p.active) yes.push(p); else no.push(p);")} return { yes, no };`,
      "const [yes, no] = partition(people, (p) => p.active)",
    ],
    [
      "a test with an effect",
      `${TWO} ${over("if ((console.log(p.name), p.tags.length)) { no.push(p); continue; } yes.push(p);")} return { yes, no };`,
      "const [no, yes] = partition(people",
    ],
    [
      "the test narrows",
      "const texts: string[] = []; const numbers: number[] = []; for (const v of people.flatMap((p) => [p.name, p.age])) { if (typeof v === 'string') texts.push(v); else numbers.push(v); } return [texts, numbers];",
      undefined,
    ],
  ],
  sumBy: [
    [
      "with locals",
      `let sum = 0; ${over("const n = p.tags.length; sum += n * n;")} return sum;`,
      "sumBy(people, (p) => {",
    ],
  ],
  running: [
    [
      "totals",
      `let sum = 0; const out: number[] = []; ${over("sum += p.age; out.push(sum);")} return out;`,
      "runningTotals(people.map((p) => p.age))",
    ],
    [
      "offsets from a start",
      `let sum = 8; const out: number[] = []; ${over("out.push(sum); sum = sum + p.age;")} return out;`,
      "runningOffsets(people.map((p) => p.age), 8)",
    ],
    [
      "in the push",
      `let sum = 0; const out: number[] = []; ${over("out.push((sum += p.age));")} return out;`,
      "runningTotals(people.map((p) => p.age))",
    ],
    [
      "the total is used later",
      `let sum = 0; const out: number[] = []; ${over("sum += p.age; out.push(sum);")} return [out, sum];`,
      undefined,
    ],
    [
      "the amount reads the total",
      `let sum = 1; const out: number[] = []; ${over("sum += sum * p.age; out.push(sum);")} return out;`,
      undefined,
    ],
  ],
  pairwise: [
    [
      "is it sorted",
      "for (let i = 1; i < people.length; i++) if (people[i - 1].age > people[i].age) return false; return true;",
      "!pairwise(people).some(([previous, person]) => previous.age > person.age)",
    ],
    [
      "with the built-in every",
      "for (let i = 1; i < people.length; i++) if (people[i - 1].team === people[i].team) return false; return true;",
      "people.slice(1).every((person, i) => people[i].team !== person.team)",
    ],
    [
      "differences",
      "const out: number[] = []; for (let i = 0; i < people.length - 1; i++) out.push(people[i + 1].age - people[i].age); return out;",
      "pairwise(people).map(([person, next]) => next.age - person.age)",
    ],
    [
      "a sum with names",
      "let sum = 0; for (let i = 0; i < people.length - 1; i++) { const a = people[i]; const b = people[i + 1]; sum += a.age * b.age; } return sum;",
      "pairwise(people).reduce((total, [a, b]) => total + a.age * b.age, 0)",
    ],
    [
      "a count",
      "let n = 0; for (let i = 1; i < people.length; i++) if (people[i].age > people[i - 1].age) n++; return n;",
      "pairwise(people).filter(([previous, person]) => person.age > previous.age).length",
    ],
    [
      "the index is the answer",
      "for (let i = 1; i < people.length; i++) if (people[i - 1].age > people[i].age) return i; return -1;",
      undefined,
    ],
    [
      "the elements are kept",
      "const out: User[] = []; for (let i = 1; i < people.length; i++) if (people[i].age > people[i - 1].age) out.push(people[i]); return out;",
      undefined,
    ],
  ],
  zip: [
    [
      "the same length",
      "const ages = [41, 16, 58, 58]; if (people.length !== ages.length) return false; for (let i = 0; i < people.length; i++) if (people[i].age !== ages[i]) return false; return true;",
      "zip(people, ages).every(([person, age]) => person.age === age)",
    ],
    [
      "as far as the shorter",
      "const ranks = [1, 2]; const out: string[] = []; const n = Math.min(people.length, ranks.length); for (let i = 0; i < n; i++) out.push(people[i].name + ranks[i]); return out;",
      "zip(people, ranks).map(([person, rank]) => person.name + rank)",
    ],
    [
      "the other changes on the way",
      "const ranks = [1, 2, 3]; const out: string[] = []; for (let i = 0; i < Math.min(people.length, ranks.length); i++) out.push(people[i].name + ranks[i] + ranks.reverse().length); return out;",
      undefined,
    ],
  ],
};

/** The function, and calls with no element, with ties, and with the values that libraries treat in their own ways. */
export const programFor = (body: string) => `export function f(people: User[]) {
  ${body}
}
const show = (input: User[]) => { try { console.log(f(input)); } catch { console.log("threw"); } };
const odd = (change: Partial<User>) => users.map((user, i) => (i % 2 ? user : { ...user, ...change }));
[users, [], users.slice(0, 1), users.slice().reverse()].map(show);
console.log("odd values");
[odd({ age: NaN }), odd({ age: NaN }).reverse(), odd({ team: "constructor" }), odd({ team: "__proto__" })].map(show);
[Infinity, -Infinity, -0].map((age) => show([{ ...users[0], age }]));
`;

/** Code as one line, however it was laid out. */
export const flat = (code: string) =>
  code
    .replace(/\s+/g, " ")
    .replace(/([([]) | (?=\.\w)/g, "$1")
    .replace(/,? ([)\]])/g, "$1");
