import { ts } from "ts-morph";
import { caveat, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating, isInert, isPure } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/ordering";
import { isLazySource } from "../../../analysis/loops/evidence/late-update";
import type { Source } from "../../../analysis/loops/model";
import { constantValueOf, freeVariables, isVariableName } from "../../../analysis/names/scope";
import { newIdentityIn } from "../../../analysis/objects/identity";
import { contains, findAll, quoted } from "../../../analysis/syntax";
import { sameSyntax } from "../../../analysis/syntax/expressions";
import { isAny, typeOf } from "../../../analysis/types";
import { isSeenAsKeyed } from "../../../analysis/types/collections";
import { isCount } from "../../../analysis/types/numbers";
import type { Plan } from "../../loops/plan";
import { callbacksOf, codeIn, codeInLambda, type Operation, STOPPING } from "../../loops/plan/terms";
import type { Inquiry } from "../changes";
import { repeatedComment, sharedByPattern, walkedAgain } from "./split";
import { runBy, type Walk } from "./walks";

const MOST_LISTED = 1_000_000;

/** Where the user's code would run more or less often than in the loop. */
export function* frequencyOf(context: FileContext, plan: Plan, walks: readonly Walk[]): Inquiry {
  yield* repeatedWalks(context, plan.model.source, walks);
  for (const walk of walks) {
    yield* stopping(context, plan, walk);
    yield* takenApart(context, walk);
    for (const operation of walk.operations) yield* hoisted(context, plan, walk, operation);
    yield* merged(context, plan, walk);
  }
}

function* repeatedWalks(context: FileContext, source: Source, all: readonly Walk[]): Inquiry {
  const walks = all.filter((walk) => walk.source === source);
  if (walks.length < 2) return;
  yield* walkedAgain(context, source);
  const code = walks.flatMap((walk) => walk.code);
  yield* code
    .filter((node, index) => code.indexOf(node) < index)
    .map((node) => repeatedComment(context, node));
  yield { kind: "rerun", code, how: "again", because: "two filters would test each element twice" };
}

/** The loop and the walk may end at different elements. */
function* stopping(context: FileContext, { model }: Plan, { source, operations, code }: Walk): Inquiry {
  const { terminal } = model;
  const at = operations.findIndex(({ name }) => STOPPING.has(name));
  const { name, on } = operations[at] ?? {};
  if (!name || terminal.kind === "derived") return;
  const { collection, reads: certain } = source;
  const isLazy = isLazySource(context, source);
  if (terminal.kind !== "search" || !terminal.stops) {
    if (isLazy)
      yield obstacle(`the loop reads ${quoted(collection)} to its end, and ${name} would not`, collection);
    const because = `${name} stops at the element that decides, while the loop goes on`;
    if (source === model.source) yield { kind: "rerun", code, how: "less", because };
    return;
  }
  if (source.kind === "range" && isHuge(context, collection))
    yield obstacle(`every number up to ${quoted(collection)} would be listed first`, collection);
  else if (source.kind === "range" && !isCount(context, collection))
    yield caveat(
      `every number is listed first; this assumes that ${quoted(collection)} is small`,
      collection,
    );
  if (isLazy && on !== "iterator")
    yield isSeenAsKeyed(context, collection)
      ? caveat(`this assumes that ${quoted(collection)} is always a Set or a Map`, collection)
      : obstacle(
          `${quoted(collection)} may be lazy or endless, and ${name} would need all of it in an array`,
          collection,
        );
  if (source.backward && !/last/i.test(name))
    yield { kind: "rerun", code, how: "elsewhere", because: `${name} would test from the front`, certain };
  const eager = operations
    .slice(0, at)
    .flatMap(({ on, callback }) => (on !== "iterator" && callback ? runBy(callback) : []));
  if (eager.length > 0)
    yield {
      kind: "rerun",
      code: eager,
      how: "elsewhere",
      because: "map would go on past the match",
      certain,
    };
}

