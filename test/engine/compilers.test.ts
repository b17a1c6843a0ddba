import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import path from "node:path";
import { holdsLastUse, needsWrittenType, spelledForCompiler } from "../../src/analysis/platform";
import { applyEdits } from "../../src/data/edits";
import { Engine } from "../../src/engine";
import { optionAgainst } from "../../src/engine/fixes/strictness";
import { contextOf } from "../support/examine";
import { toolchain } from "../support/toolchains";
import { type Files, writeFiles } from "../support/write-files";
import { scratchFolders } from "./support/scratch";

/** Loops whose rewrites reach for newer methods, globals and syntax. They compile as ES5. */
const LOOPS = `export interface Part { id: number; kind: string; tags: string[] }
export function lastHeavy(parts: Part[]): Part | undefined {
  for (let i = parts.length - 1; i >= 0; i--) if (parts[i].id > 9) return parts[i];
  return undefined;
}
export function kindOf(parts: Part[], id: number): string | undefined {
  for (const part of parts) if (part.id === id) return part.kind;
  return undefined;
}
export function has(ids: number[], wanted: number): boolean {
  for (const id of ids) if (id === wanted) return true;
  return false;
}
export function allTags(parts: Part[]): string[] {
  const tags: string[] = [];
  for (const part of parts) for (const tag of part.tags) tags.push(tag);
  return tags;
}
export function backwards(parts: Part[]): string[] {
  const kinds: string[] = [];
  for (let i = parts.length - 1; i >= 0; i--) kinds.push(parts[i].kind);
  return kinds;
}
export function squares(count: number): number[] {
  const result: number[] = [];
  for (let n = 0; n < count; n++) result.push(n * n);
  return result;
}
export function byKind(parts: Part[]): Record<string, Part[]> {
  const groups: Record<string, Part[]> = {};
  for (const part of parts) {
    if (!groups[part.kind]) groups[part.kind] = [];
    groups[part.kind].push(part);
  }
  return groups;
}
export function anyChecked(boxes: NodeListOf<HTMLInputElement>): boolean {
  for (let i = 0; i < boxes.length; i++) if (boxes[i].checked) return true;
  return false;
}
export function number(parts: Part[]): void {
  for (let i = 0; i < parts.length; i++) console.log(i, parts[i]);
}
export function eachTag(parts: Part[], visit: (tag: string) => void): void {
  for (const part of parts) for (const tag of part.tags) visit(tag);
}
export function rank(kind: string): number {
  switch (kind) {
    case "a": return 1;
    case "b": return 2;
    case "c": return 3;
    case "d": return 4;
    default: return 0;
  }
}
`;

