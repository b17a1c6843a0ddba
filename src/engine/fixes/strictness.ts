import { ts } from "ts-morph";
import { type FileContext, memoize } from "../../analysis/context";
import { identifiersNamed, isDeclarationName } from "../../analysis/names/scope";
import { applyEdits } from "../../data/edits";
import type { Choice, Edit } from "../../data/finding";
import { isChecked } from "./users";

/**
 * Why a choice would not compile under the options that are about a file's text and not its types. They need no
 * program, so each choice is held against them before it is listed.
 */
export function optionAgainst({ program, file, embedded }: FileContext, choice: Choice): string | undefined {
  const options = program.getCompilerOptions();
  if (!options.noUnusedLocals && !options.noUnusedParameters && !options.isolatedDeclarations)
    return undefined;
  for (const path of new Set(choice.edits.map((edit) => edit.path))) {
    const before = path === undefined ? file : program.getSourceFile(path);
    // A template uses names too.
    if (!before || !isChecked(program, before) || (embedded && before === file)) continue;
    const edits = choice.edits.filter((edit) => edit.path === path);
    const reason = newlyUnused(options, before, edits) ?? newlyUntyped(options, before, edits);
    if (reason) return reason;
  }
  return undefined;
}

function newlyUnused(
  options: ts.CompilerOptions,
  before: ts.SourceFile,
  edits: readonly Edit[],
): string | undefined {
  if (!options.noUnusedLocals && !options.noUnusedParameters) return undefined;
  const after = ts.createSourceFile(
    before.fileName,
    applyEdits(before.text, edits),
    ts.ScriptTarget.Latest,
    true,
  );
  const touched = edits.flatMap(({ start, end, text }) => [before.text.slice(start, end), text]).join(" ");
  for (const name of new Set(touched.match(/[\p{ID_Start}$_][\p{ID_Continue}$]*/gu))) {
    const unusedIn = (file: ts.SourceFile): Option[] =>
      identifiersNamed(file, name)
        .flatMap(optionBrokenBy)
        .filter((option) => options[option]);
    const option = unusedIn(after).at(-1);
    if (option && unusedIn(after).length > unusedIn(before).length)
      return `\`${name}\` would be left unused, which \`${option}\` forbids`;
  }
  return undefined;
}

type Option = "noUnusedLocals" | "noUnusedParameters";

/** Goes by spelling alone, so it may miss a name that is shadowed, but never objects to one that is used. */
function optionBrokenBy(name: ts.Identifier): Option[] {
  if (!isDeclarationName(name)) return [];
  const declaration = name.parent;
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  if (!mustBeUsed(name, root)) return [];
  const scope = ts.isParameter(root) ? root.parent : ts.findAncestor(root.parent, isScope);
  const isUse = (other: ts.Identifier): boolean =>
    other !== name &&
    !!scope &&
    scope.pos <= other.pos &&
    other.end <= scope.end &&
    !isDeclarationName(other);
  if (identifiersNamed(name.getSourceFile(), name.text).some(isUse)) return [];
  return [ts.isParameter(root) ? "noUnusedParameters" : "noUnusedLocals"];
}

function mustBeUsed(name: ts.Identifier, root: ts.Node): boolean {
  const { parent } = name;
  const isSkippedByRest =
    ts.isBindingElement(parent) &&
    ts.isObjectBindingPattern(parent.parent) &&
    parent.parent.elements.some((element) => element !== parent && element.dotDotDotToken);
  if (name.text.startsWith("_") || name.text === "this" || isSkippedByRest) return false;
  if (
    ts.getCombinedModifierFlags(root as ts.Declaration) & ~(ts.ModifierFlags.Async | ts.ModifierFlags.Const)
  )
    return false;
  if (ts.isParameter(root)) return "body" in root.parent && root.parent.body !== undefined;
  const isImport = ts.isImportSpecifier(root) || ts.isImportClause(root) || ts.isNamespaceImport(root);
  const isLocal = ts.isVariableDeclaration(root) ? !ts.isCatchClause(root.parent) : ts.isStatement(root);
  const scope = ts.findAncestor(root.parent, isScope);
  const isGlobal = scope !== undefined && ts.isSourceFile(scope) && !ts.isExternalModule(scope);
  return (isImport || isLocal) && !isGlobal;
}

function isScope(node: ts.Node): boolean {
  return ts.isFunctionLike(node) || ts.isSourceFile(node);
}

function newlyUntyped(
  options: ts.CompilerOptions,
  before: ts.SourceFile,
  edits: readonly Edit[],
): string | undefined {
  if (!options.isolatedDeclarations || edits.every((edit) => liesInBody(before, edit))) return undefined;
  return untypedIn(before.fileName, applyEdits(before.text, edits)) > untypedBefore(before)
    ? "an export would be left without the written type that `isolatedDeclarations` asks for"
    : undefined;
}

function liesInBody(node: ts.Node, edit: Edit): boolean {
  const inner = ts.forEachChild(node, (child) =>
    child.getStart() < edit.start && edit.end < child.end ? child : undefined,
  );
  return inner !== undefined && ((ts.isBlock(inner) && ts.isFunctionLike(node)) || liesInBody(inner, edit));
}

const untypedBefore = memoize(({ fileName, text }: ts.SourceFile) => untypedIn(fileName, text));

function untypedIn(fileName: string, text: string): number {
  return ts.transpileDeclaration(text, { fileName, reportDiagnostics: true }).diagnostics?.length ?? 0;
}
