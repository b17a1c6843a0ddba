import { ts } from "ts-morph";
import { caveat, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating, isInert } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/influence";
import { narrowingNeed } from "../../../analysis/inference/type-predicates";
import { readsResultObstacle } from "../../../analysis/loops/accumulator";
import { matchIsNever } from "../../../analysis/loops/answer";
import { elementMentions } from "../../../analysis/loops/element";
import { isLazySource } from "../../../analysis/loops/evidence/late-update";
import { staleReads } from "../../../analysis/loops/evidence/stability";
import { effectOf } from "../../../analysis/loops/loop-nodes";
import type { Step } from "../../../analysis/loops/model";
import { writerOf } from "../../../analysis/names/scope";
import { isAccess, quoted, unwrap } from "../../../analysis/syntax";
import { asBinary, isLiteral, isPath } from "../../../analysis/syntax/expressions";
import { isAny, typeOf } from "../../../analysis/types";
import type { If, Plan } from "../../loops/plan";
import { forgotten } from "../../loops/plan/predicate";
import { codeInside } from "../../loops/plan/stages";
import type { Inquiry } from "../changes";
import { sharedByPattern } from "./split";

/** What the loop did at a match now comes after the search, outside its test. */
export function* matchOf(context: FileContext, { model }: Plan, { outcome, match }: If): Inquiry {
  const { source, stages, terminal } = model;
  const { collection } = source;
  const searching = codeInside(source, stages);
  const mentions = elementMentions(context, source, outcome);
  const write = mentions.find(writerOf);
  if (write) yield obstacle(`the body assigns ${quoted(write)}`, write.parent);
  if (terminal.kind === "search" && !terminal.stops) yield* writtenOnce(context, searching, outcome);
  if (isLazySource(context, source) && !isInert(effectsOfEvaluating(context, outcome)))
    yield caveat(
      `${quoted(collection)} is closed before the match is dealt with; this assumes that closing it has no effect`,
      collection,
    );
  const { element } = source;
  if (element && !ts.isIdentifier(element) && mentions.length > 0) {
    yield sharedByPattern(context, element, [searching, outcome]);
    yield { kind: "rerun", code: [element], how: "again", because: "the match would be taken apart again" };
    yield influence(
      context,
      effectsOfEvaluating(context, searching.slice(1)),
      effectsOfEvaluating(context, [element]),
    );
  }
  if (!match) {
    const isPerElement = (reference: ts.Expression): boolean => mentions.includes(reference);
    const need = narrowingNeed(context, {
      earlier: searching.slice(1),
      later: outcome,
      isElement: () => false,
      isPerElement,
    });
    return yield need && obstacle(forgotten(need.reference).reason, need.reference);
  }
  yield* staleReads(context, source, [...searching.slice(1), ...outcome]);
  const [first] = match.mentions;
  if (
    !first ||
    !match.isWhole ||
    matchIsNever(context, model, first, ts.TypeFlags.Undefined | ts.TypeFlags.Void)
  )
    return;
  yield isAny(typeOf(context, first))
    ? caveat("this assumes that the match is never undefined", first)
    : obstacle("the match may itself be undefined, which find also gives for no match", first);
}

/** Without a `break`, the note is written at each match; writing it once must come to the same. */
function* writtenOnce(
  context: FileContext,
  searching: readonly ts.Node[],
  outcome: readonly Step[],
): Inquiry {
  const effect = effectOf(outcome[0]);
  const write = effect && asBinary(effect, ts.SyntaxKind.EqualsToken);
  if (!write) return;
  const code = [...searching, write.right];
  yield readsResultObstacle(context, write.left, code);
  const read = effectsOfEvaluating(context, code).readsVariables.find(
    (name) => name.text === write.left.getText(),
  );
  if (read) yield obstacle(`${quoted(read)} is used while the loop runs`, read);
  if (!isLiteral(write.right) && !isPath(write.right))
    yield obstacle(`${quoted(write.right)} runs at every match, not only at the last`, write.right);
  const value = unwrap(write.right);
  if (isAccess(value) && isAccess(unwrap(value.expression)))
    yield { kind: "rerun", code: [value], how: "less", because: "it would be read only from the last match" };
}
