import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf } from "../names/scope";
import { filesMentioning, oncePerProgram } from "../project/files";
import { keyOf } from "../project/members";
import { type Access, isAccess, nodesOfKind, unwrap } from "../syntax";
import { asMethodCall } from "../syntax/expressions";
import { globalNameOf, isString } from "../types";

/** `test` and `exec` move `lastIndex` only under the `g` and `y` flags. */
export function isStatelessPattern(context: FileContext, subject: ts.Expression): boolean {
  const value = unwrap(constantValueOf(context, subject) ?? subject);
  if (ts.isRegularExpressionLiteral(value)) return !/\/\w*[gy]\w*$/.test(value.text);
  if (!ts.isNewExpression(value) || globalNameOf(context, value.expression) !== "RegExp") return false;
  const [source, flags] = value.arguments ?? [];
  if (flags) return ts.isStringLiteralLike(flags) && !/[gy]/.test(flags.text);
  return !!source && (ts.isStringLiteralLike(source) || ts.isTemplateExpression(source));
}

/** `RegExp.$1` and its like, which every match in the program sets. */
export function isLastMatch(context: FileContext, access: Access): boolean {
  return (
    /^(\$.|last(Match|Paren)|input|(left|right)Context)$/.test(keyOf(access) ?? "") &&
    globalNameOf(context, access.expression) === "RegExp"
  );
}

/** `text.matchAll(pattern)`: lazy, but over a text that cannot change and with its own copy of the pattern. */
export function isMatchList(context: FileContext, expression: ts.Expression): boolean {
  const call = asMethodCall(expression);
  return (
    call?.name === "matchAll" && isString(context, call.receiver) && lastMatchReadersOf(context).length === 0
  );
}

export function mayMatch(callee: ts.Node): boolean {
  return (
    isAccess(callee) &&
    /^(test|exec|match|matchAll|replace|replaceAll|search|split)$/.test(keyOf(callee) ?? "")
  );
}

export const lastMatchReadersOf = oncePerProgram((context) =>
  filesMentioning(context, "RegExp").filter((file) =>
    [ts.SyntaxKind.PropertyAccessExpression as const, ts.SyntaxKind.ElementAccessExpression as const].some(
      (kind) => nodesOfKind<Access>(file, kind).some((access) => isLastMatch(context, access)),
    ),
  ),
);
