import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { declarationOf } from "../names/scope";
import { isAccess } from "../syntax";
import { asMethodCall } from "../syntax/expressions";

/** The collection of which this is an element: by index, as a loop's variable, or as a callback's parameter. */
export function collectionBehind(context: FileContext, node: ts.Expression): ts.Expression | undefined {
  if (isAccess(node)) return node.expression;
  const declaration = declarationOf(context, node);
  const around = declaration?.parent.parent;
  if (!declaration || !around) return undefined;
  if (ts.isVariableDeclaration(declaration))
    return ts.isForOfStatement(around) ? around.expression : undefined;
  const call = ts.isParameter(declaration) && ts.isCallExpression(around) ? asMethodCall(around) : undefined;
  const position = call?.name.startsWith("reduce") ? 1 : 0;
  return call && (declaration.parent as ts.SignatureDeclaration).parameters[position] === declaration
    ? call.receiver
    : undefined;
}
