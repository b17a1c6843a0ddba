import { ts } from "ts-morph";
import { type FileContext, memoize } from "../../context";
import {
  declarationOf,
  identifiersNamed,
  isDeclarationName,
  isVar,
  isVariableName,
  writerOf,
} from "../../names/scope";
import { enclosingFunction, hasModifier, isAccess, nodesOfKind, outermost } from "../../syntax";
import { rootOf } from "../../syntax/expressions";
import { type Departure, findIn, isWithin, type Rewrite } from "../host";
import { componentOf, scriptAround, topLevelNames } from "../component";
import { isWrittenByMarkup } from "../markup";
import { macroOf } from "../reactive";

/* Without runes, a component's state is the variables at the top level of its script. */

export function isSvelte(file: ts.SourceFile): boolean {
  return componentOf(file)?.framework === "svelte";
}

export const isWithoutRunes = memoize(
  (file: ts.SourceFile) =>
    isSvelte(file) &&
    !nodesOfKind(file, ts.SyntaxKind.CallExpression).some((call) =>
      /^\$(state|derived|props|effect)\b/.test(macroOf(call) ?? ""),
    ),
);

/** The `$:` statement that a node is, or stands in. */
export function labelAround(node: ts.Node): ts.LabeledStatement | undefined {
  const statement = ts.findAncestor(node, ({ parent }) => parent && ts.isSourceFile(parent));
  return statement && ts.isLabeledStatement(statement) && statement.label.text === "$"
    ? statement
    : undefined;
}

/** The name is a variable of the instance: declared at its top level, by `$: name = …`, or a store's value. */
export function isState(context: FileContext, name: ts.Identifier): boolean {
  const declaration = declarationOf(context, name);
  if (declaration?.getSourceFile() !== context.file)
    return (
      name.text.startsWith("$") || context.file.statements.some((node) => declaresByLabel(node, name.text))
    );
  const isTopLevel =
    topLevelNames(context.file).get(name.text)?.includes(declaration) ||
    (isVar(declaration) && enclosingFunction(declaration) === context.file);
  return isTopLevel && scriptAround(declaration)?.isInstance !== false;
}

function declaresByLabel(statement: ts.Statement, name: string): boolean {
  return identifiersNamed(statement.getSourceFile(), name).some(
    (mention) => labelAround(mention) === statement && writerOf(mention),
  );
}

/** The assignment that Svelte takes for a change of the variable: `rows = …`, or `rows[i].done = …`. */
export function assignmentThrough(name: ts.Node): ts.Node | undefined {
  const node = outermost(name);
  const { parent } = node;
  if (isAccess(parent) && parent.expression === node) return assignmentThrough(parent);
  const writer = writerOf(node);
  return writer && !ts.isDeleteExpression(writer) ? writer : undefined;
}

/** The mentions of a variable of the instance, apart from its declaration. */
export function usesOf(context: FileContext, name: ts.Identifier): ts.Identifier[] {
  return identifiersNamed(context.file, name.text).filter(
    (use) => !isDeclarationName(use) && isState(context, use),
  );
}

export function isExported(context: FileContext, name: ts.Identifier): boolean {
  const statement = ts.findAncestor(declarationOf(context, name), ts.isVariableStatement);
  return (
    (!!statement && hasModifier(statement, ts.SyntaxKind.ExportKeyword)) ||
    usesOf(context, name).some(({ parent }) => ts.isExportSpecifier(parent))
  );
}

/** Something other than the code of `except` may tell Svelte that the variable has changed. */
export function mayChange(context: FileContext, name: ts.Identifier, except?: ts.Node): boolean {
  return (
    name.text.startsWith("$") ||
    isExported(context, name) ||
    isWrittenByMarkup(context.file, name.text) ||
    usesOf(context, name).some((use) => assignmentThrough(use) && !(except && labelAround(use) === except))
  );
}

/** The variables through which the new code assigns. */
export function assignedBy({ assigned = [] }: Rewrite): ts.Identifier[] {
  return assigned.map(rootOf).filter(ts.isIdentifier);
}

export function isAmong(names: readonly ts.Identifier[], { text }: ts.Identifier): boolean {
  return names.some((name) => name.text === text);
}

/** The mentions that begin an assignment which would go through a parameter instead. */
export function assignmentsLostBy({ code, passed = [] }: Departure): ts.Identifier[] {
  const parameters = passed.map(({ name }) => name);
  return findIn(code, isVariableName).filter((name) => {
    const assignment = assignmentThrough(name);
    return assignment && (isAmong(parameters, name) || !isWithin(code, assignment));
  });
}
