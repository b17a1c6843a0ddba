import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { boundNames, isVar, isVisibleOutside, occurrencesIn, occurrencesOf } from "../names/scope";
import {
  ancestorBelow,
  contains,
  enclosingFunction,
  type Lambda,
  neighbour,
  skipParentheses,
  spanOf,
} from "../syntax";
import { commentsIn } from "../syntax/comments";
import { guardingTry } from "../syntax/control-flow";
import { asMethodCall, isPath } from "../syntax/expressions";
import { isTypeChecked } from "../types";
import { collectionOf } from "../types/collections";
import { isEmptyArray } from "./producers";
import type { Slot } from "./slots";
import type { Stream } from "./stream";

/** A callback that does nothing but push onto an array. */
export interface Collecting {
  readonly array: ts.Expression;
  /** What it pushes, where that is not the value itself. */
  readonly mapped?: ts.Expression;
  /** The array's first value, where the call is what fills it. */
  readonly empty?: ts.Expression;
}

export function collectingOf(
  context: FileContext,
  stream: Stream,
  slot: Slot,
  lambda: Lambda,
): Collecting | undefined {
  const { body, parameters } = lambda;
  const [parameter, second] = parameters;
  if (stream.arity > 1 || stream.stop || stream.isAsync || !ts.isArrowFunction(lambda) || lambda.modifiers)
    return undefined;
  if (!parameter || second || parameter.initializer || parameter.dotDotDotToken || lambda.typeParameters)
    return undefined;
  const [only, more] = ts.isBlock(body) ? body.statements : [];
  const expression = ts.isBlock(body)
    ? only && !more && ts.isExpressionStatement(only) && only.expression
    : body;
  const push = expression ? asMethodCall(expression) : undefined;
  const [value, other] = push?.args ?? [];
  if (push?.name !== "push" || !value || other || ts.isSpreadElement(value) || !isPath(push.receiver))
    return undefined;
  const array = push.receiver;
  const isOwn = boundNames(parameter.name).some((name) => occurrencesIn(context, name, array).length > 0);
  if (isOwn || commentsIn(context.file, spanOf(lambda), lambda).length > 0) return undefined;
  const empty = emptyArrayBefore(context, slot, array);
  const isPlain = ts.isIdentifier(parameter.name) && skipParentheses(value).getText() === parameter.name.text;
  if (empty) return { array, empty, mapped: isPlain ? undefined : value };
  return isPlain && collectionOf(context, array).kind === "array" ? { array } : undefined;
}

/** The `[]` of `const out = []` just before the call, where nothing can see the array until the call ends. */
export function emptyArrayBefore(
  context: FileContext,
  { root, branches }: Slot,
  name: ts.Expression,
): ts.Expression | undefined {
  const previous = ts.isExpressionStatement(root) && !branches ? neighbour(root, -1) : undefined;
  const declaration =
    previous && ts.isVariableStatement(previous) ? previous.declarationList.declarations.at(-1) : undefined;
  if (!declaration || !ts.isIdentifier(name) || declaration.name.getText() !== name.text) return undefined;
  if (!isEmptyArray(declaration.initializer) || isVisibleOutside(context, declaration)) return undefined;
  if (ts.isOptionalChain((root as ts.ExpressionStatement).expression)) return undefined;
  if ((isVar(declaration) && guardingTry(root)) || commentsIn(context.file, spanOf(root), root).length > 0)
    return undefined;
  if (isTypeChecked(context) && !(declaration.type ?? ts.getJSDocType(declaration))) return undefined;
  const home = enclosingFunction(root);
  const comesLater = (use: ts.Identifier): boolean =>
    use.pos >= root.end && !ancestorBelow(use, home, ts.isFunctionDeclaration);
  const isUnseen = occurrencesOf(context, name).every(
    (use) => use === name || contains(declaration, use) || comesLater(use),
  );
  return isUnseen ? declaration.initializer : undefined;
}