describe("the project's own compiler", function () {
  this.timeout(180_000);
  const scratch = scratchFolders();

  function projectOn(version: 4 | 5 | 7, files: Files) {
    const root = scratch(files);
    const compiler = toolchain(`typescript${version}`);
    fs.mkdirSync(path.join(root, "node_modules"));
    fs.symlinkSync(compiler, path.join(root, "node_modules/typescript"), "junction");
    const engine = new Engine();
    engine.configure([{ path: root, settings: {} }], {});
    const errors = (...args: string[]) =>
      spawnSync(process.execPath, [path.join(compiler, "bin/tsc"), ...args], { cwd: root, encoding: "utf8" })
        .stdout;
    return { root, engine, errors };
  }

  /** Compiles a copy of the file for each choice that is listed, and gives the copies. */
  function compileEveryChoice(version: 4 | 5 | 7, options: object, text: string): string {
    const compilerOptions = { strict: true, noEmit: true, skipLibCheck: true, types: [], ...options };
    const { root, engine, errors } = projectOn(version, {
      "tsconfig.json": JSON.stringify({ compilerOptions }),
      "main.ts": text,
    });
    const { findings, problems } = engine.check(path.join(root, "main.ts"), { all: true, rules: [] });
    assert.deepEqual(problems, []);
    const copies = findings.flatMap(({ line, choices }) =>
      choices.map(({ id, edits }) => [`line-${line}-${id.replace(/\W/g, "-")}.ts`, applyEdits(text, edits)]),
    );
    writeFiles(root, Object.fromEntries(copies));
    assert.equal(errors("-p", "."), "");
    return copies.map(([, copy]) => copy).join("\n");
  }

  for (const [version, options, wanted] of [
    [4, {}, /for \(const/],
    [4, { target: "esnext" }, /\.find\(/],
    [5, { target: "es5", lib: ["es2023", "dom"] }, /\.findLast\(/],
    [5, { target: "es2022", lib: ["es2022", "dom"] }, /\.flatMap\(/],
    [7, { target: "es2026", lib: ["es2026", "dom"], deduplicatePackages: true }, /\.findLast\(/],
    [
      7,
      { isolatedDeclarations: true, declaration: true, noUnusedLocals: true, noUnusedParameters: true },
      /\.find\(/,
    ],
  ] as const)
    it(`takes every choice in version ${version} with ${JSON.stringify(options)}`, () => {
      assert.match(compileEveryChoice(version, options, LOOPS), wanted);
    });

  for (const version of [4, 5, 7] as const)
    it(`builds projects with references after a fix in version ${version}`, () => {
      const compilerOptions = {
        composite: true,
        strict: true,
        target: "es2020",
        module: "commonjs",
        types: [],
      };
      const config = (rest: object) =>
        JSON.stringify({
          compilerOptions: { ...compilerOptions, skipLibCheck: true, outDir: "out" },
          ...rest,
        });
      const { root, engine, errors } = projectOn(version, {
        "tsconfig.json": JSON.stringify({ files: [], references: [{ path: "core" }, { path: "app" }] }),
        "core/tsconfig.json": config({}),
        "core/parts.ts": LOOPS,
        "app/tsconfig.json": config({ references: [{ path: "../core" }] }),
        "app/main.ts": `import { allTags } from "../core/parts";
          export function loud() {
            const tags: string[] = [];
            for (const tag of allTags([])) tags.push(tag.toUpperCase());
            return tags;
          }`,
      });
      const reports = engine.fix(engine.listFiles(), []);
      assert.deepEqual(
        reports.map(({ applied, dropped, problems }) => [applied > 0, dropped, problems]),
        [
          [true, [], []],
          [true, [], []],
        ],
      );
      reports.forEach(({ path, before, edits }) => fs.writeFileSync(path, applyEdits(before, edits)));
      assert.equal(errors("-b"), "");
      assert.match(fs.readFileSync(path.join(root, "app/out/main.js"), "utf8"), /\.map\(/);
    });
});

describe("options about a file's text", () => {
  const against = (compilerOptions, code: string, old: string, text: string) => {
    const start = code.indexOf(old);
    const edits = [{ start, end: start + old.length, text }];
    return optionAgainst(contextOf(code, { compilerOptions }), {
      id: "",
      title: "",
      safety: "safe",
      caveats: [],
      edits,
    });
  };
  const UNUSED = { noUnusedLocals: true, noUnusedParameters: true };
  const ISOLATED = { isolatedDeclarations: true, declaration: true, allowJs: false };

  it("object to a name that loses its last use, or never gets one", () => {
    const code = 'import type { Row } from "./row"; export const rows: Row[] = [];';
    assert.match(against(UNUSED, code, ": Row[]", "")!, /`Row` would be left unused, which `noUnusedLocals`/);
    assert.match(against(UNUSED, code, "[];", "[].map(({ a, b }) => a);")!, /`b` .* `noUnusedParameters`/);
    assert.equal(against({}, code, ": Row[]", ""), undefined);
    assert.equal(against({ noUnusedLocals: true }, code, "[];", "[].map((a) => 1);"), undefined);
  });

  it("let pass what is still used, exported, marked as unused, or was unused before", () => {
    const code =
      "export interface Row {} type Id = 1; export function f(idle: 1, id: Id) { const x: [Row, Id] = id; x; }";
    assert.equal(against(UNUSED, code, ": [Row, Id]", ""), undefined);
    assert.equal(against(UNUSED, code, "idle: 1", "idle: 2"), undefined);
    assert.equal(against(UNUSED, code, "x;", "x.map((_, { a, ...rest }) => rest);"), undefined);
  });

  it("object to an export that loses its written type", () => {
    const code = "const own: number[] = []; export const shared: string[] = [];";
    assert.match(against(ISOLATED, code, ": string[] = []", " = own.map(String)")!, /isolatedDeclarations/);
    assert.equal(against(ISOLATED, code, ": number[] = []", " = [1].map(Number)"), undefined);
  });

  it("tell which annotations must stay", () => {
    const code =
      "interface A {} interface B {} const a: A = {}, b: B = {}; export const c: B = {}; export { b };";
    const context = contextOf(code, { compilerOptions: ISOLATED });
    const declarations = context.file.statements.flatMap((each) => each.declarationList?.declarations ?? []);
    assert.deepEqual(
      declarations.map((each) => needsWrittenType(context, each)),
      [false, true, true],
    );
    assert.deepEqual(
      declarations.map((each) => holdsLastUse(context, each.type)),
      [true, false, false],
    );
  });

  it("spell types as an older compiler knows them", () => {
    const spelled = (minor: number) =>
      spelledForCompiler(
        contextOf("", { installedTypeScript: { major: 5, minor } }),
        "MapIterator<Uint8Array<ArrayBuffer>>",
      );
    assert.deepEqual([5, 6, 7].map(spelled), [
      "IterableIterator<Uint8Array>",
      "MapIterator<Uint8Array>",
      "MapIterator<Uint8Array<ArrayBuffer>>",
    ]);
  });
});
