import assert from "node:assert/strict";
import { examineAndRun } from "../../support/run";
import { doubts, proves } from "./support";

const SEATS = `export function seat(at: number) {
  const seats: string[] = [];
  seats[at] = "taken";
  return seats.slice();
}`;
const files = { "/seats.ts": SEATS };
const label = (list) => `const labels: string[] = [];
for (const name of ${list}) labels.push(\`<\${name}>\`);
console.log(labels);`;

describe("holes that travel", () => {
  const routes = {
    "through a push": `const halls: string[][] = [];\nhalls.push(seat(2));\n${label("halls[0]")}`,
    "through a Map": `const halls = new Map<string, string[]>();\nhalls.set("a", seat(2));\n${label('halls.get("a")!')}`,
    "through a Map's pairs": `const halls = new Map([["a", seat(2)]]);\nfor (const [, hall] of halls) {\n${label("hall")}\n}`,
    "through a promise": `void Promise.resolve(seat(2)).then((hall) => {\n${label("hall")}\n});`,
    "through a callback": `function open(done: (hall: string[]) => void) { done(seat(2)); }\nopen((hall) => {\n${label("hall")}\n});`,
    "through a named callback": `function show(hall: string[]) {\n${label("hall")}\n}\n[seat(2)].forEach(show);`,
    "through a pattern": `const { main: { hall } } = { main: { hall: seat(2) } };\n${label("hall")}`,
    "through a dictionary": `const halls: Record<string, string[]> = {};\nhalls["a"] = seat(2);\nfor (const hall of Object.values(halls)) {\n${label("hall")}\n}`,
  };
  for (const [name, code] of Object.entries(routes))
    doubts(name, "map", /may leave holes;/, `import { seat } from "./seats";\n${code}`, { files });

  proves(
    "stay out of the list that holds their array",
    "map",
    `import { seat } from "./seats";
const halls = [seat(2)];
const sizes: number[] = [];
for (const hall of halls) sizes.push(hall.length);
console.log(sizes);`,
    { files },
  );

  const listening = (type, value) => `import { seat } from "./seats";
const listeners: ((data: never) => void)[] = [];
listeners.push((hall: ${type}[]) => {
  let free = 0;
  for (const name of hall) if (!name) free++;
  console.log(free);
});
for (const listener of listeners) listener(${value} as never);`;
  doubts(
    "by a way that cannot be followed, to a loop that expects gaps",
    "count",
    /in another file, may leave holes in an array of a like type/,
    listening("string", "seat(2)"),
    { files },
  );
  proves("do not reach a list of another type", "count", listening("number", "[seat(2).length]"), { files });
});

describe("a look-up that found nothing, and travels", () => {
  const TAGS = `const tags: Record<string, string[]> = { a: ["x"] };\nconst keys = ["a", "b"];\n`;
  const gather = (head) => `function gather() {
  const all: string[] = [];
  for (const ${head}) for (const tag of list) all.push(tag);
  return all;
}
try { console.log(gather()); } catch { console.log("failed"); }`;
  const routes = {
    "through a pattern": `const rows = keys.map((key) => ({ list: tags[key] }));\n${gather("{ list } of rows")}`,
    "through Array.from": `const lists = Array.from(keys, (key) => tags[key]);\n${gather("list of lists")}`,
    "behind a `!`": `const known = new Map([["a", ["x"]]]);\nconst lists = keys.map((key) => known.get(key)!);\n${gather("list of lists")}`,
  };
  for (const [name, code] of Object.entries(routes))
    doubts(name, name.includes("pattern") ? "flat-map" : "flat", /never null or undefined/, TAGS + code);

  proves(
    "ends at a filter that tests for it",
    "flat",
    `${TAGS}const lists = keys.map((key) => tags[key]).filter(Boolean);\n${gather("list of lists")}`,
  );
  proves(
    "is joined as text when a caller's list holds it",
    "map-join",
    `function spell(letters: string[]) {
  let text = "";
  for (const letter of letters) text += letter;
  return text;
}
const codes: Record<string, string> = { a: "1" };
console.log(spell(["a", "b"].map((key) => codes[key])));`,
  );
});

describe("an array that a loop is yet to fill", () => {
  const made = (rest) => `const sizes = new Array<number>(3);\n${rest}\nconsole.log(sizes);`;
  const FILL = "for (let i = 0; i < sizes.length; i++) sizes[i] = i;";
  const COUNT = "let free = 0;\nfor (const size of sizes) if (!size) free++;\nconsole.log(free);";
  doubts("is not walked by that loop's forEach", "for-each", /leaves holes/, made(FILL));
  doubts(
    "has holes before it",
    "count",
    /leaves holes/,
    made(`${COUNT.replace("\nconsole.log(free);", "")}\n${FILL}`),
  );
  doubts(
    "has holes in a function that the loop calls",
    "count",
    /leave holes|leaves holes/,
    made(
      `function report(sizes: number[]) {\n${COUNT}\n}\nfor (let i = 0; i < 3; i++) { sizes[i] = i; report(sizes); }`,
    ),
  );
  proves("has none after it", "count", made(`${FILL}\n${COUNT}`));
  proves(
    "gets none from a swap",
    "count",
    `const sizes = [0, 1];
function swap(a: number, b: number) {
  const held = sizes[a];
  sizes[a] = sizes[b];
  sizes[b] = held;
}
swap(0, 1);
${COUNT}`,
  );
});

