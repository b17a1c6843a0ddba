import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isNarrowed } from "../inference/narrowing";
import { algorithmCallOf } from "../lambdas/roles";
import { occurrencesIn } from "../names/scope";
import { contains, findAll, isAccess, skipParentheses } from "../syntax";
import { sameSyntax } from "../syntax/expressions";
import { mayBeNullish, typeOf } from "../types";

/** Calls that are alike but for one argument. */
export interface SharedCall {
  /** The first of them. */
  readonly call: ts.CallExpression;
  readonly position: number;
}

/** The argument at `position`, if the expression is the shared call with nothing else changed. */
export function argumentIn(
  { call, position }: SharedCall,
  expression: ts.Expression,
): ts.Expression | undefined {
  const other = skipParentheses(expression);
  if (!ts.isCallExpression(other) || other.arguments.length !== call.arguments.length) return undefined;
  const spelled = (node: ts.Node): string => node.getText().replace(/\s+/g, " ");
  const isAlike =
    sameSyntax(other.expression, call.expression) &&
    other.typeArguments?.map(spelled).join() === call.typeArguments?.map(spelled).join() &&
    ts.isOptionalChain(other) === ts.isOptionalChain(call) &&
    other.arguments.every(
      (argument, index) => index === position || sameSyntax(argument, call.arguments[index] ?? other),
    );
  const argument = other.arguments[position];
  return isAlike && argument && !ts.isSpreadElement(argument) ? argument : undefined;
}

/** What the call evaluates before the argument that differs. */
export function precedingParts({ call, position }: SharedCall): ts.Node[] {
  return [call.expression, ...call.arguments.slice(0, position)];
}

export function sharedCallOf(results: readonly ts.Expression[]): SharedCall | undefined {
  const call = results[0] && skipParentheses(results[0]);
  if (!call || !ts.isCallExpression(call)) return undefined;
  return call.arguments
    .map((_, position) => ({ call, position }))
    .find((shared) => results.every((result) => argumentIn(shared, result)));
}

/** The argument that differs says how to order. */
export function sortJobOf({ call, position }: SharedCall): "compare" | "key" | undefined {
  const argument = call.arguments[position];
  const { name = "", job } = (argument && algorithmCallOf(argument)) ?? {};
  if (job === "compare") return job;
  return name === "sortBy" || name === "orderBy" ? "key" : undefined;
}

/** A comparator that takes the same key from both elements, and compares the keys. */
export interface KeyedComparator {
  readonly lambda: ts.ArrowFunction;
  readonly body: ts.Expression;
  /** The places where a key is taken, and from which of the two parameters. */
  readonly keys: readonly { readonly node: ts.Expression; readonly side: 0 | 1 }[];
  /** The body's text, with the keys left out. */
  readonly skeleton: string;
}

function resultExpression({ body }: ts.ArrowFunction): ts.Expression | undefined {
  if (!ts.isBlock(body)) return body;
  const [only, second] = body.statements;
  return only && !second && ts.isReturnStatement(only) ? only.expression : undefined;
}

export function keyedComparatorOf(
  context: FileContext,
  expression: ts.Expression,
): KeyedComparator | undefined {
  const lambda = skipParentheses(expression);
  const body = ts.isArrowFunction(lambda) && !lambda.modifiers ? resultExpression(lambda) : undefined;
  if (!body || !ts.isArrowFunction(lambda) || lambda.parameters.length !== 2) return undefined;
  const mentions = lambda.parameters.map(({ name, initializer, dotDotDotToken }) =>
    ts.isIdentifier(name) && !initializer && !dotDotDotToken ? occurrencesIn(context, name, body) : [],
  );
  const keys: { node: ts.Expression; side: 0 | 1 }[] = [];
  const visit = (node: ts.Node): void => {
    const [hasFirst, hasSecond] = mentions.map((each) => each.some((mention) => contains(node, mention)));
    const isMethod = isAccess(node) && ts.isCallExpression(node.parent) && node.parent.expression === node;
    if (hasFirst !== hasSecond && !isMethod && ts.isExpression(node))
      keys.push({ node, side: hasFirst ? 0 : 1 });
    else if (hasFirst || hasSecond) ts.forEachChild(node, visit);
  };
  visit(body);
  const shapes = keys.map(({ node, side }) =>
    textWithout(
      node,
      (mentions[side] ?? []).map((name) => ({ node: name, side: 0 })),
    ),
  );
  const isPlain = ({ node }: (typeof keys)[number]): boolean =>
    !isNarrowed(context, node) &&
    findAll(node, ts.isShorthandPropertyAssignment).length === 0 &&
    // Where `a.owner?.name` stops, so does the rest of its chain.
    !(ts.isOptionalChain(node) && ts.isOptionalChain(node.parent)) &&
    (typeOf(context, node).flags === ts.TypeFlags.Any || !mayBeNullish(context, typeOf(context, node)));
  const isKeyed =
    new Set(shapes).size === 1 && new Set(keys.map(({ side }) => side)).size === 2 && keys.every(isPlain);
  return isKeyed ? { lambda, body, keys, skeleton: textWithout(body, keys) } : undefined;
}

function textWithout(root: ts.Node, holes: readonly { node: ts.Node; side: number }[]): string {
  const { text } = root.getSourceFile();
  const inside = holes.filter(({ node }) => contains(root, node));
  const pieces = inside.map(
    ({ node, side }, index) =>
      `${text.slice(inside[index - 1]?.node.end ?? root.getStart(), node.getStart())}\0${side}`,
  );
  return pieces.join("") + text.slice(inside.at(-1)?.node.end ?? root.getStart(), root.end);
}
