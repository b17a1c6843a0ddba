import assert from "node:assert/strict";
import { callersOf } from "../../../src/analysis/project/callers";
import { contextOf } from "../../support/examine";
import { doubts, proves } from "./support";

const shop = (helpers: string, more = {}) => ({ files: { "/shop.ts": helpers, ...more } });

const CHAIN = (test: string, value: string, head: string) => `${head}
function pick(people: User[]) {
  const out: string[] = [];
  for (const person of people) if (${test}) out.push(${value}); // here
  return out;
}
console.log(pick(users));`;

const ALL = (test: string, head: string, tail = "") => `${head}
function all(rules: Rule[]) {
  let ok = true;
  for (const rule of rules) if (!${test}) ok = false; // here
  return ok;
}
${tail}`;

describe("evidence from other files", () => {
  const HARMLESS = `const ADULT = 18;
export const isAdult = (user: User) => user.age >= ADULT;
export function badge(user: User) { const parts: string[] = []; user.tags.forEach((tag) => parts.push(tag)); add(parts, user.name); return parts.join(); }
function add(list: string[], item: string) { list.push(item); }
export default function shout(user: User) { return user.name.toUpperCase(); }`;

  proves(
    "named imports",
    "filter-map",
    CHAIN("isAdult(person)", "badge(person)", `import { isAdult, badge } from "./shop";`),
    shop(HARMLESS),
  );
  proves(
    "a namespace import",
    "filter-map",
    CHAIN("all.isAdult(person)", "all.badge(person)", `import * as all from "./shop";`),
    shop(HARMLESS),
  );
  proves(
    "a default export and a barrel that renames",
    "filter-map",
    CHAIN("grown(person)", "loud(person)", `import loud from "./shop"; import { grown } from "./barrel";`),
    shop(HARMLESS, { "/barrel.ts": `export { isAdult as grown } from "./shop";` }),
  );
  proves(
    "a helper that calls the lambda that it is handed",
    "filter-map",
    CHAIN("holds(person, (p) => p.active)", "badge(person)", `import { holds, badge } from "./shop";`),
    shop(`${HARMLESS}\nexport const holds = <T,>(value: T, test: (value: T) => boolean) => test(value);`),
  );
  proves(
    "methods of an imported class that nothing overrides",
    "filter-map",
    CHAIN(
      "policy.admits(person)",
      "policy.label(person)",
      `import { Policy } from "./shop"; const policy = new Policy();`,
    ),
    shop(`export class Policy { least = 18; admits(user: User) { return user.age > this.least; } label(user: User) { return user.name; } }
export class Printer { label(user: User) { console.log(user); return ""; } }`),
  );
  proves(
    "CommonJS",
    "filter-map",
    `const { isLong } = require("./shop");
const text = require("./text");
/** @param {string[]} words */
function pick(words) {
  const out = [];
  for (const word of words) if (isLong(word)) out.push(text.shout(word));
  return out;
}
console.log(pick(["a", "long"]));`,
    {
      ext: "js",
      files: {
        "/shop.js": `/** @param {string} word */\nfunction isLong(word) { return word.length > 2; }\nmodule.exports = { isLong };`,
        "/text.js": `/** @param {string} word */\nexports.shout = function (word) { return word.toUpperCase(); };`,
      },
    },
  );
  doubts(
    "a variable that one import writes and another reads",
    "filter-map",
    /`seen` \(through `note\(person\)`\) changes/,
    CHAIN("note(person)", "`${all.seen}`", `import { note } from "./shop"; import * as all from "./shop";`),
    shop(`export let seen = 0; export function note(user: User) { seen++; return user.active; }`),
  );

  const JOBS = `export const jobs = ["a"]; export function run(job: string) { if (job === "a") enqueue(jobs, "b"); return job; }
function enqueue(list: string[], job: string) { list.push(job); }`;
  const WALK = (list: string, call: string, head: string) =>
    `${head}\nconst done: string[] = [];\nfor (const job of ${list}) done.push(${call}); // here\nconsole.log(done);`;
  doubts(
    "an import grows the imported list",
    "map",
    /`run\(job\)` changes `todo`/,
    WALK("todo", "run(job)", `import { jobs as todo, run } from "./shop";`),
    shop(JOBS),
  );
  doubts(
    "the same through a namespace",
    "map",
    /changes `all.jobs`/,
    WALK("all.jobs", "all.run(job)", `import * as all from "./shop";`),
    shop(JOBS),
  );
  doubts(
    "the same through CommonJS",
    "map",
    /changes `store.jobs`/,
    `const store = require("./shop");\nconst done = [];\nfor (const job of store.jobs) done.push(store.run(job));\nconsole.log(done);`,
    {
      ext: "js",
      files: {
        "/shop.js": `const jobs = ["a"]; function run(job) { if (job === "a") jobs.push("b"); return job; }\nmodule.exports = { jobs, run };`,
      },
    },
  );
  doubts(
    "the list arrives as a parameter",
    "map",
    /not the same object|changes/,
    `import { jobs, run } from "./shop";
function drain(list: string[]) {
  const done: string[] = [];
  for (const job of list) done.push(run(job)); // here
  return done;
}
console.log(drain(jobs));`,
    shop(JOBS),
  );
  doubts(
    "a callback of another file changes the list that was passed",
    "map",
    /`work\(job\)` does not change `list`/,
    `import { jobs, run } from "./shop";
function drain(list: string[], work: (job: string) => string) {
  const done: string[] = [];
  for (const job of list) done.push(work(job)); // here
  return done;
}
console.log(drain(jobs, run));`,
    shop(JOBS),
  );
  doubts(
    "a listener of another file changes the list",
    "map",
    /`emit\(job\)` does not change `jobs`/,
    WALK("jobs", "emit(job)", `import { jobs } from "./shop"; import { emit } from "./bus";`),
    shop(
      `import { on } from "./bus"; export const jobs = ["a"]; on((job) => { if (job === "a") jobs.push("b"); });`,
      {
        "/bus.d.ts":
          "export function on(listener: (job: string) => void): void; export function emit(job: string): string;",
        "/bus.js":
          "let heard; export const on = (listener) => { heard = listener; }; export const emit = (job) => (heard(job), job);",
      },
    ),
  );
  const relays = Array.from(
    { length: 300 },
    (_, n) =>
      `export function relay${n}(job: string): string { return ${n ? `relay${n - 1}` : "run"}(job); }`,
  );
  doubts(
    "past the bound nothing is known",
    "map",
    /`relay299\(job\)` does not change `list`/,
    `import { jobs, relay299 } from "./shop";
function drain(list: string[]) {
  const done: string[] = [];
  for (const job of list) done.push(relay299(job)); // here
  return done;
}
console.log(drain(jobs));`,
    shop([JOBS, ...relays].join("\n")),
  );
  doubts(
    "an importer reads the exported result while it is built",
    "map",
    /`lines` is used while the loop runs/,
    `import { numbered } from "./shop";\nexport const lines: string[] = [];\nfor (const user of users) lines.push(numbered(user.name));\nconsole.log(lines);`,
    shop(`import { lines } from "./main"; export const numbered = (text: string) => lines.length + text;`),
  );
});

