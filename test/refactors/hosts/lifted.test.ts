import assert from "node:assert/strict";
import type { Files } from "../../support/write-files";
import { assertVerdicts, examiner, LONG, switchOf } from "./support";

const LABEL = `(key: string) => { ${switchOf()} }`;
const DECLARED = `function label(key: string) { ${switchOf()} }`;
const WORDS = `(rows: string[]) => rows.map((row) => { ${LONG} return word; })`;
const TOOLS = `declare const page: any, chrome: any, browser: any, jest: any, vi: any;
  declare module "react-native-reanimated";`;
const INNER_TABLE = /\(key: string\) (=> )?\{ ("[\w ]+"; )?const \w+ = new Map/;
const OUTER_TABLE = /const \w+ = new Map.*\(key: string\)/;

/** Call inside `describe`. */
function checkers() {
  const examine = examiner();
  const verdictsOf = (code: string | Files) =>
    examine({
      ...(typeof code === "string" ? { "main.ts": `${code}\nexport {};` } : code),
      "tools.d.ts": TOOLS,
    });
  return {
    /** A table can only be made inside the function. */
    keepsTable: (name: string, code: string | Files) =>
      it(name, () => {
        const { choices } = verdictsOf(code);
        const tables = choices.filter(({ result }) => result.includes("new Map"));
        assert.equal(tables.length, 1);
        assert.match(tables[0].result, INNER_TABLE);
      }),
    /** No safe choice makes a function at the top level or a `bind`, and one says why. */
    stays: (name: string, code: string, says: RegExp) =>
      it(name, () => {
        const verdicts = verdictsOf(code);
        const moves = /^(function \w+\(row\b|const \w+ = \(row\b)|\.bind\(/m;
        const moved = verdicts.choices.filter(
          ({ safety, result }) => safety === "safe" && moves.test(result),
        );
        assert.deepEqual(moved, []);
        assertVerdicts(verdicts, { says });
      }),
    allows: (name: string, code: string | Files, safe: RegExp) =>
      it(name, () => assertVerdicts(verdictsOf(code), { safe })),
  };
}

describe("functions that are sent as text", () => {
  const { keepsTable, stays, allows } = checkers();

  keepsTable("a table in an argument of evaluate", `page.evaluate(${LABEL}, "a");`);
  stays("a lambda in an argument of $$eval", `page.$$eval("li", ${WORDS});`, /`\$\$eval` sends the function/);
  keepsTable("a function that is sent by name", `${DECLARED} page.addInitScript(label);`);
  keepsTable("through a second variable", `const label = ${LABEL}; const work = label; page.evaluate(work);`);
  keepsTable(
    "an option of executeScript",
    `${DECLARED} chrome.scripting.executeScript({ target: {}, func: label });`,
  );
  keepsTable(
    "a method of an object",
    `const inPage = { label(key: string) { ${switchOf()} } }; page.evaluate(inPage.label);`,
  );
  keepsTable("toString", `${DECLARED} console.log(label.toString());`);
  keepsTable("a template", `${DECLARED} console.log(\`(\${label})("a")\`);`);
  keepsTable("a sum of strings", `${DECLARED} console.log("(" + label + ")");`);
  keepsTable("a joined list", `${DECLARED} console.log([label, "label()"].join(";"));`);
  keepsTable("a class", `class Names { label(key: string) { ${switchOf()} } } console.log(String(Names));`);
  keepsTable(
    "each of a list",
    `${DECLARED} const all = [label]; for (const one of all) console.log(\`\${one}\`);`,
  );
  keepsTable(
    "each member of an object",
    `${DECLARED} const all = { label }; console.log(Object.values(all).map((one) => one.toString()));`,
  );
  keepsTable(
    "behind an interface",
    `function spawn(job: { work: (text: string) => string }) { return String(job.work); } spawn({ work: ${LABEL} });`,
  );
  keepsTable("a name that other libraries use too", `browser.execute(${LABEL});`);
  keepsTable("through the project's own functions", {
    "main.ts": `import { spawn } from "./spawn"; spawn(${LABEL});`,
    "spawn.ts": `const sourceOf = (work: unknown) => \`onmessage = \${work}\`;
        export function spawn(work: (key: string) => string) { return sourceOf(work); }`,
  });
  keepsTable("from another file, under another name", {
    "label.ts": `export default ${DECLARED}`,
    "main.ts": 'import name from "./label"; page.evaluate(name);',
  });
  stays(
    "a bound function has no text",
    "function show(a: number, b: number) { return a + b; } page.evaluate((b: number) => show(1, b));",
    /must stay as it is written/,
  );

  allows(
    "a loop inside is rewritten in place",
    "page.evaluate((all: number[]) => { const out: number[] = []; for (const n of all) out.push(n * 2); return out; });",
    /all\.map\(/,
  );
  allows(
    "text for an error's message",
    `function use(work: unknown) { if (!work) throw new Error(\`\${work} is missing\`); } use(${LABEL});`,
    OUTER_TABLE,
  );
  allows("a printed object", `${DECLARED} const all = { label }; console.log(String(all));`, OUTER_TABLE);
  allows("a function that is only called", `${DECLARED} page.evaluate(() => 1, label("a"));`, OUTER_TABLE);
  allows(
    "a function around the call",
    `function run(key: string) { page.evaluate(() => 1); ${switchOf()} }`,
    OUTER_TABLE,
  );
  allows(
    "a function that a tag is handed",
    `declare const styled: any; styled.div\`color: \${${LABEL}}\`;`,
    OUTER_TABLE,
  );
});

describe("mock factories", () => {
  const { keepsTable, stays, allows } = checkers();

  keepsTable("a table in jest.mock", `jest.mock("./a", () => ({ label: ${LABEL} }));`);
  stays("a lambda in vi.mock", `vi.mock("./a", () => ({ words: ${WORDS} }));`, /`vi.mock` runs before/);
  keepsTable("vi.hoisted", `const label = vi.hoisted(() => ${LABEL});`);
  keepsTable(
    "a function that a factory calls",
    `vi.mock("./a", () => ({ text: first() })); function first() { return label("a"); } ${DECLARED}`,
  );
  stays(
    "a lambda puts off the read of a constant",
    `const mockAdd = (a: number, b: number) => a + b; jest.mock("./a", () => ({ next: (b: number) => mockAdd(1, b) }));`,
    /before/,
  );
  stays(
    "a factory uses a result",
    `const rows: number[] = []; for (const n of [1, 2]) rows.push(n * 2); jest.mock("./a", () => ({ rows }));`,
    /a mock's factory uses `rows`/,
  );
  allows("the rest of the file", `jest.mock("./a", () => ({})); ${DECLARED}`, OUTER_TABLE);
  allows("doMock stays where it is", `jest.doMock("./a", () => ({ label: ${LABEL} }));`, OUTER_TABLE);
});

describe("directives", () => {
  const { keepsTable, stays, allows } = checkers();
  const under = (directive: string) => `function label(key: string) { "${directive}"; ${switchOf()} }`;

  keepsTable("a worklet", under("worklet"));
  keepsTable("a server function", under("use server"));
  keepsTable("one that we do not know", under("use elsewhere"));
  keepsTable(
    "a function that Reanimated makes a worklet",
    `import { useDerivedValue } from "react-native-reanimated"; useDerivedValue(${LABEL});`,
  );
  stays(
    "a lambda in a worklet",
    `function words(rows: string[]) { "worklet"; return (${WORDS})(rows); }`,
    /another thread/,
  );
  stays(
    "an export of a server file",
    `"use server"; async function save(kind: string, id: number) { return kind + id; }
    export const saveRow = (id: number) => save("row", id);`,
    /`"use server"`/,
  );
  allows("strict mode", under("use strict"), OUTER_TABLE);
  allows("a client file", `"use client"; ${DECLARED}`, OUTER_TABLE);
});
