import { createRequire } from "node:module";
import { Project, ts } from "ts-morph";
import { createContext, type OwnPackage } from "../../src/analysis/context";
import { applyEdits } from "../../src/data/edits";
import { DEFAULT_LAMBDA_LIMITS } from "../../src/data/settings";
import { FINDERS } from "../../src/refactors";
import type { Wants } from "../../src/refactors/finder";

/** `users` and `console` are there for every sample, so that samples stay short. */
const GLOBAL_TYPES = `interface User { name: string; age: number; active: boolean; team: string; tags: string[] }
declare const users: User[];
declare const console: { log(...values: unknown[]): void };`;

export interface Sample {
  lib?: string;
  ext?: string;
  /** Other files of the project, by absolute path. */
  files?: Record<string, string>;
  compilerOptions?: Record<string, unknown>;
  installedTypeScript?: { major: number; minor: number };
  /** Shorthand for the runtimes of `ownPackage`. */
  browserslist?: string;
  ownPackage?: OwnPackage;
  longLambda?: { maxStatements: number; maxDepth: number };
}

/** The data is large, and few tests need it. */
const loadRuntimes = () => createRequire(__filename)("../../src/engine/projects/runtimes");

const libraries = new Project({ useInMemoryFileSystem: true }).getModuleResolutionHost();
const parsedLibraries = new Map();
const LIB_FOLDER = "/node_modules/typescript/lib";

export const mainPath = (sample: Sample = {}) => `/main.${sample.ext ?? "ts"}`;

function programOf(texts: Record<string, string>, sample: Sample) {
  const files = { "/globals.d.ts": GLOBAL_TYPES, ...texts };
  const base = {
    strict: true,
    allowJs: true,
    target: "es2022",
    module: "preserve",
    moduleDetection: "force",
  };
  const json = { ...base, jsx: "preserve", lib: [sample.lib ?? "es2023"], types: [], noEmit: true };
  const { options } = ts.convertCompilerOptionsFromJson({ ...json, ...sample.compilerOptions }, "/");
  const getSourceFile = (path, settings) => {
    if (path in files)
      return ts.createSourceFile(
        path,
        files[path],
        { ...settings, jsDocParsingMode: ts.JSDocParsingMode.ParseForTypeInfo },
        true,
      );
    if (!parsedLibraries.has(path) && libraries.fileExists(path)) {
      parsedLibraries.set(
        path,
        ts.createSourceFile(path, libraries.readFile(path), ts.ScriptTarget.Latest, true),
      );
    }
    return parsedLibraries.get(path);
  };
  return ts.createProgram(Object.keys(files), options, {
    getSourceFile,
    getDefaultLibFileName: () => `${LIB_FOLDER}/lib.d.ts`,
    getDefaultLibLocation: () => LIB_FOLDER,
    fileExists: (path) => path in files,
    readFile: (path) => files[path],
    writeFile: () => {},
    getCurrentDirectory: () => "/",
    getCanonicalFileName: (path) => path,
    useCaseSensitiveFileNames: () => true,
    getNewLine: () => "\n",
  });
}

export function contextOf(code: string, sample: Sample = {}) {
  const program = programOf({ ...sample.files, [mainPath(sample)]: code }, sample);
  return createContext(program, program.getSourceFile(mainPath(sample)), {
    ownPackage: packageOf(sample),
    ...sample,
  });
}

export function packageOf({ browserslist }: Sample) {
  const runtimes = browserslist && loadRuntimes().runtimesOf({ browsers: browserslist });
  return runtimes ? { runtimes: () => runtimes, dependency: () => undefined } : undefined;
}

/** Every draft that the finders make of `code`, on request or not, in source order. */
export function examine(code: string, sample: Sample = {}, wants: Wants = () => true) {
  const context = contextOf(code, sample);
  return FINDERS.flatMap((finder) =>
    finder(context, { longLambda: sample.longLambda ?? DEFAULT_LAMBDA_LIMITS }),
  )
    .toSorted((a, b) => a.header.start - b.header.start)
    .flatMap((candidate) => {
      const draft = candidate.examine(wants);
      return draft ? [{ ...draft, header: candidate.header, extent: candidate.extent }] : [];
    });
}

/** The text of every file once a choice is applied, by path. */
export function filesAfter(code: string, choice, sample: Sample = {}): Record<string, string> {
  const main = mainPath(sample);
  return Object.fromEntries(
    Object.entries({ ...sample.files, [main]: code }).map(([path, text]) => [
      path,
      applyEdits(
        text,
        choice.edits.filter((edit) => (edit.path ?? main) === path),
      ),
    ]),
  );
}

export function compileErrors(files: Record<string, string>, sample: Sample = {}): string[] {
  const program = programOf(files, sample);
  return Object.keys(files)
    .map((path) => program.getSourceFile(path))
    .flatMap((file) => [...program.getSyntacticDiagnostics(file), ...program.getSemanticDiagnostics(file)])
    .map((error) => `TS${error.code}: ${ts.flattenDiagnosticMessageText(error.messageText, " ")}`);
}
