import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import { type FileContext, memoize } from "../context";
import { codeRunBy, effectsOf, effectsOfEvaluating, isInert } from "../effects";
import {
  declarationOf,
  isDeclarationName,
  isVar,
  isVisibleOutside,
  occurrencesIn,
  occurrencesOf,
  writerOf,
} from "../names/scope";
import {
  ancestorBelow,
  contains,
  enclosingFunction,
  findAll,
  firstFrom,
  hasModifier,
  isAccess,
  neighbour,
  quoted,
  siblingsOf,
  skipParentheses,
  unwrap,
  within,
} from "../syntax";
import { guardingTry } from "../syntax/control-flow";
import { asBinary, isLiteral, isNamed, sameSyntax } from "../syntax/expressions";
import { isTypeChecked } from "../types";
import { holdsUntil } from "./adjacency";
import { mayBeUsedByImporter } from "./evidence/importers";
import { effectOf } from "./loop-nodes";
import type { Source } from "./model";

/** A variable that gets its first value just for the loop, so that the two can become one statement. */
export interface Accumulator {
  readonly name: ts.Identifier;
  readonly declaration: ts.VariableDeclaration;
  /** `result = [];` right before the loop, where the declaration is elsewhere. */
  readonly reset?: ts.Statement;
  readonly initial: ts.Expression | undefined;
  /** Mentions after the loop. */
  readonly laterUses: readonly ts.Identifier[];
  readonly isReassigned: boolean;
  /** `return result;` right after the loop, where that is its only use. */
  readonly returned?: ts.ReturnStatement;
}

const mentionsInFunctions = memoize((occurrences: readonly ts.Identifier[]) => {
  const [first] = occurrences;
  const home = occurrences
    .map(enclosingFunction)
    .find((scope) => occurrences.every((use) => contains(scope, use)));
  return first ? occurrences.filter((use) => enclosingFunction(use) !== home) : [];
});

/** The accumulator behind `target`, if nothing can see it between its first value and the loop's end. */
export function accumulatorOf(
  context: FileContext,
  { statement }: Source,
  target: ts.Expression,
): Accumulator | undefined {
  const name = unwrap(target);
  const declaration = ts.isIdentifier(name) ? declarationOf(context, name) : undefined;
  if (!ts.isIdentifier(name) || !declaration || !ts.isVariableDeclaration(declaration)) return undefined;
  // What is stored through a cast need not fit the variable's own type.
  const bare = skipParentheses(target);
  if (bare !== name && !ts.isNonNullExpression(bare) && isTypeChecked(context)) return undefined;
  const holder = declaration.parent.parent;
  if (!ts.isVariableStatement(holder) || enclosingFunction(declaration) !== enclosingFunction(statement))
    return undefined;
  if (declaration.getSourceFile() !== context.file || hasModifier(holder, ts.SyntaxKind.DeclareKeyword))
    return undefined;
  const uses = occurrencesOf(context, name);
  const captured = mentionsInFunctions(uses).filter((use) => !contains(statement, use));
  if (captured.some((use) => mayRunEarly(context, use, holder, statement))) return undefined;
  const untilEnd = within(siblingsOf(statement) ?? [statement], { pos: holder.pos, end: statement.end });
  if (
    mayBeUsedByImporter(
      context,
      name,
      untilEnd.filter((node) => !ts.isFunctionDeclaration(node)),
    )
  )
    return undefined;
  const previous = neighbour(statement, -1);
  const effect = effectOf(previous);
  const reset = effect && asBinary(effect, ts.SyntaxKind.EqualsToken);
  const isReset =
    reset &&
    isNamed(reset.left, name.text) &&
    captured.length === 0 &&
    !guardingTry(statement) &&
    !isVisibleOutside(context, declaration);
  const isDeclaredFor =
    holder.parent === statement.parent &&
    uses[0] === declaration.name &&
    firstFrom(uses, statement.pos) === 1;
  if (!isReset && !(isDeclaredFor && canMoveDown(context, declaration, statement))) return undefined;
  const laterUses = uses.slice(firstFrom(uses, statement.end));
  const base = {
    name,
    declaration,
    laterUses,
    isReassigned: laterUses.some((use) => writerOf(use) ?? isDeclarationName(use)),
  };
  if (isReset) return { ...base, reset: previous, initial: reset.right };
  const next = neighbour(statement, 1);
  const isReturned =
    next &&
    ts.isReturnStatement(next) &&
    next.expression &&
    skipParentheses(next.expression) === laterUses[0] &&
    laterUses.length === 1;
  return { ...base, initial: declaration.initializer, returned: isReturned ? next : undefined };
}

