import assert from "node:assert/strict";
import { HELPERS } from "../../../src/analysis/libraries/catalogue";
import type { Helper } from "../../../src/analysis/libraries/helper";
import { projectSupply } from "../../../src/analysis/libraries/supply";
import { canIterateAnything } from "../../../src/analysis/platform";
import { bulkChoiceOf } from "../../../src/data/finding";
import { helperText } from "../../../src/refactors/loops/print/provision/helper";
import { compileErrors, contextOf, examine, filesAfter, mainPath, type Sample } from "../../support/examine";
import { dependingOn } from "./support";

const LOOP = `function onePerTeam() {
  const seen = new Set();
  const picked = [];
  for (const user of users) {
    if (seen.has(user.team)) continue;
    seen.add(user.team);
    picked.push(user);
  }
  return picked;
}
`;
const CALL = "(users, (user) => user.team)";

/** The last loop's finding, its uniqBy choice, and the file after that choice. */
function offered(code: string, sample: Sample = {}) {
  const draft = examine(code, sample).findLast(
    ({ rule }) => /loop|for-each/.test(rule) && rule !== "to-loop",
  );
  const choice = draft.choices.find(({ id }) => id.startsWith("uniq-by"));
  return { draft, choice, after: choice && filesAfter(code, choice, sample)[mainPath(sample)] };
}

const withLibrary = (name: string, sample: Sample = {}, facts = {}) => ({
  ...sample,
  ownPackage: dependingOn({ [name]: facts }),
});
const headOf = (after: string) => after.slice(0, after.indexOf("function onePerTeam"));
const COMMON_JS = { compilerOptions: { module: "commonjs" } };

