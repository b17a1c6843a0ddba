import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { exitsOf } from "../syntax/control-flow";
import {
  asBinary,
  asMethodCall,
  isAssignment,
  isNamed,
  isPath,
  lengthOwner,
  sameSyntax,
} from "../syntax/expressions";
import { isVariableName, writerOf } from "../names/scope";
import { findAll, isLambda, statementsOf, unwrap } from "../syntax";
import { functionOf } from "./randomness";

const { SyntaxKind } = ts;

/** Two elements of one array change places. */
export interface Swap {
  readonly array: ts.Expression;
  readonly indexes: readonly [ts.Expression, ts.Expression];
}

/** A walk over an array's indexes that swaps each element with one at a computed index. */
export interface SwapLoop {
  readonly loop: ts.ForStatement | ts.WhileStatement | ts.ForInStatement | ts.CallExpression;
  readonly body: readonly ts.Statement[];
  readonly array: ts.Expression;
  readonly index: ts.Identifier;
  /** The expression that picks the other index. */
  readonly pick: ts.Expression;
  /** The statement that holds the pick. */
  readonly picking: ts.Statement;
  readonly swapping: ts.Statement;
}

function assignmentOf(
  statement: ts.Statement | undefined,
): { target: ts.Node; value: ts.Expression } | undefined {
  if (statement && ts.isVariableStatement(statement)) {
    const declaration = statement.declarationList.declarations.at(-1);
    return declaration?.initializer && { target: declaration.name, value: declaration.initializer };
  }
  const assignment =
    statement &&
    ts.isExpressionStatement(statement) &&
    asBinary(statement.expression, SyntaxKind.EqualsToken);
  return assignment ? { target: assignment.left, value: assignment.right } : undefined;
}

function swapOf(first: ts.Node | undefined, second: ts.Node | undefined): Swap | undefined {
  const [a, b] = [first, second].map((node) => node && ts.isExpression(node) && unwrap(node));
  if (!a || !b || !ts.isElementAccessExpression(a) || !ts.isElementAccessExpression(b)) return undefined;
  const isOneArray = isPath(a.expression) && sameSyntax(a.expression, b.expression);
  return isOneArray
    ? { array: a.expression, indexes: [a.argumentExpression, b.argumentExpression] }
    : undefined;
}

/** The swap that starts at a statement: by destructuring, through a temporary, or by a helper of this file. */
function swapAt(
  context: FileContext | undefined,
  statements: readonly ts.Statement[],
  at: number,
): Swap | undefined {
  const [first, second, third] = [0, 1, 2].map((offset) => assignmentOf(statements[at + offset]));
  if (first && ts.isArrayLiteralExpression(first.target)) {
    const value = unwrap(first.value);
    const [a, b, more] = first.target.elements;
    const [c, d] = ts.isArrayLiteralExpression(value) ? value.elements : [];
    return a && b && c && d && !more && sameSyntax(a, d) && sameSyntax(b, c) ? swapOf(a, b) : undefined;
  }
  if (first && second && third) {
    const isRound =
      sameSyntax(first.value, second.target) &&
      sameSyntax(second.value, third.target) &&
      sameSyntax(third.value, first.target);
    return isRound ? swapOf(second.target, third.target) : undefined;
  }
  const statement = statements[at];
  const call = statement && ts.isExpressionStatement(statement) ? statement.expression : undefined;
  return context && call && ts.isCallExpression(call) ? swapByHelper(context, call) : undefined;
}

function swapByHelper(context: FileContext, call: ts.CallExpression): Swap | undefined {
  const helper = functionOf(context, call.expression) as ts.FunctionLikeDeclaration | undefined;
  const swap =
    helper?.body && ts.isBlock(helper.body) ? swapAt(undefined, helper.body.statements, 0) : undefined;
  if (!helper || !swap) return undefined;
  const [array = swap.array, a, b] = [swap.array, ...swap.indexes].map(
    (name) =>
      call.arguments[helper.parameters.findIndex((parameter) => isNamed(name, parameter.name.getText()))],
  );
  return a && b && { array, indexes: [a, b] };
}

export function bodyOf(loop: SwapLoop["loop"]): readonly ts.Statement[] {
  if (!ts.isCallExpression(loop)) return statementsOf(loop.statement);
  const [lambda] = loop.arguments;
  return lambda && isLambda(lambda) && ts.isBlock(lambda.body) ? lambda.body.statements : [];
}

/** The names that may count the rounds. */
function countersOf(loop: SwapLoop["loop"]): string[] {
  if (ts.isCallExpression(loop))
    return loop.arguments.filter(isLambda).flatMap(({ parameters }) => parameters[1]?.name.getText() ?? []);
  if (ts.isForInStatement(loop)) return findAll(loop.initializer, isVariableName).map(({ text }) => text);
  const condition = ts.isForStatement(loop) ? loop.condition : loop.expression;
  const written = findAll(loop, isVariableName).filter(writerOf);
  const tested = condition ? findAll(condition, isVariableName) : [];
  return tested.map(({ text }) => text).filter((name) => written.some(({ text }) => text === name));
}

export function swapLoopOf(context: FileContext, loop: SwapLoop["loop"]): SwapLoop | undefined {
  const body = bodyOf(loop);
  const swaps = body.flatMap((swapping, at) => {
    const swap = swapAt(context, body, at);
    return swap ? [{ ...swap, swapping }] : [];
  });
  const [swap, second] = swaps;
  if (!swap || second || body.some((statement) => exitsOf(statement).length > 0)) return undefined;
  const counters = countersOf(loop);
  const indexes = swap.indexes.map(unwrap);
  const index = indexes.filter(ts.isIdentifier).find(({ text }) => counters.includes(text));
  const other = indexes.find((node) => node !== index);
  if (!index || !other) return undefined;
  const { array, swapping } = swap;
  if (ts.isCallExpression(loop) && !walksArray(loop, array)) return undefined;
  if (ts.isForInStatement(loop) && !sameSyntax(loop.expression, array)) return undefined;
  if (!ts.isIdentifier(other)) return { loop, body, array, index, swapping, pick: other, picking: swapping };
  const picks = body
    .slice(0, body.indexOf(swapping) + 1)
    .flatMap((picking) => valuesGivenTo(other.text, picking).map((pick) => ({ pick, picking })));
  return picks[0] && picks.length === 1 ? { loop, body, array, index, swapping, ...picks[0] } : undefined;
}

function walksArray(call: ts.CallExpression, array: ts.Expression): boolean {
  const whole = call.arguments.filter(isLambda)[0]?.parameters[2]?.name.getText();
  const receiver = asMethodCall(call)?.receiver;
  return !!receiver && (sameSyntax(receiver, array) || isNamed(array, whole ?? ""));
}

function valuesGivenTo(name: string, scope: ts.Node): ts.Expression[] {
  return findAll(scope, isVariableName)
    .filter(({ text }) => text === name)
    .flatMap((mention) => {
      const { parent } = mention;
      if (ts.isVariableDeclaration(parent) && parent.name === mention) return parent.initializer ?? [];
      if (
        isAssignment(parent) &&
        parent.left === mention &&
        parent.operatorToken.kind === SyntaxKind.EqualsToken
      )
        return parent.right;
      return writerOf(mention) ? mention : [];
    });
}

export function isLengthOf(array: ts.Expression, node: ts.Expression): boolean {
  const owner = lengthOwner(node);
  return !!owner && sameSyntax(owner, array);
}