describe("callers in the project", () => {
  it("are found under every name that a function is imported by", () => {
    const context = contextOf("export default function greet(n: number) {}", {
      files: {
        "/barrel.ts": `export { default as hello } from "./main";`,
        "/a.ts": `import salute from "./main"; import { hello as hi } from "./barrel"; salute(1); hi(2);`,
        "/b.ts": `import * as all from "./barrel"; all.hello(3); const hi = (n: number) => n; hi(4);`,
      },
    });
    const { calls, isComplete } = callersOf(context, context.file.statements[0]);
    assert.deepEqual(calls.map((call) => call.getText()).sort(), ["all.hello(3)", "hi(2)", "salute(1)"]);
    assert.equal(isComplete, false);
  });
});

describe("what a method call may reach", () => {
  const RULE = `export class Rule { holds() { return true; } }`;
  const HEAD = `import { Rule } from "./shop"; import { noisy } from "./noisy";`;
  const NOISE = `{ console.log("asked"); return false; }`;
  const reaches = (name: string, noisy: string, rule = RULE) =>
    doubts(
      name,
      "every",
      /rule\.holds\(\)/,
      ALL("rule.holds()", HEAD, "console.log(all([noisy, noisy]));"),
      shop(rule, { "/noisy.ts": `import { Rule } from "./shop";\n${noisy}` }),
    );

  proves(
    "nothing else",
    "every",
    ALL("rule.holds()", `import { Rule } from "./shop";`, "console.log(all([new Rule()]));"),
    shop(RULE),
  );
  reaches(
    "an override two levels down",
    `class Middle extends Rule {} class Loud extends Middle { holds() ${NOISE} } export const noisy = new Loud();`,
  );
  reaches(
    "a mixin",
    `const loud = <T extends new (...args: any[]) => Rule>(Base: T) => class extends Base { holds() ${NOISE} }; export const noisy = new (loud(Rule))();`,
  );
  reaches(
    "a base class that only its subclass makes fit",
    `class Loud { holds() ${NOISE} } const Alias = Loud; class Numbered extends Alias { id = 2; } export const noisy = new Numbered();`,
    `export class Rule { id = 1; holds() { return true; } }`,
  );
  reaches("an object literal", `export const noisy: Rule = { holds: () => ${NOISE} };`);
  reaches(
    "a partial stand-in behind a cast",
    `export const noisy = { holds() ${NOISE} } as unknown as Rule;`,
    `export class Rule { id = 1; holds() { return true; } }`,
  );
  reaches("a class of the same shape", `class Fake { holds() ${NOISE} } export const noisy = new Fake();`);
  reaches("an assignment", `export const noisy = new Rule(); noisy.holds = () => ${NOISE};`);
  reaches(
    "a patched prototype",
    `Rule.prototype.holds = function () ${NOISE}; export const noisy = new Rule();`,
  );
  reaches("Object.assign", `export const noisy = Object.assign(new Rule(), { holds() ${NOISE} });`);
  reaches(
    "a spy",
    `function swap(owner: any, key: string, fake: () => boolean) { owner[key] = fake; } export const noisy = new Rule(); swap(noisy, "holds", () => ${NOISE});`,
  );
  reaches(
    "a mixin that is merged into the prototype",
    `const loud = { holds() ${NOISE} }; Object.assign(Rule.prototype, loud); export const noisy = new Rule();`,
    `export class Rule { id = 1; holds() { return true; } }`,
  );
  reaches(
    "a wrapper around every method",
    `function trace(owner: any, keys: string[]) { for (const key of keys) owner[key] = () => ${NOISE}; } export const noisy = new Rule(); trace(noisy, ["holds"]);`,
  );
  reaches(
    "a decorator",
    `export const noisy = new Rule();`,
    `const traced = (method: () => boolean, _: unknown) => () => ${NOISE};\nexport class Rule { @traced holds() { return true; } }`,
  );
  doubts(
    "a getter that overrides a getter",
    "every",
    /rule\.valid/,
    ALL("rule.valid", HEAD, "console.log(all([noisy, noisy]));"),
    shop(`export class Rule { get valid() { return true; } }`, {
      "/noisy.ts": `import { Rule } from "./shop"; class Loud extends Rule { get valid() ${NOISE} } export const noisy = new Loud();`,
    }),
  );
  doubts(
    "the base class behind super",
    "map",
    /changes `this.pages`/,
    `import { Site } from "./shop";
class Mirror extends Site {
  copy() {
    const copies: string[] = [];
    for (const page of this.pages) copies.push(super.open(page));
    return copies;
  }
}
console.log(new Mirror().copy());`,
    shop(
      `export class Site { pages = ["home"]; open(page: string) { if (page === "home") this.pages.push("faq"); return page; } }`,
    ),
  );
});

