import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { asBinary, isAssignment, isIncrementOrDecrement, isNamed, numberOf } from "../syntax/expressions";
import { declarationOf, isVariableName, writerOf, writesOf } from "../names/scope";
import { contains, findAll, unwrap } from "../syntax";
import { arithmetic, drawIn, isDraw, type Leaves } from "./randomness";
import { isLengthOf, type SwapLoop } from "./swap-loop";

/** One swap: the element at `index` changes places with each of `picks` alike. */
export interface Round {
  readonly index: number;
  readonly picks: readonly number[];
}

/** A multiple of every range up to six, and of their halves, so that a grid of draws gives exact chances. */
const DRAWS = 120;
const { SyntaxKind } = ts;

/** Follows a loop's counter over an array of some length, by arithmetic on the syntax tree. */
class Counter {
  value = NaN;

  constructor(
    private readonly context: FileContext,
    private readonly shuffle: SwapLoop,
    private readonly length: number,
  ) {}

  /** `draw` is the value of every random fraction. */
  leaves(draw?: number): Leaves {
    const { context, shuffle } = this;
    return (node) => {
      if (isDraw(node)) return draw;
      if (isLengthOf(shuffle.array, node)) return this.length;
      if (isNamed(node, shuffle.index.text)) return this.value;
      if (isIncrementOrDecrement(node) && isNamed(node.operand, shuffle.index.text))
        return this.value + (ts.isPrefixUnaryExpression(node) ? this.changeBy(node) : 0);
      const declaration = ts.isIdentifier(node) ? declarationOf(context, node) : undefined;
      const source =
        declaration && ts.isBindingElement(declaration) ? declaration.parent.parent.initializer : undefined;
      const isLength = source?.getText() === shuffle.array.getText() && node.getText() === "length";
      return isLength ? this.length : undefined;
    };
  }

  read(expression: ts.Expression, draw?: number): number {
    const unequal = asBinary(
      expression,
      SyntaxKind.ExclamationEqualsEqualsToken,
      SyntaxKind.ExclamationEqualsToken,
    );
    if (unequal) return Math.abs(this.read(unequal.left) - this.read(unequal.right));
    return arithmetic(this.context, expression, this.leaves(draw));
  }

  private changeBy(writer: ts.Node): number {
    if (isIncrementOrDecrement(writer)) return writer.operator === SyntaxKind.PlusPlusToken ? 1 : -1;
    const amount = isAssignment(writer) ? numberOf(writer.right) : undefined;
    const operator = isAssignment(writer) ? writer.operatorToken.getText() : "";
    return (amount ?? NaN) * (operator === "+=" ? 1 : operator === "-=" ? -1 : NaN);
  }

  /** Applies the changes that some code makes to the counter. */
  pass(node: ts.Node | undefined): void {
    const mentions = node
      ? findAll(node, isVariableName).filter(({ text }) => text === this.shuffle.index.text)
      : [];
    for (const writer of mentions.flatMap((mention) => writerOf(mention) ?? []))
      this.value += this.changeBy(writer);
  }
}

function startOf(context: FileContext, { index, loop }: SwapLoop): ts.Expression | undefined {
  const outside = writesOf(context, index).filter((write) => !contains(loop, write));
  const own =
    ts.isForStatement(loop) && loop.initializer && ts.isExpression(loop.initializer)
      ? unwrap(loop.initializer)
      : undefined;
  if (own) return isAssignment(own) && isNamed(own.left, index.text) ? own.right : undefined;
  const declaration = declarationOf(context, index);
  const inHeader =
    ts.isForStatement(loop) && loop.initializer && ts.isVariableDeclarationList(loop.initializer)
      ? loop.initializer.declarations
      : [];
  const declared =
    inHeader.find(({ name }) => name.getText() === index.text) ??
    (outside.length === 0 ? declaration : undefined);
  return declared && ts.isVariableDeclaration(declared) ? declared.initializer : undefined;
}

/** The swaps that the loop makes in an array of this length; nothing where arithmetic cannot tell. */
export function roundsOf(context: FileContext, shuffle: SwapLoop, length: number): Round[] | undefined {
  const { loop, body, pick, picking, swapping } = shuffle;
  const counter = new Counter(context, shuffle, length);
  const isCounted = ts.isForStatement(loop) || ts.isWhileStatement(loop);
  const start = isCounted ? startOf(context, shuffle) : undefined;
  const condition = ts.isForStatement(loop)
    ? loop.condition
    : ts.isWhileStatement(loop)
      ? loop.expression
      : undefined;
  counter.value = start ? counter.read(start) : isCounted ? NaN : 0;
  const rounds: Round[] = [];
  while (rounds.length <= length + 1) {
    const goesOn = condition ? counter.read(condition) : length - counter.value;
    if (!goesOn) return Number.isNaN(goesOn) ? undefined : rounds;
    counter.pass(condition);
    let picks: number[] = [];
    for (const statement of body) {
      if (statement === picking)
        picks = Array.from({ length: DRAWS }, (_, step) => counter.read(pick, (step + 0.5) / DRAWS));
      if (statement === swapping) rounds.push({ index: counter.value, picks });
      counter.pass(statement);
    }
    if (!picks.every(Number.isInteger)) return undefined;
    if (ts.isForStatement(loop)) counter.pass(loop.incrementor);
    else if (!isCounted) counter.value++;
  }
  return undefined;
}

export function drawOf(context: FileContext, shuffle: SwapLoop): ts.CallExpression | undefined {
  const counter = new Counter(context, shuffle, 3);
  counter.value = 1;
  return drawIn(context, shuffle.pick, counter.leaves());
}
