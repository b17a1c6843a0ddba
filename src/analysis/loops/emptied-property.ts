import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { codeRunBy, effectsOf, isInert } from "../effects";
import { asBinary } from "../syntax/expressions";
import { sameExpression } from "../names/scope";
import { neighbour } from "../syntax";
import { isJavaScript, isTypeChecked } from "../types";
import type { Source } from "./model";

/** `this.rows = [];` right before the loop, where the property is a plain one whose type does not hang on it. */
export function emptyingOf(
  context: FileContext,
  { statement }: Source,
  target: ts.Expression,
): ts.Statement | undefined {
  const previous = neighbour(statement, -1);
  if (!previous || !ts.isExpressionStatement(previous) || !ts.isPropertyAccessExpression(target))
    return undefined;
  const write = asBinary(previous.expression, ts.SyntaxKind.EqualsToken);
  const isEmptied = write && ts.isArrayLiteralExpression(write.right) && write.right.elements.length === 0;
  if (!isEmptied || !sameExpression(context, write.left, target)) return undefined;
  const isPlain = codeRunBy(context, [target]).length === 1 && isInert(effectsOf(context, target));
  const declarations = context.checker.getSymbolAtLocation(target)?.declarations ?? [];
  const isAnnotated = (node: ts.Node): boolean =>
    !!(isJavaScript(node.getSourceFile()) ? ts.getJSDocType(node) : (node as ts.HasType).type);
  return isPlain && (!isTypeChecked(context) || declarations.some(isAnnotated)) ? previous : undefined;
}