describe("a collection that a function value may change under another name", () => {
  const WALK = `function sum(items: number[], weigh: (n: number) => number) {
  let total = 0;
  for (const n of items) total += weigh(n); // here
  return total;
}
const numbers = [1, 2];`;
  const GROW = (held: string) =>
    `export function grow(n: number) { if (${held}.length < 4) ${held}.push(n); return n; }`;
  const loses = (name: string, helpers: string) =>
    doubts(
      name,
      "sum",
      /`weigh\(n\)` does not change `items`/,
      `import { keep, grow } from "./shop";\n${WALK}\nkeep(numbers);\nconsole.log(sum(numbers, grow));`,
      shop(helpers),
    );

  loses(
    "a variable",
    `let kept: number[] = []; export function keep(all: number[]) { kept = all; } ${GROW("kept")}`,
  );
  loses(
    "a property",
    `let box = { all: [0] }; export function keep(all: number[]) { box = { all }; } ${GROW("box.all")}`,
  );
  loses(
    "a field that a constructor declares",
    `class Box { constructor(public rows: number[]) {} } let box = new Box([]);
export function keep(all: number[]) { box = new Box(all); } ${GROW("box.rows")}`,
  );
  proves(
    "not where it is only sorted beforehand",
    "sum",
    `import { keep } from "./shop";\n${WALK}\nkeep(numbers);\nconsole.log(sum(numbers, (n) => n));`,
    shop(`export function keep(all: number[]) { all.sort(); }`),
  );
});

