import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { constantValueOf, declarationOf, isVariableName, writesOf } from "../../names/scope";
import { keyOf, memberWritesIn, storedBy } from "../../project/members";
import {
  type Access,
  ancestorBelow,
  contains,
  findAll,
  hasModifier,
  isAccess,
  isLambda,
  type Lambda,
  neighbour,
  unwrap,
} from "../../syntax";
import { exitsOf } from "../../syntax/control-flow";
import {
  asBinary,
  asMethodCall,
  isAssignment,
  lengthOwner,
  numberOf,
  sameSyntax,
} from "../../syntax/expressions";
import { algorithmOf } from "../../syntax/idioms";
import { isAny, mayBe, typeOf } from "../../types";
import { factsAt } from "../../types/guards";
import { isInRange } from "../../types/ranges";
import { someValues } from "../values";

/** The write may stretch its array past its end: by its `length`, or by an index that may be far. */
export function stretches(context: FileContext, write: ts.Node, target: Access): boolean {
  if (lengthOwner(target)) {
    return isAssignment(write)
      ? write.operatorToken.kind !== ts.SyntaxKind.MinusEqualsToken && !shortens(write, target)
      : write.getText().includes("++");
  }
  if (!ts.isElementAccessExpression(target) || ts.isStringLiteralLike(target.argumentExpression))
    return false;
  const { expression: array, argumentExpression: index } = target;
  const measured = lengthOwner(asBinary(index, ts.SyntaxKind.MinusToken)?.left ?? index);
  if (
    (measured && sameSyntax(measured, array)) ||
    isCounter(context, write, target) ||
    isSwapped(write, target) ||
    isInRange(context, target)
  )
    return false;
  const member = unwrap(array);
  const declaration = ts.isPropertyAccessExpression(member)
    ? context.checker.getSymbolAtLocation(member)?.valueDeclaration
    : declarationOf(context, array);
  const initial = declaration && (declaration as ts.HasInitializer).initializer;
  const literal = initial && ts.isExpression(initial) ? unwrap(initial) : undefined;
  const known = literal && ts.isArrayLiteralExpression(literal) ? literal.elements.length : undefined;
  const at = numberOf(index);
  if (at !== undefined) return at > (known ?? 1);
  return known !== undefined || !isTaken(context, write, target) || mayBeShort(context, array);
}

/** One of the two writes of a swap through a variable. */
function isSwapped(write: ts.Node, slot: ts.ElementAccessExpression): boolean {
  const swaps = (first: ts.Statement | undefined): boolean => {
    const [held] = first && ts.isVariableStatement(first) ? first.declarationList.declarations : [];
    const [moved, restored] = [1, 2].map((offset) => {
      const step = first && neighbour(first, offset);
      return step && ts.isExpressionStatement(step)
        ? asBinary(step.expression, ts.SyntaxKind.EqualsToken)
        : undefined;
    });
    return (
      !!held?.initializer &&
      !!moved &&
      !!restored &&
      sameSyntax(unwrap(held.initializer), moved.left) &&
      sameSyntax(unwrap(moved.right), restored.left) &&
      sameSyntax(restored.right, held.name) &&
      [moved, restored].every(({ left }) => isAccess(left) && sameSyntax(left.expression, slot.expression))
    );
  };
  return [-1, -2].some((offset) => swaps(neighbour(write.parent, offset)));
}

/** The write counts on a value being in the slot: it reads one with no fallback, or a search gave the index. */
function isTaken(context: FileContext, write: ts.Node, slot: ts.ElementAccessExpression): boolean {
  const index = constantValueOf(context, slot.argumentExpression) ?? slot.argumentExpression;
  const search = asMethodCall(index);
  if (search && /^(find(Last)?Index|(lastI|i)ndexOf)$/.test(search.name))
    return sameSyntax(search.receiver, slot.expression);
  if (!isAssignment(write)) return true;
  const operator = write.operatorToken.getText();
  if (operator !== "=") return !/^(\?\?|\|\|?|\^)=$/.test(operator);
  const isPlain = ({ parent }: ts.Node): boolean =>
    ts.isArrayLiteralExpression(parent) ||
    (isAccess(parent) && !parent.questionDotToken) ||
    (ts.isBinaryExpression(parent) && /^[-+*/]$/.test(parent.operatorToken.getText()));
  return findAll(write.right, ts.isElementAccessExpression).some(
    (read) => sameSyntax(read, slot) && isPlain(read),
  );
}

