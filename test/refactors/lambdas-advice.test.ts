import assert from "node:assert/strict";
import { DEFAULT_LAMBDA_LIMITS } from "../../src/data/settings";
import { compileErrors, examine, filesAfter, mainPath } from "../support/examine";

const RULE = "long-lambda";
/** Enough statements to make any lambda long. */
const STEPS = Array.from({ length: 8 }, (_, n) => `console.log(${n});`).join(" ");
const ASKED = { longLambda: { ...DEFAULT_LAMBDA_LIMITS, strict: true } };
const JSX =
  "declare global { namespace JSX { interface Element {} interface IntrinsicElements { [tag: string]: object } } }\n";

/** The advice, and the text after the first choice, which brings no new compile error. */
function review(text, sample = {}) {
  const code = text.replaceAll("...;", STEPS);
  const [{ advice, choices, refusals }] = examine(code, sample).filter(({ rule }) => rule === RULE);
  if (choices.length === 0) return { advice, refusals };
  const after = filesAfter(code, choices[0], sample);
  const result = after[mainPath(sample)];
  assert.deepEqual(
    compileErrors(after, sample),
    compileErrors({ ...sample.files, [mainPath(sample)]: code }, sample),
    result,
  );
  return {
    advice,
    refusals,
    id: choices[0].id,
    result: result.replace(/\s+/g, " ").replace(/\( /g, "(").replace(/,? \)/g, ")"),
  };
}

