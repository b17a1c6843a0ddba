import { checker } from "../../support/verdicts";
import { copies, doubts, proves, withholds } from "./support";

const JS = { ext: "js" };
const LOOSE = { compilerOptions: { strict: false } };
const tagged = (parameters: string, source: string, rest: string) => `function tagged(${parameters}) {
  const out = [];
  for (const id of ${source}) out.push("#" + id); // here
  return out;
}
${rest}`;
const NO_ARRAY = /no known type/;

describe("types that unchecked JavaScript only guesses", () => {
  proves(
    "every caller passes an array",
    "map",
    tagged("ids", "ids", "console.log(tagged([1]), tagged([2, 3]));"),
    JS,
  );
  doubts(
    "a slice of an array or of a string",
    "map",
    NO_ARRAY,
    tagged("ids", "ids.slice()", 'console.log(tagged([1]), tagged("12"));'),
    JS,
  );
  proves(
    "a default, and callers that agree",
    "map",
    tagged("ids = []", "ids", "console.log(tagged(), tagged([2]));"),
    JS,
  );
  proves(
    "a JSDoc type",
    "map",
    `/** @param {number[]} ids */\nexport ${tagged("ids", "ids", "console.log(tagged([2]));")}`,
    JS,
  );
  proves(
    "every write is an array",
    "map",
    tagged(
      "",
      "picked",
      "let picked = []; picked = 'a b'.split(' '); picked = picked.slice(1); console.log(tagged());",
    ),
    JS,
  );
  proves(
    "a guard",
    "map",
    `export function tagged(ids) {\n  if (!Array.isArray(ids)) return [];\n${tagged("", "ids", "console.log(tagged([2]));").split("\n").slice(1).join("\n")}`,
    JS,
  );
  doubts(
    "callers out of sight",
    "map",
    NO_ARRAY,
    `export ${tagged("ids = []", "ids", "console.log(tagged([2]));")}`,
    JS,
  );
  doubts(
    "a function that is handed on",
    "map",
    NO_ARRAY,
    tagged("ids = []", "ids", "console.log([new Set([1])].map(tagged));"),
    JS,
  );
  doubts(
    "a default in a pattern",
    "map",
    NO_ARRAY,
    `export ${tagged("{ ids = [] } = {}", "ids", "console.log(tagged({ ids: new Set([1]) }));")}`,
    JS,
  );
  doubts(
    "a fallback",
    "map",
    NO_ARRAY,
    `export ${tagged("given", "given || []", "console.log(tagged());")}`,
    JS,
  );
  copies("a caller passes a Set", tagged("ids = []", "ids", "console.log(tagged(new Set([1])));"), JS);
  for (const [pattern, argument] of [
    ["{ ids = [] } = {}", "{ ids: new Set([1]) }"],
    ["{ inner: { ids = [] } }", "{ inner: { ids: new Set([1]) } }"],
  ])
    copies(
      `a caller passes a Set for ${pattern}`,
      tagged(pattern, "ids", `console.log(tagged(${argument}));`),
      JS,
    );
  doubts(
    "a default stands in an array pattern",
    "map",
    NO_ARRAY,
    tagged("[ids = []]", "ids", "console.log(tagged([new Set([1])]));"),
    JS,
  );
  copies(
    "a helper returns its guess",
    tagged("", "same(new Set([1]))", "function same(ids = []) { return ids; }"),
    JS,
  );
  copies(
    "a later write is a Set",
    tagged("", "state.ids", "const state = { ids: [] }; state.ids = new Set([1]);"),
    JS,
  );
  doubts(
    "a merge may write anything",
    "map",
    NO_ARRAY,
    tagged(
      "",
      "state.ids",
      "const state = { ids: [] }; function patch(to, from) { Object.assign(to, from); } const more = new Set([1]); patch(state, { ids: more }); console.log(tagged());",
    ),
    JS,
  );
  doubts(
    "what is pushed later",
    "map",
    NO_ARRAY,
    tagged("", "rows[1]", "const rows = [[1]]; rows.push(new Set([2])); console.log(tagged());"),
    JS,
  );

  copies(
    "an assignment that a call outdoes",
    `let ids; function load() { ids = new Set([1]); }\nids = []; load();\nconst out = [];\nfor (const id of ids) out.push("#" + id);`,
    JS,
  );
  copies(
    "the same with a declared union",
    `let ids: number[] | Set<number> = []; function load() { ids = new Set([1]); }\nload();\nconst out: string[] = [];\nfor (const id of ids) out.push("#" + id);`,
  );

  const CART = (write: string) => `export class Cart {
  constructor() { this.ids = []; }
  reset(ids) { this.ids = ${write}; }
  tagged() {
    const out = [];
    for (const id of this.ids) out.push("#" + id);
    return out;
  }
}
console.log(new Cart().tagged());`;
  proves("a field that only gets arrays", "map", CART("[...ids]"), JS);
  doubts("a field that gets what it is handed", "map", NO_ARRAY, CART("ids"), JS);
  doubts(
    "a guess that TypeScript imports",
    "map",
    NO_ARRAY,
    `import { state } from "./state";\nconst out: string[] = [];\nfor (const id of state.ids) out.push("#" + id);\nconsole.log(out);`,
    {
      files: {
        "/state.js": `export const state = { ids: [1] }; export function set(ids) { state.ids = ids; }`,
      },
    },
  );
  proves(
    "a list of literals that nothing changes",
    "filter-map",
    `const staff = [{ name: "a", age: 3 }, { name: "b", age: 30 }];
const out = [];
for (const person of staff) if (person.age > 18) out.push(person.name.toUpperCase());
console.log(out);`,
    JS,
  );
});

