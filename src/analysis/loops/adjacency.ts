import { ts } from "ts-morph";
import { isLiteral, isPath } from "../syntax/expressions";
import { neighbour, unwrap } from "../syntax";

/** Only declarations that run no code stand between a declaration and a statement. */
export function holdsUntil(declaration: ts.VariableDeclaration, statement: ts.Statement): boolean {
  for (
    let previous = neighbour(statement, -1);
    previous && ts.isVariableStatement(previous);
    previous = neighbour(previous, -1)
  ) {
    const later = previous.declarationList.declarations.filter((other) => other.pos > declaration.pos);
    if (!later.every(({ initializer }) => !initializer || runsNoCode(initializer))) return false;
    if (previous === declaration.parent.parent) return true;
  }
  return false;
}

function runsNoCode(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0;
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0;
  if (!ts.isNewExpression(node)) return isLiteral(node) || isPath(node);
  return (
    ["Array", "Set", "Map"].includes(node.expression.getText()) && (node.arguments ?? []).every(runsNoCode)
  );
}
