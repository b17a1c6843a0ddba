import { ts } from "ts-morph";
import { isSameObject, spellingsOf, typesOverlap } from "./aliasing";
import { caveat, type Concern, obstacle } from "../concern";
import { exitsOf } from "../syntax/control-flow";
import { type FileContext, memoize } from "../context";
import {
  asBinary,
  asMethodCall,
  isAssignment,
  isNamed,
  lengthOwner,
  numberOf,
  sameSyntax,
} from "../syntax/expressions";
import { mayGetHolesFromMarkup } from "../hosts/markup";
import { isUnshared, makesFreshObject } from "./freshness";
import { constantValueOf, declarationOf } from "../names/scope";
import { algorithmOf } from "../syntax/idioms";
import {
  ancestorBelow,
  isLambda,
  type Lambda,
  neighbour,
  nodesOfKind,
  outermost,
  quoted,
  statementsOf,
  unwrap,
} from "../syntax";
import { isAny, mayBe, typeOf } from "../types";
import { factsAt } from "../types/guards";
import { isInRange } from "../types/ranges";
import { contextFor, isInFile } from "../project/files";
import { someValues } from "./values";

/** A place where the file shows that an array may have holes. */
interface HoleMaker {
  readonly node: ts.Node;
  readonly array: ts.Expression;
}

const KEEPS_HOLES = new Set(["map", "slice", "concat", "reverse", "sort", "splice"]);

/** Says that an array may have holes, which its methods skip and a loop visits. */
export function holeConcern(
  context: FileContext,
  array: ts.Expression,
  during: ts.Node,
): Concern | undefined {
  const name = unwrap(array);
  if (ts.isIdentifier(name) && mayGetHolesFromMarkup(context.file, name.text))
    return caveat(
      `the markup writes to slots of ${quoted(name)}; this assumes that it leaves no holes`,
      name,
    );
  const concern = nearHoleConcern(context, array, during);
  if (concern) return concern;
  const far = someValues(context, array)
    .filter((value) => !isInFile(context, value))
    .flatMap((value) =>
      holeMakersIn(contextFor(context, value)).filter(
        (maker) => maker.node === value || isSameObject(context, value, maker.array),
      ),
    )[0];
  return (
    far && caveat(`${quoted(far.node)} may leave holes; this assumes that ${quoted(array)} has none`, array)
  );
}

function nearHoleConcern(context: FileContext, array: ts.Expression, during: ts.Node): Concern | undefined {
  const makers = holeMakersIn(context);
  if (makers.length === 0) return undefined;
  const origins = originsOf(context, array);
  const own = makers.find((maker) =>
    origins.some((origin) => origin === maker.node || isSameObject(context, origin, maker.array)),
  );
  if (own && !isAssignment(own.node)) {
    return obstacle(
      `${quoted(own.node)} leaves holes in ${quoted(array)}, which a loop visits and array methods skip`,
      own.node,
    );
  }
  const isDense = (origin: ts.Expression): boolean =>
    !KEEPS_HOLES.has(asMethodCall(origin)?.name ?? "") && isUnshared(context, origin, during);
  const outside =
    origins.some(isDense) &&
    origins.every((origin) => constantValueOf(context, origin) ?? makesFreshObject(context, origin))
      ? []
      : origins;
  const reaches = (maker: HoleMaker): boolean =>
    (maker.array === maker.node || !isUnshared(context, maker.array, maker.node.getSourceFile())) &&
    outside.some((origin) => typesOverlap(context, typeOf(context, maker.array), typeOf(context, origin)));
  const maker = own ?? makers.find(reaches);
  return (
    maker &&
    caveat(`${quoted(maker.node)} may leave holes; this assumes that ${quoted(array)} has none`, maker.node)
  );
}

function originsOf(context: FileContext, array: ts.Expression, hops = 4): ts.Expression[] {
  return spellingsOf(context, array).flatMap((spelling) => {
    const call = asMethodCall(spelling);
    const parts =
      call && hops > 0 && KEEPS_HOLES.has(call.name)
        ? [call.receiver, ...(call.name === "concat" ? call.args : [])]
        : [];
    return [spelling, ...parts.flatMap((part) => originsOf(context, part, hops - 1))];
  });
}

const holeMakersIn = memoize((context: FileContext): HoleMaker[] => {
  const { file } = context;
  const { SyntaxKind } = ts;
  const sized = [
    ...nodesOfKind<ts.NewExpression>(file, SyntaxKind.NewExpression),
    ...nodesOfKind<ts.CallExpression>(file, SyntaxKind.CallExpression),
  ].filter((node) => isSizedArray(context, node) && !isFilled(node));
  const elided = nodesOfKind<ts.ArrayLiteralExpression>(file, SyntaxKind.ArrayLiteralExpression).filter(
    (node) =>
      node.elements.some(ts.isOmittedExpression) && !(isAssignment(node.parent) && node.parent.left === node),
  );
  const deletions = nodesOfKind<ts.DeleteExpression>(file, SyntaxKind.DeleteExpression).flatMap((node) => {
    const target = unwrap(node.expression);
    const isIndexed = ts.isElementAccessExpression(target) && isArray(context, target.expression);
    return isIndexed ? [{ node, array: target.expression }] : [];
  });
  const writes = nodesOfKind<ts.BinaryExpression>(file, SyntaxKind.BinaryExpression).flatMap((node) => {
    const array = isAssignment(node) ? stretchedBy(context, node) : undefined;
    return array && isArray(context, array) ? [{ node, array }] : [];
  });
  return [...[...sized, ...elided].map((node) => ({ node, array: holderOf(node) })), ...deletions, ...writes];
});