describe("importing a dependency's function", () => {
  const heads: [name: string, before: string, after: string, sample: Sample, callee?: string][] = [
    ["with no import so far", "", 'import { uniqBy } from "es-toolkit";\n\n', withLibrary("es-toolkit")],
    ["under remeda's name", "", 'import { uniqueBy } from "remeda";\n\n', withLibrary("remeda"), "uniqueBy"],
    [
      "below a directive",
      '"use client";\n\n',
      '"use client";\n\nimport { uniqBy } from "lodash-es";\n\n',
      withLibrary("lodash-es"),
    ],
    [
      "above the project's files",
      'import { a } from "./a";\n',
      'import { uniqBy } from "es-toolkit";\nimport { a } from "./a";\n',
      withLibrary("es-toolkit"),
    ],
    [
      "below other packages",
      "import a from 'a'; // first\nimport b from './b';\n",
      "import a from 'a'; // first\nimport { uniqBy } from 'es-toolkit';\nimport b from './b';\n",
      withLibrary("es-toolkit"),
    ],
    [
      "into its import, in order",
      'import { chunk, zip } from "lodash";\n',
      'import { chunk, uniqBy, zip } from "lodash";\n',
      withLibrary("lodash"),
    ],
    [
      "on a line of its own",
      'import {\n  chunk,\n} from "lodash";\n',
      'import {\n  chunk,\n  uniqBy,\n} from "lodash";\n',
      withLibrary("lodash"),
    ],
    [
      "not into an import of types",
      'import type { A } from "es-toolkit";\n',
      'import { uniqBy } from "es-toolkit";\nimport type { A } from "es-toolkit";\n',
      withLibrary("es-toolkit"),
    ],
    [
      "through `_`",
      'import _ from "lodash";\n',
      'import _ from "lodash";\n',
      withLibrary("lodash"),
      "_.uniqBy",
    ],
    [
      "under the name that it has",
      'import { uniqBy as once } from "lodash";\n',
      'import { uniqBy as once } from "lodash";\n',
      withLibrary("lodash"),
      "once",
    ],
    [
      "under another name where its own is taken",
      "const uniqBy = 1;\n",
      'import { uniqBy as uniqueBy } from "es-toolkit";\n\nconst uniqBy = 1;\n',
      withLibrary("es-toolkit"),
      "uniqueBy",
    ],
    [
      "not from lodash/fp",
      'import { uniqBy } from "lodash/fp";\n',
      'import { uniqBy } from "lodash/fp";\nimport uniqueBy from "lodash/uniqBy.js";\n',
      withLibrary("lodash"),
      "uniqueBy",
    ],
    [
      "plain lodash in a module that Node.js may load",
      "",
      'import uniqBy from "lodash/uniqBy.js";\n\n',
      withLibrary("lodash"),
    ],
    [
      "plain lodash where imports become require",
      "",
      'import { uniqBy } from "lodash";\n\n',
      withLibrary("lodash", COMMON_JS),
    ],
    [
      "plain lodash as other files do",
      "",
      'import { uniqBy } from "lodash";\n\n',
      withLibrary("lodash", { files: { "/a.ts": 'import { zip } from "lodash";' } }),
    ],
    [
      "one function to a file, as this one does",
      'import zip from "lodash/zip";\n',
      'import zip from "lodash/zip";\nimport uniqBy from "lodash/uniqBy";\n',
      withLibrary("lodash"),
    ],
    [
      "one function to a file, as other files spell it",
      "",
      'import uniqBy from "lodash/uniqBy";\n\n',
      withLibrary("lodash", { files: { "/a.ts": 'import zip from "lodash/zip";' } }),
    ],
    [
      "with require",
      'const fs = require("fs");\n',
      'const fs = require("fs");\nconst { uniqBy } = require("lodash");\n',
      withLibrary("lodash", { ext: "js" }),
    ],
    [
      "into a require",
      'const { zip } = require("lodash");\n',
      'const { uniqBy, zip } = require("lodash");\n',
      withLibrary("lodash", { ext: "js" }),
    ],
    [
      "from a dev dependency that the file uses",
      'import { zip } from "es-toolkit";\n',
      'import { uniqBy, zip } from "es-toolkit";\n',
      withLibrary("es-toolkit", {}, { isDevOnly: true }),
    ],
  ];
  for (const [name, before, expected, sample, callee = "uniqBy"] of heads) {
    it(name, () => {
      const { after, choice, draft } = offered(before + LOOP, sample);
      assert.equal(headOf(after), expected);
      assert.ok(after.includes(`return ${callee}${CALL}`), after);
      assert.deepEqual([choice.manual, draft.advice, bulkChoiceOf(draft)], [true, "advised", undefined]);
    });
  }

  const unfit: [name: string, head: string, sample: Sample][] = [
    ["is only for development", "", withLibrary("es-toolkit", {}, { isDevOnly: true })],
    ["has no types", "", withLibrary("lodash", {}, { hasTypes: false })],
    ["is too old", "", withLibrary("lodash", {}, { version: { major: 3, minor: 10 } })],
    ["is a later major version", "", withLibrary("remeda", {}, { version: { major: 3, minor: 0 } })],
    ["cannot be required", "", withLibrary("lodash-es", COMMON_JS)],
    [
      "would turn a script into a module",
      "",
      withLibrary("lodash", { compilerOptions: { moduleDetection: "legacy" } }),
    ],
  ];
  for (const [name, head, sample] of unfit)
    it(`writes a helper where the library ${name}`, () =>
      assert.equal(offered(head + LOOP, sample).choice.id, "uniq-by-helper"));

  it("does not call a `_` that means something else at the loop, or is not loaded yet", () => {
    const hidden = offered(
      `import _ from "lodash";\n${LOOP.replace("()", "(_: number)")}`,
      withLibrary("lodash"),
    );
    const late = offered(
      `onePerTeam();\nconst _ = require("lodash");\n${LOOP}`,
      withLibrary("lodash", { ext: "js" }),
    );
    assert.match(hidden.after, /return uniqBy\(/);
    assert.match(late.after, /^const \{ uniqBy \} = require\("lodash"\);\n\nonePerTeam/);
  });
});

describe("writing a helper", () => {
  const strictest = {
    noUncheckedIndexedAccess: true,
    exactOptionalPropertyTypes: true,
    noImplicitReturns: true,
    noUnusedParameters: true,
    noPropertyAccessFromIndexSignature: true,
  };
  const dialects: Record<string, Sample> = {
    "the strictest TypeScript": { compilerOptions: strictest },
    TSX: { ext: "tsx" },
    "an ES5 target": {
      lib: "es2015",
      compilerOptions: { ...strictest, target: "es5", ignoreDeprecations: "6.0" },
    },
    "loose TypeScript": { compilerOptions: { strict: false } },
    "checked JavaScript": { ext: "js", compilerOptions: { ...strictest, checkJs: true } },
    "plain JavaScript": { ext: "js" },
  };
  for (const [dialect, sample] of Object.entries(dialects)) {
    it(`each compiles in ${dialect}, is known again, and is not reported`, () => {
      const empty = contextOf("", sample);
      // These walk a Set or a Map, so they are not offered where only arrays can be iterated.
      const unfit: Helper[] = canIterateAnything(empty) ? [] : [HELPERS.removeFromSet, HELPERS.removeFromMap];
      const helpers = Object.values<Helper>(HELPERS).filter((helper) => !unfit.includes(helper));
      const code = helpers
        .map((helper, index) => helperText(empty, helper, helper.names[0] + index))
        .join("\n");
      assert.deepEqual(compileErrors({ [mainPath(sample)]: code }, sample), []);
      const context = contextOf(code, sample);
      assert.deepEqual(
        helpers.map((helper) => projectSupply(context, helper, context.file.statements[0])?.callee),
        helpers.map((helper, index) => helper.names[0] + index),
      );
      assert.deepEqual(
        examine(code, sample)
          .filter(({ advice }) => advice !== "on-request")
          .map(({ message }) => message),
        [],
      );
    });
  }

  it("is a hint, and follows the file's tabs, line ends and lack of semicolons", () => {
    const { after, draft } = offered(
      LOOP.replaceAll("  ", "\t").replaceAll(";", "").replaceAll("\n", "\r\n"),
    );
    assert.equal(draft.advice, "possible");
    assert.match(after, /\r\n\t\tif \(seen.has\(key\)\) continue\r\n/);
    assert.doesNotMatch(after, /;|[^\r]\n/);
  });

  it("stands above the variables of a loop at the top level, and above a function's comment", () => {
    const top = offered(
      LOOP.replace(/^function.*\n| {2}return[^]*/g, "").replace(/^ {2}/gm, "") + "console.log(picked);\n",
    );
    assert.match(top.after, /\}\n\nconst picked = uniqBy\(/);
    assert.deepEqual(compileErrors({ "/main.ts": top.after }), []);
    assert.match(offered(`/** Ours. */\n${LOOP}`).after, /\}\n\n\/\*\* Ours. \*\/\nfunction onePerTeam/);
  });

  it("is refused in a mock's factory, which cannot reach it", () => {
    const { draft, choice } = offered(`declare const vi: any;\nvi.mock("./a", ${LOOP});`);
    assert.equal(choice, undefined);
    assert.match(draft.refusals[0].reason, /runs before the rest of the file/);
  });
});

