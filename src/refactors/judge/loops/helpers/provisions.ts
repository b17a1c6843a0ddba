import { ts } from "ts-morph";
import { caveat } from "../../../../analysis/concern";
import type { FileContext } from "../../../../analysis/context";
import { HELPERS } from "../../../../analysis/libraries/catalogue";
import { globalsOf } from "../../../../analysis/libraries/helper";
import { constantValueOf } from "../../../../analysis/names/scope";
import { quoted } from "../../../../analysis/syntax";
import { numberOf } from "../../../../analysis/syntax/expressions";
import type { Plan } from "../../../loops/plan";
import type { Provision } from "../../../loops/plan/provision";
import { codeIn, type Operation } from "../../../loops/plan/terms";
import type { Inquiry } from "../../changes";
import { hostConcerns } from "../../questions/hosts";

/** The declaration that a provision adds, or leans on from afar. */
export function* additionOf(
  context: FileContext,
  { model }: Plan,
  { helper, name, supply, host: at }: Provision,
): Inquiry {
  const usedAt = model.source.statement;
  const declaration = { kind: "declare", name, at, usedAt, isHoisted: true, isTyped: true } as const;
  if (supply?.callee) return yield* hostConcerns(context, declaration);
  yield declaration;
  for (const owner of supply ? [] : globalsOf(helper)) yield { kind: "built-in", owner, at };
}

export function* departuresOfLibrary(
  context: FileContext,
  { helper, supply }: Provision,
  { before = [], after = [] }: Operation,
): Inquiry {
  if (!supply?.library || helper !== HELPERS.chunk) return;
  for (const size of [...before, ...after].flatMap(codeIn).filter(ts.isExpression)) {
    const known = numberOf(constantValueOf(context, size) ?? size) ?? 0;
    if (!Number.isInteger(known) || known < 1)
      yield caveat(`this assumes that ${quoted(size)} is a whole number above 0`, size);
  }
}