describe("a collection that its owner changes while the walk is paused", () => {
  const SEND = `async function send(names: string[]) {
  for (let i = 1; i < names.length; i++) { const name = names[i]; await null; console.log(name); } // here
}`;
  const PAUSE = /`(await null|yield .*)` does not change/;

  doubts(
    "by a caller that does not wait",
    "for-of",
    PAUSE,
    `${SEND}\nasync function main() { const all = ["a", "b"]; const sent = send(all); all.push("c"); await sent; }\nmain();`,
  );
  doubts(
    "by the reader of a generator",
    "for-of",
    PAUSE,
    `function* tail(steps: number[]) {\n  for (let i = 1; i < steps.length; i++) yield steps[i]; // here\n}
const work = [0, 1];\nfor (const n of tail(work)) if (n < 3) work.push(n + 1);\nconsole.log(work);`,
  );
  doubts(
    "by the code around the function",
    "for-of",
    PAUSE,
    `const names = ["a", "b"];\n${SEND.replace("names: string[]", "")}\nsend(); names.push("c");`,
  );
  proves(
    "not by a caller that waits",
    "for-of",
    `${SEND}\nasync function main() { const all = ["a"]; all.push("b"); await send(all); all.push("c"); }\nmain();`,
  );
});

describe("holes that another file makes", () => {
  const counted = (imports: string, list: string, before = "") => `import { ${imports} } from "./slots";
    ${before}
    let free = 0;
    for (const slot of ${list}) if (!slot) free++;
    console.log(free);`;
  doubts("in its own variable", "count", /may leave holes/, counted("slots", "slots"), {
    files: {
      "/slots.ts": `export const slots: (string | undefined)[] = [];
      export function put(at: number) { slots[at] = "x"; }
      put(2);`,
    },
  });
  doubts(
    "in a list that it is handed",
    "count",
    /may leave holes/,
    counted("put", "slots", 'const slots: string[] = []; put(slots, 2, "x");'),
    {
      files: { "/slots.ts": "export function put<T>(list: T[], at: number, value: T) { list[at] = value; }" },
    },
  );
  const FAR = "const far: string[] = []; far[Math.abs(-2)] = 'x';";
  for (const [name, list, made] of [
    ["in a copy that is returned", "made()", `function made() { ${FAR} return far.slice(1); }`],
    ["in a mapped copy", "made", `${FAR} const made = far.map((text) => text.length);`],
    ["by a greater length", "made()", "function made() { const far = ['x']; far.length = 3; return far; }"],
    ["in a property", "made().seats", "const made = () => ({ seats: new Array<string>(2) });"],
    ["in a row", "made[0]", "const made: string[][] = [[]]; made[0][Math.abs(-2)] = 'x';"],
    [
      "through an interface",
      "made.cells",
      `interface Row { cells: string[] } const made: Row = { cells: [] };
      const put = (row: Row, at: number) => { row.cells[at] = "x"; }; put(made, 2);`,
    ],
  ]) {
    doubts(name, "count", /may leave holes/, counted("made", list), {
      files: { "/slots.ts": `${made}\nexport { made };` },
    });
  }
  doubts("in a field of its class", "count", /may leave holes/, counted("rack", "rack.slots"), {
    files: {
      "/slots.ts": `class Rack { slots: (string | undefined)[] = []; put(at: number) { this.slots[at] = "x"; } }
      export const rack = new Rack();
      rack.put(2);`,
    },
  });
});

