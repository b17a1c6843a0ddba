import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { asBinary, booleanOf, isNamed, negated } from "../../syntax/expressions";
import { occurrencesIn } from "../../names/scope";
import { statementsOf } from "../../syntax";
import { accumulatorOf } from "../accumulator";
import { effectOf } from "../loop-nodes";
import type { Step } from "../model";
import type { Remainder } from "./remainder";

export interface FirstRound {
  readonly flag: ts.VariableDeclaration;
  /** What runs on every round but the first. */
  readonly later: ts.Statement;
  /** The steps that remain without the flag's. */
  readonly rest: readonly Step[];
}

/** `if (!first) later; first = false;` or `if (first) first = false; else later;` at the start of the steps. */
export function firstRoundOf(context: FileContext, { source, steps }: Remainder): FirstRound | undefined {
  const [test, ...others] = steps;
  if (!test || !ts.isIfStatement(test)) return undefined;
  const name = negated(test.expression) ?? test.expression;
  const accumulator = ts.isIdentifier(name) ? accumulatorOf(context, source, name) : undefined;
  const start = accumulator?.initial && booleanOf(accumulator.initial);
  if (!accumulator || start === undefined || accumulator.reset || accumulator.laterUses.length > 0)
    return undefined;
  const holdsAtFirst = start === (name === test.expression);
  const [once, later] = holdsAtFirst
    ? [test.thenStatement, test.elseStatement]
    : [test.elseStatement, test.thenStatement];
  const flips = (step: Step | undefined): boolean => {
    const effect = effectOf(step);
    const write = effect && asBinary(effect, ts.SyntaxKind.EqualsToken);
    return !!write && isNamed(write.left, accumulator.name.text) && booleanOf(write.right) === !start;
  };
  const flip = once ?? others.find(flips);
  const isOnlyUse = occurrencesIn(context, accumulator.name, source.loop).length === 2;
  if (!later || statementsOf(later).length !== 1 || !flips(flip) || !isOnlyUse) return undefined;
  return { flag: accumulator.declaration, later, rest: others.filter((step) => step !== flip) };
}
