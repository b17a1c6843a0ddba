import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { exitsOf } from "../control-flow";
import {
  asBinary,
  isIncrementOrDecrement,
  isLiteral,
  isNamed,
  isPath,
  negated,
  numberOf,
} from "../expressions";
import { declarationOf, isVisibleOutside, occurrencesIn, occurrencesOf, writerOf } from "../scope";
import {
  ancestorBelow,
  contains,
  isFunctionBoundary,
  neighbour,
  quoted,
  statementsOf,
  unwrap,
} from "../syntax";
import { effectOf, statementOf } from "./loop-nodes";
import { sharedUseOf } from "./reuse";

const { SyntaxKind } = ts;

/** An index that goes up or down by one, and that only the loop's header moves. */
export interface Counter {
  readonly name: ts.Identifier;
  readonly start: ts.Expression;
  /** What the index is compared with, the index standing on the left; none for `while (i--)`. */
  readonly limit?: ts.Expression;
  readonly comparison: string;
  readonly step: 1 | -1;
  /** `i--` is the test itself, so the first index is `start - 1`. */
  readonly stepsFirst: boolean;
  readonly declaredBefore?: ts.VariableDeclaration;
  readonly increment?: ts.Statement;
  readonly until?: ts.Expression;
  /** What else the header declares. */
  readonly extras: readonly ts.VariableDeclaration[];
}

export type CountedLoop = ts.ForStatement | ts.WhileStatement;

const MIRRORED: Readonly<Record<string, string>> = {
  "<": ">",
  ">": "<",
  "<=": ">=",
  ">=": "<=",
  "!==": "!==",
  "!=": "!=",
};
const NOT_COUNTED = "the loop does not walk a collection or count through a range";

export function counterOf(context: FileContext, loop: CountedLoop): Counter | Concern {
  const condition = ts.isForStatement(loop) ? loop.condition : loop.expression;
  if (!condition) return obstacle("the loop has no end test, so it walks no collection");
  const { test, until } = splitFlag(condition);
  const incrementor = ts.isForStatement(loop) ? loop.incrementor : undefined;
  const countdown = incrementor ? undefined : countdownOf(test);
  const increment = incrementor || countdown ? undefined : statementsOf(loop.statement).at(-1);
  const stepper = countdown ?? incrementor ?? effectOf(increment);
  const move = stepper && moveOf(stepper);
  if (!move)
    return incrementor
      ? obstacle(`${quoted(incrementor)} is not a step of one`, incrementor)
      : obstacle(NOT_COUNTED);
  const comparison = countdown ? { comparison: ">=" } : comparisonOf(test, move.name.text);
  if (!comparison) return obstacle(`${quoted(test)} is more than a bound on the counter`, test);
  const origin = originOf(context, loop, move.name);
  if (!origin) return obstacle(`${quoted(move.name)} gets its first value away from the loop`, move.name);
  const counter = {
    ...move,
    ...comparison,
    ...origin,
    stepsFirst: countdown !== undefined,
    increment,
    until,
  };
  return misuseOf(context, loop, counter, stepper) ?? counter;
}

/** `i < n && !found` or `ok && i < n`. */
function splitFlag(condition: ts.Expression): { test: ts.Expression; until?: ts.Expression } {
  const both = asBinary(condition, SyntaxKind.AmpersandAmpersandToken);
  const until = [both?.right, both?.left].find((part) => part && ts.isIdentifier(negated(part) ?? part));
  return both && until
    ? { test: unwrap(until === both.left ? both.right : both.left), until }
    : { test: unwrap(condition) };
}

function moveOf(expression: ts.Expression): Pick<Counter, "name" | "step"> | undefined {
  const node = unwrap(expression);
  if (isIncrementOrDecrement(node)) {
    return ts.isIdentifier(node.operand)
      ? { name: node.operand, step: node.operator === SyntaxKind.PlusPlusToken ? 1 : -1 }
      : undefined;
  }
  if (!ts.isBinaryExpression(node) || !ts.isIdentifier(node.left)) return undefined;
  const long =
    node.operatorToken.kind === SyntaxKind.EqualsToken
      ? asBinary(node.right, SyntaxKind.PlusToken, SyntaxKind.MinusToken)
      : undefined;
  const sum =
    long && isNamed(long.left, node.left.text)
      ? long
      : asBinary(node, SyntaxKind.PlusEqualsToken, SyntaxKind.MinusEqualsToken);
  if (!sum || numberOf(sum.right) !== 1) return undefined;
  return { name: node.left, step: sum.operatorToken.getText().startsWith("+") ? 1 : -1 };
}

/** `i--`, `i-- > 0` or `--i >= 0`. */
function countdownOf(test: ts.Expression): ts.Expression | undefined {
  const comparison = asBinary(test, SyntaxKind.GreaterThanToken, SyntaxKind.GreaterThanEqualsToken);
  const step = comparison && numberOf(comparison.right) === 0 ? unwrap(comparison.left) : test;
  if (!isIncrementOrDecrement(step) || step.operator !== SyntaxKind.MinusMinusToken) return undefined;
  const isInclusive = comparison?.operatorToken.kind === SyntaxKind.GreaterThanEqualsToken;
  return ts.isPrefixUnaryExpression(step) === isInclusive ? step : undefined;
}

function comparisonOf(test: ts.Expression, name: string): Pick<Counter, "limit" | "comparison"> | undefined {
  if (!ts.isBinaryExpression(test)) return undefined;
  const operator = test.operatorToken.getText();
  const mirrored = MIRRORED[operator];
  if (!mirrored) return undefined;
  if (isNamed(test.left, name)) return { limit: test.right, comparison: operator };
  return isNamed(test.right, name) ? { limit: test.left, comparison: mirrored } : undefined;
}

function originOf(
  context: FileContext,
  loop: CountedLoop,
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

/** Only declarations that run no code stand between a declaration and a statement. */
export function holdsUntil(declaration: ts.VariableDeclaration, statement: ts.Statement): boolean {
  for (
    let previous = neighbour(statement, -1);
    previous && ts.isVariableStatement(previous);
    previous = neighbour(previous, -1)
  ) {
    const later = previous.declarationList.declarations.filter((other) => other.pos > declaration.pos);
    if (!later.every(({ initializer }) => !initializer || runsNoCode(initializer))) return false;
    if (previous === declaration.parent.parent) return true;
  }
  return false;
}

function runsNoCode(expression: ts.Expression): boolean {
  const node = unwrap(expression);
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0;
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0;
  if (!ts.isNewExpression(node)) return isLiteral(node) || isPath(node);
  return (
    ["Array", "Set", "Map"].includes(node.expression.getText()) && (node.arguments ?? []).every(runsNoCode)
  );
}

function misuseOf(
  context: FileContext,
  loop: CountedLoop,
  counter: Counter,
  stepper: ts.Node,
): Concern | undefined {
  const { name, increment, limit } = counter;
  const inside = occurrencesIn(context, name, loop.statement);
  const write = inside.find((use) => writerOf(use) && !contains(stepper, use));
  if (write) return obstacle(`the body moves the index ${quoted(name)}`, write.parent);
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
