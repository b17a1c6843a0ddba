import { ts } from "ts-morph";
import { obstacle } from "../../analysis/concern";
import { fedBackInto, selfReferringFunction } from "../../analysis/inference/inference-cycles";
import type { Accumulator } from "../../analysis/loops/accumulator";
import { declaredTypeOf, hasEvolvingType } from "../../analysis/inference/narrowing";
import { quoted, spanOf, tokenOf } from "../../analysis/syntax";
import { isAny, isJavaScript, isStrict } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { copy } from "../print/code";
import { typeText } from "../print/type-text";
import { type Job, note } from "./job";

/** Writes out the result type of a recursive function, which the compiler could no longer infer. */
export function returnTypeEdits(job: Job): Edit[] {
  const { context } = job;
  const { source } = job.model;
  const fn = selfReferringFunction(context, source.loop);
  const type = fn && context.checker.getSignatureFromDeclaration(fn)?.getReturnType();
  if (!fn || !type || isAny(type)) return [];
  const close = tokenOf(fn, ts.SyntaxKind.CloseParenToken);
  const text = isJavaScript(context.file) ? undefined : typeText(context, type, fn);
  // The parenthesis is replaced, so that two loops of one function cannot both add the type in one pass.
  if (close && text) return [{ ...spanOf(close), text: `): ${text}` }];
  if (isStrict(context, "noImplicitAny"))
    note(job, obstacle("the function calls itself, so it would first need a declared result type"));
  return [];
}

/** The annotation for a result that the next round of an outer loop starts from. */
export function cycleBreaker(job: Job, { name, declaration, laterUses }: Accumulator): string | undefined {
  const { context } = job;
  const target = fedBackInto(context, job.model.source.statement, laterUses);
  if (!target) return undefined;
  if (declaration.type) return copy(declaration.type);
  const declared = hasEvolvingType(context, declaration) ? undefined : declaredTypeOf(context, name);
  const text = declared && !isJavaScript(context.file) ? typeText(context, declared, declaration) : undefined;
  if (!text) noteCycle(job, target);
  return text;
}

/** As `cycleBreaker`, for a match that gets a new constant. */
export function checkMatchCycle(job: Job, mentions: readonly ts.Node[]): void {
  const target = fedBackInto(job.context, job.model.source.statement, mentions);
  if (target) noteCycle(job, target);
}

function noteCycle(job: Job, target: ts.Expression): void {
  const text = `the result goes back into ${quoted(target)}, so the compiler could not infer its type`;
  note(job, obstacle(text, target));
}
