import { ts } from "ts-morph";
import { fedBackInto } from "../../../../analysis/inference/inference-cycles";
import { narrowingNeed } from "../../../../analysis/inference/type-predicates";
import { HELPERS, isInHelper } from "../../../../analysis/libraries/catalogue";
import type { Helper } from "../../../../analysis/libraries/helper";
import { answerOf } from "../../../../analysis/loops/answer";
import { elementMentions, indexMentions, mentionsOf } from "../../../../analysis/loops/element";
import type { Step } from "../../../../analysis/loops/model/source";
import { codeOf, type FilterStage, type Stage } from "../../../../analysis/loops/model/stages";
import type { SearchTerminal } from "../../../../analysis/loops/model/terminals";
import { isFixed, isVar } from "../../../../analysis/names/scope";
import { canUseNullishSyntax } from "../../../../analysis/platform/syntax";
import { isUndefined } from "../../../../analysis/syntax/expressions";
import { typeOf } from "../../../../analysis/types";
import { membersOf } from "../../../../analysis/types/compiler";
import type { Plan, Statement } from "../../plan";
import { valueAnnotation } from "../../plan/annotation";
import { flowFrom } from "../../plan/flow";
import { isLocal, liveLocals, soleDeclaration, valueLambda } from "../../plan/lambda";
import { blockName, type Planning, planOf } from "../../plan/planning";
import { provide } from "../../plan/provision";
import { withHelper, withProvision } from "../../plan/provision-calls";
import { circular, intoAccumulator } from "../../plan/result";
import { onePass } from "../../plan/stages";
import type { Flow } from "../../plan/state";
import { binary, code, word } from "../../plan/terms";
import { isFreeOutside } from "../match";
import { find } from "../search";

const { Null, Undefined } = ts.TypeFlags;

/** A search that works a value out for each element, and ends at the first that is there. */
export function firstResult(planning: Planning, terminal: SearchTerminal): Plan | undefined {
  const { context, model } = planning;
  const { source, stages } = model;
  const { outcome, stops } = terminal;
  const [before, local, test] = [stages.slice(0, -2), soleDeclaration(stages.at(-2)), stages.at(-1)];
  const isPlain =
    stops &&
    !(
      planning.isOnePass ||
      source.backward ||
      source.until ||
      source.derivation ||
      source.kind === "range"
    ) &&
    before.every(({ kind }) => kind === "map" || kind === "filter");
  if (!isPlain || !local || !ts.isIdentifier(local.name) || test?.kind !== "filter") return undefined;
  const { name, initializer } = local;
  const helper = helperFor(test, name);
  if (!helper || isVar(local) || !isFixed(context, name) || isInHelper(source.loop)) return undefined;
  const work = [...before.map(codeOf), initializer];
  if (needsRound(planning, before, outcome) || indexMentions(source, work).length > 0) return undefined;
  if (mentionsOf(context, name, work).length > 0) return undefined;
  const provision = provide(planning, helper);
  const flow = flowFrom(planning, source, work);
  const callback = before.every(isLocal)
    ? valueLambda(planning, { ...flow, locals: before }, initializer)
    : onePass(planning, flow, before, code(initializer), word("undefined"));
  const value = withHelper(planning, flow, provision, { callback });
  const statements =
    asAnswer(planning, terminal, name, value) ?? thenOutcome(planning, terminal, name, value);
  return withProvision(planOf(planning, value.algorithms, ...statements), provision);
}

/** As `firstResult`, beside a `find` that the loop also is. */
export function firstResultAsAnswer(planning: Planning, terminal: SearchTerminal): Plan | undefined {
  const plan = firstResult(planning, terminal);
  return plan?.statements.length === 1 && find({ ...planning, misfits: [] }, terminal) ? plan : undefined;
}

function helperFor({ condition, isGuard, decides }: FilterStage, name: ts.Identifier): Helper | undefined {
  const [truthy, defined] = isGuard ? ["!_", "_===undefined"] : ["_", "_!==undefined"];
  const shape = condition
    .getText()
    .replace(/[\w$]+/g, (each) => (each === name.text ? "_" : each === "_" ? "?" : each))
    .replace(/\s/g, "");
  if (decides) return undefined;
  return shape === truthy ? HELPERS.firstTruthy : shape === defined ? HELPERS.firstDefined : undefined;
}

/** The outcome needs more of the round than its result: the element, a local, or what a test told the compiler. */
function needsRound(planning: Planning, before: readonly Stage[], outcome: readonly Step[]): boolean {
  const { context } = planning;
  const { source } = planning.model;
  const header = [source.element, source.index, source.cachedLength?.name];
  const isPerElement = (): boolean => false;
  return (
    elementMentions(context, source, outcome).length > 0 ||
    header.some((name) => mentionsOf(context, name, outcome).length > 0) ||
    liveLocals(planning, before, outcome).length > 0 ||
    !!narrowingNeed(context, {
      earlier: before.map(codeOf),
      later: outcome,
      isElement: isPerElement,
      isPerElement,
    })
  );
}

/** The result is returned or kept just as it is, and the compiler gives the call the type that the test gave it. */
function asAnswer(
  planning: Planning,
  terminal: SearchTerminal,
  name: ts.Identifier,
  call: Flow,
): Statement[] | undefined {
  const { context, model } = planning;
  const { hit, miss, accumulator, fallback } = answerOf(context, model, terminal) ?? {};
  if (!hit || !ts.isIdentifier(hit) || hit.text !== name.text) return undefined;
  const isTruthy = call.algorithms.includes("firstTruthy");
  const type = typeOf(context, hit);
  const isKept = (member: ts.Type): boolean =>
    !!(member.flags & (isTruthy ? Null | Undefined : Undefined)) ||
    context.checker.isTypeAssignableTo(member, type);
  const hasDefault = !!miss && !isUndefined(miss);
  if ((hasDefault && !isTruthy) || !membersOf(context, typeOf(context, name)).every(isKept)) return undefined;
  const value = hasDefault ? binary(call, canUseNullishSyntax(context) ? "??" : "||", code(miss)) : call;
  return [
    accumulator
      ? intoAccumulator(planning, accumulator, value, valueAnnotation(planning, accumulator, type))
      : { kind: "return", value, replaces: fallback },
  ];
}

function thenOutcome(
  planning: Planning,
  { outcome }: SearchTerminal,
  own: ts.Identifier,
  value: Flow,
): Statement[] {
  const { context, model } = planning;
  const name = isFreeOutside(planning, own.text) ? own.text : blockName(planning, ["found", "match"]);
  const mentions = mentionsOf(context, own, outcome);
  const fedBack = fedBackInto(context, model.source.statement, mentions);
  if (fedBack) circular(planning, fedBack);
  const isTruthy = value.algorithms.includes("firstTruthy");
  return [
    { kind: "constant", name, value },
    {
      kind: "if",
      value: isTruthy ? word(name) : binary(word(name), "!==", word("undefined")),
      outcome,
      renames: mentions.map((node) => ({ node, to: name })),
      match: { mentions, isWhole: false },
    },
  ];
}
