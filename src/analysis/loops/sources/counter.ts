import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { declarationOf, isVisibleOutside, occurrencesIn, occurrencesOf, writerOf } from "../../names/scope";
import { ancestorBelow, contains, isFunctionBoundary, quoted, statementsOf } from "../../syntax";
import { exitsOf } from "../../syntax/control-flow";
import { asBinary, isLiteral, isNamed, numberOf } from "../../syntax/expressions";
import { holdsUntil } from "../adjacency";
import { effectOf, statementOf } from "../loop-nodes";
import { type Comparison, comparisonOf, type Move, moveOf, stepInRead, stepInTest } from "./counter-syntax";
import { splitEarlyEnd } from "./early-end";
import { sharedUseOf } from "./reuse";

const { SyntaxKind } = ts;

/** An index that goes up or down by one, and that only the loop's header moves. */
export interface Counter extends Move, Comparison {
  readonly start: ts.Expression;
  /** The test holds the `i--` or `++i`, so the first index is one step past `start`. */
  readonly stepsFirst: boolean;
  /** The `i++` of a leading `const item = items[i++]`. */
  readonly stepInRead?: ts.Expression;
  readonly declaredBefore?: ts.VariableDeclaration;
  readonly increment?: ts.Statement;
  readonly until?: ts.Expression;
  /** What else the header declares. */
  readonly extras: readonly ts.VariableDeclaration[];
}

export type CountedLoop = ts.ForStatement | ts.WhileStatement;

export const NOT_COUNTED = "the loop does not walk a collection or count through a range";

export function counterOf(context: FileContext, loop: CountedLoop): Counter | Concern {
  const condition = ts.isForStatement(loop) ? loop.condition : loop.expression;
  if (!condition) return obstacle("the loop has no end test, so it walks no collection");
  const { test, until } = splitEarlyEnd(condition);
  const incrementor = ts.isForStatement(loop) ? loop.incrementor : undefined;
  const inTest = incrementor ? undefined : stepInTest(test);
  const inRead = incrementor || inTest ? undefined : stepInRead(loop, test);
  const increment = incrementor || inTest || inRead ? undefined : statementsOf(loop.statement).at(-1);
  const stepper = inTest?.stepper ?? inRead ?? incrementor ?? effectOf(increment);
  const move = stepper && moveOf(stepper);
  if (!move)
    return incrementor
      ? obstacle(`${quoted(incrementor)} is not a step of one`, incrementor)
      : obstacle(NOT_COUNTED);
  const comparison = inTest ?? comparisonOf(test, move.name.text);
  if (!comparison) return obstacle(`${quoted(test)} is more than a bound on the counter`, test);
  const origin = originOf(context, loop, move.name);
  if (!origin) return obstacle(`${quoted(move.name)} gets its first value away from the loop`, move.name);
  const counter = {
    ...move,
    ...origin,
    limit: comparison.limit,
    comparison: comparison.comparison,
    stepsFirst: inTest !== undefined,
    stepInRead: inRead,
    increment,
    until,
  };
  return misuseOf(context, loop, counter, stepper) ?? counter;
}

/** A counter that a for-of keeps by hand: `let i = 0` before it, and `i++` to end each round. */
export function tallyOf(context: FileContext, loop: ts.ForOfStatement): Counter | undefined {
  const increment = statementsOf(loop.statement).at(-1);
  const stepper = effectOf(increment);
  const move = stepper && moveOf(stepper);
  const origin = move?.step === 1 ? originOf(context, loop, move.name) : undefined;
  if (!stepper || !move || !origin?.declaredBefore || numberOf(origin.start) !== 0) return undefined;
  const counter = { ...move, ...origin, comparison: "<", stepsFirst: false, increment };
  const isInHeader = [loop.initializer, loop.expression].some(
    (part) => occurrencesIn(context, move.name, part).length > 0,
  );
  return isInHeader || misuseOf(context, loop, counter, stepper) ? undefined : counter;
}

function originOf(
  context: FileContext,
  loop: ts.IterationStatement,
  name: ts.Identifier,
): Pick<Counter, "start" | "declaredBefore" | "extras"> | undefined {
  const header = ts.isForStatement(loop) ? loop.initializer : undefined;
  const declared = header && ts.isVariableDeclarationList(header) ? header.declarations : [];
  const own = declared.find(
    (declaration) => ts.isIdentifier(declaration.name) && declaration.name.text === name.text,
  );
  const extras = declared.filter((declaration) => declaration !== own);
  if (own) return own.initializer && { start: own.initializer, extras };
  const declaration = declarationOf(context, name);
  if (!declaration || !ts.isVariableDeclaration(declaration) || isVisibleOutside(context, declaration))
    return undefined;
  if (header && !ts.isVariableDeclarationList(header)) {
    const reset = asBinary(header, SyntaxKind.EqualsToken);
    if (!reset || !isNamed(reset.left, name.text)) return undefined;
    const isOnlyUse = occurrencesOf(context, name).length === occurrencesIn(context, name, loop).length + 1;
    const isIdle =
      ts.isVariableStatement(declaration.parent.parent) &&
      (!declaration.initializer || isLiteral(declaration.initializer));
    return { start: reset.right, extras, declaredBefore: isOnlyUse && isIdle ? declaration : undefined };
  }
  const start = declaration.initializer;
  const statement = statementOf(loop);
  if (!start || declaration.parent.parent.parent !== statement.parent || declaration.pos > loop.pos)
    return undefined;
  if (occurrencesOf(context, name).some((use) => use.pos < loop.pos && use !== declaration.name))
    return undefined;
  const isReused = occurrencesOf(context, name).some((use) => use.pos >= loop.end && writerOf(use));

  return isLiteral(start) || holdsUntil(declaration, statement)
    ? { start, extras, declaredBefore: isReused ? undefined : declaration }
    : undefined;
}

function misuseOf(
  context: FileContext,
  loop: ts.IterationStatement,
  counter: Counter,
  stepper: ts.Node,
): Concern | undefined {
  const { name, increment, limit } = counter;
  const inside = occurrencesIn(context, name, loop.statement);
  const write = inside.find((use) => writerOf(use) && !contains(stepper, use));
  if (write) return obstacle(`the body moves the index ${quoted(name)}`, write.parent);
  const late = counter.stepInRead && inside.find((use) => !contains(stepper, use));
  if (late) return obstacle(`${quoted(name)} has already moved on where the body reads it`, late);
  if (limit && occurrencesIn(context, name, limit).length > 0)
    return obstacle(`the bound depends on ${quoted(name)}`, limit);
  const skip =
    increment && exitsOf(loop.statement).find((exit) => exit.kind === "continue" && exit.target === loop);
  if (skip) return obstacle(`\`continue\` skips ${quoted(increment)}`, skip.node);
  const declaration = declarationOf(context, name);
  const isPerRound =
    !!declaration && contains(loop, declaration) && (declaration.parent.flags & ts.NodeFlags.Let) !== 0;
  if (isPerRound) return undefined;
  const captured = inside.find((use) => ancestorBelow(use, loop, isFunctionBoundary));
  if (captured) return obstacle(`a function in the body shares ${quoted(name)} with later rounds`, captured);
  const outside = sharedUseOf(context, loop, name);
  return outside && obstacle(`${quoted(name)} is used outside the loop`, outside);
}