/** `list.length = n`, where `n` is plainly no more than the length. */
function shortens(write: ts.BinaryExpression, length: ts.Expression): boolean {
  const { right: size } = write;
  const limits =
    asMethodCall(size)?.name === "min"
      ? (asMethodCall(size)?.args ?? [])
      : [asBinary(size, ts.SyntaxKind.MinusToken)?.left];
  if (numberOf(size) === 0 || limits.some((limit) => limit && sameSyntax(limit, length))) return true;
  return factsAt(write).some(({ test, holds }) => {
    if (!ts.isBinaryExpression(test) || !/^[<>]=?$/.test(test.operatorToken.getText())) return false;
    const [more, less] =
      test.operatorToken.getText().startsWith(">") === holds
        ? [test.left, test.right]
        : [test.right, test.left];
    return sameSyntax(more, length) && sameSyntax(less, size);
  });
}

/** The write goes to one array, on every round of a loop that counts up from zero. */
function isCounter(context: FileContext, write: ts.Node, slot: ts.ElementAccessExpression): boolean {
  const { expression: array, argumentExpression: index } = slot;

  const isEach = (node: ts.Node): node is Lambda =>
    isLambda(node) &&
    algorithmOf(node.parent) === "forEach" &&
    node.parameters[1]?.name.getText() === index.getText();
  const loop = ts.findAncestor(
    write,
    (node): node is ts.ForStatement | Lambda =>
      isEach(node) || (ts.isForStatement(node) && countsEveryIndex(node, index)),
  );
  if (!loop || hasModifier(loop, ts.SyntaxKind.AsyncKeyword)) return false;
  const varies = (name: ts.Identifier): boolean =>
    [declarationOf(context, name), ...writesOf(context, name)].some((node) => node && contains(loop, node));
  const isStepped = ts.isIdentifier(index) && writesOf(context, index).length > 1;
  if (isStepped || findAll(array, isVariableName).some(varies)) return false;

  const [body, skip] = isLambda(loop) ? [loop.body, "return"] : [loop.statement, "continue"];
  if (exitsOf(body).some(({ kind }) => kind === skip)) return false;
  return !ancestorBelow(write, loop, (node) => !ts.isBlock(node) && !ts.isExpressionStatement(node));
}

export function countsEveryIndex(loop: ts.ForStatement, index: ts.Expression): boolean {
  const name = index.getText();
  const starts =
    loop.initializer
      ?.getText()
      .replace(/^(let|var)\s/, "")
      .replace(/\s/g, "")
      .split(",") ?? [];
  return (
    starts.includes(`${name}=0`) &&
    [`${name}++`, `++${name}`, `${name}+=1`].includes(loop.incrementor?.getText().replace(/\s/g, "") ?? "")
  );
}

export function isParameter(context: FileContext, expression: ts.Expression): boolean {
  const declaration = declarationOf(context, expression);
  return !!declaration && ts.isParameter(declaration);
}

/** The expression and, for a parameter, what the callers pass. */
export function namesOf(context: FileContext, expression: ts.Expression): ts.Expression[] {
  return isParameter(context, expression) ? someValues(context, expression) : [expression];
}

export function isArray(context: FileContext, expression: ts.Expression): boolean {
  const shows = (value: ts.Expression): boolean => {
    const type = typeOf(context, value);
    return !isAny(type) && context.checker.isArrayLikeType(context.checker.getNonNullableType(type));
  };
  if (!isAny(typeOf(context, expression))) return shows(expression);
  return [...namesOf(context, expression), ...assignedTo(context, expression)].some(shows);
}

/** What this file assigns to a variable, or to a property of that name. */
function assignedTo(context: FileContext, expression: ts.Expression): ts.Expression[] {
  const node = unwrap(expression);
  const targets = ts.isIdentifier(node)
    ? writesOf(context, node)
    : (memberWritesIn(context.file).get(keyOf(node) ?? "") ?? []).map((write) => write.node);
  return targets.flatMap((target) => storedBy(target) ?? []).map(unwrap);
}

/** It starts as a literal somewhere, or its type says that a slot may be empty. */
function mayBeShort(context: FileContext, array: ts.Expression): boolean {
  if (assignedTo(context, array).some(ts.isArrayLiteralExpression)) return true;
  if (!isArray(context, array)) return false;
  const element = typeOf(context, array).getNumberIndexType();
  if (element?.isUnion() && mayBe(context, element, ts.TypeFlags.Undefined)) return true;
  return namesOf(context, array).some(
    (value) => ts.isArrayLiteralExpression(value) && value.elements.length === 0,
  );
}
