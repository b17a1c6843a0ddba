import { ts } from "ts-morph";
import { caveat, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/ordering";
import { type Accumulator, readsResultObstacle } from "../../../analysis/loops/accumulator";
import {
  isLazySource,
  lateFirstValueConcern,
  lateUpdateConcerns,
} from "../../../analysis/loops/evidence/late-update";
import { machineryOf } from "../../../analysis/loops/model/derivations";
import { constantValueOf, occurrencesIn, writerOf } from "../../../analysis/names/scope";
import { isSameObject, mayAlias } from "../../../analysis/objects/aliasing";
import { ancestorBelow, contains, isFunctionBoundary, quoted, unwrap } from "../../../analysis/syntax";
import { numberOf } from "../../../analysis/syntax/expressions";
import { isSteady } from "../../../analysis/timing/steadiness";
import { isAlways, typeOf } from "../../../analysis/types";
import { isAny } from "../../../analysis/types/compiler";
import { isCount, isWhole } from "../../../analysis/types/numbers";
import { mayBeAbsent } from "../../../analysis/types/presence";
import { isShortList } from "../../../analysis/types/sizes";
import { accumulatorsIn, type Plan, type Statement, type Update } from "../../loops/plan";
import { codeInside } from "../../loops/plan/stages";
import { codeIn, outerTermsIn, type Term } from "../../loops/plan/terms";
import type { Inquiry } from "../changes";

const MOST_ARGUMENTS = 10_000;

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
  if (statement.kind === "update") yield* (statement.callee ? pouringOf : updateOf)(context, plan, statement);
  for (const accumulator of accumulatorsIn(statement))
    yield* firstValueOf(context, plan, statement, accumulator);
}

function* firstValueOf(
  context: FileContext,
  { model }: Plan,
  { value }: Statement,
  { initial }: Accumulator,
): Inquiry {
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

/** A function does the storing. With no step before it, each value still arrives in its own round. */
function* pouringOf(context: FileContext, plan: Plan, update: Update): Inquiry {
  const { source } = plan.model;
  const { target, value, callee } = update;
  const { collection, statement: earliest } = source;
  yield {
    kind: "rerun",
    code: [target],
    how: "once",
    because: `\`${callee}\` takes it even with no element`,
  };
  yield {
    kind: "retime",
    value: target,
    earliest,
    between: [collection],
    because: `${quoted(target)} is now read before the values`,
  };
  if (isLazySource(context, source) && !isSteady(context, target, earliest))
    yield caveat(
      `this assumes that walking ${quoted(collection)} does not replace ${quoted(target)}`,
      target,
    );
  if (callee === "Object.assign") {
    yield { kind: "built-in", owner: "Object", member: "assign", at: earliest };
    yield caveat(
      "Object.assign also copies symbol keys, and passes over a missing object; this assumes that there are none",
    );
  }
  if (value.kind === "chain" && value.operations.length > 0) yield* updateOf(context, plan, update);
}

function* updateOf(context: FileContext, plan: Plan, { target, by, value, replaces }: Update): Inquiry {
  const { source } = plan.model;
  const { collection } = source;
  // With no element, the loop leaves a missing value as it is, and `+=` makes text or NaN of it.
  if (by === "+=" && mayBeAbsent(context, target) && !isAny(typeOf(context, target)))
    yield caveat(`this assumes that ${quoted(target)} has a value even where there is no element`, target);
  if (by === "push" || by === "call" || replaces) {
    if (isSameObject(context, target, collection))
      yield obstacle(`the body pushes to ${quoted(target)} while the loop walks it`, target);
  }
  if (by === "push") {
    if (!isShort(context, value))
      yield caveat(
        "a spread passes each value as an argument; this assumes fewer than about 100,000",
        target,
      );
    if (source.kind !== "range" && mayAlias(context, target, collection, source.loop))
      yield caveat(
        `this assumes that ${quoted(target)} is not the same object as ${quoted(collection)}`,
        target,
      );
  }
  const code = codeIn(value).filter((node) => node !== target && (replaces || !contains(collection, node)));
  const expected = plan.renames.map(({ node }) => node);
  yield* lateUpdateConcerns(context, source, target, [...code, ...machineryOf(source.derivation)], expected);
  // Adding n at once rounds differently from adding 1 n times, unless there is no fraction.
  if (by === "+=" && value.kind === "member" && !isWhole(context, target))
    yield caveat(`this assumes that ${quoted(target)} is a whole number`, target);
}

/** The chain gives no more values than a call can take. */
function isShort(context: FileContext, value: Term): boolean {
  if (value.kind !== "chain" || value.operations.some(({ name }) => name.startsWith("flat"))) return false;
  const { kind, collection, bounds } = value.source;
  const count =
    (numberOf(constantValueOf(context, collection) ?? collection) ?? NaN) -
    (bounds?.from ? (numberOf(bounds.from) ?? NaN) : 0);
  return kind === "range" ? count < MOST_ARGUMENTS : isShortList(context, collection);
}
