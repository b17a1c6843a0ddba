import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import { effectsOfEvaluating, isInert } from "../../analysis/effects";
import { accumulatorOf, readsResultObstacle } from "../../analysis/loops/accumulator";
import { lateUpdateConcerns } from "../../analysis/loops/evidence/late-update";
import { expressionsOf, isBranch, type JoinTerminal, leavesOf, type Value } from "../../analysis/loops/model";
import { influence } from "../../analysis/effects/ordering";
import { freeVariables, isVariableName } from "../../analysis/names/scope";
import { contains, findAll, quoted } from "../../analysis/syntax";
import { isAlways, isAny, isPrimitive, isString, typeOf } from "../../analysis/types";
import { stringLiteral } from "../print/code";
import { binary, copyExpr, type Expr, expr, operand } from "../print/precedence";
import { valueAnnotation } from "./annotation";
import { labelOf } from "./attempts";
import { asArray, layoutOf, withCall } from "./flow";
import { demote, type Job, note, printValue, type Proposal } from "./job";
import { mapLayout } from "./layout";
import { intoAccumulator, propose, statementWith, targetText } from "./result";
import { codeInside, type Strategy, valuesOf, type Yield } from "./values";

const { StringLike, NumberLike, BooleanLike, BigIntLike } = ts.TypeFlags;

const LONGEST_PREFIX = 24;

/** A loop that appends text, with or without a separator. */
export function join(
  job: Job,
  { target, pieces, separator, flag }: JoinTerminal,
  strategy: Strategy,
): Proposal | undefined {
  const { context } = job;
  const { source, stages } = job.model;
  const given = textOf(job, pieces);
  const code = [...codeInside(source, stages), ...given.parts];
  note(job, readsResultObstacle(context, target, [...code, ...(separator ? [separator] : [])]));
  if (separator) checkSeparator(job, separator, code);
  const values = valuesOf(job, source, stages, given, strategy);
  if (!values) return undefined;
  if (
    job.model.terminal.steps.length > (separator ? 3 : 2) ||
    pieces.some(isBranch) ||
    source.kind === "range"
  )
    demote(job);
  const between = separator ? operand(copyExpr(separator)) : stringLiteral("", job.style);
  const joined = layoutOf(job, withCall(job, asArray(job, values.flow), { name: "join", before: [between] }));
  const algorithms = [...values.algorithms, "join"];
  const accumulator = accumulatorOf(context, source, target);
  const { initial } = accumulator ?? {};
  const needless = flag ? [flag] : [];
  if (accumulator && initial && isString(context, initial)) {
    const isEmpty = ts.isStringLiteralLike(initial) && initial.text === "";
    const prefix = copyExpr(initial);
    if (prefix.text.length > LONGEST_PREFIX) demote(job);
    const text = isEmpty
      ? joined
      : mapLayout(joined, (value) => binary(prefix, "+", value), `${prefix.text} + `);
    const annotation = valueAnnotation(job, accumulator, context.checker.getStringType());
    return propose(job, labelOf(algorithms), algorithms, {
      ...intoAccumulator(job, accumulator, text, annotation),
      needless,
    });
  }
  if (!separator) demote(job);
  note(job, ...lateUpdateConcerns(context, source, target, code.slice(1)));
  return propose(
    job,
    labelOf(algorithms),
    algorithms,
    statementWith(`${targetText(job, target)} += `, joined, { needless }),
  );
}

/** `join` writes nothing for null and undefined, and asks an object for `toString` where `+` asks for `valueOf`. */
function textOf(job: Job, pieces: readonly Value[]): Yield {
  const { context } = job;
  const leaves = pieces.flatMap(leavesOf);
  const isPrintable = (leaf: ts.Expression): boolean =>
    isAlways(context, typeOf(context, leaf), StringLike | NumberLike | BooleanLike | BigIntLike);
  const isUntyped = (leaf: ts.Expression): boolean => isAny(typeOf(context, leaf));
  const odd = leaves.find((leaf) => !isPrimitive(context, typeOf(context, leaf)));
  if (odd) note(job, caveat(`this assumes that ${quoted(odd)} is a string or a number`, odd));
  const [first] = pieces;
  const isAlone = pieces.length === 1;
  const needsTemplate = (leaf: ts.Expression): boolean =>
    isAlone
      ? !isPrintable(leaf) && !isUntyped(leaf)
      : !!first &&
        leavesOf(first).includes(leaf) &&
        !isString(context, leaf) &&
        !isFollowedByText(job, pieces);
  const printLeaf = (leaf: ts.Expression): Expr => {
    const value = copyExpr(leaf, job.edits);
    return needsTemplate(leaf) ? expr(`\`\${${value.text}}\``) : value;
  };
  return {
    parts: pieces.flatMap(expressionsOf),
    plain: isAlone && first && !isBranch(first) && !needsTemplate(first) ? first : undefined,
    print: () =>
      pieces
        .map((piece) => printValue(job, piece, printLeaf))
        .reduce((text, piece) => binary(text, "+", piece)),
  };
}

function isFollowedByText({ context }: Job, [, second]: readonly Value[]): boolean {
  return !!second && leavesOf(second).every((leaf) => isString(context, leaf));
}

function checkSeparator(job: Job, separator: ts.Expression, code: readonly ts.Node[]): void {
  const { context } = job;
  const effects = effectsOfEvaluating(context, [separator]);
  const outer = freeVariables(context, job.model.source.loop).filter(
    (name) => contains(separator, name) && name.text !== job.model.source.index?.getText(),
  );
  if (!isInert(effects) || outer.length < findAll(separator, isVariableName).length) {
    note(
      job,
      obstacle(`the separator ${quoted(separator)} may differ from one element to the next`, separator),
    );
  }
  if (!isString(context, separator))
    note(
      job,
      isAny(typeOf(context, separator))
        ? caveat(`this assumes that ${quoted(separator)} is a string`, separator)
        : obstacle(`${quoted(separator)} is not a string`, separator),
    );
  note(job, influence(context, effectsOfEvaluating(context, code), effects));
}