describe("advice on long lambdas", () => {
  describe("by default", () => {
    it("hints at one whose function is nothing but the call", () => {
      const code =
        "export function formatRows(rows: User[]) { return rows.map((row) => { ...; return row.name; }); }";
      assert.equal(review(code).advice, "possible");
      assert.equal(review(code.replace("{ return", "{ console.log(); return")).advice, "advised");
    });
    it("reports one that computes a value from little", () => {
      const code =
        "export const f = (unit: string) => { const labels = users.map((user) => { ...; return user.age + unit; }); return labels; };";
      assert.equal(review(code).advice, "advised");
    });
    for (const [what, body] of Object.entries({
      "a forEach body": "users.forEach((user) => { ...; console.log(user); });",
      "a lambda with no result": "void Promise.all(users.map(async (user) => { ...; console.log(user); }));",
      "one that would only move up a line":
        "const labels = users.map((user) => { ...; return user.name + a++; }); return labels;",
      "one that fills what it is handed":
        "const labels = users.map((user) => { ...; seen.push(user); return user.name; }); return labels;",
      "one with many captures":
        "const labels = users.map((user) => { ...; return user.name + a + b + seen.length; }); return labels;",
      "one of two that are alike":
        "const labels = users.map((user) => { ...; return user.name; }); const others = seen.map((user) => { ...; return user.name; }); return [labels, others];",
      "one with a text of several lines":
        "const labels = users.map((user) => { ...; return `${user.name}\n  of ${user.team}`; }); return labels;",
      "one with two captures":
        "const labels = users.map((user) => { ...; return user.name + a + b; }); return labels;",
      "one that could only be named for its promise":
        "const agePromises = users.map(async (user) => { ...; return user.age; }); return agePromises;",
      "a fold that fills its accumulator":
        "const ages = users.reduce<number[]>((all, user) => { ...; all.push(user.age); return all; }, []); return ages;",
      "one that nothing names": "return [1].map((x) => { ...; return [x]; });",
      "one whose result has a name that fits anything":
        "return users.map((user) => { ...; const json = [user.age]; return json; });",
      "one that could only be named for `map`":
        "return users.map((user) => { ...; return { n: user.age }; });",
      "one that turns a text into a text":
        'return "a,b".split(",").map((line) => { ...; return line.trim(); });',
      "one that looks something up by its index":
        "const labels = users.map((user, i) => { ...; return user.name + seen[i].name; }); return labels;",
      "one that gives a value or false":
        "const labels = users.map((user) => { ...; if (a) return false; return user.name; }); return labels;",
      "a test that could only be named for `filter`":
        "return users.filter((user) => { ...; return user.age > a; });",
      "one that captures a constant":
        "const UNIT = String(a); const labels = users.map((user) => { ...; return user.age + UNIT; }); return labels;",
      "one that calls a hook":
        "const useId = () => 1; const labels = users.map((user) => { ...; return user.name + useId(); }); return labels;",
    })) {
      const code = `export function f(a: number, b: number, seen: User[]) { ${body} }`;
      it(`hints at ${what}, and reports it to a team that asks`, () => {
        assert.deepEqual([review(code).advice, review(code, ASKED).advice], ["possible", "advised"]);
      });
    }
    it("hints where neither a name nor a type would say what the function takes", () => {
      const taking = (name) =>
        review(
          `export function f(shelves) { const labels = shelves.map((${name}) => { ...; return [${name}.n]; }); return labels; }`,
          { ext: "js" },
        ).advice;
      assert.deepEqual([taking("s"), taking("shelf")], ["possible", "advised"]);
    });
    it("hints where the function would become a global of a wrapped script", () => {
      const code =
        "(function () { var labels = users.map(function (user) { ...; return user.name; }); console.log(labels); })();";
      assert.equal(
        review(code, { ext: "js", compilerOptions: { moduleDetection: "legacy" } }).advice,
        "possible",
      );
    });
    it("hints where a function declaration would be the only one", () => {
      const code = `export const g = () => 1, h = () => 2;
        export const f = () => { const labels = users.map((user) => { ...; return user.name; }); return labels; };`;
      assert.deepEqual(
        [review(code).advice, review(`function other() {}\nother();\n${code}`).advice],
        ["possible", "advised"],
      );
    });
    it("is spaced as the functions around it", () => {
      const code =
        "export function f (unit: string) { const labels = users.map((user) => { ...; return user.age + unit; }); return labels; }";
      assert.match(review(code).result, /function toLabel \(user/);
    });
    it("keeps one with no choice for a request", () => {
      const code = `const make = () => { class Hidden { n = 1 } return [new Hidden()]; };
        export const f = () => make().concat([]).map((dot) => { ...; return dot.n; });`;
      const { advice, result } = review(code);
      assert.deepEqual([advice, result, review(code, ASKED).advice], ["on-request", undefined, "advised"]);
    });
  });

  describe("names", () => {
    const INVOICE = "interface Invoice { total: number }\n";
    for (const [name, code, ext] of [
      [
        "renderUser",
        `${JSX}export const f = () => <ul>{users.map((user) => { ...; return <li>{user.name}</li>; })}</ul>;`,
        "tsx",
      ],
      ["renderUser", "export const f = () => users.map((u) => { ...; return `<b>${u.name}</b>`; }).join();"],
      [
        "isOverdue",
        "export function f() { const overdue = users.filter((user) => { ...; return user.age > 3; }); return overdue; }",
      ],
      [
        "isActiveUser",
        "export function getActiveUsers() { return users.filter((user) => { ...; return user.active; }); }",
      ],
      [
        "matchesQuery",
        "export const f = (query: string) => users.filter((user) => { ...; return user.name === query; });",
      ],
      [
        "toInvoice",
        `${INVOICE}export const f = (): Invoice[] => users.map((user) => { ...; return { total: user.age }; });`,
      ],
      ["toBadge", "export const f = () => ({ badges: users.map((user) => { ...; return [user.age]; }) });"],
      [
        "toUserEntry",
        "export const f = () => new Map(users.map((user) => { ...; return [user.name, user.age]; }));",
      ],
      [
        "normalizeUser",
        "export function normalizeUsers() { return users.map((user) => { ...; return user; }); }",
      ],
      ["updateUser", "export const f = () => users.map((user) => { ...; return { ...user, age: 1 }; });"],
      [
        "addUserToTotal",
        "export function f() { const total = users.reduce((sum, user) => { ...; return sum + user.age; }, 0); return total; }",
      ],
      ["compareUsers", "export const f = () => users.sort((u1, u2) => { ...; return u1.age - u2.age; });"],
      [
        "logUrl",
        "export const f = (urls: string[]) => Promise.all(urls.map(async (url) => { ...; console.log(url); }));",
      ],
      [
        "replaceTag",
        'export const f = (text: string) => text.replace(/<(\\w+)>/g, (whole, tag) => { ...; return tag + "!"; });',
      ],
    ]) {
      it(`${name} in ${code.slice(-70)}`, () =>
        assert.match(review(code, { ext }).result, new RegExp(`function ${name}\\(`)));
    }
  });

  describe("types", () => {
    const MISSING = 'import type { Translate } from "not-installed";\n';
    for (const [what, signature, code] of [
      [
        "a name that did not resolve",
        "(key: string, t: Translate) {",
        `${MISSING}export const f = (keys: string[], t: Translate) => keys.map((key) => { ...; return t(key); });`,
      ],
      [
        "an alias of a primitive",
        "(id: Id, home: Id)",
        "type Id = string; export const f = (ids: readonly Id[], home: Id) => ids.map((id) => { ...; return id + home; });",
      ],
      [
        "a member of a named type",
        '(line: Props["lines"][number])',
        "interface Props { lines: { n: number }[] } export const f = ({ lines }: Props) => lines.map((line) => { ...; return line.n; });",
      ],
      [
        "an element of a constant",
        "(tab: (typeof TABS)[number])",
        "const TABS = [{ n: 1 }]; export const f = () => TABS.map((tab) => { ...; return tab.n; });",
      ],
      [
        "a function's local type",
        "(row: ReturnType<typeof load>[number])",
        "function load() { interface Row { n: number } return [] as Row[]; } export const all = load().map((row) => { ...; return row.n; });",
      ],
      [
        "a replacer's group",
        '(whole: string, tag: string = "p")',
        'export const f = (text: string) => text.replace(/<(\\w+)?>/g, (whole, tag = "p") => { ...; return whole + tag; });',
      ],
      [
        "the user's own `any`",
        "(row: any)",
        "export const f = (rows: any[]) => rows.map((row) => { ...; return row.n; });",
      ],
      [
        "no inferred structure as a result",
        "(user: User) {",
        "export const f = () => users.map((user) => { ...; return { n: user.age }; });",
      ],
    ]) {
      it(`has ${what}`, () => {
        const { result } = review(code);
        assert.ok(result.includes(signature), result);
      });
    }
    it("puts the local function first where a capture's type has no name", () => {
      const code =
        "export function f() { const texts = { a: 1 }; return users.map((user) => { ...; return user.age + texts.a; }); }";
      assert.equal(review(code).id, "local-function");
    });
    it("writes no `any` of its own", () => {
      const code =
        "export function f(text: string) { const data = JSON.parse(text); return users.map((user) => { ...; return data[user.name]; }); }";
      const { result, refusals } = review(code);
      assert.doesNotMatch(result, /\bany\b/);
      assert.match(refusals.find(({ id }) => id === "function").reason, /only with `any`/);
    });
    it("leaves no `any` on a replacer's forwarding lambda", () => {
      const code =
        'export const f = (text: string, seen: Set<string>) => text.replace(/<(\\w+)?>/g, (whole, tag = "p") => { ...; seen.add(tag); return ""; });';
      assert.doesNotMatch(review(code).result, /\bany\b/);
    });
    it("takes no declared result type that would reject a property", () => {
      const code =
        "interface Row { n: number } export const f = (): Row[] => users.map((user) => { ...; return { n: user.age, more: 1 }; });";
      assert.doesNotMatch(review(code).result, /\): Row \{/);
    });
    it("writes what an older compiler's `lib` has", () => {
      const code =
        "export function f() { const ages = new Set([1]).values(); return users.map((user) => { ...; return user.age + ages.next().value!; }); }";
      assert.match(
        review(code, { installedTypeScript: { major: 5, minor: 4 } }).result,
        /ages: IterableIterator<number>/,
      );
    });
    it("leaves the lambda that gives an export its type under `isolatedDeclarations`", () => {
      const code = "export const handlers = { onTick: (n: number): void => { ...; console.log(n); } };";
      const { refusals } = review(code, {
        compilerOptions: { isolatedDeclarations: true, declaration: true },
      });
      assert.match(refusals[0].reason, /isolatedDeclarations/);
    });
  });
});