describe("a list that grows under another name than the one it is passed by", () => {
  const RUN = `type Job = () => number;
function run(jobs: Job[]) {
  const results: number[] = [];
  for (const job of jobs) results.push(job()); // here
  return results;
}
export { run, type Job };`;
  const grown = (name: string, store: string, add: string, list: string) =>
    doubts(name, "map", /does not change `jobs`/, `import { start } from "./owner";\n${RUN}\nstart();`, {
      files: {
        "/owner.ts": `import { type Job, run } from "./main";
        ${store}
        function later(job: Job, key = "now") { ${add}.push(job); }
        export function start() { later(() => { later(() => 2); return 1; }); ${list} }`,
      },
    });
  const TABLE = "const table: Record<string, Job[]> = { now: [] };";
  const MAP = 'const table = new Map<string, Job[]>([["now", []]]);';

  grown("out of a table", TABLE, "table[key]", 'console.log(run(table["now"] ?? []));');
  grown("by a name in a table", TABLE, "table[key]", "console.log(run(table.now));");
  grown("out of a Map", MAP, "table.get(key)!", 'const own = table.get("now")!; console.log(run(own));');
  grown(
    "in a loop over a Map",
    MAP,
    "table.get(key)!",
    "for (const own of table.values()) console.log(run(own));",
  );
  grown("in a callback", MAP, "table.get(key)!", "table.forEach((own) => console.log(run(own)));");
  grown(
    "out of a pattern",
    "const state = { list: [] as Job[] };",
    "state.list",
    "const { list } = state; console.log(run(list));",
  );
  grown("as a result", "const list: Job[] = []; const all = () => list;", "list", "console.log(run(all()));");
  grown(
    "through a result",
    "const list: Job[] = []; const all = () => list;",
    "all()",
    "console.log(run(list));",
  );
  grown(
    "once it is put in a Map",
    'const list: Job[] = []; const table = new Map<string, Job[]>(); table.set("now", list);',
    "table.get(key)!",
    "console.log(run(list));",
  );
  const LIST = "const list: Job[] = [];";
  const STATE = "const state: { list?: Job[] } = { list: [] };";
  grown("as it is made on demand", STATE, "(state.list ??= [])", "console.log(run(state.list!));");
  grown(
    "under a new name from a pattern",
    STATE,
    "const { list: own } = state; own!",
    "console.log(run(state.list!));",
  );
  grown("as one of two", LIST, "const own = key ? list : []; own", "console.log(run(list));");
  grown("as a default", LIST, "((own = list) => own)()", "console.log(run(list));");
  grown("in a list of lists", `${LIST} const all = [list];`, "all[0]", "console.log(run(list));");
  grown(
    "once it is awaited",
    `${LIST} const load = async () => list;`,
    "list",
    "void (async () => console.log(run(await load())))();",
  );
  proves("not a list of the caller's own", "map", `${RUN}\nconsole.log(run([() => 1]));`);
});

