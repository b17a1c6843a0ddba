import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { effectsOf, isInert } from "../effects";
import { ancestorBelow, contains, isAccess, isFunctionBoundary, neighbour, outermost } from "../syntax";
import { asBinary, isLiteral, isPath, sameSyntax } from "../syntax/expressions";
import { isStrict, mayBe, typeOf } from "../types";
import { mayBeMissing } from "../types/presence";
import { type Accumulator, accumulatorOf, readsResultObstacle } from "./accumulator";
import { elementMentions } from "./element";
import { effectOf } from "./loop-nodes";
import { codeOf, type LoopModel, type SearchTerminal } from "./model";

/** A search whose whole outcome is one value: `hit` at a match, else `miss`, where none stands for undefined. */
export interface Answer {
  readonly hit: ts.Expression;
  readonly miss: ts.Expression | undefined;
  /** Where the value goes: a variable, or else out of the function. */
  readonly accumulator?: Accumulator;
  /** The `return` after the loop that gives `miss`. */
  readonly fallback?: ts.ReturnStatement;
}

export function answerOf(
  context: FileContext,
  { source, stages }: LoopModel,
  { outcome }: SearchTerminal,
): Answer | undefined {
  const [only, more] = outcome;
  if (!only || more) return undefined;
  if (ts.isReturnStatement(only)) {
    const next = neighbour(source.statement, 1);
    if (only.expression && next && ts.isReturnStatement(next))
      return { hit: only.expression, miss: next.expression, fallback: next };
    const endsFunction =
      !next && ts.isBlock(source.statement.parent) && ts.isFunctionLike(source.statement.parent.parent);
    return only.expression && endsFunction ? { hit: only.expression, miss: undefined } : undefined;
  }
  const effect = effectOf(only);
  const write = effect && asBinary(effect, ts.SyntaxKind.EqualsToken);
  const accumulator = write && accumulatorOf(context, source, write.left);
  if (
    !write ||
    !accumulator ||
    readsResultObstacle(context, write.left, [
      source.collection,
      ...stages.map(codeOf).filter((code) => !contains(code, only)),
      write.right,
    ])
  )
    return undefined;
  const { initial } = accumulator;
  return !initial || isLiteral(initial) || (isPath(initial) && isInert(effectsOf(context, initial)))
    ? { hit: write.right, miss: initial, accumulator }
    : undefined;
}

/** The element that matched is none of `flags`: its type says so, or the test has read a property of it. */
export function matchIsNever(
  context: FileContext,
  { source, stages }: LoopModel,
  at: ts.Expression,
  flags: ts.TypeFlags,
): boolean {
  if (
    isStrict(context, "strictNullChecks") &&
    !mayBe(context, typeOf(context, at), flags) &&
    !mayBeMissing(context, at)
  )
    return true;
  const own = stages
    .slice(0, stages.findIndex(({ kind }) => kind === "flat-map") >>> 0)
    .filter(({ kind }) => kind !== "action");
  return own.map(codeOf).some((code) =>
    elementMentions(context, source, [code]).some((mention) => {
      const { parent } = outermost(mention);
      const isSkippable = (node: ts.Node): boolean =>
        isFunctionBoundary(node) ||
        ts.isConditionalExpression(node) ||
        ts.isOptionalChain(node) ||
        (ts.isBinaryExpression(node) &&
          ["&&", "||", "??"].includes(node.operatorToken.getText()) &&
          contains(node.right, mention));
      return (
        sameSyntax(mention, at) &&
        isAccess(parent) &&
        parent.expression === outermost(mention) &&
        !ancestorBelow(mention, code.parent, isSkippable)
      );
    }),
  );
}
