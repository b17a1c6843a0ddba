import { ts } from "ts-morph";
import { type Collection, collectionOf } from "../types/collections";
import type { FileContext } from "../context";
import { fixedValueOf } from "../names/scope";
import { contains } from "../syntax";
import { arithmetic, drawIn, functionOf, isDraw, type Leaves } from "./randomness";

export type SortCall = ts.CallExpression & { readonly expression: ts.PropertyAccessExpression };

/** A `sort` whose comparator tosses a coin. */
export interface RandomSort {
  readonly call: SortCall;
  readonly receiver: ts.Expression;
  readonly collection: Collection;
  /** It is `toSorted`. */
  readonly copies: boolean;
  readonly draw: ts.CallExpression;
  /** How often the comparator's answer is negative. */
  readonly chanceOfBefore: () => number;
}

export function isSortCall(call: ts.CallExpression): call is SortCall {
  const callee = call.expression;
  return (
    ts.isPropertyAccessExpression(callee) &&
    /^(sort|toSorted)$/.test(callee.name.text) &&
    call.arguments.length === 1
  );
}

/** Every expression that decides a body's result, if it only names values, branches and returns. */
function partsOf(node: ts.Node): (ts.Expression | undefined)[] {
  if (ts.isBlock(node)) return node.statements.flatMap(partsOf);
  if (ts.isVariableStatement(node)) return [];
  if (ts.isReturnStatement(node)) return [node.expression];
  if (!ts.isIfStatement(node)) return [ts.isExpression(node) ? node : undefined];
  return [
    node.expression,
    ...partsOf(node.thenStatement),
    ...(node.elseStatement ? partsOf(node.elseStatement) : []),
  ];
}

function answerOf(
  node: ts.Node | undefined,
  valueOf: (expression: ts.Expression) => number,
): number | undefined {
  if (!node) return undefined;
  if (ts.isBlock(node))
    return node.statements.map((inner) => answerOf(inner, valueOf)).find((answer) => answer !== undefined);
  if (ts.isReturnStatement(node)) return answerOf(node.expression, valueOf);
  if (ts.isIfStatement(node))
    return answerOf(valueOf(node.expression) ? node.thenStatement : node.elseStatement, valueOf);
  return ts.isExpression(node) ? valueOf(node) : undefined;
}

/** The steps for the first draw and for any other; they share no point, so two draws never tie. */
const [ROWS, COLUMNS] = [40, 21];

export function randomSortOf(context: FileContext, call: SortCall): RandomSort | undefined {
  const comparator = call.arguments[0] && functionOf(context, call.arguments[0]);
  const body = (comparator as ts.FunctionLikeDeclaration | undefined)?.body;
  if (!comparator || !body) return undefined;
  // A value that was drawn before the sort is the same for every comparison.
  const leaves: Leaves = (node) => {
    const value = fixedValueOf(context, node);
    return value && !contains(comparator, value) && drawIn(context, value) ? NaN : undefined;
  };
  const parts = partsOf(body);
  const isKnown = (part: ts.Expression | undefined): part is ts.Expression =>
    !!part && !Number.isNaN(arithmetic(context, part, (node) => (isDraw(node) ? 0.5 : leaves(node))));
  const [draw] = parts.every(isKnown) ? parts.flatMap((part) => drawIn(context, part) ?? []) : [];
  if (!draw) return undefined;
  const receiver = call.expression.expression;
  const collection = collectionOf(context, receiver);
  if (!["array", "typed-array", "unknown"].includes(collection.kind)) return undefined;
  const chanceOfBefore = (): number => {
    const answers = Array.from({ length: ROWS * COLUMNS }, (_, cell) => {
      const [first, other] = [(Math.floor(cell / COLUMNS) + 0.5) / ROWS, ((cell % COLUMNS) + 0.5) / COLUMNS];
      const draws: Leaves = (node) => (isDraw(node) ? (node === draw ? first : other) : undefined);
      return answerOf(body, (expression) => arithmetic(context, expression, draws)) ?? 0;
    });
    return answers.filter((answer) => answer < 0).length / answers.length;
  };
  return {
    call,
    receiver,
    collection,
    copies: call.expression.name.text === "toSorted",
    draw,
    chanceOfBefore,
  };
}
