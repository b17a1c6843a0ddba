import { ts } from "ts-morph";
import { narrowingNeed } from "../../../../analysis/inference/type-predicates";
import type { Library } from "../../../../analysis/libraries/supply";
import { elementMentions, indexMentions } from "../../../../analysis/loops/element";
import { codeOf, type FilterStage, innermostSource, type Stage } from "../../../../analysis/loops/model";
import { contains } from "../../../../analysis/syntax";
import { rootOf } from "../../../../analysis/syntax/expressions";
import { isTypeChecked, typeOf } from "../../../../analysis/types";
import type { Plan } from "../../plan";
import { elementCursor } from "../../plan/cursor";
import { type Flow, orderedFlow } from "../../plan/flow";
import { liveLocals } from "../../plan/lambda";
import { misfit, type Planning, planOf } from "../../plan/planning";
import { predicateOf } from "../../plan/predicate";
import { handOverLocal, throughStages } from "../../plan/stages";
import { code, type Lambda, not } from "../../plan/terms";
import { valuesOf } from "../../plan/values";

/**
 * The elements that reach the terminal, for a helper whose callback will hold `inside`, with `after` to follow
 * in later steps. No helper passes an index, and none is worth an array made from a range.
 */
export function elementsOf(
  planning: Planning,
  inside: readonly ts.Node[],
  after: readonly ts.Node[] = [],
  stages: readonly Stage[] = planning.model.stages,
): Flow | undefined {
  if (innermostSource(planning.model).kind === "range") return undefined;
  const cut = stages.findLastIndex(({ kind }) => kind === "flat-map") + 1;
  const [own, tail] = [stages.slice(cut), [...inside, ...after]];
  const used = [...own.map(codeOf), ...tail];
  const start =
    cut > 0
      ? flattened(planning, stages.slice(0, cut), used)
      : orderedFlow(planning, planning.model.source, used);
  const ready = start && throughStages(planning, start, own, tail, after[0]);
  if (!ready) return undefined;
  // What comes after the helper can have only what it hands on, so a local that is wanted there becomes the element.
  const wanted = ready.locals.findLastIndex((local) => liveLocals(planning, [local], after).length > 0) + 1;
  const locals = ready.locals.slice(wanted);
  const flow =
    wanted === 0
      ? ready
      : handOverLocal(planning, { ...ready, locals: ready.locals.slice(0, wanted) }, [
          ...locals.map(codeOf),
          ...tail,
        ]);
  return flow && { ...flow, locals, hasIndex: false };
}

/** The elements of the innermost loop, where `used` needs nothing of the loops around it. */
function flattened(planning: Planning, stages: readonly Stage[], used: readonly ts.Node[]): Flow | undefined {
  const { context, model } = planning;
  const sources = [
    model.source,
    ...stages.flatMap((stage) => (stage.kind === "flat-map" ? [stage.source] : [])),
  ];
  const inner = sources.pop();
  if (!inner) return undefined;
  const cursor = elementCursor(planning, inner);
  const element = cursor.mentions(used).find(cursor.is);
  const outer = [
    ...liveLocals(planning, stages, used),
    ...sources.flatMap((source) => elementMentions(context, source, used)),
    ...[...sources, inner].flatMap((source) => indexMentions(source, used)),
  ];
  const flow =
    element && outer.length === 0
      ? valuesOf(planning, { value: code(element) }, model.source, stages)
      : undefined;
  return flow && { ...flow, cursor, hasIndex: false };
}

export function unchained(planning: Planning, algorithm: string): Plan {
  const reason =
    innermostSource(planning.model).kind === "range"
      ? "the loop counts through numbers, and walks no collection"
      : `${algorithm} hands on only the element, and the loop needs more of each round`;
  return planOf(planning, [algorithm], misfit(planning, reason, planning.model.terminal.steps[0]));
}

/** The test as a helper's callback; nothing where `later` needs what the test tells the compiler. */
export function testLambda(
  planning: Planning,
  flow: Flow,
  test: FilterStage,
  later: readonly ts.Node[],
  library: Library | undefined,
): Lambda | undefined {
  const { context } = planning;
  const { checker } = context;
  const own = flow.cursor.mentions(later);
  const isPerElement = (reference: ts.Expression): boolean =>
    own.some((use) => use === rootOf(reference) || contains(reference, use));
  const need = narrowingNeed(context, {
    earlier: [test.condition],
    later,
    isElement: flow.cursor.is,
    isPerElement,
  });
  if (need) return undefined;
  const lambda = predicateOf(planning, flow, [...flow.locals, test]);
  const isBoolean = (): boolean =>
    checker.isTypeAssignableTo(typeOf(context, test.condition), checker.getBooleanType());
  const needsBoolean =
    library &&
    library.family !== "lodash" &&
    isTypeChecked(context) &&
    (test.isGuard ? !isPlainNegation(test) : !isBoolean());
  return needsBoolean ? { ...lambda, result: not(not(lambda.result)), bare: undefined } : lambda;
}

/** Negating the test gives a boolean, and does not just take a `!` off something else. */
function isPlainNegation({ condition }: FilterStage): boolean {
  return !/(^|[\s(])!(?!=)/.test(condition.getText());
}
