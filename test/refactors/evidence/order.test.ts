import { doubts, proves, withholds } from "./support";

const stages = (head: string, action: string, value: string, test = "n > 0") => `${head}
function run(values: number[]) {
  const out: unknown[] = [];
  for (const n of values) { // here
    ${action}
    if (${test}) out.push(${value});
  }
  return out;
}
console.log(run([1, 2]));`;
const SEEN = /changes what|does not change|take turns|order does not matter|would each run/;

describe("what one stage writes and another reads", () => {
  const BANK = "const bank = { account: { balance: 0, owner: 'a' } };";
  const DEPOSIT = "bank.account.balance += n;";
  proves("another property", "split", stages(BANK, DEPOSIT, "bank.account.owner"));
  doubts("a spread", "split", SEEN, stages(BANK, DEPOSIT, "{ ...bank.account }"));
  doubts("JSON of the owner", "split", SEEN, stages(BANK, DEPOSIT, "JSON.stringify(bank)"));
  doubts("Object.values", "split", SEEN, stages(BANK, DEPOSIT, "Object.values(bank.account)"));
  doubts(
    "a pattern in a helper",
    "split",
    SEEN,
    stages(
      `${BANK} const show = ({ balance }: { balance: number }) => balance;`,
      DEPOSIT,
      "show(bank.account)",
    ),
  );
  doubts(
    "a computed key",
    "split",
    SEEN,
    stages(`${BANK} const key = "balance" as "balance" | "owner";`, DEPOSIT, "bank.account[key]"),
  );
  doubts(
    "a getter",
    "split",
    SEEN,
    stages("const box = { n: 0, get twice() { return this.n * 2; } };", "box.n = n;", "box.twice"),
  );
  doubts(
    "a setter",
    "split",
    SEEN,
    stages("const box = { n: 0, set half(v: number) { this.n = v * 2; } };", "box.half = n;", "box.n"),
  );
  doubts(
    "a Date's parts",
    "split",
    SEEN,
    stages("const held = { day: new Date(0) };", "held.day.setUTCDate(n);", "held.day.getTime()"),
  );
  doubts(
    "a pattern's lastIndex",
    "split",
    SEEN,
    stages("const held = { word: /a/g };", "held.word.test('aaa');", "held.word.lastIndex"),
  );
  doubts(
    "an array's length and its last element",
    "split",
    SEEN,
    stages("const held = { list: [1, 2, 3] };", "held.list.length = 3 - n;", "held.list.at(-1)"),
  );
  doubts(
    "properties of a library's class",
    "split",
    SEEN,
    stages("import { Link } from './link'; const link = new Link();", "link.path = String(n);", "link.href"),
    {
      files: {
        "/link.d.ts": "export class Link { path: string; href: string }",
        "/link.js": "export class Link { path = ''; get href() { return '/' + this.path; } }",
      },
    },
  );
  doubts(
    "two views of one buffer",
    "split",
    SEEN,
    stages(
      "const buffer = new ArrayBuffer(4); const bytes = new Uint8Array(buffer), words = new Uint32Array(buffer);",
      "bytes[0] = n;",
      "words[0]",
    ),
  );
  doubts(
    "a Proxy from a factory",
    "filter-map",
    SEEN,
    stages(
      "let reads = 0; const make = () => new Proxy({ next: 0 }, { get: () => ++reads }); const ids = make();",
      "",
      "ids.next",
      "ids.next > 0",
    ),
  );
  doubts("the last match", "filter-map", SEEN, stages("", "", "RegExp.$1", "/(\\d)/.test(String(n))"));
  doubts(
    "the last match, in a helper",
    "filter-map",
    SEEN,
    stages("const digit = () => RegExp.lastMatch;", "", "digit()", "String(n).match(/\\d/)"),
  );
  proves(
    "a call with no source that is handed a number",
    "filter-map",
    stages(
      "declare function isFine(n: number): boolean; Object.assign(globalThis, { isFine: (n: number) => n > 1 }); const unit = { name: 'kg' };",
      "",
      "n + unit.name",
      "isFine(n)",
    ),
  );
  proves(
    "standard calls with constants",
    "filter-map",
    stages("", "", "n.toString(16)", "n.toFixed(2) !== '1.00'"),
  );
});

