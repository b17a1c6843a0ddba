import assert from "node:assert/strict";
import { mayBePatchedBlindly } from "../../src/analysis/project/blind-writes";
import { callersOf } from "../../src/analysis/project/callers";
import { instanceTypeOf, subclassesOf } from "../../src/analysis/project/classes";
import { contextOf } from "../support/examine";

describe("a patch whose keys come from a table", () => {
  const reaches = (table: string, name: string, key = "key") => {
    const context = contextOf(`export class Rule { holds() {} fails() {} }
      ${table}
      export function patch(rule: Rule) {
        for (const key of Object.keys(TABLE)) { const same = key; let other = key; rule[${key}] = () => TABLE[key]; }
      }`);
    return mayBePatchedBlindly(context, instanceTypeOf(context, context.file.statements[0]), name);
  };

  it("reaches only the methods that the table names", () => {
    for (const key of ["key", "same"]) {
      assert.equal(reaches("const TABLE = { holds: 1 };", "holds", key), true);
      assert.equal(reaches("const TABLE = { holds: 1 };", "fails", key), false);
    }
    assert.equal(reaches("const TABLE = { holds: 1 };", "fails", "other"), true);
  });

  for (const table of [
    "export const TABLE = { holds: 1 };",
    "const TABLE = { holds: 1 }; export { TABLE };",
    "const TABLE = { holds: 1, ...more };",
    "const TABLE = { [name]: 1 };",
    "const TABLE = { grow() { this.fails = 1; } };",
    "const TABLE = { holds: 1 }; (TABLE as any).fails = 1;",
    "const TABLE = { holds: 1 }; Object.assign(TABLE, more);",
    "let TABLE = { holds: 1 }; TABLE = more;",
    "const TABLE = { holds: 1 }; const Object = { keys: (_) => ['fails'] };",
  ])
    it(`reaches any method after ${table}`, () => assert.equal(reaches(table, "fails"), true));
});

describe("a name that several files export", () => {
  it("has only its own callers", () => {
    const context = contextOf("export function handler(n: number) {}", {
      files: {
        "/other.ts": "export function handler(n: number) {} handler(1);",
        "/a.ts": `import { handler } from "./main"; import { handler as other } from "./other"; handler(2); other(3);`,
      },
    });
    const { calls } = callersOf(context, context.file.statements[0]);
    assert.deepEqual(
      calls.map((call) => call.getText()),
      ["handler(2)"],
    );
  });

  it("keeps the subclasses that extend it through a variable of the same name", () => {
    const context = contextOf("export class Base {}", {
      files: {
        "/again.ts": `import * as main from "./main"; export const Base = main.Base;`,
        "/a.ts": `import { Base } from "./again"; const Alias = Base; export class Heir extends Alias {}`,
        "/b.ts": "export class Base {} const Alias = Base; export class Stranger extends Alias {}",
      },
    });
    assert.deepEqual(
      subclassesOf(context, context.file.statements[0]).map(({ name }) => name.text),
      ["Heir"],
    );
  });
});
