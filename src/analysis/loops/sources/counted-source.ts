import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { asBinary, isPath, lengthOwner, numberOf, rootOf } from "../../syntax/expressions";
import { declarationOf, isVar, occurrencesIn, writerOf, writesOf } from "../../names/scope";
import { contains, quoted, statementsOf, unwrap } from "../../syntax";
import { isString } from "../../types";
import { holdsUntil } from "../adjacency";
import { type CountedLoop, type Counter, counterOf } from "./counter";
import { elementUseOf, keyOf } from "../element";
import { statementOf } from "../loop-nodes";
import type { Bounds, Source } from "../model";
import { sharedUseOf } from "./reuse";

/** `collection.length - less`, perhaps through a variable. */
interface Length {
  readonly collection: ts.Expression;
  readonly less: number;
  readonly variable?: ts.VariableDeclaration;
}

/** The source of a `for` or `while` with a counter: a collection by index, or else a range of numbers. */
export function countedSource(context: FileContext, loop: CountedLoop): Source | Concern {
  const counter = counterOf(context, loop);
  if ("kind" in counter) return counter;
  const backward = counter.step === -1;
  const far = backward ? counter.start : counter.limit;
  const length = far && lengthOf(context, loop, far);
  const extra = counter.extras.find((declaration) => declaration !== length?.variable);
  if (extra) return obstacle(`the header also declares ${quoted(extra.name)}`, extra);
  const bounds = backward ? downwardBounds(counter, length) : upwardBounds(counter, length);
  if (!far || !bounds)
    return obstacle("the counter's bounds do not match a part of a collection", counter.limit);
  const body = statementsOf(loop.statement).filter((statement) => statement !== counter.increment);
  const common = {
    loop,
    statement: statementOf(loop),
    bodyNode: loop.statement,
    backward,
    counter: counter.declaredBefore,
    increment: counter.increment,
    until: counter.until,
  };
  const collection = length?.collection ?? indexedIn(context, counter.name, body);
  const use = collection && elementUseOf(context, collection, counter.name, body);
  if (counter.stepInRead && !(use?.alias && contains(use.alias, counter.stepInRead)))
    return obstacle(`the body moves the index ${quoted(counter.name)}`, counter.stepInRead);
  const hasElements = use && (use.alias !== undefined || use.reads.length > 0 || length !== undefined);
  if (collection && hasElements && !isString(context, collection)) {
    const isWhole = !bounds.from && !bounds.to && bounds.dropLast === 0;
    return {
      ...common,
      ...use,
      kind: "indexed",
      collection,
      index: counter.name,
      cachedLength: length?.variable,
      bounds: isWhole ? undefined : bounds,
    };
  }
  const range =
    backward || counter.stepInRead || counter.extras.length > 0
      ? undefined
      : upwardBounds(counter, undefined);
  if (!range) return obstacle("the loop counts through numbers, and walks no collection");
  return {
    ...common,
    kind: "range",
    collection: far,
    element: counter.name,
    body,
    reads: [],
    indexUses: [],
    bounds: range,
  };
}

function lengthOf(context: FileContext, loop: CountedLoop, expression: ts.Expression): Length | undefined {
  const node = unwrap(expression);
  const collection = lengthOwner(node);
  if (collection) return isPath(collection) ? { collection, less: 0 } : undefined;
  const difference = asBinary(node, ts.SyntaxKind.MinusToken);
  if (difference) {
    const [length, less] = [lengthOf(context, loop, difference.left), numberOf(difference.right) ?? -1];
    return length && Number.isInteger(less) && less >= 0
      ? { ...length, less: length.less + less }
      : undefined;
  }
  if (!ts.isIdentifier(node)) return undefined;
  const header =
    ts.isForStatement(loop) && loop.initializer && ts.isVariableDeclarationList(loop.initializer)
      ? loop.initializer
      : undefined;
  const inHeader = header?.declarations.find(({ name }) => name.getText() === node.text);
  const variable = inHeader ?? declarationOf(context, node);
  if (
    !variable ||
    !ts.isVariableDeclaration(variable) ||
    !variable.initializer ||
    ts.isIdentifier(variable.initializer)
  )
    return undefined;
  const isSteady = inHeader
    ? !occurrencesIn(context, node, loop).some(writerOf) &&
      !(isVar(inHeader) && sharedUseOf(context, loop, node))
    : writesOf(context, node).length === 0 && holdsUntil(variable, statementOf(loop));
  const length =
    isSteady && !contains(variable, node) ? lengthOf(context, loop, variable.initializer) : undefined;
  return length && !length.variable ? { ...length, variable } : undefined;
}

function upwardBounds(
  { start, limit, comparison, stepsFirst }: Counter,
  length: Length | undefined,
): Bounds | undefined {
  const from = numberOf(start) === (stepsFirst ? -1 : 0) ? undefined : start;
  if (from && stepsFirst) return undefined;
  const inclusive = comparison === "<=";
  // `!==` is a bound only where the counter cannot start beyond it.
  const isBound =
    comparison === "<" || inclusive || (comparison.startsWith("!") && !from && length?.less === 0);
  if (!isBound) return undefined;
  if (!length) return { from, to: limit, inclusive, dropLast: 0 };
  const dropLast = length.less - (inclusive ? 1 : 0);
  return dropLast >= 0 ? { from, inclusive: false, dropLast } : undefined;
}

function downwardBounds(
  { limit, comparison, stepsFirst }: Counter,
  length: Length | undefined,
): Bounds | undefined {
  if (!length || (stepsFirst && length.less > 0)) return undefined;
  const dropLast = stepsFirst ? 0 : length.less - 1;
  const lowest = limit ? numberOf(limit) : 0;
  if (dropLast < 0) return undefined;
  if (comparison === ">=") return { from: lowest === 0 ? undefined : limit, inclusive: false, dropLast };
  return comparison === ">" && lowest === -1 ? { inclusive: false, dropLast } : undefined;
}

/** The one collection that the counter indexes, where it is used for nothing else. */
function indexedIn(
  context: FileContext,
  index: ts.Identifier,
  body: readonly ts.Statement[],
): ts.Expression | undefined {
  const [first] = body.flatMap((statement) => occurrencesIn(context, index, statement));
  const access = first && keyOf(first).parent;
  if (!access || !ts.isElementAccessExpression(access) || !isPath(access.expression)) return undefined;
  const isOutside = body.every((statement) => {
    const declaration = declarationOf(context, rootOf(access.expression));
    return !declaration || !contains(statement, declaration);
  });
  return isOutside && elementUseOf(context, access.expression, index, body).indexUses.length === 0
    ? access.expression
    : undefined;
}