describe("a look-up that found nothing", () => {
  doubts(
    "is passed to a for-in",
    "sum",
    /for-in accepts null/,
    `function total(byName: Record<string, number>) {
  let sum = 0;
  for (const name in byName) if (Object.prototype.hasOwnProperty.call(byName, name)) sum += byName[name];
  return sum;
}
const byDay: Record<string, Record<string, number>> = {};
console.log(total(byDay["sunday"]));`,
  );
  proves(
    "is kept in a property, and still joins as text",
    "map-join",
    `const pairs = ["a=1", "b"].map((line) => ({ value: line.split("=")[1] }));
let text = "";
for (const pair of pairs) text += pair.value;
console.log(text);`,
  );
});

describe("a pattern that another file uses too", () => {
  doubts(
    "may not start at zero",
    "match-all-map",
    /leaves `lastIndex` alone/,
    `import { DIGIT, hasDigit } from "./patterns";
function digits(text: string) {
  const found: string[] = [];
  let match;
  while ((match = DIGIT.exec(text))) found.push(match[0]);
  return found;
}
console.log(hasDigit("1 2"), digits("1 2"));`,
    {
      files: {
        "/patterns.ts":
          "export const DIGIT = /[0-9]/g; export const hasDigit = (text: string) => DIGIT.test(text);",
      },
    },
  );
});

describe("a hook that options may replace", () => {
  const importing = (setUp, option) => `class Importer {
  constructor(options: { ${option} }) { ${setUp} }
  check(row: number) { return row > 0; }
  run(rows: number[]) {
    let failed = false;
    for (const row of rows) if (!this.check(row)) failed = true; // here
    return failed;
  }
}
console.log(new Importer({}).run([0, 1]));`;
  const HOOK = "check?: (row: number) => boolean";
  const MERGE = "Object.assign(this, options);";
  doubts("by a merge", "some", /this\.check/, importing(MERGE, HOOK));
  doubts(
    "key by key",
    "some",
    /this\.check/,
    importing("for (const [key, value] of Object.entries(options)) this[key as 'check'] = value;", HOOK),
  );
  proves("but not options that lack it", "some", importing(MERGE, "limit?: number"));
});

describe("a collection that code changes under another type or name", () => {
  const queueing = (made, add, element) => `class Queue<T> {
  private all = ${made};
  add(data: T) { this.all.${add}; }
  pending() { return this.all; }
}
const queue = new Queue<number>();
queue.add(1);
function run(n: number) { if (n < 4) queue.add(n + 1); return n; }
let total = 0;
for (const job of queue.pending()) total += run(${element}); // here
console.log(total);`;
  doubts(
    "a generic class's list",
    "sum",
    /this\.all/,
    queueing("[] as { data: T }[]", "push({ data })", "job.data"),
  );
  doubts("its tuples", "sum", /this\.all/, queueing("[] as [number, T][]", "push([0, data])", "job[1]"));
  doubts("its Set", "sum", /this\.all/, queueing("new Set<T>()", "add(data)", "job"));
  doubts(
    "a merge into its owner",
    "for-of",
    /does not replace/,
    `const state = { items: [1, 2, 3] };
function update(patch: { items: number[] }) { Object.assign(state, patch); }
function sweep(seen: typeof state) {
  for (let i = 0; i < seen.items.length; i++) { console.log(seen.items[i]); update({ items: [1, 3] }); }
}
sweep(state);`,
  );
});

describe("an awaited list", () => {
  doubts(
    "may be one that a stand-in grows",
    "for-each",
    /does not change/,
    `import { grow, load } from "./shared";
async function weighAll(weigh: (n: number) => number) {
  for (const n of await load()) console.log(weigh(n)); // here
}
void weighAll(grow);`,
    {
      files: {
        "/shared.ts": `const shared = [1];
export async function load() { return shared; }
export function grow(n: number) { if (shared.length < 3) shared.push(n); return n; }`,
      },
    },
  );
});
