import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { mentionsOf } from "../../../analysis/loops/element";
import type { LoopModel } from "../../../analysis/loops/model";
import { isFixed, sameExpression } from "../../../analysis/names/scope";
import { asBinary, numberOf } from "../../../analysis/syntax/expressions";
import { freeName } from "../../print/names";
import type { Rename } from ".";
import { binary, code, type Term, word } from "./terms";

const MOST_SHIFTED_USES = 2;

/** A callback's index starts at 0, where the loop's counter started at `from`. */
export interface Offset {
  readonly name: string;
  /** Each use of the counter, written in terms of that index. */
  readonly renames: readonly Rename[];
}

/** The first value can be read again for each element. */
export function isSteadyStart(context: FileContext, from: ts.Expression): boolean {
  return numberOf(from) !== undefined || (ts.isIdentifier(from) && isFixed(context, from));
}

export function offsetOf(context: FileContext, { source, stages, terminal }: LoopModel): Offset | undefined {
  const from = source.bounds?.from;
  if (!from || source.backward || !isSteadyStart(context, from) || terminal.kind === "for-each")
    return undefined;
  const uses = source.kind === "range" ? mentionsOf(context, source.element, source.body) : source.indexUses;
  const [first] = uses;
  // A range's numbers are needed as they are once anything but one map comes after them.
  const isOneMap =
    stages.every(({ kind }) => kind === "map") &&
    (terminal.kind === "collect" ? !terminal.several : terminal.kind === "keyed" || terminal.kind === "join");
  if (!first || (source.kind === "range" && (!isOneMap || uses.length > MOST_SHIFTED_USES))) return undefined;
  const name =
    first.text.length === 1 ? first.text : freeName(context, ["i", "index", "offset"], source.statement);
  return { name, renames: uses.map((use) => shifted(context, use, word(name), from)) };
}

function shifted(context: FileContext, use: ts.Identifier, index: Term, from: ts.Expression): Rename {
  const sum = ts.isExpression(use.parent)
    ? asBinary(use.parent, ts.SyntaxKind.PlusToken, ts.SyntaxKind.MinusToken)
    : undefined;
  const start = numberOf(from);
  if (sum === use.parent && sum.left === use) {
    const isMinus = sum.operatorToken.kind === ts.SyntaxKind.MinusToken;
    const amount = numberOf(sum.right);
    if (isMinus && sameExpression(context, sum.right, from)) return { node: sum, to: index };
    if (start !== undefined && amount !== undefined && Number.isInteger(amount))
      return { node: sum, to: plus(index, start + (isMinus ? -amount : amount)) };
  }
  return { node: use, to: start === undefined ? binary(code(from), "+", index) : plus(index, start) };
}

export function plus(value: Term, amount: number): Term {
  if (amount === 0) return value;
  const literal = value.kind === "code" ? numberOf(value.node) : undefined;
  return literal === undefined
    ? binary(value, amount > 0 ? "+" : "-", word(Math.abs(amount)))
    : word(literal + amount);
}
