import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { functionBoundUses } from "../syntax/control-flow";
import { isLiteral } from "../syntax/expressions";
import { declarationOf, isFixed, symbolOf } from "./scope";
import { isLambda, unwrap } from "../syntax";
import { globalNameOf } from "../types";

/** The expression has one value, and already has it at `location`. */
export function isSettled(context: FileContext, expression: ts.Expression, location: ts.Node): boolean {
  if (isLiteral(expression) || expression.kind === ts.SyntaxKind.ThisKeyword) return true;
  if (!ts.isIdentifier(expression) || !isFixed(context, expression)) return false;
  const declaration = declarationOf(context, expression);
  if (!declaration || declaration.getSourceFile() !== context.file) return !!declaration;
  return (
    declaration.end <= location.pos ||
    (ts.isFunctionDeclaration(declaration) &&
      (declaration.pos >= location.end || declaration.pos <= location.pos))
  );
}

/**
 * The function that `callee` names declares exactly `count` parameters and cannot see more,
 * so the index and the array that an algorithm passes do no harm.
 */
export function takesExactly(context: FileContext, callee: ts.Expression, count: number): boolean {
  if (count === 1 && ["String", "Number", "Boolean"].includes(globalNameOf(context, callee) ?? ""))
    return true;
  const { checker } = context;
  const found = ts.isIdentifier(callee) ? symbolOf(context, callee) : checker.getSymbolAtLocation(callee);
  const symbol = found && found.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(found) : found;
  const [declaration, overload] = symbol?.declarations ?? [];
  if (!declaration || overload) return false;
  const value =
    ts.isVariableDeclaration(declaration) && !declaration.type && declaration.initializer
      ? unwrap(declaration.initializer)
      : declaration;
  if (!(isLambda(value) || ts.isFunctionDeclaration(value) || ts.isMethodDeclaration(value)) || !value.body)
    return false;
  const isGeneric = ts.getEffectiveTypeParameterDeclarations(value).length > 0;
  const isOpen = value.parameters.some(
    ({ dotDotDotToken, name }) => dotDotDotToken ?? name.getText() === "this",
  );
  return (
    value.parameters.length === count &&
    !isGeneric &&
    !isOpen &&
    !functionBoundUses(value.body).some(ts.isIdentifier)
  );
}
