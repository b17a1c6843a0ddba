import { ts } from "ts-morph";
import { skipParentheses } from "../../../analysis/syntax";
import { typeOf } from "../../../analysis/types";
import type { Planning } from "./planning";

/** The expression has the same type wherever it stands, so it needs no annotation to guide it. */
export function isSelfTyped({ context }: Planning, expression: ts.Expression): boolean {
  const visit = (inner: ts.Expression): boolean => {
    const node = skipParentheses(inner);
    if (ts.isConditionalExpression(node)) return visit(node.whenTrue) && visit(node.whenFalse);
    if (ts.isBinaryExpression(node) && ["??", "||", "&&"].includes(node.operatorToken.getText())) {
      return visit(node.left) && (visit(node.right) || ts.isLiteralExpression(node.right));
    }
    if (ts.isCallExpression(node) || ts.isNewExpression(node)) {
      const signature = context.checker.getResolvedSignature(node)?.declaration;
      const owner = signature && ts.isConstructorDeclaration(signature) ? signature.parent : signature;
      return !!node.typeArguments || !owner || ts.getEffectiveTypeParameterDeclarations(owner).length === 0;
    }
    if (ts.isTemplateExpression(node)) return typeOf(context, node) === context.checker.getStringType();
    return (
      !ts.isObjectLiteralExpression(node) &&
      !ts.isArrayLiteralExpression(node) &&
      !ts.isFunctionLike(node) &&
      !ts.isLiteralExpression(node)
    );
  };
  return visit(expression);
}
