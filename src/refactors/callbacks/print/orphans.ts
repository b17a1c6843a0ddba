import { ts } from "ts-morph";
import type { Api } from "../../../analysis/callbacks/api";
import type { Producer } from "../../../analysis/callbacks/producers";
import type { FileContext } from "../../../analysis/context";
import { contextFor } from "../../../analysis/project/files";
import {
  declarationOf,
  isDeclarationName,
  isVariableName,
  occurrencesOf,
} from "../../../analysis/names/scope";
import { contains, findAll, hasModifier } from "../../../analysis/syntax";
import { removeSpan, removeStatement } from "../../print/statements";
import type { Patch } from "./patch";
import { elementText, mentions } from "./types";

/** Takes away what only the old signatures of `changed`, and the callbacks of their callers, needed. */
export function tidyTypes(context: FileContext, patch: Patch, api: Api, changed: readonly Producer[]): void {
  const callers = api.callers.filter(({ producer }) => changed.includes(producer));
  const lambdas = callers.flatMap(({ use }) =>
    use?.kind === "lambda" && !use.collects?.mapped ? [use.lambda] : [],
  );
  const removed = [
    ...changed.flatMap(({ sink, fn }) => [sink.type, fn.type]),
    ...lambdas.flatMap(({ parameters, type }) => [type, ...parameters.map((parameter) => parameter.type)]),
  ].filter((node) => node !== undefined);
  removeOrphans(
    context,
    patch,
    removed,
    changed.map((producer) => elementText(context, api, producer)).join(" "),
  );
}

/**
 * Removes the local types and the imports that only `removed` used, where the project forbids unused ones.
 * `written` is the text of the types that take their place.
 */
function removeOrphans(
  context: FileContext,
  patch: Patch,
  removed: readonly ts.Node[],
  written: string,
): void {
  if (!context.program.getCompilerOptions().noUnusedLocals) return;
  const gone = new Set(removed);
  const isGone = (use: ts.Node): boolean =>
    [...gone].some((node) => node.getSourceFile() === use.getSourceFile() && contains(node, use));
  for (const node of gone) {
    const here = contextFor(context, node);
    for (const name of findAll(node, isVariableName)) {
      const declaration = declarationOf(here, name);
      if (!declaration || declaration.getSourceFile() !== here.file || !isRemovable(declaration)) continue;
      if (here === context && mentions(written, name.text)) continue;
      if (occurrencesOf(here, name).every((use) => isDeclarationName(use) || isGone(use)))
        gone.add(declaration);
    }
  }
  const orphans = [...gone].filter((node) => !removed.includes(node));
  const clauses = new Set(orphans.flatMap((node) => ts.findAncestor(node, ts.isImportClause) ?? []));
  clauses.forEach((clause) => pruneImport(patch, clause, orphans));
  for (const type of orphans.filter(ts.isStatement)) {
    patch.add(
      type,
      removeSpan(type.getSourceFile().text, { start: type.getStart(undefined, true), end: type.end }),
    );
  }
}

function isRemovable(declaration: ts.Node): boolean {
  const isType = ts.isTypeAliasDeclaration(declaration) || ts.isInterfaceDeclaration(declaration);
  if (isType)
    return (
      !hasModifier(declaration, ts.SyntaxKind.ExportKeyword) &&
      ts.isExternalModule(declaration.getSourceFile())
    );
  return (
    ts.isImportSpecifier(declaration) || ts.isImportClause(declaration) || ts.isNamespaceImport(declaration)
  );
}

function pruneImport(patch: Patch, clause: ts.ImportClause, orphans: readonly ts.Node[]): void {
  const { name, namedBindings: bindings } = clause;
  const isKept = (node: ts.Node): boolean => !orphans.includes(node);
  const specifiers = bindings && ts.isNamedImports(bindings) ? bindings.elements.filter(isKept) : [];
  const parts = [
    ...(name && isKept(clause) ? [name.text] : []),
    ...(bindings && ts.isNamespaceImport(bindings) && isKept(bindings) ? [bindings.getText()] : []),
    ...(specifiers.length > 0
      ? [`{ ${specifiers.map((specifier) => specifier.getText()).join(", ")} }`]
      : []),
  ];
  if (parts.length === 0) return patch.add(clause, removeStatement(clause.parent));
  const span = { start: (name ?? bindings ?? clause).getStart(), end: clause.end };
  patch.put(clause, span, patch.withComments(clause, span, [parts.join(", ")]).join("\n"));
}
