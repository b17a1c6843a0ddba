import { ts } from "ts-morph";
import type { FileContext } from "../../../context";
import { occurrencesIn } from "../../../names/scope";
import { unwrap } from "../../../syntax";
import {
  asBinary,
  isLiteral,
  isNamed,
  isNull,
  isPath,
  isUndefined,
  negated,
  numberOf,
  sameSyntax,
} from "../../../syntax/expressions";
import { globalNameOf, isAlwaysObject, isStrict, mayBeNullish, typeOf } from "../../../types";
import { accumulatorOf } from "../../accumulator";
import { elementMentions } from "../../element";
import { type FilterStage, type FoldTerminal, isBranch, type LoopModel, type Source } from "../../model";
import type { ExtremeTerminal, Note } from "../../model/helpers";
import { formOf, scaffoldingOf } from "./scaffolding";

const { AmpersandAmpersandToken, BarBarToken, GreaterThanToken, LessThanToken } = ts.SyntaxKind;

/** A loop that wants only the first element with the best score, and not the score. */
export interface Contest {
  readonly algorithm: ExtremeTerminal["algorithm"];
  readonly filter?: FilterStage;
  readonly score: ts.Expression;
  readonly best: Note;
  /** The variable that keeps the score; with none, the best element is scored again in each round. */
  readonly record?: ts.VariableDeclaration;
  /** The score to beat; with none, the first element leads whatever its score. */
  readonly bound?: ts.Expression;
  /** The variable starts as the first element, which the loop may leave out. */
  readonly isSeeded?: boolean;
}

export function contestOf(
  context: FileContext,
  { source, stages, terminal }: LoopModel,
): Contest | undefined {
  if (terminal.kind === "fold") return rescoring(context, source, terminal, stages.length === 0);
  if (terminal.kind !== "helper" || !("record" in terminal)) return undefined;
  const { algorithm, when, comparison, score, notes, record } = terminal;
  const [best, more] = notes.filter((note) => note !== record);
  const parts = partsOf(when);
  if (!best || more || parts?.comparison !== comparison) return undefined;
  const { filter, opening } = parts;
  const opener = opening && notes.find((note) => isFirstRound(context, source, opening, note));
  const mentions = (note: Note): number => 1 + Number(note === record) + Number(note === opener);
  const kept = scaffoldingOf(context, source, record.name, mentions(record));
  const isAlone = occurrencesIn(context, best.name, source.loop).length === mentions(best);
  if (!kept || !isAlone || (opening ? !opener || (kept.initial && !isLiteral(kept.initial)) : !kept.initial))
    return undefined;
  return {
    algorithm,
    filter,
    score,
    best,
    record: kept.declaration,
    bound: opening ? undefined : kept.initial,
  };
}

/** `if (!best || item.age < best.age) best = item`, or the same from `best = items[0]`. */
function rescoring(
  context: FileContext,
  source: Source,
  { flavour, target: name, value, when }: FoldTerminal,
  seesAll: boolean,
): Contest | undefined {
  const parts = when && partsOf(when);
  if (!parts || !ts.isIdentifier(name) || isBranch(value)) return undefined;
  const { comparison, filter, opening } = parts;
  const best = { name, value };
  const [left, right] = [comparison.left, comparison.right];
  const [old, score] = occurrencesIn(context, name, left).length > 0 ? [left, right] : [right, left];
  const isSameScore =
    formOf(old, occurrencesIn(context, name, old)) ===
    formOf(score, elementMentions(context, source, [score]));
  const isElement = elementMentions(context, source, [value]).includes(unwrap(value));
  const opens = opening
    ? isFirstRound(context, source, opening, best)
    : seesAll && !filter && isSeeded(context, source, name);
  return isSameScore && isElement && opens
    ? { algorithm: flavour === "min" ? "minBy" : "maxBy", filter, score, best, isSeeded: !opening }
    : undefined;
}

function isSeeded(context: FileContext, source: Source, name: ts.Identifier): boolean {
  const { collection, bounds, backward } = source;
  const initial = accumulatorOf(context, source, name)?.initial;
  const seed = initial && unwrap(initial);
  const isRest =
    !bounds || (!bounds.to && bounds.dropLast === 0 && !!bounds.from && numberOf(bounds.from) === 1);
  return (
    !!seed &&
    ts.isElementAccessExpression(seed) &&
    numberOf(seed.argumentExpression) === 0 &&
    isPath(collection) &&
    sameSyntax(seed.expression, collection) &&
    isRest &&
    !backward
  );
}

/** `filter && (opening || a < b)`. With `<=`, the last of equal scores would win; a guard lets NaN through. */
function partsOf(
  when: FilterStage,
): { filter?: FilterStage; opening?: ts.Expression; comparison: ts.BinaryExpression } | undefined {
  const both = asBinary(when.condition, AmpersandAmpersandToken);
  const either = asBinary(both?.right ?? when.condition, BarBarToken);
  const comparison = asBinary(
    either?.right ?? both?.right ?? when.condition,
    LessThanToken,
    GreaterThanToken,
  );
  if (!comparison || when.isGuard) return undefined;
  return { filter: both && { ...when, condition: both.left }, opening: either?.left, comparison };
}

/** The test holds until the note is first made, and never after. */
function isFirstRound(
  context: FileContext,
  source: Source,
  test: ts.Expression,
  { name, value }: Note,
): boolean {
  const accumulator = accumulatorOf(context, source, name);
  const initial = accumulator?.initial;
  const type = typeOf(context, value);
  if (!accumulator || (initial && !isNull(initial) && !isUndefined(initial))) return false;
  if (mayBeNullish(context, type) || !isStrict(context, "strictNullChecks")) return false;
  const inverse = negated(test);
  if (inverse) return isNamed(inverse, name.text) && isAlwaysObject(context, type);
  const loose = asBinary(test, ts.SyntaxKind.EqualsEqualsToken);
  const { left, right } = loose ?? asBinary(test, ts.SyntaxKind.EqualsEqualsEqualsToken) ?? {};
  if (!left || !right || !isNamed(left, name.text) || !(isNull(right) || isUndefined(right))) return false;
  return !!loose || isNull(right) === (!!initial && isNull(initial));
}

/** A bound that is meant to lose to any score: an `endless` one, or a `far` one such as -1 for a maximum. */
export function sentinelOf(
  context: FileContext,
  algorithm: Contest["algorithm"],
  bound: ts.Expression,
): "endless" | "far" | undefined {
  const node = unwrap(bound);
  const isNegative = ts.isPrefixUnaryExpression(node) && node.operator === ts.SyntaxKind.MinusToken;
  const size = isNegative ? node.operand : node;
  const isConstant =
    ts.isPropertyAccessExpression(size) && globalNameOf(context, size.expression) === "Number";
  const name = isConstant ? size.name.text : isNamed(size, "Infinity") ? "POSITIVE_INFINITY" : "";
  const isBelow = /^(NEGATIVE|MIN_SAFE)/.test(name) !== isNegative;
  if (/INFINITY|MAX_|MIN_SAFE/.test(name) && isBelow === (algorithm === "maxBy"))
    return name.endsWith("INFINITY") ? "endless" : "far";
  return algorithm === "maxBy" && [0, -1].includes(numberOf(node) ?? 1) ? "far" : undefined;
}
