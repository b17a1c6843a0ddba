import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { isFunctionBoundary, isLambda, outermost, unwrap } from "../../syntax";
import { asBinary } from "../../syntax/expressions";
import type { Host, Lifting } from "../host";
import { functionsBehind, mentionsOf } from "./mentions";
import { maySend, printingOf, sendingOf } from "./uses";

const MAX_CALLS = 3;

/** A function that is turned into text runs where nothing of its file exists. */
export const sentAsText: Host = {
  reads: () => true,

  lifts(context, node) {
    if (!isFunctionBoundary(node) && !ts.isClassLike(node)) return undefined;
    return follow(context, [...(ts.isExpression(node) ? [node] : []), ...valuesOf(context, node)], MAX_CALLS);
  },
};

/** Follows a function through variables, properties, lists and the project's own functions. */
function follow(context: FileContext, values: readonly ts.Node[], calls: number): Lifting | undefined {
  const reached = new Set(values.map(outermost));
  for (const value of reached) {
    const lifting = printingOf(context, value) ?? handedOn(context, value, calls);
    if (lifting) return lifting;
    for (const next of holdersOf(context, value)) reached.add(outermost(next));
  }
  return undefined;
}

function handedOn(context: FileContext, value: ts.Node, calls: number): Lifting | undefined {
  const { parent: call } = value;
  if (!ts.isCallOrNewExpression(call) || call.expression === value) return undefined;
  const sending = sendingOf(call, value);
  if (sending || calls === 0 || ts.isObjectLiteralExpression(value)) return sending;
  const index = call.arguments?.findIndex((argument) => argument === value) ?? -1;
  const uses = functionsBehind(context, call.expression)
    .flatMap(({ parameters }) => parameters.filter(({ name }) => name.getText() !== "this")[index] ?? [])
    .flatMap((parameter) => mentionsOf(context, parameter));
  // It may only want the text for a log.
  return follow(context, uses, calls - 1) && maySend(call);
}

/** The expressions that hold the value next. A list stands for its elements. */
function holdersOf(context: FileContext, value: ts.Node): readonly ts.Node[] {
  const { parent } = value;
  if (
    ts.isShorthandPropertyAssignment(parent) ||
    (parent as ts.HasExpressionInitializer).initializer === value
  )
    return valuesOf(context, parent);
  if (ts.isForOfStatement(parent) && ts.isVariableDeclarationList(parent.initializer))
    return parent.initializer.declarations.flatMap((element) => mentionsOf(context, element));
  if (ts.isPropertyAccessExpression(parent) && ts.isCallExpression(parent.parent)) {
    const [callback] = /^(map|forEach)$/.test(parent.name.text) ? parent.parent.arguments.map(unwrap) : [];
    const element = callback && isLambda(callback) ? callback.parameters[0] : undefined;
    return element ? mentionsOf(context, element) : [];
  }
  const { QuestionQuestionToken, BarBarToken } = ts.SyntaxKind;
  const passesOn =
    ts.isArrayLiteralExpression(parent) ||
    ts.isConditionalExpression(parent) ||
    (ts.isBinaryExpression(parent) && asBinary(parent, QuestionQuestionToken, BarBarToken)) ||
    (ts.isCallExpression(parent) && parent.expression.getText() === "Object.values");
  return passesOn ? [parent] : [];
}

function valuesOf(context: FileContext, declaration: ts.Node): ts.Node[] {
  const literal = ts.isObjectLiteralExpression(declaration.parent) ? [declaration.parent] : [];
  return [...literal, ...mentionsOf(context, declaration)];
}
