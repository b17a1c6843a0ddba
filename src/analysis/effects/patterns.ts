import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { constantValueOf } from "../names/scope";
import { contextFor, filesMentioning, oncePerProgram } from "../project/files";
import { keyOf } from "../project/members";
import { type Access, enclosingFunction, findAll, isAccess, nodesOfKind, unwrap } from "../syntax";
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

/** Under `y` alone, `match` and `replace` move `lastIndex` too. */
export function isSharedStickyPattern(context: FileContext, pattern: ts.Expression): boolean {
  const value = constantValueOf(context, pattern);
  return !!value && ts.isRegularExpressionLiteral(value) && /\/[^/g]*y[^/g]*$/.test(value.text);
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
    call?.name === "matchAll" &&
    isString(context, call.receiver) &&
    lastMatchReadsIn(context).length === 0 &&
    !isLastMatchShared(context)
  );
}

export function mayMatch(callee: ts.Node): boolean {
  return (
    isAccess(callee) &&
    /^(test|exec|match|matchAll|replace|replaceAll|search|split)$/.test(keyOf(callee) ?? "")
  );
}

export const lastMatchReadsIn = memoize((context: FileContext): Access[] =>
  context.file.text.includes("RegExp")
    ? [ts.SyntaxKind.PropertyAccessExpression as const, ts.SyntaxKind.ElementAccessExpression as const]
        .flatMap((kind) => nodesOfKind<Access>(context.file, kind))
        .filter((access) => isLastMatch(context, access))
    : [],
);

/** Some function reads `RegExp.$1` with no match of its own before it, so a match in any file may be the one. */
export const isLastMatchShared = oncePerProgram((context) =>
  filesMentioning(context, "RegExp")
    .flatMap((file) => lastMatchReadsIn(contextFor(context, file)))
    .some(
      (read) =>
        !findAll(enclosingFunction(read), isAccess).some(
          (callee) => mayMatch(callee) && callee.pos < read.pos,
        ),
    ),
);
