import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { statementsOf, unwrap } from "../../syntax";
import { asBinary, asMethodCall, isLiteral, isPath, isUndefined } from "../../syntax/expressions";
import type { Source } from "../model";
import { derived, ownVariable, startsOnlyWith, testedForPresence, type TestedLoop } from "./shared";

/** `while ((hit = pattern.exec(text)) !== null)`. */
export function matchesSource(
  context: FileContext,
  loop: TestedLoop,
  test: ts.Expression,
): Source | undefined {
  const write = asBinary(testedForPresence(test), ts.SyntaxKind.EqualsToken);
  const call = write && asMethodCall(write.right);
  const [text, more] = call?.name === "exec" ? call.args : [];
  if (!write || !call || !text || more || !ts.isIdentifier(write.left) || !isPath(call.receiver))
    return undefined;
  const comparison = unwrap(test);
  const missesNull =
    ts.isBinaryExpression(comparison) &&
    comparison.operatorToken.getText() === "!==" &&
    isUndefined(comparison.right);
  const hit = ownVariable(context, loop, write.left, write);
  const isIdle = hit && ts.isVariableDeclaration(hit) && (!hit.initializer || isLiteral(hit.initializer));
  if (missesNull || !isIdle || !startsOnlyWith(loop, hit) || (ts.isForStatement(loop) && loop.incrementor))
    return undefined;
  // The body may lean on `any`, which a match from `matchAll` is not.
  if (hit.type?.kind === ts.SyntaxKind.AnyKeyword) return undefined;
  const body = statementsOf(loop.statement);
  const counter = ts.isVariableStatement(hit.parent.parent) ? hit : undefined;
  return body.length > 0
    ? derived(loop, { kind: "matches", pattern: call.receiver }, text, { body, element: hit.name, counter })
    : undefined;
}