/** A function declaration is hoisted, so a mention in one may run before the loop has ended. */
function mayRunEarly(
  context: FileContext,
  use: ts.Identifier,
  from: ts.Statement,
  loop: ts.Statement,
): boolean {
  const hoisted = ancestorBelow(use, enclosingFunction(from), ts.isFunctionDeclaration) as
    ts.FunctionDeclaration | undefined;
  if (!hoisted) return false;
  const isMentionedBefore =
    hoisted.name &&
    occurrencesOf(context, hoisted.name).some((name) => name !== hoisted.name && name.pos < loop.end);
  const between = within(siblingsOf(loop) ?? [], { pos: from.pos, end: loop.end }).filter(
    (node) => !ts.isFunctionDeclaration(node),
  );
  const isReached = codeRunBy(context, between).some((code) => contains(code, use));
  return (
    isMentionedBefore || isReached || effectsOf(context, ...between).unread.some(({ isValue }) => isValue)
  );
}

function canMoveDown(
  context: FileContext,
  declaration: ts.VariableDeclaration,
  statement: ts.Statement,
): boolean {
  const { initializer, parent } = declaration;
  if (isVar(declaration) && guardingTry(statement)) return false;
  // An exported `let` is a Svelte prop, and a template may read a top-level name at any time.
  if (isVisibleOutside(context, declaration) && context.embedded && !(parent.flags & ts.NodeFlags.Const))
    return false;
  if (parent.flags & ts.NodeFlags.Using) return false;
  if (!initializer || isLiteral(initializer) || isEmptyCollection(initializer)) return true;
  const isLast =
    ts.isVariableDeclarationList(parent) &&
    parent.declarations.at(-1) === declaration &&
    neighbour(statement, -1) === parent.parent;
  return (
    isLast || (holdsUntil(declaration, statement) && isInert(effectsOfEvaluating(context, [initializer])))
  );
}

/** `[]`, `{}`, `new Set()` and their like; the result says which. */
export function isEmptyCollection(
  expression: ts.Expression | undefined,
): "array" | "object" | "set" | "map" | undefined {
  const node = expression && unwrap(expression);
  if (!node) return undefined;
  if (ts.isArrayLiteralExpression(node)) return node.elements.length === 0 ? "array" : undefined;
  if (ts.isObjectLiteralExpression(node)) return node.properties.length === 0 ? "object" : undefined;
  if (!(ts.isNewExpression(node) || ts.isCallExpression(node)) || node.arguments?.length) return undefined;
  return (["array", "set", "map"] as const).find((kind) =>
    isNamed(node.expression, kind.charAt(0).toUpperCase() + kind.slice(1)),
  );
}

/** The loop's code looks at the result while it is being built. */
export function readsResultObstacle(
  context: FileContext,
  target: ts.Expression,
  code: readonly ts.Node[],
): Concern | undefined {
  const name = unwrap(target);
  const mention = ts.isIdentifier(name)
    ? code.flatMap((node) => occurrencesIn(context, name, node))[0]
    : code.flatMap((node) => findAll(node, isAccess)).find((access) => sameSyntax(access, target));
  return mention && obstacle(`the body uses ${quoted(target)} while it is being built`, mention);
}
