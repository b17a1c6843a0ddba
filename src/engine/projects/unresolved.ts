import { isBuiltin } from "node:module";
import { ts } from "ts-morph";
import { memoize } from "../../analysis/context";
import { foldersAbove, isInstalled, join, ownFoldersAbove } from "../files/paths";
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

const EFFECT = "Their types are unknown, so fewer rewrites are offered or safe.";
const PACKAGE_NAME = /^(@\w[^/]*\/)?\w[^/:]*(?=\/|$)/;
const DENO_SCHEME = /^(npm|jsr|https?):/;
/** Relative paths, files that are not scripts, and what a bundler or a runtime makes up, such as `virtual:icons`. */
const NO_CONCERN = /^[./]|\/.*\.(?![cm]?[jt]sx?$)\w+$|[?!]|^(?!npm:|jsr:|https?:)[\w-]+:/;
const EXAMPLES = 3;

/** Why some of a file's imports do not resolve, in the same words for all files that have the same cause. */
export function unresolvedImports(
  program: ts.Program,
  file: ts.SourceFile,
  lookups: Lookups,
): string | undefined {
  const missingIn = (each: ts.SourceFile): string[] =>
    unresolvedIn(program, each).filter((name) => !isThere(name, each, lookups));
  const missing = missingIn(file);
  if (missing.length === 0) return undefined;
  const hasAbove = (...names: string[]): boolean =>
    ownFoldersAbove(file.fileName).some((folder) =>
      names.some((name) => lookups.fileExists(join(folder, name))),
    );
  if (hasAbove(".pnp.cjs", ".pnp.js"))
    return `Some imports do not resolve, because Yarn Plug'n'Play is not read; \`nodeLinker: node-modules\` would mend that. ${EFFECT}`;
  if (hasAbove("deno.json", "deno.jsonc") || missing.some((name) => DENO_SCHEME.test(name)))
    return `Some imports do not resolve, because Deno's import maps, URLs and registry specifiers are not read. ${EFFECT}`;
  if (!foldersAbove(file.fileName).some((folder) => lookups.folderExists(join(folder, "node_modules"))))
    return `Some imports do not resolve, probably because the dependencies are not installed. ${EFFECT}`;
  const message = FIRST_MESSAGES.get(lookups) ?? messageFor(ownFilesOf(program).flatMap(missingIn));
  FIRST_MESSAGES.set(lookups, message);
  return message;
}

/** The first project's examples stand for all, so that a monorepo hears of it once. */
const FIRST_MESSAGES = new WeakMap<Lookups, string>();

function messageFor(specifiers: readonly string[]): string {
  const names = [...new Set(specifiers.map((name) => PACKAGE_NAME.exec(name)?.[0] ?? name))].sort();
  const list = names.slice(0, EXAMPLES).map((name) => JSON.stringify(name));
  const cause = names.every((name) => PACKAGE_NAME.test(name))
    ? "they are not installed"
    : "they are not installed, or are aliases that the tsconfig's `paths` lacks";
  return `Some imports do not resolve (such as ${list.join(", ")}), probably because ${cause}. ${EFFECT}`;
}

function ownFilesOf(program: ts.Program): ts.SourceFile[] {
  return program.getSourceFiles().filter((file) => !file.isDeclarationFile && !isInstalled(file.fileName));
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
