import { ts } from "ts-morph";
import { obstacle } from "../../analysis/concern";
import { selfReferringFunction } from "../../analysis/inference-cycles";
import { spanOf } from "../../analysis/syntax";
import { isAny, isJavaScript, isStrict } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { typeText } from "../print/type-text";
import { type Job, note } from "./job";

/** Writes out the result type of a recursive function, which the compiler could no longer infer. */
export function returnTypeEdits(job: Job): Edit[] {
  const { context } = job;
  const { source } = job.model;
  const fn = selfReferringFunction(context, source.loop);
  const type = fn && context.checker.getSignatureFromDeclaration(fn)?.getReturnType();
  if (!fn || !type || isAny(type)) return [];
  const close = fn.getChildren().find(({ kind }) => kind === ts.SyntaxKind.CloseParenToken);
  const text = isJavaScript(context.file) ? undefined : typeText(context, type, fn);
  // The parenthesis is replaced, so that two loops of one function cannot both add the type in one pass.
  if (close && text) return [{ ...spanOf(close), text: `): ${text}` }];
  if (isStrict(context, "noImplicitAny"))
    note(job, obstacle("the function calls itself, so it would first need a declared result type"));
  return [];
}
