import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import { isIncrementOrDecrement, numberOf } from "../../analysis/syntax/expressions";
import { accumulatorOf, readsResultObstacle } from "../../analysis/loops/accumulator";
import { lateUpdateConcerns } from "../../analysis/loops/evidence/late-update";
import type { CountTerminal } from "../../analysis/loops/model";
import { isWhole } from "../../analysis/types/numbers";
import { declarationOf, writerOf, writesOf } from "../../analysis/names/scope";
import { quoted, unwrap } from "../../analysis/syntax";
import { isAlways, isAny, typeOf } from "../../analysis/types";
import { binary, BINDS, copyExpr, expr, operand } from "../print/precedence";
import { valueAnnotation } from "./annotation";
import { labelOf } from "./attempts";
import { asArray, layoutOf } from "./flow";
import { demote, type Job, note, type Proposal } from "./job";
import { mapLayout } from "./layout";
import { intoAccumulator, propose, statementWith, targetText } from "./result";
import { codeInside, type Strategy, valuesOf } from "./values";

/** A loop that adds one for each element that gets through. */
export function count(job: Job, { target }: CountTerminal, strategy: Strategy): Proposal | undefined {
  const { context } = job;
  const { source, stages } = job.model;
  const code = codeInside(source, stages);
  note(job, readsResultObstacle(context, target, code));
  const type = typeOf(context, target);
  if (!isAny(type) && !isAlways(context, type, ts.TypeFlags.NumberLike))
    note(job, obstacle(`${quoted(target)} is not a number`, target));
  const values =
    strategy === "chain"
      ? valuesOf(job, source, stages, { parts: [], print: () => expr("1"), isIgnored: true }, strategy)
      : undefined;
  if (!values) return undefined;
  if (values.algorithms.length === 0 && values.flow.shape !== "array") demote(job);
  const length = mapLayout(
    layoutOf(job, asArray(job, values.flow)),
    (array) => expr(`${operand(array, BINDS.member)}.length`),
    ".length",
  );
  const algorithms = [...values.algorithms.filter((name) => name !== "filter"), "count"];
  const accumulator = accumulatorOf(context, source, target);
  const { initial } = accumulator ?? {};
  if (accumulator && initial && Number.isInteger(numberOf(initial))) {
    const total =
      numberOf(initial) === 0 ? length : mapLayout(length, (value) => binary(copyExpr(initial), "+", value));
    const annotation = valueAnnotation(job, accumulator, context.checker.getNumberType());
    return propose(
      job,
      labelOf(algorithms),
      algorithms,
      intoAccumulator(job, accumulator, total, annotation),
    );
  }
  demote(job);
  note(job, ...lateUpdateConcerns(context, source, target, code.slice(1)));
  if (!staysWhole(job, target))
    note(job, caveat(`this assumes that ${quoted(target)} is a whole number`, target));
  return propose(
    job,
    labelOf(algorithms),
    algorithms,
    statementWith(`${targetText(job, target)} += `, length),
  );
}

/** Adding n at once rounds differently from adding 1 n times, unless the variable has no fraction. */
function staysWhole({ context }: Job, target: ts.Expression): boolean {
  const [name, declaration] = [unwrap(target), declarationOf(context, target)];
  const initial = declaration && ts.isVariableDeclaration(declaration) ? declaration.initializer : undefined;
  if (!ts.isIdentifier(name) || !initial || !isWhole(context, initial)) return false;
  return writesOf(context, name)
    .map(writerOf)
    .every((write) => {
      const adds =
        write && ts.isBinaryExpression(write) && ["=", "+=", "-="].includes(write.operatorToken.getText());
      return adds ? isWhole(context, write.right) : write && isIncrementOrDecrement(write);
    });
}