describe("uses as evidence", () => {
  copies(
    "substring shows a string",
    `export ${tagged("ids", "ids", "")}`.replace("return out", "return [out, ids.substring(1)]"),
    JS,
  );
  copies(
    "has shows a Set",
    `export ${tagged("ids", "ids", "")}`.replace("return out", "return [out, ids.has(1)]"),
    JS,
  );
  copies(
    "a table that is filled with Sets",
    `export class Index {
  constructor() { this.byTag = new Map(); }
  open(tag) { this.byTag.set(tag, new Set()); }
  tagged(tag) {
    const out = [];
    for (const id of this.byTag.get(tag)) out.push("#" + id);
    return out;
  }
}`,
    JS,
  );
  proves(
    "what split gives is an array",
    "map",
    `export ${tagged("text", "text.split(',').sort()", "console.log(tagged('b,a'));")}`,
    JS,
  );
  withholds(
    "a type that did not resolve",
    "map",
    `import type { Bag } from "absent";\nexport function all(bag: Bag) {\n  const out: string[] = [];\n  bag.forEach((item: string) => { out.push(item.trim()); });\n  return out;\n}`,
  );
});

describe("what a type does not exclude", () => {
  doubts(
    "null, without strictNullChecks",
    "map",
    /for-in accepts null/,
    `export function pairs(table: Record<string, string>) {
  const out: string[] = [];
  for (const key in table) if (Object.hasOwn(table, key)) out.push(key + table[key]);
  return out;
}
console.log(pairs(null));`,
    LOOSE,
  );
  const guarded = (read: string, before = "") => `${before}
function total(rows: string[][], names: Record<string, string>) {
  let sum = 0;
  try {
    for (const row of rows) sum += ${read}; // here
  } catch {}
  return sum;
}
console.log(total([["a"], []], { a: "x" }));`;
  const PARTIAL = /sees what is in `sum` so far/;
  doubts("a read by index", "sum", PARTIAL, guarded("row[0].length"));
  doubts("a read by key", "sum", PARTIAL, guarded("names[row.join()].length"));
  doubts(
    "a read behind a function",
    "sum",
    PARTIAL,
    guarded("first(row).length", "const first = (row: string[]) => row[0];"),
  );
  doubts(
    "a read that is handed on",
    "sum",
    PARTIAL,
    guarded("width(row[0])", "const width = (cell: string) => cell.length;"),
  );
  doubts(
    "a pattern",
    "sum",
    PARTIAL,
    guarded("width(row)", "const width = ([cell]: string[]) => cell.length;"),
  );
  doubts("a `!`", "sum", PARTIAL, guarded("row.at(0)!.length"));
  const looked = (
    made: string,
    loop: string,
  ) => `const prices: Record<string, { net: number }> = { tea: { net: 2 } };
${made}
let sum = 0;
try {
  ${loop} // here
} catch {}
console.log(sum);`;
  const MAPPED = `const found = ["tea", "jam"].map((name) => prices[name]);`;
  const ADD = "for (const price of found) sum += price.net;";
  doubts("a read that was mapped into an array", "sum", PARTIAL, looked(MAPPED, ADD));
  doubts(
    "a read that was pushed",
    "sum",
    PARTIAL,
    looked(
      `const found = [{ net: 1 }]; found.push(prices.jam);`,
      "for (let i = 0; i < found.length; i++) sum += found[i].net;",
    ),
  );
  doubts(
    "a group that split left out",
    "sum",
    PARTIAL,
    looked(`const parts = "a,b".split(/(;)?,/);`, "for (const part of parts) sum += part.length;"),
  );
  proves("an array of literals", "sum", looked(`const found = [{ net: 1 }];`, ADD));
  doubts("the JSON of undefined", "sum", PARTIAL, guarded("JSON.stringify(row.at(0)).length"));
  doubts(
    "`in` on a string",
    "some",
    /does not throw/,
    `let has = false;\nfor (const value of [{ id: 1 }, "text"]) if ("id" in value) has = true;\nconsole.log(has);`,
    JS,
  );
  proves("a read that was tested", "sum", guarded("row[0] ? row[0].length : 0"));
  doubts(
    "a subclass of Array",
    "map",
    /plain Array.*subclass `Stack`/,
    `class Stack extends Array<number> {}\n${tagged("ids: number[]", "ids", "console.log(tagged(Stack.from([1])));")}`,
  );
  doubts(
    "a subclass of Set with its own iterator",
    "some",
    /plain Set.*subclass `Traced`/,
    `class Traced extends Set<number> { *[Symbol.iterator](): any { yield 1; console.log("more"); yield 2; } }
function anyLarge(sizes: Set<number>) {
  for (const size of sizes) if (size > 0) return true;
  return false;
}
console.log(anyLarge(new Traced()));`,
  );
  withholds(
    "a subclass of Set with its own has",
    "has",
    `class Loose extends Set<string> { has(tag: string) { return super.has(tag.trim()); } }
export function holds(tags: Loose, wanted: string) {
  for (const tag of tags) if (tag === wanted) return true;
  return false;
}`,
  );
});

