import { ts } from "ts-morph";
import { type FileContext, memoize } from "../../context";
import { writerOf } from "../../names/scope";
import { contextFor, memoizeInProgram } from "../../project/files";
import { type Access, findAll, neighbour, nodesOfKind, outermost, statementsOf } from "../../syntax";
import { exitsOf } from "../../syntax/control-flow";
import { asBinary, isAssignment, isNamed, lengthOwner, numberOf, sameSyntax } from "../../syntax/expressions";
import { mayBe, typeOf } from "../../types";
import { countsEveryIndex, isArray, isParameter, stretches } from "./writes";

/** A place where the file shows that an array may have holes. */
export interface HoleMaker {
  readonly node: ts.Node;
  readonly array: ts.Expression;
  /** The loop after which no hole is left. */
  readonly filler?: ts.Node;
}

interface Suspect extends HoleMaker {
  readonly target?: Access;
}

/** The first maker in these files that passes `test`. One that is filled later counts only if `during` comes first. */
export function findHoleMaker(
  asking: FileContext,
  files: Iterable<ts.SourceFile>,
  test: (context: FileContext, maker: HoleMaker) => boolean,
  during?: ts.Node,
): HoleMaker | undefined {
  for (const file of files) {
    const context = contextFor(asking, file);
    const found = suspectsIn(file).find((suspect) => {
      const { node, array, filler } = suspect;
      if (filler && !(during && during.end > node.pos && during.pos < filler.end)) return false;
      // Whichever needs fewer types goes first: to test a parameter is to find its callers.
      return isParameter(context, array)
        ? makesHoles(context, suspect) && test(context, suspect)
        : test(context, suspect) && makesHoles(context, suspect);
    });
    if (found) return found;
  }
  return undefined;
}

/** What looks like a maker by its syntax; most are writes to a dictionary. */
const suspectsIn = memoize((file: ts.SourceFile): Suspect[] => {
  const { SyntaxKind } = ts;
  const sized = [
    ...nodesOfKind<ts.NewExpression>(file, SyntaxKind.NewExpression),
    ...nodesOfKind<ts.CallExpression>(file, SyntaxKind.CallExpression),
  ].filter((node) => sizeOf(node) && !isFilledAtOnce(node));
  const elided = nodesOfKind<ts.ArrayLiteralExpression>(file, SyntaxKind.ArrayLiteralExpression).filter(
    (node) =>
      node.elements.some(ts.isOmittedExpression) && !(isAssignment(node.parent) && node.parent.left === node),
  );
  const writes = [
    ...nodesOfKind<ts.PropertyAccessExpression>(file, SyntaxKind.PropertyAccessExpression).filter(
      lengthOwner,
    ),
    ...nodesOfKind<ts.ElementAccessExpression>(file, SyntaxKind.ElementAccessExpression),
  ]
    .flatMap((target) => {
      const node = writerOf(target);
      return node ? { node, array: target.expression, target } : [];
    })
    .sort((a, b) => a.node.pos - b.node.pos);
  return [
    ...sized.map((node) => ({ node, array: holderOf(node), filler: fillerOf(node) })),
    ...elided.map((node) => ({ node, array: holderOf(node) })),
    ...writes.filter(({ node }) => ts.isDeleteExpression(node)),
    ...writes.filter(({ node }) => !ts.isDeleteExpression(node)),
  ];
});

const makesHoles = memoizeInProgram((context, { node, array, target }: Suspect): boolean => {
  if (target)
    return (ts.isDeleteExpression(node) || stretches(context, node, target)) && isArray(context, array);
  const size = ts.isCallOrNewExpression(node) ? sizeOf(node) : undefined;
  return !size || mayBe(context, typeOf(context, size), ts.TypeFlags.NumberLike);
});

function holderOf(value: ts.Expression): ts.Expression {
  const { parent } = outermost(value);
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) return parent.name;
  return isAssignment(parent) ? parent.left : value;
}

function sizeOf(node: ts.NewExpression | ts.CallExpression): ts.Expression | undefined {
  const [size, more] = isNamed(node.expression, "Array") ? (node.arguments ?? []) : [];
  return size && !more && numberOf(size) !== 0 ? size : undefined;
}

/** `new Array(n)` goes straight to `fill`, or to something else that makes no difference for a hole. */
function isFilledAtOnce(node: ts.Node): boolean {
  const { parent } = outermost(node);
  if (!ts.isPropertyAccessExpression(parent)) return ts.isSpreadElement(parent);
  const isWholeFill =
    parent.name.text === "fill" && ts.isCallExpression(parent.parent) && parent.parent.arguments.length === 1;
  return isWholeFill || ["join", "keys"].includes(parent.name.text);
}

/** The loop that writes each slot of `new Array(n)`, before any function is handed the array. */
function fillerOf(node: ts.NewExpression | ts.CallExpression): ts.ForStatement | undefined {
  const statement = ts.findAncestor(node, ts.isStatement);
  const next = statement ? [1, 2, 3].flatMap((offset) => neighbour(statement, offset) ?? []) : [];
  const loop = next.find(ts.isForStatement);
  if (!loop || exitsOf(loop.statement).some(({ kind }) => kind !== "await")) return undefined;
  const holder = holderOf(node);
  const test = loop.condition && asBinary(loop.condition, ts.SyntaxKind.LessThanToken);
  const size = node.arguments?.[0];
  if (
    !test ||
    !size ||
    !(sameSyntax(test.right, size) || sameSyntax(lengthOwner(test.right) ?? test, holder))
  )
    return undefined;
  const isHanded = next
    .filter(({ end }) => end <= loop.end)
    .flatMap((step) => findAll(step, ts.isCallExpression))
    .some((call) => call.arguments.some((argument) => sameSyntax(argument, holder)));
  const writesSlot = (step: ts.Statement): boolean => {
    const target =
      ts.isExpressionStatement(step) && isAssignment(step.expression) ? step.expression.left : undefined;
    return (
      !!target &&
      ts.isElementAccessExpression(target) &&
      sameSyntax(target.expression, holder) &&
      sameSyntax(target.argumentExpression, test.left)
    );
  };
  return !isHanded && countsEveryIndex(loop, test.left) && statementsOf(loop.statement).some(writesSlot)
    ? loop
    : undefined;
}
