import { ts } from "ts-morph";
import { caveat, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/ordering";
import { type Accumulator, readsResultObstacle } from "../../../analysis/loops/accumulator";
import { lateFirstValueConcern } from "../../../analysis/loops/evidence/late-update";
import { machineryOf } from "../../../analysis/loops/model/derivations";
import { isRepeatedVar, occurrencesIn, writerOf } from "../../../analysis/names/scope";
import {
  ancestorBelow,
  contains,
  enclosingFunction,
  isFunctionBoundary,
  quoted,
  unwrap,
} from "../../../analysis/syntax";
import { isAlways, typeOf } from "../../../analysis/types";
import { isCount, isWhole } from "../../../analysis/types/numbers";
import { mayBeAbsent } from "../../../analysis/types/presence";
import { accumulatorsIn, type Plan, type Statement } from "../../loops/plan";
import { codeInside } from "../../loops/plan/stages";
import { codeIn, outerTermsIn } from "../../loops/plan/terms";
import type { Inquiry } from "../changes";
import { updatingOf } from "./updates";

/** The loop's own code looks at a result that the plan gives only at the end. */
export function* earlySightOf(context: FileContext, plan: Plan, target: ts.Expression): Inquiry {
  const { source } = plan.model;
  const code = [
    ...codeInside(source, plan.model.stages),
    ...machineryOf(source.derivation),
    ...plan.statements.flatMap(({ value }) => codeIn(value)),
  ].filter((node) => node !== target && contains(source.loop, node));
  const name = unwrap(target);
  if (!ts.isIdentifier(name)) return yield readsResultObstacle(context, target, code);
  // A mention that becomes a callback's parameter has the value so far, but cannot set it or keep it for later.
  const isSeen = (use: ts.Identifier): boolean =>
    !isRenamed(plan, use) || !!writerOf(use) || !!ancestorBelow(use, source.bodyNode, isFunctionBoundary);
  const isGone = (use: ts.Node): boolean => source.reads.some((read) => contains(read, use));
  const mention = code
    .flatMap((node) => occurrencesIn(context, name, node))
    .find((use) => !isGone(use) && isSeen(use));
  if (mention) yield obstacle(`the body uses ${quoted(target)} while it is being built`, mention);
}

function isRenamed({ renames }: Plan, use: ts.Node): boolean {
  return renames.some(({ node }) => node === use);
}

/** What else may notice that the result, or its first value, comes later. */
export function* lateResultOf(context: FileContext, plan: Plan, statement: Statement): Inquiry {
  const { terminal } = plan.model;
  if (terminal.kind === "flag" && mayBeAbsent(context, terminal.test))
    yield caveat(
      `the result would be false in place of undefined; this assumes that ${quoted(terminal.test)} is always true or false`,
      terminal.test,
    );
  if (statement.kind === "update") yield* updatingOf(context, plan, statement);
  for (const accumulator of accumulatorsIn(statement))
    yield* firstValueOf(context, plan, statement, accumulator);
}

function* firstValueOf(
  context: FileContext,
  { model }: Plan,
  { value }: Statement,
  { initial, declaration, reset, laterUses }: Accumulator,
): Inquiry {
  if (
    isRepeatedVar(declaration) &&
    !reset &&
    (!initial || laterUses.some((use) => enclosingFunction(use) !== enclosingFunction(declaration)))
  )
    yield obstacle(
      `the \`var\` ${quoted(declaration.name)} keeps its value from one round of the outer loop to the next`,
      declaration,
    );
  if (!initial) return;
  const { source } = model;
  const chain = outerTermsIn(value).find((term) => term.kind === "chain");
  const made = unwrap(initial);
  const [size] = ts.isCallOrNewExpression(made) && source.kind === "range" ? (made.arguments ?? []) : [];
  const isKept = codeIn(value).includes(initial);
  if (size && !isKept && isWhole(context, size) && !isCount(context, size))
    yield caveat(`this assumes that ${quoted(size)} is not negative`, size);
  if (size && isKept && !isAlways(context, typeOf(context, size), ts.TypeFlags.NumberLike))
    yield caveat(`this assumes that ${quoted(size)} is a number`, size);
  if (!chain || !isKept) return;
  if (chain.operations.some(({ after = [] }) => after.flatMap(codeIn).includes(initial)))
    yield lateFirstValueConcern(
      context,
      model,
      initial,
      chain.operations.length > 1 || chain.head.kind !== "code",
    );
  else if (codeIn(value).at(-1) === initial)
    yield influence(
      context,
      effectsOfEvaluating(context, codeIn(chain)),
      effectsOfEvaluating(context, [initial]),
    );
}