describe("code that runs at another time or more often", () => {
  doubts(
    "a total that is read before an await",
    "count",
    /read before `await/,
    `let hits = 0;
async function tally(load: () => Promise<number[]>) {
  for (const n of await load()) if (n > 0) hits++;
}
void Promise.all([tally(async () => [1]), tally(async () => [2])]).then(() => console.log(hits));`,
  );
  doubts(
    "a search that recurses",
    "map-find",
    /always ends/,
    `interface Room { name: string; doors: Room[] }
function find(room: Room, name: string): Room | undefined {
  if (room.name === name) return room;
  for (const door of room.doors) {
    const found = find(door, name);
    if (found) return found;
  }
  return undefined;
}
const hall: Room = { name: "hall", doors: [{ name: "den", doors: [] }] };
hall.doors.push(hall);
console.log(find(hall, "den")?.name);`,
  );
  const refill = (head: string, value: string) => `${head}
function refill(slots: unknown[]) {
  for (let i = 0; i < slots.length; i++) slots[i] = ${value};
  return slots[0] === slots[1];
}
console.log(refill([0, 0]));`;
  proves(
    "one object for every slot",
    "fill",
    refill("const shapes = { origin: { x: 0 } };", "shapes.origin"),
  );
  doubts(
    "a getter's new object",
    "fill",
    /made anew/,
    refill("const shapes = { get origin() { return { x: 0 }; } };", "shapes.origin"),
  );
  doubts("a new symbol", "fill", /made anew/, refill("", "Symbol()"));
});

describe("the matches of a text", () => {
  const tags = (hits: string, head = "") => `const TAG = /#(?<word>\\w+)/g; ${head}
function tagsOf(notes: string[]) {
  const tags = new Set<string>();
  for (const note of notes) { // here
    for (const hit of ${hits}) if (hit.groups?.word) tags.add(hit.groups.word);
  }
  return [...tags];
}
console.log(tagsOf(["#a #b", "#a"]));`;

  proves("can be read all at once", "flat-map-to-set", tags("note.matchAll(TAG)"));
  doubts(
    "unlike those of another object",
    "flat-map-to-set",
    /finder\.matchAll/,
    tags(
      "finder.matchAll(note)",
      "const finder = { *matchAll(text: string) { yield* text.matchAll(TAG); } };",
    ),
  );
});

describe("code that moves though it is no part of the body", () => {
  const LINK = "interface Link { n: number; next?: Link }";
  doubts(
    "the start of a walk",
    "walk-for-of",
    /changes what `queue.length`/,
    `${LINK}
     function show(queue: Link[]) {
       let link = queue.shift();
       const left = queue.length;
       while (link) { console.log(link.n, left); link = link.next; }
     }
     show([{ n: 1 }, { n: 2 }]);`,
  );
  doubts(
    "a cursor that the body declares again",
    "walk-for-of",
    /declares `link` again/,
    `function show(head) { var link = head; while (link) { var link = link; console.log(link.n); link = link.next; } }
 show({ n: 1 });`,
    { ext: "js" },
  );
  doubts(
    "a walk's steps past the end of takeWhile",
    "walk-filter-take-while-helper",
    /the whole walk is made/,
    `${LINK}
     function front(head: Link) {
       const kept: Link[] = [];
       for (let link: Link | undefined = head; link; link = link.next) {
         if (link.n === 0) continue;
         if (link.n < 0) break;
         kept.push(link);
       }
       return kept;
     }
     console.log(front({ n: 1, next: { n: -1 } }).length);`,
  );
  doubts(
    "a cached length that a function keeps",
    "map",
    /`values.length` is still the same/,
    `function shares(values: number[]) {
       const getters: (() => number)[] = [];
       for (let i = 0, count = values.length; i < count; i++) { const value = values[i]; getters.push(() => value / count); }
       values.push(3);
       return getters;
     }
     console.log(shares([1, 2])[0]());`,
  );
  doubts(
    "a pattern that the test and the match share",
    "find",
    /make its own `rest`/,
    `for (const { id, ...rest } of [{ id: 1, n: 1 }]) if ((rest.n += id) > 1) { console.log(rest); break; }`,
  );
  doubts(
    "a later job's first value",
    "split",
    /after another job/,
    `const queue = [1, 2, 3];
     const copy: number[] = [];
     let total = queue.pop()!;
     for (const n of queue) { copy.push(n); total += n; }
     console.log(copy, total);`,
  );
  doubts(
    "a pattern that each job takes apart",
    "split",
    SEEN,
    `function run(rows: { n: number }[], last: { n: number }) {
       let total = 0;
       for (const { n } of rows) { total += n; last.n = n + 1; }
       return total;
     }
     const last = { n: 1 };
     console.log(run([last, last], last));`,
  );
  proves(
    "a match, where only another file reads its own last match",
    "filter-map",
    `const out: number[] = [];
     for (const word of ["a1", "b"]) if (/\\d/.test(word)) out.push(word.replace(/a/, "").length);
     console.log(out);`,
    { files: { "/old.ts": `export const digit = (text: string) => (/(\\d)/.test(text) ? RegExp.$1 : "");` } },
  );
});

describe("a caveat about code that the loop only calls", () => {
  doubts(
    "names the call",
    "filter-map",
    /`cache = load\(\)` \(through `limit\(\)`\)/,
    `let cache: number | undefined;
     const load = () => 1;
     function limit() { return cache ?? (cache = load()); }
     const out: string[] = [];
     for (const n of [1, 2]) if (n > limit()) out.push(JSON.stringify(n));
     console.log(out);`,
  );
});

describe("a library that calls listeners", () => {
  const announcing = (method: string) => `class Queue {
       ids = [1];
       constructor(private bus: Bus) {}
       add(id: number) { this.ids.push(id); }
       announce() { for (const id of this.ids) this.bus.${method}(id); }
     }
     console.log(typeof Queue);`;
  const library = {
    files: { "/bus.d.ts": "declare class Bus { emit(id: number): void; record(id: number): void }" },
  };
  doubts(
    "may run any function of the project",
    "for-each",
    /does not change `this.ids`/,
    announcing("emit"),
    library,
  );
  proves("but not from another method", "for-each", announcing("record"), library);
});

describe("work that the new code does at another time", () => {
  doubts(
    "the getters behind Object.entries",
    "filter-map",
    /every getter of `table`/,
    `function current(table: Record<string, number>) {
       const values: number[] = [];
       for (const key of Object.keys(table)) if (key !== "old") values.push(table[key]);
       return values;
     }
     console.log(current({ get old(): number { throw new Error("gone"); }, now: 1 }));`,
  );
  doubts(
    "a group that cannot be opened",
    "filter-group-by-helper",
    /would now throw only after/,
    `const groups: Record<string, string[]> = {};
     const isWanted = (word: string) => { console.log(word); return true; };
     for (const word of ["constructor", "a"]) if (isWanted(word)) (groups[word] ??= []).push(word);`,
  );
  doubts(
    "a tag that loses its owner",
    "map",
    /as `this`/,
    `const tags = [function () { return typeof this; }];
     const out = [];
     for (let i = 0; i < tags.length; i++) out.push(tags[i]\`text\`);
     console.log(out);`,
    { ext: "js" },
  );
});

describe("a job that reads what the rest of the round has changed", () => {
  const after = (change: string, read: string, head = "") => `${head}
    const pairs: [number, number][] = [[1, 2]];
    let total = 0;
    for (const pair of pairs) { ${change}; ${read}; }
    console.log(total);`;
  doubts(
    "by a pattern that becomes the parameter",
    "split",
    SEEN,
    after("pair.reverse()", "const [first] = pair; total += first"),
  );
  doubts(
    "by an assignment's pattern",
    "split",
    SEEN,
    after(
      "pair.reverse()",
      "total += head(pair)",
      "function head(pair: number[]) { let first; [first] = pair; return first; }",
    ),
  );
  const gathering = (change: string, store: string) => `const pairs: [number, number][] = [[2, 1]];
    const all: number[] = [];
    for (const pair of pairs) { ${change}; ${store} } // here
    console.log(all);`;
  doubts("by a spread that becomes flat", "split", SEEN, gathering("pair.sort()", "all.push(...pair);"));
  doubts(
    "by an inner loop that becomes map",
    "split",
    SEEN,
    gathering("pair.sort()", "\npair.forEach((n) => { all.push(n + 1); });").replace(
      "{ pair.sort()",
      "{ // here\npair.sort()",
    ),
  );
  proves(
    "but not one that only keeps the object",
    "split",
    gathering("pair.sort()", "kept.push(pair);")
      .replace("all: number[]", "kept: number[][]")
      .replace("log(all)", "log(kept)"),
  );
  withholds(
    "by the element's own name",
    "split",
    `const doubled: number[] = [];
    const all = [1, 2];
    all.forEach((n) => { n *= 2; doubled.push(n); console.log(n); });`,
  );
  doubts(
    "by a method that is replaced",
    "split",
    SEEN,
    `const scale = { weigh() { return 0; } };
    function run(loads: number[]) {
      let total = 0;
      for (const load of loads) { total += scale.weigh(); scale.weigh = () => load; }
      return total;
    }
    console.log(run([1, 2]));`,
  );
  doubts(
    "by the collection, which is looked up again",
    "split",
    SEEN,
    `class Inbox {
      ids = [1, 2];
      drop(id: number) { this.ids = this.ids.filter((other) => other !== id); return true; }
      clear() {
        let dropped = 0;
        const all: number[] = [];
        for (const id of this.ids) { if (this.drop(id)) dropped++; all.push(id); }
        return [dropped, all];
      }
    }
    console.log(new Inbox().clear());`,
  );
  doubts(
    "by a loose comparison",
    "split",
    SEEN,
    after("pair.reverse()", "if ((pair as number[] | string) == '2,1') total++"),
  );
  doubts(
    "through another view of its buffer",
    "split",
    SEEN,
    after(
      "bytes[0] = pair[0]",
      "total += words[0]",
      "const bytes = new Uint8Array(4); const words = new Uint32Array(bytes.buffer);",
    ),
  );
});

describe("a list that an earlier step refills", () => {
  const BUFFER =
    "const buffer: number[] = []; function fill(n: number) { buffer.length = 0; buffer.push(n); return true; }";
  doubts(
    "is flattened too late",
    "filter-flat-map",
    SEEN,
    `${BUFFER}
    const all: number[] = [];
    for (const n of [1, 2]) if (fill(n)) all.push(...buffer);
    console.log(all);`,
  );
  doubts(
    "or before a later step shortens it",
    "flat-map-key-by-helper",
    SEEN,
    `const ids = [1, 2];
    const take = (id: number) => { ids.pop(); return id; };
    const byId: Record<number, number> = {};
    for (const round of [1, 2]) for (const id of ids) byId[take(id)] = id;
    console.log(byId);`,
  );
  doubts(
    "or too early",
    "loop",
    SEEN,
    `${BUFFER}
    const all = [1, 2].filter((n) => fill(n)).flatMap(() => buffer);
    console.log(all);`,
  );
});

describe("a built-in under another name", () => {
  const registering = (alias, test) => `${alias}
const registry: Record<string, number> = {};
function register(name: string) { registry[name] = 1; return name + "!"; }
const added: string[] = [];
for (const name of ["a", "b", "a"]) if (${test}) added.push(register(name));
console.log(added);`;
  doubts(
    "reads what it is called on",
    "filter-map",
    /registry/,
    registering("const hasOwn = Object.prototype.hasOwnProperty;", "!hasOwn.call(registry, name)"),
  );
  doubts(
    "reads its argument",
    "filter-map",
    /registry/,
    registering("const tools = { keys: Object.keys };", "tools.keys(registry).length < 2"),
  );
});

describe("what a built-in does besides giving its result", () => {
  const guarded = (head, test, value) => `${head}
const out: unknown[] = [];
for (const n of [1, 2, 3]) if (${test}) out.push(${value}); // here
console.log(out);`;
  doubts(
    "it runs a replacer of no known type",
    "filter-map",
    /replacer/,
    guarded(
      "let used = 0;\nconst [replacer]: any[] = [() => String(++used)];",
      "used < 2",
      "`x${n}`.replace(/x/, replacer)",
    ),
  );
  doubts(
    "it reads the elements that it is mapped over",
    "filter-map",
    /Object\.keys/,
    guarded(
      "const forms: { a?: number }[] = [{}];\nfunction put(n: number) { forms[0].a = n; return n; }",
      "forms.flatMap(Object.keys).length === 0",
      "put(n)",
    ),
  );
  for (const value of ['"a" in table[n]', "Array.from(table[n])"])
    doubts(
      `${value} throws on a failed look-up`,
      "filter-map",
      /table\[n\]/,
      guarded(
        "const table: Record<number, string[]> = { 1: [], 2: [], 3: [] };\nlet ticks = 0;\nconst tick = () => ++ticks;",
        "tick()",
        value,
      ),
    );
  doubts(
    "a singleton's constructor makes nothing new",
    "filter-map",
    /hits/,
    guarded(
      `class Stats {
  static only?: Stats;
  hits = 0;
  constructor() { if (Stats.only) return Stats.only; }
}
const stats = (Stats.only = new Stats());
function hit(n: number) { const same = new Stats(); same.hits += n; return n; }`,
      "stats.hits < 1",
      "hit(n)",
    ),
  );
});

describe("a job that a built-in joins to another", () => {
  doubts(
    "flatMap reads the inner arrays",
    "split",
    /members/,
    `const team = { members: ["a"] };
const teams = [team];
const states: string[][] = [];
for (const user of users) { states.push(teams.flatMap((each) => each.members)); team.members.push(user.name); }
console.log(states);`,
  );
  doubts(
    "a merge runs setters",
    "split",
    /limit/,
    `let limit = 0;
const config = { set used(n: number) { limit = n; } };
const states: boolean[] = [];
for (const user of users) { states.push(limit < 30); Object.assign(config, { used: user.age }); }
console.log(states);`,
  );
});
