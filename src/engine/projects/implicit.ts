import path from "node:path";
import { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import { statOf } from "../files/disk";
import { join } from "../files/paths";
import { typeScriptOf } from "./compiler-version";
import type { ProjectPlan } from "./project";
import { type Tsconfig, USUAL_TARGET } from "./tsconfig";

/** Files that no config includes share a program, so that callers are seen, while there are no more than this. */
const SHARED = { files: 2000, bytes: 20 * 1024 * 1024 };

const DEFAULT_OPTIONS: ts.CompilerOptions = {
  target: USUAL_TARGET,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  allowImportingTsExtensions: true,
  jsx: ts.JsxEmit.Preserve,
  strict: true,
  types: ["node"],
};

export function configuredPlan({ path: file, parsed, version, problems }: Tsconfig): ProjectPlan {
  const { fileNames: rootNames, options, projectReferences: references } = parsed;
  return { folder: path.dirname(file), rootNames, options, references, version, problems };
}

/** For files that no config includes: they join the files of the nearest one under its options, or take the defaults. */
export function implicitPlan(folder: string, files: readonly string[], nearest?: Tsconfig): ProjectPlan {
  const base: ProjectPlan = nearest
    ? configuredPlan(nearest)
    : {
        folder,
        rootNames: [],
        options: DEFAULT_OPTIONS,
        version: typeScriptOf(join(folder, "_")),
        problems: [],
      };
  return {
    ...base,
    rootNames: [...base.rootNames, ...files],
    options: { ...base.options, allowJs: true, composite: false },
  };
}

/** All of the files, or undefined as soon as they prove too many to share a program. */
export function ifFewEnough(files: Iterable<string>): string[] | undefined {
  const taken: string[] = [];
  let bytes = 0;
  for (const file of files) {
    bytes += statOf(file)?.size ?? 0;
    if (taken.push(file) > SHARED.files || bytes > SHARED.bytes) return undefined;
  }
  return taken;
}

/** Unrelated scripts that declare one global name would lend each other the wrong type. */
export function clashesWithAnotherScript(program: ts.Program, file: ts.SourceFile): boolean {
  const names = globalNamesOf(file);
  return names.length > 0 && names.some((name) => (declarersIn(program).get(name) ?? 0) > 1);
}

const declarersIn = memoize((program: ts.Program) => {
  const counts = new Map<string, number>();
  for (const name of program.getSourceFiles().flatMap(globalNamesOf))
    counts.set(name, (counts.get(name) ?? 0) + 1);
  return counts;
});

const globalNamesOf = memoize((file: ts.SourceFile): string[] => {
  if (file.isDeclarationFile || ts.isExternalModule(file)) return [];
  // Only the binder knows a CommonJS module from a script, and which `var`s reach the top.
  const bound = file as ts.SourceFile & { locals?: ts.SymbolTable; commonJsModuleIndicator?: ts.Node };
  return bound.commonJsModuleIndicator ? [] : [...(bound.locals?.keys() ?? [])].map(String);
});
