import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { declarationOf, isConst, isVisibleOutside, occurrencesOf, writerOf } from "../names/scope";
import { isAccess, outermost, unwrap } from "../syntax";
import { asMethodCall } from "../syntax/expressions";
import { globalNameOf } from "../types/compiler";
import { contextFor } from "./files";
import { keyOf } from "./members";

/** All that `key` can be in `for (const key of Object.keys(TABLE))`, where the table is a literal that is only read. */
export function tableKeysOf(asking: FileContext, key: ts.Expression): string[] | undefined {
  const context = contextFor(asking, key);
  const variable = declarationOf(context, key);
  if (!variable || !ts.isVariableDeclaration(variable) || !isConst(variable)) return undefined;
  if (variable.initializer)
    return variable.end <= key.pos ? tableKeysOf(context, variable.initializer) : undefined;
  const loop = variable.parent.parent;
  const walked = ts.isForOfStatement(loop) ? listedBy(context, loop.expression) : undefined;
  const table = walked && declarationOf(context, walked);
  if (!table || !ts.isVariableDeclaration(table) || !ts.isIdentifier(table.name)) return undefined;
  const literal = table.initializer && unwrap(table.initializer);
  if (!literal || !ts.isObjectLiteralExpression(literal) || /\bthis\b/.test(literal.getText()))
    return undefined;
  const isHarmless = (use: ts.Node): boolean =>
    use === table.name ||
    listedBy(context, use.parent) === use ||
    (isAccess(use.parent) && use.parent.expression === use && !writerOf(use.parent));
  const isFixed =
    literal.properties.every(({ name }) => name && !ts.isComputedPropertyName(name)) &&
    !isVisibleOutside(context, table) &&
    occurrencesOf(context, table.name).map(outermost).every(isHarmless);
  return isFixed ? literal.properties.flatMap((property) => keyOf(property) ?? []) : undefined;
}

/** The object in `Object.keys(object)`. */
function listedBy(context: FileContext, node: ts.Node): ts.Expression | undefined {
  const call = ts.isCallExpression(node) ? asMethodCall(node) : undefined;
  return call?.name === "keys" && globalNameOf(context, call.receiver) === "Object"
    ? call.args[0]
    : undefined;
}
