import assert from "node:assert/strict";
import { examine } from "../support/examine";
import { checker, draftsOf } from "../support/verdicts";

const RULE = "similar-functions";
const check = checker(RULE);
const JS = { ext: "js" };

const body = (part) => `{
  const [user] = users;
  if (!user || limit < 0) return 0;
  console.log("checking", user.name, limit);
  ${part}
  console.log("checked", user.team, limit);
  return limit + 1;
}`;
const CALLS = "console.log(checkOld(1), checkOld(-1), checkNew(2), checkNew(-1));";

/** Two functions that are alike but for one statement each. */
const twins = (first, second, before = "", type = ": number") =>
  `${before}\nfunction checkOld(limit${type}) ${body(first)}\nfunction checkNew(limit${type}) ${body(second)}\n${CALLS}`;
const merged = (wish) => ({ "shared-function": wish });
const advice = (code, sample = {}) =>
  examine(code, sample)
    .filter(({ rule }) => rule === RULE)
    .map((draft) => draft.advice);

describe("similar functions", () => {
  describe("what is found", () => {
    const LOGS = ['console.log("old");', 'console.log("new");'];
    it("is one family, however many belong to it", () => {
      const [draft, other] = draftsOf(
        RULE,
        `${twins(...LOGS)}\nfunction checkAll(limit: number) ${body('console.log("all");')}\ncheckAll(1);`,
      );
      assert.equal(draft.message, "`checkOld`, `checkNew` and `checkAll` differ only in 1 value");
      assert.deepEqual([draft.advice, other], ["advised", undefined]);
    });
    it("has a choice where an element of a list differs", () => {
      const [draft] = draftsOf(
        RULE,
        twins(...["old", "new"].map((age) => `const tags = ["user", "${age}"]; console.log(tags);`)),
      );
      assert.deepEqual(
        draft.choices.map(({ id }) => id),
        ["shared-function"],
      );
    });
    it("is kept for a request where the names have nothing in common", () => {
      assert.deepEqual(advice(twins(...LOGS).replaceAll("checkNew", "admit")), ["on-request"]);
    });
    it("is kept for a request where too much varies", () => {
      assert.deepEqual(advice(twins("console.log(1, 2, 3, 4);", "console.log(5, 6, 7, 8);")), ["on-request"]);
    });
    for (const [what, first, second] of [
      ["an operator", "console.log(limit + 1);", "console.log(limit - 1);"],
      ["a prefix operator", "console.log(+limit);", "console.log(~limit);"],
      ["a key", "console.log({ a: 1 });", "console.log({ b: 1 });"],
      ["what is assigned", 'user.name = "";', 'user.team = "";'],
      ["the kind of a declaration", "let a = 1;", "var a = 2;"],
      ["the part of a `for` that is there", "for (f(1); ; ) break;", "for (; f(2); ) break;"],
      ["a module", 'require("a");', 'require("b");'],
      ["a global that may not exist", "console.log(typeof a);", "console.log(typeof b);"],
      ["nothing", "console.log(1);", "console.log(1);"],
    ]) {
      it(`leaves functions that differ in ${what}`, () => assert.deepEqual(advice(twins(first, second)), []));
    }
    it("leaves short functions", () => {
      assert.deepEqual(advice("function a() { console.log(1); }\nfunction b() { console.log(2); }"), []);
    });
  });

  describe("what varies", () => {
    check(
      "a literal that comes twice is one parameter",
      twins('console.log("old", "old");', 'console.log("new", "new");'),
      merged('return check(limit, "new");'),
    );
    check(
      "a call runs only where it is reached",
      twins(
        "open();",
        "close();",
        'function open() { console.log("open"); } function close() { console.log("close"); }',
      ),
      merged("check(limit, () => close())"),
    );
    check(
      "a local goes to the lambda",
      twins("console.log(user.name);", "console.log(user.team);"),
      merged("(user) => user.team"),
    );
    check(
      "a method keeps its receiver",
      twins(
        "door.open(limit);",
        "door.shut(limit);",
        "const door = { n: 1, open(a: number) { console.log(this.n + a); }, shut(a: number) { console.log(this.n - a); } };",
      ),
      merged("() => door.shut(limit)"),
    );
    check(
      "a variable that changes is read when it was",
      twins(
        "bump(); console.log(a);",
        "bump(); console.log(b);",
        "let a = 1, b = 5; function bump() { a++; b++; }",
      ),
      merged("() => b"),
    );
    check(
      "an enum's member is a value",
      twins("console.log(Age.Old);", "console.log(Age.New);", "enum Age { Old, New }"),
      merged("age: Age"),
    );
    check(
      "a constant that is not declared yet is not read early",
      `${twins("console.log(OLD);", "console.log(NEW);").replace(CALLS, "console.log(checkOld(-1), checkNew(-1));")}\nconst OLD = 1, NEW = 2;`,
      merged("() => NEW"),
    );
    check(
      "a literal keeps the type that its parameter asks for",
      twins('turn("up");', 'turn("down");', 'function turn(way: "up" | "down") { console.log(way); }'),
      merged('way: "up" | "down"'),
    );
    check(
      "a literal that picks a type takes its call along",
      twins(
        'emit("a", 1);',
        'emit("b", 1);',
        "function emit<K extends keyof E>(key: K, value: E[K]) { console.log(key, value); } interface E { a: number; b: 1 }",
      ),
      merged('() => emit("b", 1)'),
    );
    check(
      "the owner of a constructor takes the `new` along",
      twins(
        "console.log(new a.Box());",
        "console.log(new b.Box());",
        "let a = { Box: Map }, b = { Box: Set }; function swap() { [a, b] = [b, a]; }",
        "",
      ),
      merged("() => new b.Box()"),
      JS,
    );
    check(
      "an optional chain stays whole",
      twins("console.log(user.boss?.name.length);", "console.log(user.boss?.team.length);", "", ""),
      merged("user.boss?.team.length"),
      JS,
    );
    check(
      "a callee that its arguments replace",
      twins(
        "hooks.a(swap());",
        "hooks.b(swap());",
        "const hooks = { a: console.log, b: console.log }; function swap() { hooks.a = hooks.b = () => {}; return 1; }",
        "",
      ),
      merged({ refused: /changes it/ }),
      JS,
    );
    check(
      "a test that narrows",
      twins(
        'if (pet.kind === "cat") console.log(pet.lives);',
        'if (pet.kind === "lion") console.log(pet.lives);',
        'const [pet = { kind: "dog" }]: ({ kind: "cat" | "lion"; lives: number } | { kind: "dog" })[] = [{ kind: "cat", lives: 9 }];',
      ),
      merged({ refused: /narrows/ }),
    );
    check(
      "results of different types",
      twins("const it = user.age; console.log(it);", "const it = user.tags; console.log(it);"),
      merged({ refused: /no type in common/ }),
    );
  });

  describe("what is shared", () => {
    const LOGS = ['console.log("old");', 'console.log("new");'];
    check(
      "becomes a private method where it uses `this`",
      `class Gate { count = 0;
        checkOld(limit: number) ${body("this.count += 1;")}
        checkNew(limit: number) ${body("this.count += 2;")} }
      const gate = new Gate(); console.log(gate.checkOld(1), gate.checkNew(1), gate.count);`,
      merged("private check(limit: number, amount: number)"),
    );
    check(
      "stays in the function whose variables it uses",
      `function run(unit: string) { ${twins(...LOGS.map((log) => log.replace(")", ", unit)")))} }\nrun("y");`,
      merged("function run(unit: string) { function check(limit: number, name: string)"),
    );
    check(
      "needs a look where it awaits",
      twins(...LOGS.map((log) => `await 0; ${log}`))
        .replaceAll("function", "async function")
        .replace(CALLS, "void checkOld(1).then(() => checkNew(2));"),
      merged({ review: /settles a little later/, holds: 'return check(limit, "new");' }),
    );
    check(
      "cannot assign a parameter",
      twins("limit += 1;", "limit += 2;"),
      merged({ refused: /assigns `limit`/ }),
    );
    check(
      "cannot use `arguments`",
      twins("console.log(arguments, 0);", "console.log(arguments, 1);"),
      merged({ refused: /`arguments`/ }),
    );
    check(
      "leaves a twin its own comment",
      twins(LOGS[0], `// since March\n${LOGS[1]}`),
      merged("// since March return check("),
    );
    check(
      "gets JSDoc in checked JavaScript",
      twins(...LOGS, "", "")
        .replace("function checkOld", "/** @param {number} limit old */\nfunction checkOld")
        .replace("function checkNew", "/** @param {number} limit new */\nfunction checkNew"),
      merged("@param {string} name"),
      { ...JS, compilerOptions: { checkJs: true } },
    );
  });

  it("shows what is shared and what varies, and weighs the lambda", () => {
    const [draft] = draftsOf(RULE, twins("console.log(user.name);", "console.log(user.team);"));
    const { picture, assessments } = draft.explain();
    assert.deepEqual(
      picture.fixed.map(({ code }) => code),
      ["user.name or user.team"],
    );
    assert.deepEqual(
      picture.perCall.map(({ code }) => code),
      ["limit"],
    );
    assert.match(assessments["shared-function"].locality[0].text, /jumps to `check`, and back for `select`/);
  });
});
