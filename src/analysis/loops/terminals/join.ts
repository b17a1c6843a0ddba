import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { declarationOf, fixedValueOf } from "../../names/scope";
import { statementsOf, unwrap } from "../../syntax";
import { asBinary, isNamed, lengthOwner, negated, numberOf, sameSyntax } from "../../syntax/expressions";
import { isString, typeOf } from "../../types";
import { effectOf } from "../loop-nodes";
import { isBranch, type JoinTerminal, type Source, type Step, type Value } from "../model";
import { firstRoundOf } from "./first-round";
import { compoundStore } from "./fold";
import { type Remainder, storeOf } from "./remainder";

/** A piece of text, and the rounds on which it is appended. */
interface Piece {
  readonly target: ts.Expression;
  readonly value: Value;
  readonly unless?: "first" | "last";
}

export function joinTerminal(context: FileContext, remainder: Remainder): JoinTerminal | undefined {
  const { steps, inner, stages } = remainder;
  const seesEveryIndex =
    stages.every(({ kind }) => kind === "map" || kind === "action") && !inner.bounds && !inner.backward;
  const edge = (test: ts.Expression): Edge | undefined =>
    seesEveryIndex ? edgeOf(context, inner, test) : undefined;
  const firstRound = firstRoundOf(context, remainder);
  const between =
    firstRound &&
    piecesOf(inner, firstRound.later, () => undefined)?.map((piece): Piece => ({
      ...piece,
      unless: "first",
    }));
  const found = [
    ...(firstRound ? [between] : []),
    ...(firstRound?.rest ?? steps).map((step) => piecesOf(inner, step, edge)),
  ];
  if (found.some((pieces) => !pieces)) return undefined;
  const pieces = found.flatMap((some) => some ?? []);
  const [first] = pieces;
  if (
    !first ||
    !pieces.every(({ target }) => sameSyntax(target, first.target)) ||
    !isText(context, first.target)
  )
    return undefined;
  const separator =
    first.unless === "first"
      ? first
      : pieces.findLast((piece) => piece === pieces.at(-1) && piece.unless === "last");
  const texts = pieces.filter((piece) => piece !== separator);
  if (texts.length === 0 || texts.some(({ unless }) => unless) || (separator && isBranch(separator.value)))
    return undefined;
  return {
    kind: "join",
    steps,
    target: first.target,
    pieces: texts.map(({ value }) => value),
    separator: separator?.value as ts.Expression | undefined,
    flag: firstRound?.flag,
  };
}

function isText(context: FileContext, target: ts.Expression): boolean {
  const declaration = declarationOf(context, target);
  const initial = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  // A branded string takes no plain one.
  const isBranded = typeOf(context, target).isIntersection();
  return !(initial && ts.isNumericLiteral(initial)) && !isBranded && isString(context, target);
}

function piecesOf(
  source: Source,
  step: Step,
  edge: (test: ts.Expression) => Edge | undefined,
): Piece[] | undefined {
  const append = (effect: ts.Expression | undefined): ReturnType<typeof compoundStore> =>
    effect && compoundStore(effect, "+");
  if (ts.isIfStatement(step) && !step.elseStatement) {
    const [only, more] = statementsOf(step.thenStatement);
    const [store, test] = [more ? undefined : append(effectOf(only)), edge(step.expression)];
    return store && test && !test.holdsThere ? [{ ...store, unless: test.edge }] : undefined;
  }
  const store = storeOf(source, [step], append);
  if (!store) return spelledOut(effectOf(step));
  if (isBranch(store.value)) return [store];
  const { target, value } = store;
  const [first = value, ...rest] = termsOf(value);
  const leading = separatorIn(first, edge);
  if (leading) return [{ target, ...leading }, ...rest.map((term) => ({ target, value: term }))];
  const sum = asBinary(value, ts.SyntaxKind.PlusToken);
  const trailing = sum && separatorIn(sum.right, edge);
  return trailing
    ? [
        { target, value: sum.left },
        { target, ...trailing },
      ]
    : [store];
}

function termsOf(node: ts.Expression): ts.Expression[] {
  const sum = asBinary(node, ts.SyntaxKind.PlusToken);
  return sum ? [...termsOf(sum.left), sum.right] : [node];
}

/** `text = text + a + b`. */
function spelledOut(effect: ts.Expression | undefined): Piece[] | undefined {
  const write = effect && asBinary(effect, ts.SyntaxKind.EqualsToken);

  const [first, ...rest] = write ? termsOf(write.right) : [];
  return write && first && sameSyntax(first, write.left)
    ? rest.map((value) => ({ target: write.left, value }))
    : undefined;
}

/** `i > 0 ? ", " : ""`. */
function separatorIn(
  expression: ts.Expression,
  edge: (test: ts.Expression) => Edge | undefined,
): Omit<Piece, "target"> | undefined {
  const node = unwrap(expression);
  const test = ts.isConditionalExpression(node) ? edge(node.condition) : undefined;
  if (!test || !ts.isConditionalExpression(node)) return undefined;
  const [there, elsewhere] = test.holdsThere
    ? [node.whenTrue, node.whenFalse]
    : [node.whenFalse, node.whenTrue];
  return ts.isStringLiteralLike(there) && there.text === ""
    ? { value: elsewhere, unless: test.edge }
    : undefined;
}

/** A test that singles out the first or the last round. */
interface Edge {
  readonly edge: "first" | "last";
  readonly holdsThere: boolean;
}

function edgeOf(context: FileContext, source: Source, test: ts.Expression): Edge | undefined {
  const index = source.kind === "for-in" ? undefined : source.index?.getText();
  if (!index) return undefined;
  const inverse = negated(test);
  const inner = inverse && edgeOf(context, source, inverse);
  if (inner) return { ...inner, holdsThere: !inner.holdsThere };
  if (isNamed(test, index)) return { edge: "first", holdsThere: false };
  const node = unwrap(test);
  if (!ts.isBinaryExpression(node)) return undefined;
  const isLength = (length: ts.Expression): boolean => {
    const isCached =
      source.cachedLength !== undefined && declarationOf(context, length) === source.cachedLength;
    const owner = lengthOwner((isCached && fixedValueOf(context, length)) || length);
    return !!owner && sameSyntax(owner, source.collection);
  };
  const next = asBinary(node.left, ts.SyntaxKind.PlusToken);
  const less = asBinary(node.right, ts.SyntaxKind.MinusToken);
  const isLast = next
    ? isNamed(next.left, index) && numberOf(next.right) === 1 && isLength(node.right)
    : isNamed(node.left, index) && !!less && numberOf(less.right) === 1 && isLength(less.left);
  const operator = node.operatorToken.getText().replace(/^([=!]=)=$/, "$1");
  if (isLast)
    return ["<", "!=", "=="].includes(operator) ? { edge: "last", holdsThere: operator === "==" } : undefined;
  const form = isNamed(node.left, index) ? `${operator} ${numberOf(node.right)}` : "";
  return ["> 0", "!= 0", ">= 1", "== 0"].includes(form)
    ? { edge: "first", holdsThere: form === "== 0" }
    : undefined;
}