describe("using a helper again", () => {
  const helper = headOf(offered(LOOP).after);
  const exported = helper.replace("function", "export function");

  it("adds nothing where the file has it, however it is laid out", () => {
    const head = helper.replace("continue;", "{\n continue\n }").replace("Iterable<T>", "\n Iterable<T>");
    const { after, draft } = offered(head + LOOP);
    assert.equal(headOf(after), head);
    assert.equal(draft.advice, "advised");
  });

  for (const [name, from, to] of [
    ["keeps the duplicates", "seen.has(key)", "!seen.has(key)"],
    ["takes only some types", "=> unknown", "=> number"],
    ["has another Set", "/**", "class Set { has(_: unknown) { return false; } add(_: unknown) {} }\n/**"],
  ]) {
    it(`does not take a function of that name that ${name}`, () => {
      const { after = "" } = offered(
        helper.replace(from, to) +
          LOOP.replace("new Set()", "new Map()").replace("add(user.team)", "set(user.team, true)"),
      );
      assert.ok(!after.includes(`return uniqBy${CALL}`), after);
    });
  }

  it("imports the project's copy, with the ending that the file's imports have", () => {
    const files = { "/lib/lists.ts": exported, "/a.ts": "export const a = 1;" };
    assert.equal(headOf(offered(LOOP, { files }).after), 'import { uniqBy } from "./lib/lists";\n\n');
    assert.match(
      offered(`import { a } from "./a.js";\n${LOOP}`, { files }).after,
      /a.js";\nimport \{ uniqBy \} from ".\/lib\/lists.js";\n/,
    );
  });

  it("joins an import of a barrel that exports it", () => {
    const files = { "/lists.ts": exported, "/all.ts": 'export * from "./lists";\nexport const a = 1;' };
    assert.equal(
      headOf(offered(`import { a } from "./all";\n${LOOP}`, { files }).after),
      'import { a, uniqBy } from "./all";\n',
    );
  });

  it("does not load a module that runs code, or a test", () => {
    for (const files of [{ "/lists.ts": `${exported}console.log(1);` }, { "/lists.test.ts": exported }])
      assert.equal(headOf(offered(LOOP, { files }).after), helper);
  });
});
