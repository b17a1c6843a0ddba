import { ts } from "ts-morph";
import { jumpTarget } from "../syntax/control-flow";
import { statementsOf } from "../syntax";
import { effectOf } from "./loop-nodes";
import type { Source, Step } from "./model";

/** `continue`, or its spelling in a forEach callback: a bare `return`. */
export function isSkip(source: Source, step: Step | undefined): boolean {
  if (!step) return false;
  if (source.kind === "for-each") return ts.isReturnStatement(step) && !step.expression;
  return ts.isContinueStatement(step) && jumpTarget(step) === source.loop;
}

export function isOnlySkip(source: Source, statement: ts.Statement): boolean {
  const steps = statementsOf(statement);
  return steps.length === 1 && isSkip(source, steps[0]);
}

/** The steps without what does nothing at the end of a round. */
export function trimmed(source: Source, steps: readonly Step[]): readonly Step[] {
  const meaningful = steps.filter((step) => !ts.isEmptyStatement(step));
  const [only] = meaningful;
  if (only && meaningful.length === 1 && ts.isBlock(only)) return trimmed(source, only.statements);
  return isSkip(source, meaningful.at(-1)) ? meaningful.slice(0, -1) : meaningful;
}

export interface Fork {
  readonly condition: ts.Expression;
  readonly whenTrue: readonly Step[];
  readonly whenFalse: readonly Step[];
}

/** Steps that are one if/else, also when spelled `if (c) { a; continue; } b` or `c ? a : b`. */
export function asFork(source: Source, steps: readonly Step[]): Fork | undefined {
  const [first, ...rest] = steps;
  const effect = rest.length === 0 ? effectOf(first) : undefined;
  if (effect && ts.isConditionalExpression(effect))
    return { condition: effect.condition, whenTrue: [effect.whenTrue], whenFalse: [effect.whenFalse] };
  if (!first || !ts.isIfStatement(first)) return undefined;
  const then = statementsOf(first.thenStatement);
  const otherwise = first.elseStatement
    ? rest.length === 0
      ? [first.elseStatement]
      : []
    : isSkip(source, then.at(-1))
      ? rest
      : [];
  const [whenTrue, whenFalse] = [trimmed(source, then), trimmed(source, otherwise)];
  return whenTrue.length > 0 && whenFalse.length > 0
    ? { condition: first.expression, whenTrue, whenFalse }
    : undefined;
}
