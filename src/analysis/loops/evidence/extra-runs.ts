import { ts } from "ts-morph";
import { caveat, type Concern } from "../../concern";
import type { FileContext } from "../../context";
import { codeRunBy, effectsOfEvaluating, isPure, recursionIn } from "../../effects";
import { skippingConcern } from "../../effects/ordering";
import { cited } from "../../effects/record";
import { fixedValueOf } from "../../names/scope";
import { findAll, isAccess, quoted, skipParentheses } from "../../syntax";
import { isIncrementOrDecrement } from "../../syntax/expressions";
import { mayBeNullish, typeOf } from "../../types";
import { mayBeMissing } from "../../types/presence";
import type { Source } from "../model";

/**
 * What may go wrong when `code` runs where the loop never ran it. Types are not enough here: `rows[0].id`
 * and `row!.id` are well typed, and only the loop's order may have kept them from throwing.
 */
export function extraRunConcern(
  context: FileContext,
  { reads }: Pick<Source, "reads">,
  code: readonly ts.Node[],
  because: string,
  effects = effectsOfEvaluating(context, code),
): Concern | undefined {
  const throws = effects.throws.filter(
    (node) =>
      !(
        isAccess(node) &&
        reads.includes(node.expression) &&
        !mayBeNullish(context, typeOf(context, node.expression))
      ),
  );
  const known = skippingConcern({ ...effects, throws }, because);
  if (known && !isPure(effects)) return known;
  const endless =
    recursionIn(context, code) ?? codeRunBy(context, code).flatMap((root) => findAll(root, isOpenEnded))[0];
  if (endless) return caveat(`${because}; this assumes that ${quoted(endless)} always ends`, endless);
  const isUnproven = (expression: ts.Expression, hops = 3): boolean => {
    const node = skipParentheses(expression);
    const bare = ts.isNonNullExpression(node) ? node.expression : node;
    if (reads.includes(bare)) return false;
    const value = hops > 0 && ts.isIdentifier(node) ? fixedValueOf(context, node) : undefined;
    if (value) return isUnproven(value, hops - 1);
    const isCast = ts.isAssertionExpression(node) && !ts.isConstTypeReference(node.type);
    return (
      bare !== node || isCast || ts.isParenthesizedExpression(node) || ts.isElementAccessExpression(node)
    );
  };
  // The effects know only of look-ups nearby, and here one that a caller made may be met for the first time.
  const isPassedMissing = (node: ts.Expression): boolean =>
    !ts.isCallExpression(node.parent) && mayBeMissing(context, node);
  const risky = codeRunBy(context, code)
    .flatMap((root) => findAll(root, ts.isExpression))
    .find((node) => isOpened(node) && (isUnproven(node) || isPassedMissing(node)));
  return risky
    ? caveat(`${because}; this assumes that ${cited(effects, risky)} is never null or undefined`, risky)
    : known;
}

/** A loop that neither walks a collection nor counts. */
function isOpenEnded(node: ts.Node): node is ts.IterationStatement {
  if (ts.isForStatement(node))
    return !node.condition || !node.incrementor || !isIncrementOrDecrement(node.incrementor);
  return ts.isWhileStatement(node) || ts.isDoStatement(node);
}

/** Something looks inside the value, or hands it to code that may. */
function isOpened(node: ts.Expression): boolean {
  const { parent } = node;
  if (isAccess(parent)) return parent.expression === node && !parent.questionDotToken;
  if (ts.isVariableDeclaration(parent)) return parent.initializer === node && !ts.isIdentifier(parent.name);
  return ts.isCallExpression(parent) || ts.isSpreadElement(parent) || ts.isForOfStatement(parent);
}
