import { ts } from "ts-morph";
import type { FileContext } from "../context";

/** A framework may give the variable a new value, though no code assigns it. */
export function isReactive(context: FileContext, declaration: ts.Declaration): boolean {
  if (!context.embedded || declaration.getSourceFile() !== context.file) return false;
  if (!ts.isVariableDeclaration(declaration) || declaration.parent.flags & ts.NodeFlags.Const) return false;
  return ts.isSourceFile(declaration.parent.parent.parent);
}