describe("an undefined that the compiler's types leave out", () => {
  const joining = (head, piece, setUp) => `function spell(${setUp}) {
  let text = "";
  for (${head}) text += ${piece};
  return text;
}`;
  const NAME = "name: { first: string; middle?: string }";
  const CALL = '\nconsole.log(spell({ first: "a", middle: undefined }));';
  proves(
    "among an object's values",
    "map-join",
    joining("const part of Object.values(name)", "part", NAME) + CALL,
  );
  proves(
    "among its entries",
    "map-join",
    joining("const [, part] of Object.entries(name)", "part", NAME) + CALL,
  );
  proves(
    "among groups that are read by index",
    "map-join",
    joining("let i = 1; i < match.length; i++", "match[i]", "match: RegExpExecArray") +
      '\nconsole.log(spell(/(a)?(b)/.exec("b")!));',
  );
});

describe("an undefined that a join would drop", () => {
  const CODES = 'const codes: Record<string, string> = { a: "1" };';
  const joined = (setUp, list, piece = "each") =>
    `${setUp}\nlet text = "";\nfor (const each of ${list}) text += ${piece};\nconsole.log(text);`;
  const sources = {
    "from a callback": `${CODES}\nfunction spell(codeOf: (key: string) => string) {\n${joined("", '["a", "b"]', "codeOf(each)")}\n}\nspell((key) => codes[key]);`,
    "from a function in a property": joined(
      `${CODES}\nconst columns: { read: () => string }[] = [{ read: () => codes.b }];`,
      "columns",
      "each.read()",
    ),
    "from a generator": joined(
      `${CODES}\nfunction* all() { yield codes.b; }\nconst letters = [...all()];`,
      "letters",
    ),
    "in a blank array": joined("const seats = Array.from<string>({ length: 2 });", "seats"),
    "in a spread of holes": joined("const seats = [...new Array<string>(2)];", "seats"),
    "in a table that starts empty": joined(
      'const codes = {} as Record<"a" | "b", string>;',
      '["a"] as const',
      "codes[each]",
    ),
  };
  for (const [name, code] of Object.entries(sources)) proves(name, "map-join", code);
});

describe("a missing value that a caller passes", () => {
  it("is not taken for no match", () => {
    const [{ choices }] = examineAndRun(`function requireAll(values: string[]) {
  for (const value of values) if (!value) throw new Error(\`missing: \${value}\`);
}
const [host, port] = "local".split(":");
try { requireAll([host, port]); console.log("fine"); } catch { console.log("rejected"); }`);
    assert.deepEqual(
      choices.filter(({ id, safety }) => id === "find" && safety === "safe"),
      [],
    );
  });
  doubts(
    "may be a property that one literal leaves out",
    "copy",
    /for-in accepts null/,
    `function names(options) {
  const found = [];
  for (const name in options.headers) if (options.headers.hasOwnProperty(name)) found.push(name);
  return found;
}
console.log(names({ headers: { a: 1 } }), names({}));`,
    { ext: "js" },
  );
  proves(
    "passes a filter that looks for something else",
    "map-join",
    `const codes: Record<string, string> = { a: "1" };
const letters = ["a", "b"].map((key) => codes[key]).filter((code) => code !== null);
let text = "";
for (const letter of letters) text += letter;
console.log(text);`,
  );
});

describe("a look-up whose type promises a value", () => {
  doubts(
    "may end a sum that a field holds so far",
    "sum",
    /line/,
    `class Cart {
  total = 0;
  add(lines: { price: number }[]) { for (const line of lines) this.total += line.price; }
}
const byId: Record<string, { price: number }> = { a: { price: 2 } };
const cart = new Cart();
try { cart.add(["a", "gone"].map((id) => byId[id])); } catch { console.log(cart.total); }`,
  );
  doubts(
    "may leave undefined in a flag",
    "every",
    /false in place of undefined/,
    `const allowed: Record<string, boolean> = { a: true };
let isFine = true;
for (const key of ["a", "z"]) isFine &&= allowed[key];
console.log(isFine);`,
  );
  doubts(
    "may do so through `?.`",
    "every",
    /false in place of undefined/,
    `const byId: Record<string, { isDone: boolean }> = {};
let isFine = true;
for (const id of ["a"]) isFine &&= byId[id]?.isDone;
console.log(isFine);`,
  );
  doubts(
    "may give flatMap no array",
    "loop",
    /flatMap keeps a missing value/,
    `const byTeam: Record<string, string[]> = { core: ["ada"] };
const members = ["core", "ops"].flatMap((team) => byTeam[team]).filter(Boolean);
console.log(members);`,
  );
});

describe("a gap that a search would meet past its match", () => {
  const searching = (type, steps, rows) => `function firstTeam(rows: ${type}[]) {
  for (const row of rows) { // here
    const team = ${steps};
    if (team.length > 0) return team;
  }
  return "";
}
console.log(firstTeam(${rows}));`;
  doubts(
    "in a nested pattern",
    "map-find",
    /this assumes/,
    `const lead = ([{ team }]: User[]) => team;\n${searching("User[]", "lead(row)", "[[users[0]], []]")}`,
  );
  doubts(
    "in a caller's rows",
    "map-find",
    /row\.team/,
    searching(
      "{ team: string }",
      "row.team.trim()",
      '["a=b", ""].map((line) => ({ team: line.split("=")[1] }))',
    ),
  );
  doubts(
    "in pieces that are assigned together",
    "map-find",
    /value/,
    `function valueOf(line: string) { let key, value; [key, value] = line.split("="); return key + value.trim(); }
${searching("string", "valueOf(row)", '["a=b", ""]')}`,
  );
});
