import { ts } from "ts-morph";
import { type FileContext, memoizeInContext } from "../../../analysis/context";
import { selfReferringFunction } from "../../../analysis/inference/inference-cycles";
import { tokenOf } from "../../../analysis/syntax";
import { isAny, isJavaScript } from "../../../analysis/types";
import { typeText } from "../../print/type-text";
import type { Plan, Statement } from ".";
import { hasJsDocType } from "./result";

/** The result type of a recursive function, which the compiler could no longer infer. */
export interface ResultType {
  /** The parenthesis that closes the parameters. */
  readonly after: ts.Node;
  /** None where it cannot be written. */
  readonly text?: string;
}

/** Worked out apart from the plan, since it is costly and most plans are never judged. */
export function resultTypeOf(context: FileContext, { model, statements }: Plan): ResultType | undefined {
  return statements.some(isInferred) ? resultTypeAround(context, model.source.loop) : undefined;
}

/** The value's type may become that of a variable, or of the function's result. */
function isInferred(statement: Statement): boolean {
  if (statement.kind === "unpack") return !statement.type;
  if (statement.kind !== "declare") return statement.kind === "return" || statement.kind === "constant";
  const { reset, declaration } = statement.accumulator;
  return !!reset || (!statement.type && !hasJsDocType(declaration));
}

const resultTypeAround = memoizeInContext((context, loop: ts.Node): ResultType | undefined => {
  const fn = selfReferringFunction(context, loop);
  const type = fn && context.checker.getSignatureFromDeclaration(fn)?.getReturnType();
  if (!fn || !type || isAny(type)) return undefined;
  const after = tokenOf(fn, ts.SyntaxKind.CloseParenToken);
  return {
    after: after ?? fn,
    text: after && !isJavaScript(context.file) ? typeText(context, type, fn) : undefined,
  };
});
