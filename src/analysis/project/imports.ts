import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { declarationOf } from "../names/scope";

/** The module that a name is taken from, as it is spelled there; `member` is none for the module as a whole. */
export function importOf(
  context: FileContext,
  expression: ts.Expression,
): { module: string; member?: string } | undefined {
  const declaration = declarationOf(context, expression);
  if (!declaration) return undefined;
  const isPart = ts.isImportSpecifier(declaration) || ts.isBindingElement(declaration);
  const holder = ts.isBindingElement(declaration) ? declaration.parent.parent : declaration;
  const call = ts.isVariableDeclaration(holder) ? holder.initializer : undefined;
  const specifier =
    call && ts.isCallExpression(call) && call.expression.getText() === "require"
      ? call.arguments[0]
      : ts.findAncestor(declaration, ts.isImportDeclaration)?.moduleSpecifier;
  if (!specifier || !ts.isStringLiteralLike(specifier)) return undefined;
  const member = isPart ? (declaration.propertyName ?? declaration.name).getText() : undefined;
  return { module: specifier.text.replace(/^node:/, ""), member };
}