function isArray(context: FileContext, expression: ts.Expression): boolean {
  const type = typeOf(context, expression);
  return !isAny(type) && context.checker.isArrayLikeType(context.checker.getNonNullableType(type));
}

function holderOf(value: ts.Expression): ts.Expression {
  const { parent } = outermost(value);
  if (ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name)) return parent.name;
  return isAssignment(parent) ? parent.left : value;
}

function isSizedArray(context: FileContext, node: ts.NewExpression | ts.CallExpression): boolean {
  const [size, more] = node.arguments ?? [];
  if (!isNamed(node.expression, "Array") || !size || more || numberOf(size) === 0) return false;
  return mayBe(context, typeOf(context, size), ts.TypeFlags.NumberLike);
}

/** `new Array(n)` is given to `fill`, or to a loop that writes each of its slots. */
function isFilled(node: ts.NewExpression | ts.CallExpression): boolean {
  const { parent } = outermost(node);
  if (ts.isSpreadElement(parent)) return true;
  if (ts.isPropertyAccessExpression(parent)) {
    const isWholeFill =
      parent.name.text === "fill" &&
      ts.isCallExpression(parent.parent) &&
      parent.parent.arguments.length === 1;
    return isWholeFill || ["join", "keys"].includes(parent.name.text);
  }
  const statement = ts.findAncestor(node, ts.isStatement);
  const loop =
    statement &&
    [1, 2, 3].map((offset) => neighbour(statement, offset)).find((next) => next && ts.isForStatement(next));
  if (!loop || !ts.isForStatement(loop) || exitsOf(loop.statement).some(({ kind }) => kind !== "await"))
    return false;
  const holder = holderOf(node);
  const test = loop.condition && asBinary(loop.condition, ts.SyntaxKind.LessThanToken);
  const size = node.arguments?.[0];
  if (
    !test ||
    !size ||
    !(sameSyntax(test.right, size) || sameSyntax(lengthOwner(test.right) ?? test, holder))
  )
    return false;
  return (
    countsEveryIndex(loop, test.left) &&
    statementsOf(loop.statement).some((step) => {
      const target =
        ts.isExpressionStatement(step) && isAssignment(step.expression) ? step.expression.left : undefined;
      return (
        !!target &&
        ts.isElementAccessExpression(target) &&
        sameSyntax(target.expression, holder) &&
        sameSyntax(target.argumentExpression, test.left)
      );
    })
  );
}

function countsEveryIndex(loop: ts.ForStatement, index: ts.Expression): boolean {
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

/** The array that an assignment may stretch past its end: by its `length`, or by a far index into a literal. */
function stretchedBy(context: FileContext, write: ts.BinaryExpression): ts.Expression | undefined {
  const target = unwrap(write.left);
  const { kind } = write.operatorToken;
  const sized = lengthOwner(target);
  if (sized) return kind === ts.SyntaxKind.MinusEqualsToken || shortens(write, target) ? undefined : sized;
  if (!ts.isElementAccessExpression(target) || ts.isStringLiteralLike(target.argumentExpression))
    return undefined;
  const { expression: array, argumentExpression: index } = target;
  if (
    lengthOwner(asBinary(index, ts.SyntaxKind.MinusToken)?.left ?? index) ||
    isCounter(write, index) ||
    isInRange(context, target)
  )
    return undefined;
  const member = unwrap(array);
  const declaration = ts.isPropertyAccessExpression(member)
    ? context.checker.getSymbolAtLocation(member)?.valueDeclaration
    : declarationOf(context, array);
  const initial = declaration && (declaration as ts.HasInitializer).initializer;
  const literal = initial && ts.isExpression(initial) ? unwrap(initial) : undefined;
  const known = literal && ts.isArrayLiteralExpression(literal) ? literal.elements.length : undefined;
  const at = numberOf(index);
  if (at !== undefined) return at > (known ?? 1) ? array : undefined;
  return known === undefined ? undefined : array;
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

/** The write happens on every round of a loop that counts up from zero. */
function isCounter(write: ts.Node, index: ts.Expression): boolean {
  const isEach = (node: ts.Node): node is Lambda =>
    isLambda(node) &&
    algorithmOf(node.parent) === "forEach" &&
    node.parameters[1]?.name.getText() === index.getText();
  const loop = ts.findAncestor(
    write,
    (node): node is ts.ForStatement | Lambda =>
      isEach(node) || (ts.isForStatement(node) && countsEveryIndex(node, index)),
  );
  if (!loop) return false;
  const [body, skip] = isLambda(loop) ? [loop.body, "return"] : [loop.statement, "continue"];
  if (exitsOf(body).some(({ kind }) => kind === skip)) return false;
  return !ancestorBelow(write, loop, (node) => !ts.isBlock(node) && !ts.isExpressionStatement(node));
}