/** A pattern is taken apart in each callback that uses it, and only as far as that one needs. */
function* takenApart(context: FileContext, walk: Walk): Inquiry {
  const { source, operations } = walk;
  const patterns = new Set([source.element, ...operations.map(({ callback }) => callback?.pattern)]);
  for (const pattern of patterns)
    yield sharedByPattern(context, pattern, callbacksOf(walk).map(codeInLambda));
  const code = [...patterns]
    .flatMap((pattern) => (pattern ? findAll(pattern, ts.isBindingElement) : []))
    .flatMap(({ propertyName, initializer }) => [
      propertyName && ts.isComputedPropertyName(propertyName) ? propertyName.expression : undefined,
      initializer,
    ])
    .filter((node) => node !== undefined);
  if (code.length > 0)
    yield { kind: "rerun", code, how: "again", because: "the pattern would not be taken apart just once" };
}

/** An argument that the loop worked out in each round, and the operation takes once. */
function* hoisted(
  context: FileContext,
  plan: Plan,
  { source, code, head, operations }: Walk,
  operation: Operation,
): Inquiry {
  const { name, before = [] } = operation;
  for (const value of [
    ...(operation === operations[0] && source === plan.model.source ? [head] : []),
    ...before,
  ]
    .flatMap(codeIn)
    .filter((node) => contains(source.bodyNode, node))) {
    const effects = effectsOfEvaluating(context, [value]);
    const outer = freeVariables(context, source.loop).filter(
      (use) => contains(value, use) && use.text !== source.index?.getText(),
    );
    const isRenamed = (use: ts.Node): boolean =>
      plan.renames.some(({ node, to }) => node === use && typeof to !== "string" && to.kind === "code");
    const varies = findAll(value, isVariableName).some((use) => !outer.includes(use) && !isRenamed(use));
    if (varies || !isInert(effects))
      yield obstacle(
        `${quoted(value)} may differ from one ${name === "fill" ? "slot" : "element"} to the next`,
        value,
      );
    if (code.length > 0) yield influence(context, effectsOfEvaluating(context, code), effects);
    const because = `\`${name}\` takes its value even with no element`;
    yield { kind: "rerun", code: [value], how: "once", because, certain: source.reads };
  }
}

/** The loop spells an expression out several times, and the walk keeps one of them. */
function* merged(context: FileContext, { model }: Plan, { operations, source }: Walk): Inquiry {
  if (source !== model.source) return;
  for (const value of operations.flatMap(({ handles = [] }) => handles)) {
    const isTwin = (node: ts.Node): node is ts.Expression =>
      node !== value && node.kind === value.kind && sameSyntax(node, value);
    const twins = model.terminal.steps.flatMap((step) => findAll(step, isTwin));
    const isKept = (twin: ts.Node): boolean =>
      operations.some(
        ({ callback }) => callback && codeInLambda(callback).some((node) => contains(node, twin)),
      );
    const made =
      twins.every(isKept) || isAny(typeOf(context, value)) ? undefined : newIdentityIn(context, value);
    if (made) yield obstacle(`${quoted(made)} is made anew each time that the loop spells it`, made);
    if (!twins.every(isKept) && !isPure(effectsOfEvaluating(context, [value])))
      yield { kind: "rerun", code: [value], how: "less", because: "it would run only once for each element" };
  }
}

/** A bound that only keeps a search from running for ever. */
function isHuge(context: FileContext, bound: ts.Expression): boolean {
  const value = constantValueOf(context, bound) ?? bound;
  const type = typeOf(context, bound);
  const numbers = findAll(value, ts.isNumericLiteral).map(({ text }) => Number(text));
  const size = type.isNumberLiteral()
    ? type.value
    : numbers.reduce((product, each) => product * (each || 1), 1);
  return size > MOST_LISTED || /\*\*|<<|>>>/.test(value.getText());
}
