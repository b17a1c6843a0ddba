import { ts } from "ts-morph";
import { accumulatorOf } from "../../../analysis/loops/accumulator";
import { type JoinTerminal, leavesOf, type Value } from "../../../analysis/loops/model";
import { isAlways, isAny, isString, typeOf } from "../../../analysis/types";
import { mayBeAbsent } from "../../../analysis/types/presence";
import type { Plan } from "../plan";
import { valueAnnotation } from "../plan/annotation";
import { asArray, withMethod } from "../plan/flow";
import { type Planning, planOf } from "../plan/planning";
import { intoAccumulator } from "../plan/result";
import { binary, code, type Term, valueTerm } from "../plan/terms";
import { valuesOf } from "../plan/values";

const { StringLike, NumberLike, BooleanLike, BigIntLike } = ts.TypeFlags;

/** A loop that appends text, with or without a separator. */
export function join(planning: Planning, terminal: JoinTerminal): Plan | undefined {
  const { pieces, separator } = terminal;
  const values = valuesOf(planning, { value: textOf(planning, pieces) });
  if (!values) return undefined;
  const before: Term[] = [separator ? code(separator) : { kind: "string", text: "" }];
  const value = withMethod(
    asArray(planning, values),
    { name: "join", before, handles: pieces.flatMap(leavesOf) },
    "join",
  );
  return appended(planning, terminal, value, value.algorithms);
}

/** The text goes after the variable's first value, or after what it holds by now. */
export function appended(
  planning: Planning,
  { target, flag }: JoinTerminal,
  value: Term,
  algorithms: readonly string[],
): Plan {
  const { context, model } = planning;
  const needless = flag ? [flag] : [];
  const accumulator = accumulatorOf(context, model.source, target);
  const initial = accumulator?.initial;
  if (!initial || !isString(context, initial) || mayBeAbsent(context, initial))
    return { ...planOf(planning, algorithms, { kind: "update", target, by: "+=", value }), needless };
  const text =
    ts.isStringLiteralLike(initial) && initial.text === "" ? value : binary(code(initial), "+", value);
  const annotation = valueAnnotation(planning, accumulator, context.checker.getStringType());
  return {
    ...planOf(planning, algorithms, intoAccumulator(planning, accumulator, text, annotation)),
    needless,
  };
}

/** `join` writes nothing for null and undefined, and pieces that are not text would be added up. */
function textOf({ context }: Planning, pieces: readonly Value[]): Term {
  const [first, second] = pieces.map(leavesOf);
  const isText = (leaf: ts.Expression): boolean => isString(context, leaf) && !mayBeAbsent(context, leaf);
  const needsTemplate = (leaf: ts.Expression): boolean => {
    if (second) return !!first?.includes(leaf) && !isText(leaf) && !second.every(isText);
    const type = typeOf(context, leaf);
    return (
      !isAny(type) &&
      (mayBeAbsent(context, leaf) ||
        !isAlways(context, type, StringLike | NumberLike | BooleanLike | BigIntLike))
    );
  };
  const termOf = (leaf: ts.Expression): Term =>
    needsTemplate(leaf) ? { kind: "template", value: code(leaf) } : code(leaf);
  return pieces.map((piece) => valueTerm(piece, termOf)).reduce((text, piece) => binary(text, "+", piece));
}