describe("what untyped code shows of a value", () => {
  const counted = (head: string, list: string, test = "list[i].id") => `export function f(page, list) {
    ${head}
    const out = [];
    for (let i = 0; i < ${list}.length; i++) out.push(${test.replace("list", list)}); // here
    return out;
  }
  console.log(typeof f);`;
  withholds("a query's nodes", "map", counted('const rows = page.querySelectorAll("tr");', "rows"), JS);
  withholds("a record's, or none", "map", counted("const added = page.addedNodes || [];", "added"), JS);
  proves("the pieces of a text", "map", counted('const parts = page.split(", ");', "parts"), JS);
  doubts(
    "unless the project has its own split",
    "map",
    NO_ARRAY,
    counted('const own = { split() {} }; const parts = page.split(", ");', "parts"),
    JS,
  );
  withholds("jQuery's", "map", counted("", "list", "$(list[i])"), JS);
  withholds("an element's children", "map", counted("document.title;", "page.children"), JS);
  doubts("a tree's children", "map", NO_ARRAY, counted("", "page.children"), JS);
  withholds(
    "a property that is given a Set elsewhere",
    "map",
    counted("list.ids = new Set();", "page.ids"),
    JS,
  );
  proves(
    "a value that is wrapped unless it is an array",
    "map",
    counted("if (!Array.isArray(list)) list = [list];", "list"),
    JS,
  );
  proves(
    "a method that only reads",
    "map",
    counted("if (!Array.isArray(list)) return;", "list", "list[i].includes(list)"),
    JS,
  );
  doubts(
    "a read that may fail",
    "some",
    /`row` is never null or undefined/,
    `export function f(rows) {
      let found = false;
      for (const row of rows) if (row.id) found = true;
      return found;
    }
    console.log(f([]));`,
    JS,
  );
  proves(
    "holes in a field that shares no array",
    "map",
    `class Dial {
      counts = [1, 2];
      ratios: number[] = [];
      set(at: number) { this.ratios[at] = 1; }
      doubled() {
        const out: number[] = [];
        for (const count of this.counts) out.push(count * 2);
        return out;
      }
    }
    console.log(new Dial().doubled());`,
  );
});

describe("a step that walks with for-of, as the loop does", () => {
  const unique = `export function unique(rows, keyOf) {
    const seen = new Set();
    const kept = [];
    for (const row of rows) {
      const key = keyOf(row);
      if (seen.has(key)) continue;
      seen.add(key);
      kept.push(row);
    }
    return kept;
  }
  const queue = [1, , 1];
  console.log(unique(queue, (n) => (queue.length < 4 && queue.push(2), n)));`;
  proves("needs no array, and sees holes and changes", "uniq-by-helper", unique, JS);
  doubts(
    "but for Array.from, which takes any object",
    "map",
    /is iterable/,
    `export function firsts(pairs) {
      const out = [];
      for (const [first] of pairs) out.push(first);
      return out;
    }
    console.log(firsts([[1]]));`,
    JS,
  );
  doubts(
    "unless another follows it",
    "uniq-by-map-helper",
    /does not change|may leave holes|no known type/,
    unique.replace("push(row)", "push([row])"),
    JS,
  );
});

describe("a method that strings and arrays share", () => {
  doubts(
    "gives no array where a caller passes a string",
    "loop",
    NO_ARRAY,
    `function rest(items = []) {
      const out = items.slice(1).map((item) => item); // here
      return out;
    }
    console.log(rest([1, 2]));
    try { rest("12"); } catch { console.log("threw"); }`,
    JS,
  );
});

describe("a method that is handed on without its object", () => {
  const twin = (name: string) => `${name}(level) {
    console.log("start of the report", level);
    if (level > 5) console.log(this.owner);
    console.log("${name}", level + level);
    console.log("end of the report", level);
  }`;
  checker("similar-functions")(
    "may have no `this` for the shared one",
    `class Log { ${twin("warn")}\n${twin("fail")} }
    console.log([].map(new Log().warn));`,
    { "shared-function": { review: /without its object/ } },
    JS,
  );
});
