import assert from "node:assert/strict";
import { Linter } from "eslint";
import { applyEdits } from "../../src/data/edits";
import { examine } from "../support/examine";

const CONFIG: Linter.Config = {
  rules: { camelcase: "error", eqeqeq: "error" },
  linterOptions: { reportUnusedDisableDirectives: "error" },
};
const complaints = (code: string) => new Linter().verify(code, CONFIG).map(({ message }) => message);

/** The rule's first choice, of which the real ESLint must have as little to say as of the original. */
function rewritten(rule: string, code: string, excused = /^$/): string {
  const sample = { ext: "js" };
  const [choice] = examine(code, sample).find((draft) => draft.rule === rule).choices;
  const result = applyEdits(code, choice.edits);
  assert.deepEqual(complaints(code), []);
  assert.deepEqual(
    complaints(result).filter((text) => !excused.test(text)),
    [],
    result,
  );
  return result;
}

const ROWS = "const rows = [{ id: 1 }];\n";
const collecting = (...body: string[]) =>
  `${ROWS}export function f() {\n  const out = [];\n  for (const row of rows) {\n    ${body.join("\n    ")}\n  }\n  return out;\n}\n`;
const PUSH = "out.push({ row_id: row.id });";

describe("lint directives", () => {
  describe("when a loop becomes a chain", () => {
    it("stay at the end of their code's line", () =>
      assert.match(
        rewritten("raw-loop", collecting(`${PUSH} // eslint-disable-line camelcase`)),
        /row\.id \}\)\); \/\/ eslint-disable-line/,
      ));
    it("stay above their code's line", () => {
      const long = `if (row.id > ${"1 + ".repeat(20)}1) continue;`;
      const result = rewritten("raw-loop", collecting(long, "// eslint-disable-next-line camelcase", PUSH));
      assert.match(result, /next-line camelcase\n\s*\.map/);
    });
    it("still enclose their code", () =>
      assert.match(
        rewritten(
          "raw-loop",
          collecting("/* eslint-disable camelcase */", PUSH, "/* eslint-enable camelcase */"),
        ),
        /disable camelcase \*\/\n.*row_id.*\n\s*\/\* eslint-enable/,
      ));
    it("share one line", () =>
      rewritten(
        "raw-loop",
        collecting(
          "// eslint-disable-next-line eqeqeq",
          "if (row.id == 2) continue;",
          "// eslint-disable-next-line camelcase",
          PUSH,
        ),
      ));
    it("close a range that opened above the loop", () =>
      rewritten(
        "raw-loop",
        `/* eslint-disable camelcase */\n${collecting(PUSH, "/* eslint-enable camelcase */")}`,
      ));
  });

  describe("when a chain becomes a loop", () => {
    const CHAIN = "return rows.filter((row) => row.id > 0).map((row) => ({ row_id: row.id }));";
    const inFunction = (...lines: string[]) => `${ROWS}export function f() {\n  ${lines.join("\n  ")}\n}\n`;
    it("go around code that now takes several lines", () =>
      assert.match(
        rewritten("to-loop", inFunction("// eslint-disable-next-line camelcase -- the API's name", CHAIN)),
        /\/\* eslint-disable camelcase -- the API's name \*\/[^]*\/\* eslint-enable camelcase \*\//,
      ));
    it("follow from behind the statement", () =>
      rewritten("to-loop", inFunction(`${CHAIN} // eslint-disable-line camelcase`)));
    it("follow one link", () =>
      rewritten(
        "to-loop",
        inFunction(
          "return rows",
          "  .filter((row) => row.id == 1) // eslint-disable-line eqeqeq",
          "  .map((row) => row.id);",
        ),
      ));
    it("keep the line ends of the file", () =>
      assert.doesNotMatch(
        rewritten(
          "to-loop",
          inFunction(`${CHAIN} // eslint-disable-line camelcase`).replaceAll("\n", "\r\n"),
        ),
        /[^\r]\n/,
      ));
    it("stay out of a template", () => {
      const code = inFunction(
        "// eslint-disable-next-line eqeqeq",
        "return rows.map((row) => `${row.id == 1}\n  text`);",
      );
      assert.match(rewritten("to-loop", code), /`\$\{row\.id == 1\}\n {2}text`/);
    });
    for (const directive of [
      "biome-ignore lint/style/useNamingConvention: theirs",
      "oxlint-disable-next-line camelcase",
    ]) {
      it(`include ${directive}`, () => {
        const code = inFunction(
          "return rows",
          "  .filter((row) => row.id > 0)",
          `  // ${directive}`,
          "  .map((row) => ({ rowId: row.id }));",
        );
        assert.match(rewritten("to-loop", code), new RegExp(`// ${directive}\\n.*rowId`));
      });
    }
  });

  it("follow a caller's lambda into its loop", () =>
    rewritten(
      "callback-api",
      `function each(visit) {\n  for (const n of [1, 2]) visit(n);\n}\n// eslint-disable-next-line eqeqeq\neach((n) => n == 1 && console.log(n));\n`,
    ));
  it("follow a method into its closure", () =>
    rewritten(
      "functor-class",
      `class Is {\n  constructor(n) {\n    this.n = n;\n  }\n  test(m) {\n    return m == this.n; // eslint-disable-line eqeqeq\n  }\n}\nconsole.log(new Is(1).test(1));\n`,
    ));
  it("follow code that leaves a range", () => {
    const steps = Array.from({ length: 10 }, (_, n) => `    const v${n} = row.id + ${n};\n`).join("");
    const lambda = `rows.map((row) => {\n${steps}    return v0 == v9;\n  })`;
    rewritten(
      "long-lambda",
      `${ROWS}export function f() {\n  /* eslint-disable eqeqeq */\n  return ${lambda};\n  /* eslint-enable eqeqeq */\n}\n`,
      /^Unused/,
    );
  });
});
