import { ts } from "ts-morph";
import { findAll, neighbour, unwrap } from "../syntax";
import { isLiteral, isPath } from "../syntax/expressions";

/** Only declarations that run no code stand between a declaration and a statement. */
export function holdsUntil(declaration: ts.VariableDeclaration, statement: ts.Statement): boolean {
  // A `var` may set again what the value was made from.
  const isRead = ({ name }: ts.VariableDeclaration): boolean =>
    findAll(declaration, ts.isIdentifier).some(({ text }) => text === name.getText());
  for (
    let previous = neighbour(statement, -1);
    previous && ts.isVariableStatement(previous);
    previous = neighbour(previous, -1)
  ) {
    const later = previous.declarationList.declarations.filter((other) => other.pos > declaration.pos);
    if (!later.every((each) => !each.initializer || (runsNoCode(each.initializer) && !isRead(each))))
      return false;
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
