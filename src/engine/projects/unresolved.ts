import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import { foldersAbove, join, ownFoldersAbove } from "../files/paths";
import type { Lookups } from "./lookups";

type File = ts.SourceFile & {
  readonly imports?: readonly ts.StringLiteralLike[];
  readonly ambientModuleNames?: readonly string[];
};

interface Resolutions {
  getResolvedModuleFromModuleSpecifier(
    specifier: ts.StringLiteralLike,
    file: ts.SourceFile,
  ): ts.ResolvedModuleWithFailedLookupLocations | undefined;
}

const PACKAGE_NAME = /^(@\w[^/]*\/)?\w[^/:]*(?=\/|$)/;
const DENO_SCHEME = /^(npm|jsr|https?):/;
/** Relative paths, files that are not scripts, and what a bundler or a runtime makes up, such as `virtual:icons`. */
const NO_CONCERN = /^[./]|\/.*\.(?![cm]?[jt]sx?$)\w+$|[?!]|^(?!npm:|jsr:|https?:)[\w-]+:/;

/**
 * Why some of a file's imports do not resolve. It names no file and no import, so that all files with one cause
 * give the same words, which are then said once.
 */
export function unresolvedImports(
  program: ts.Program,
  file: ts.SourceFile,
  lookups: Lookups,
): string | undefined {
  const missing = unresolvedIn(program, file).filter((name) => !isThere(name, file, lookups));
  if (missing.length === 0) return undefined;
  const cause = causeOf(missing, file, lookups);
  return `Some imports do not resolve, ${cause}. Their types are unknown, so fewer rewrites are offered or safe.`;
}

function causeOf(missing: readonly string[], { fileName }: ts.SourceFile, lookups: Lookups): string {
  const hasAbove = (...names: string[]): boolean =>
    ownFoldersAbove(fileName).some((folder) => names.some((name) => lookups.fileExists(join(folder, name))));
  if (hasAbove(".pnp.cjs", ".pnp.js"))
    return "because Yarn Plug'n'Play is not read (`nodeLinker: node-modules` would mend that)";
  if (hasAbove("deno.json", "deno.jsonc") || missing.some((name) => DENO_SCHEME.test(name)))
    return "because Deno's import maps, URLs and registry specifiers are not read";
  return foldersAbove(fileName).some((folder) => lookups.folderExists(join(folder, "node_modules")))
    ? "probably because a package is not installed, or an alias is missing from the tsconfig's `paths`"
    : "probably because the dependencies are not installed";
}

function unresolvedIn(program: ts.Program, file: File): string[] {
  const resolutions = program as unknown as Resolutions;
  return (file.imports ?? [])
    .filter((specifier) => !resolutions.getResolvedModuleFromModuleSpecifier(specifier, file)?.resolvedModule)
    .filter(bringsNames)
    .map(({ text }) => text)
    .filter((name) => !isBuiltin(name) && !NO_CONCERN.test(name) && !isAmbient(program, name));
}

/** Not an import for its effect, one that the compiler adds, or an optional one inside a function or a `try`. */
function bringsNames(specifier: ts.StringLiteralLike): boolean {
  const { parent, pos } = specifier;
  if (pos < 0 || (ts.isImportDeclaration(parent) && !parent.importClause)) return false;
  return !ts.findAncestor(specifier, (node) => ts.isFunctionLike(node) || ts.isTryStatement(node));
}

/** A package that is installed but has no types, or none for this path. */
function isThere(specifier: string, file: ts.SourceFile, lookups: Lookups): boolean {
  const name = PACKAGE_NAME.exec(specifier)?.[0];
  return (
    name !== undefined &&
    foldersAbove(file.fileName).some((folder) => lookups.folderExists(join(folder, `node_modules/${name}`)))
  );
}

const ambientModulesOf = memoize((program: ts.Program) =>
  program.getSourceFiles().flatMap((file: File) => file.ambientModuleNames ?? []),
);

/** A `declare module` covers it. */
export function isAmbient(program: ts.Program, specifier: string): boolean {
  return ambientModulesOf(program).some((pattern) => {
    const [start = "", end] = pattern.split("*");
    return end === undefined ? specifier === start : specifier.startsWith(start) && specifier.endsWith(end);
  });
}
