import assert from "node:assert/strict";
import { assertHolds, draftsOf, EACH, expectVerdicts, TREE } from "./support";

const converts = (caller: string, holds: string) =>
  assertHolds(expectVerdicts(EACH + caller, { generator: "safe" }).generator, holds);
const refuses = (caller: string, reason: string) =>
  expectVerdicts(EACH + caller, { generator: `refused: ${reason}`, wrapper: "safe" });

describe("callback-api: callers", () => {
  it("labels the loop for a return inside an inner loop", () =>
    converts(
      `each(users, (person) => {
  for (const tag of person.tags) {
    if (tag === "y") return;
    console.log(tag);
  }
  console.log(person.name);
});`,
      `if (tag === "y") continue personLoop;`,
    ));

  it("evaluates what a lambda returned", () =>
    converts(
      `each(users, (person) => {
  if (person.active) return console.log("active");
  return console.log("idle");
});`,
      `if (person.active) { console.log("active"); continue; } console.log("idle"); }`,
    ));

  it("renames a parameter that would hide an argument", () => {
    const { generator } = expectVerdicts(
      `${TREE}function walk(node: Tree, visit: (node: Tree) => void) {
  visit(node);
  for (const child of node.children) walk(child, visit);
}
const node = tree;
walk(node, (node) => console.log({ node }.node.value));`,
      { generator: "safe" },
    );
    assertHolds(generator, "for (const currentNode of walk(node)) console.log({ node: currentNode }");
  });

  it("converts nested calls, and leaves template literals as they are", () =>
    converts(
      "function show() {\n  if (users.length)\n    each(users, (a) =>\n      each(users, (b) => {\n        console.log(`${a.name}\n  ${b.name}`);\n      }),\n    );\n  else console.log(0);\n}\nshow();",
      "for (const a of each(users)) { for (const b of each(users)) {",
    ));

  it("does not let an else change its owner", () =>
    converts(
      `if (users.length > 0) each(users, (person) => person.active && console.log(person.name));
else console.log("none");`,
      "if (person.active) console.log(person.name);",
    ));

  it("converts a call that is an arrow's body, a guarded one and a returned one", () =>
    converts(
      `const show = (people: User[]) => each(people, ({ name }) => console.log(name));
function list(people: User[], loud: boolean): void {
  loud && each(people, () => console.log("!"));
  if (people.length > 1) return each(people, (person) => console.log(person.age));
  console.log("few");
}
show(users);
list(users, true);`,
      "if (loud) for (const _ of each(people))",
    ));

  it("calls a named function with no more than it takes", () =>
    converts(
      `function tick() { console.log("tick"); }
function show(person: User, prefix = ">") { console.log(prefix, person.name); }
each(users, tick);
each(users, show);`,
      "for (const person of each(users)) show(person);",
    ));

  it("warns where a function may read more than its type shows", () => {
    expectVerdicts(`${EACH}const tick: () => void = console.log;\neach(users, tick);`, {
      generator: "differs: only the arguments",
    });
  });

  it("warns that a method gains its object", () => {
    expectVerdicts(
      `${EACH}const log = { write(this: unknown) { console.log(this === undefined); } };\neach(users, log.write);`,
      { generator: "differs: called as a method", wrapper: "safe" },
    );
  });

  it("keeps a written parameter and a var to one round", () =>
    converts(
      `const later: (() => string)[] = [];
each(users, function (person) {
  var name = person.name;
  person = { ...person, name: "x" };
  later.push(() => name + person.name);
});
console.log(later.map((read) => read()));`,
      "for (let person of each(users)) { let name",
    ));

  it("keeps every comment", () =>
    converts(
      `each(/* all */ users, // everyone
  (person /* one */) => /* say */ console.log(person.name), // done
);`,
      "for (const person of each(users))",
    ));

  it("follows a file with tabs, CRLF and no semicolons", () => {
    const code = `function each(values: number[], visit: (value: number) => void) {
\tfor (const value of values) {
\t\tif (value > 1) return visit(-value)
\t\tvisit(value)
\t}
}
each([1, 2], value => {
\tconst next = value + 1
\treturn [value, next].forEach(n => console.log(n))
})
;[1].map(n => console.log(n))
`.replaceAll("\n", "\r\n");
    const { draft } = expectVerdicts(code, { generator: "safe", wrapper: "safe", array: "safe" });
    for (const { result } of draft.choices) assert.doesNotMatch(result, /[^\r]\n|^ |;\r/m);
  });

  it("converts lambdas that write outer variables", () =>
    converts(
      `function oldest(): User | undefined {
  let best: User | undefined = undefined;
  let seen = false;
  let total = 0;
  each(users, (person) => {
    if (!best || person.age > best.age) best = person;
    seen = true;
    total += person.age;
  });
  console.log(seen, total);
  return best;
}
console.log(oldest());`,
      "for (const person of each(users)) { if (!best",
    ));

  it("keeps a caller whose callback settles a type argument", () => {
    const generic =
      "function each<T>(all: T[], visit: (one: T) => void) { for (const one of all) visit(one); }\n";
    for (const caller of [
      `each([], (n: number) => console.log(n.toFixed()));`,
      `const show = (letter: "a" | "b") => console.log(letter);\neach(["a"], show);`,
    ]) {
      expectVerdicts(`${generic}${caller}\nconsole.log(1);`, {
        generator: "refused: inferred with help",
        wrapper: "safe",
      });
    }
    expectVerdicts(`${generic}const show = (n: number) => console.log(n);\neach([1], show);`, {
      generator: "safe",
    });
  });

  const REFUSED = {
    "a function used as a value": [
      `[users].forEach((all) => each.call(null, all, console.log));`,
      "as a value",
    ],
    "a call in an expression": [`console.log(each(users, () => {}));`, "uses the call as a value"],
    "a callback that is computed": [`const make = () => console.log;\neach(users, make());`, "computes"],
    "spread arguments": [`each(...([users, console.log] as [User[], () => void]));`, "spreads"],
    "a lambda with its own arguments": [
      `each(users, function () { console.log(arguments.length); });`,
      "its own `arguments`",
    ],
    "a lambda that calls itself": [
      `each(users, function again(p) { if (p.age > 50) again({ ...p, age: 1 }); console.log(p.age); });`,
      "its own `again`",
    ],
    "an async lambda": [
      `each(users, async (p) => { await 0; console.log(p.name); });\nconsole.log("first");`,
      "not awaited",
    ],
    "a var that would keep its value": [
      `each(users, (p) => { if (p.active) { var seen: number | undefined = 1; } console.log(seen); });`,
      "`var`",
    ],
    "a pattern that hides an argument": [
      `const name = users;\neach(name, ({ name }) => console.log(name));`,
      "would hide",
    ],
    "a parameter with a wider type": [`each(users, (p: any) => console.log(p.missing));`, "another type"],
    "a variable that would be read before it is set": [
      `let total: number;\nfunction reset() { total = 0; }\nreset();\neach(users, (p) => console.log(total + p.age));`,
      "another type for `total`",
    ],
    "a variable that would narrow to never": [
      `let last: User | null = null;\nfunction keep(p: User) { last = p; }\neach(users, (p) => { console.log(last?.name); keep(p); });`,
      "another type for `last`",
    ],
    "a comparison that would look impossible": [
      `let mode: "a" | "b" = "a";\nconst flip = () => { mode = "b"; };\neach(users, () => { console.log(mode === "b"); flip(); });`,
      "another type for `mode`",
    ],
    "a write that would undo a narrowing": [
      `let label: string | undefined = "a";\neach(users, (p) => { if (p.age > 99) label = undefined; });\nconsole.log(label.length);`,
      "another type for `label`",
    ],
    "locals whose types would be circular": [
      `let last: { n: number } | undefined = { n: 1 };\neach(users, (p) => { const before = last; const made = { n: (before?.n ?? 0) + p.age }; last = made; });\nconsole.log(last);`,
      "another type for `last`",
    ],
    "a silenced line": [`// @ts-expect-error\neach(users, (p) => console.log(p.missing));`, "silences"],
  };
  for (const [name, [caller, reason]] of Object.entries(REFUSED)) {
    it(`offers only the wrapper for ${name}`, () => void refuses(caller, reason));
  }
});

describe("a method that is taken from an object of no known type", () => {
  const listing = (rest) => `function List(items) { this.items = items; }
List.prototype.each = function (visit) { for (const item of this.items) if (item > 0) visit(item); };
new List([1]).each((item) => console.log(item));
${rest}`;
  const uses = {
    bound:
      "const walkOf = (options) => options.list.each.bind(options.list);\nexport default walkOf;\nwalkOf({ list: new List([2]) })(console.log);",
    borrowed: "List.prototype.each.call({ items: [2] }, console.log);",
    "mixed in":
      "function Cart() { this.items = [2]; }\nObject.assign(Cart.prototype, List.prototype);\nnew Cart().each((item) => console.log(item));",
  };
  for (const [name, use] of Object.entries(uses))
    it(`is not converted behind the back of code that has ${name} it`, () => {
      const [{ choices }] = draftsOf(listing(use), { ext: "js" });
      const safe = choices.filter(({ safety }) => safety === "safe").map(({ id }) => id);
      assert.deepEqual(
        safe.filter((id) => id === "generator" || id === "array"),
        [],
      );
    });
});
