import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { examine, filesAfter } from "../../support/examine";
import { requireTool, toolchain } from "../../support/toolchains";
import { LOOPS, programFor } from "./loops";
import { dependingOn } from "./support";

const USERS = `type User = { name: string; age: number; active: boolean; team: string; tags: string[] };
declare const console: { log(...values: unknown[]): void };
const users: User[] = [
  { name: "ana", age: 41, active: true, team: "api", tags: ["x", "y"] },
  { name: "ben", age: 16, active: false, team: "ui", tags: [] },
  { name: "cat", age: 58, active: true, team: "api", tags: ["z"] },
  { name: "dev", age: 58, active: false, team: "qa", tags: ["x"] }];
`;

const inScore = (test: string, start = "let best: User | undefined;") =>
  `${start} for (const p of people) if (${test}) best = p; return best;`;
/** Loops that have a good built-in spelling, and so get no helper of their own. */
const FOR_LIBRARIES = [
  "let sum = 0; for (const p of people) sum += p.age; return sum;",
  "let sum = 0; for (const p of people) if (p.active) sum += p.tags.length; return sum;",
  inScore("!best || p.age < best.age"),
  inScore("best === undefined || p.age > best.age"),
  inScore("p.name.length < best.name.length", "if (!people.length) return; let best = people[0];"),
  "const ages = [1, 2]; const out: number[] = []; for (let i = 0; i < people.length; i++) out.push(people[i].age + ages[i]); return out;",
];

const COMMON = "countBy dropWhile groupBy maxBy minBy partition sumBy takeWhile";
const EXPECTED = {
  "es-toolkit": `${COMMON} keyBy uniqBy zip`,
  lodash: `${COMMON} keyBy uniqBy`,
  "lodash-es": `${COMMON} keyBy uniqBy`,
  remeda: `${COMMON.replace("maxBy minBy", "firstBy")} indexBy uniqueBy zip`,
};

/** Compiles the programs against the real packages, and runs them in Node.js as native modules. */
function outputsOf(programs: string[]): string[] {
  const folder = fs.mkdtempSync(path.join(os.tmpdir(), "libraries-"));
  try {
    fs.symlinkSync(path.dirname(toolchain("lodash")), path.join(folder, "node_modules"), "junction");
    const files = programs.map((_, index) => path.join(folder, `${index}.mts`));
    files.forEach((file, index) => fs.writeFileSync(file, USERS + programs[index]));
    const ts = requireTool("typescript5");
    const json = { strict: true, module: "nodenext", lib: ["es2023"], types: [], skipLibCheck: true };
    const program = ts.createProgram(files, ts.convertCompilerOptionsFromJson(json, folder).options);
    const errors = ts
      .getPreEmitDiagnostics(program)
      .map(
        ({ file, messageText }) =>
          `${ts.flattenDiagnosticMessageText(messageText, " ")}\n${file?.text.slice(USERS.length)}`,
      );
    assert.deepEqual(errors, []);
    program.emit();
    const script = `for (let i = 0; i < ${files.length}; i++) { await import("./" + i + ".mjs"); console.log("\\f"); }`;
    fs.writeFileSync(path.join(folder, "all.mjs"), script);
    return execFileSync(process.execPath, ["all.mjs"], { cwd: folder, encoding: "utf8" }).split("\f\n");
  } finally {
    fs.rmSync(folder, { recursive: true });
  }
}

describe("the functions of real libraries", function () {
  this.timeout(600_000);
  const bodies = [
    ...Object.values(LOOPS).flatMap((rows) => rows.filter(([, , wanted]) => wanted).map(([, body]) => body)),
    ...FOR_LIBRARIES,
  ];
  for (const [library, expected] of Object.entries(EXPECTED)) {
    it(`${library}: each choice compiles, and a safe one gives what the loop gives, odd values included`, () => {
      const sample = { ownPackage: dependingOn({ [library]: {} }) };
      const cases = bodies.flatMap((body) => {
        const before = programFor(body);
        return examine(before, sample, (rule) => rule === "raw-loop")
          .flatMap(({ choices }) => choices.filter(({ id }) => id.endsWith(library)))
          .map((choice) => ({ ...choice, before, after: filesAfter(before, choice)["/main.ts"] }));
      });
      const imported = cases.map(({ after }) => /^import (?:\{ )?(\w+)/.exec(after)?.[1]);
      assert.deepEqual([...new Set(imported)].toSorted(), expected.split(" ").toSorted());
      const outputs = outputsOf(cases.flatMap(({ before, after }) => [before, after]));
      for (const [index, { safety, after }] of cases.entries()) {
        const [was, is] = [outputs[2 * index], outputs[2 * index + 1]];
        const ordinary = (output: string) => output.split("odd values")[0];
        if (safety === "safe") assert.equal(is, was, after);
        else if (!after.includes("zip(")) assert.equal(ordinary(is), ordinary(was), after);
      }
      assert.ok(
        cases.some(
          ({ safety }, index) => safety === "review" && outputs[2 * index] !== outputs[2 * index + 1],
        ),
      );
    });
  }
});
