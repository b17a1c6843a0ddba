import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { calleeOf } from "../effects/callees";
import { isDeclarationName, isFixed, isSharedGlobal, originOf, writerOf, writesOf } from "../names/scope";
import { allArgumentsFor, argumentsFor } from "../project/callers";
import { contextFor, isInProject } from "../project/files";
import { keyOf, storedBy, writesOfMember } from "../project/members";
import { enclosingFunction, hasModifier, unwrap } from "../syntax";
import { alwaysExits, exitsOf } from "../syntax/control-flow";
import { asBinary } from "../syntax/expressions";
import { memberOf, typeOf } from "../types";

/** How many expressions one question may look at. */
const MAX_STEPS = 80;

/**
 * Holds of every value that an expression can have, followed back through variables, callers, private fields and
 * results. `test` says yes or no of an expression, or nothing to have it followed. It also meets `n++` and `n += 2`.
 */
export function everyValue(
  context: FileContext,
  expression: ts.Expression,
  test: (value: ts.Expression, holds: (part: ts.Expression) => boolean) => boolean | undefined,
): boolean {
  const open = new Set<ts.Node>();
  let steps = MAX_STEPS;
  const holds = (part: ts.Expression): boolean => {
    const node = unwrap(part);
    // A value that is worked out from itself is as good as its other sources.
    if (open.has(node)) return true;
    if (steps-- < 0) return false;
    open.add(node);
    const sources = (): boolean => {
      const origin = originOf(context, node);
      if (origin && ts.isParameter(origin) && !allArgumentsFor(context, origin)) return false;
      const { values, isComplete } = sourcesOf(context, node);
      return isComplete && values.every(holds);
    };
    const answer = test(node, holds) ?? sources();
    open.delete(node);
    return answer;
  };
  return holds(expression);
}

/** The expression, and those of the project that its value may come from. */
export function someValues(context: FileContext, expression: ts.Expression): ts.Expression[] {
  const found = new Set([unwrap(expression)]);
  for (const node of found) {
    if (found.size > MAX_STEPS / 4) break;
    for (const value of sourcesOf(context, node).values) found.add(unwrap(value));
  }
  return [...found];
}

interface Sources {
  readonly values: readonly ts.Expression[];
  readonly isComplete: boolean;
}

const UNKNOWN: Sources = { values: [], isComplete: false };

function among(values: readonly (ts.Expression | undefined)[], isComplete = true): Sources {
  const known = values.filter((value) => value !== undefined);
  return { values: known, isComplete: isComplete && known.length > 0 && known.length === values.length };
}

function sourcesOf(asking: FileContext, node: ts.Expression): Sources {
  const context = contextFor(asking, node);
  if (ts.isConditionalExpression(node)) return among([node.whenTrue, node.whenFalse]);
  const choice = asBinary(node, ts.SyntaxKind.BarBarToken, ts.SyntaxKind.QuestionQuestionToken);
  if (choice) return among([choice.left, choice.right]);
  if (ts.isAwaitExpression(node)) {
    const promise = unwrap(node.expression);
    const bodies = ts.isCallExpression(promise) ? calleeOf(context, promise.expression).bodies : [];
    return among([promise, ...bodies.flatMap(returnedBy)], false);
  }
  if (ts.isCallExpression(node)) {
    const { bodies, unread, conduct } = calleeOf(context, node.expression);
    return among(bodies.flatMap(resultsOf), !unread && !conduct && !ts.isOptionalChain(node));
  }
  const origin = originOf(context, node);
  if (origin) return ofVariable(contextFor(context, origin), origin);
  return ts.isPropertyAccessExpression(node) ? ofField(context, node) : UNKNOWN;
}

function ofVariable(context: FileContext, declaration: ts.Declaration): Sources {
  const isVariable = ts.isVariableDeclaration(declaration) || ts.isParameter(declaration);
  if (!isVariable || !ts.isIdentifier(declaration.name) || !isInProject(context, declaration)) return UNKNOWN;
  const { name } = declaration;
  const later = writesOf(context, name).map((write) =>
    isDeclarationName(write) ? (write.parent as ts.VariableDeclaration).initializer : valueWritten(write),
  );
  if (ts.isParameter(declaration)) {
    const { values, isComplete } = argumentsFor(context, declaration);
    return among([...values, ...later], isComplete);
  }
  const isOpen =
    !isFixed(context, name) &&
    (later.length === 0 ||
      isSharedGlobal(context, name) ||
      (context.embedded && ts.isSourceFile(enclosingFunction(name))));
  return among([declaration.initializer, ...later], !isOpen);
}

/** Only a field that no other code may write has all of its writes in sight. */
function ofField(context: FileContext, access: ts.PropertyAccessExpression): Sources {
  const declaration = memberOf(context, access)?.valueDeclaration;
  if (
    !declaration ||
    !isInProject(context, declaration) ||
    (!ts.isClassLike(declaration.parent) && !ts.isParameter(declaration))
  )
    return UNKNOWN;
  const isClosed =
    ts.isPrivateIdentifier(access.name) ||
    ts.getCombinedModifierFlags(declaration) & (ts.ModifierFlags.Private | ts.ModifierFlags.Readonly);
  const writes = writesOfMember(context, typeOf(context, access.expression), keyOf(access) ?? "");
  const values = writes.flatMap(({ node, value }) =>
    ts.isGetAccessor(node) ? resultsOf(node) : [value && ts.isExpression(value) ? value : valueWritten(node)],
  );
  const isDecorated = ts.canHaveDecorators(declaration) && !!ts.getDecorators(declaration);
  return among(
    values,
    (!!isClosed || ts.isGetAccessor(declaration)) && !isDecorated && !ts.isOptionalChain(access),
  );
}

function valueWritten(target: ts.Node): ts.Expression | undefined {
  const writer = writerOf(target);
  const isUpdate =
    writer && writer === target.parent && ts.isExpression(writer) && !ts.isDeleteExpression(writer);
  return storedBy(target) ?? (isUpdate ? writer : undefined);
}

/** What a function returns, with a gap for each way of giving something else. */
function resultsOf(fn: ts.Node): (ts.Expression | undefined)[] {
  const isWrapped =
    ("asteriskToken" in fn && fn.asteriskToken) || hasModifier(fn, ts.SyntaxKind.AsyncKeyword);
  return isWrapped ? [undefined] : returnedBy(fn);
}

export function returnedBy(fn: ts.Node): (ts.Expression | undefined)[] {
  if (!ts.isFunctionLike(fn) || !("body" in fn) || !fn.body) return [];

  if (!ts.isBlock(fn.body)) return [fn.body];
  const results = exitsOf(fn.body).flatMap((exit) => (exit.kind === "return" ? [exit.node.expression] : []));
  return alwaysExits(fn.body) ? results : [...results, undefined];
}
