import { ts } from "ts-morph";
import { effectsOfEvaluating, isPure } from "../../../analysis/effects";
import { isNarrowed } from "../../../analysis/inference/narrowing";
import {
  codeOf,
  type CollectTerminal,
  isBranch,
  type Source,
  type Stage,
} from "../../../analysis/loops/model";
import type { Value } from "../../../analysis/loops/model/stages";
import type { Portion } from "../../../analysis/loops/model/terminals";
import { sameExpression } from "../../../analysis/names/scope";
import { isPath } from "../../../analysis/syntax/expressions";
import { collectionOf } from "../../../analysis/types/collections";
import { areBranchesUnlike } from "./branch-types";
import { asArray, type Flow, orderedFlow, withMap, withMethod } from "./flow";
import { checkUnguided } from "./guidance";
import { lambdaOf, valueLambda, withoutLastLocal } from "./lambda";
import { misfit, type Planning } from "./planning";
import { presentValues } from "./present-values";
import { codeInside, onePass, throughStages, withArrayMethods } from "./stages";
import {
  binary,
  code,
  codeIn,
  type Lambda,
  list,
  pick,
  type Spelling,
  type Term,
  valueTerm,
  word,
} from "./terms";

/** What each element that gets through the stages gives. */
export interface Yield {
  /** None where only the number of elements matters. */
  readonly value?: Term;
  /** It is an array, whose elements count one by one. */
  readonly isSeveral?: boolean;
  /** Statements that it needs, and what is given where a filter among them fails. */
  readonly extra?: { readonly stages: readonly Stage[]; readonly miss: Term };
  /** It is the pair `[key, value]`. */
  readonly pair?: readonly [ts.Expression, ts.Expression];
  /** Its exact type becomes the result's. */
  readonly setsType?: boolean;
  /** The result type that its callback must declare. */
  readonly returns?: Spelling;
}

/** What a collecting loop stores in each round. */
export function yieldOf(planning: Planning, terminal: CollectTerminal): Yield {
  const { value, several, byConcat, portions, extra } = terminal;
  if (!several) return { value: orElse(planning, value) ?? valueTerm(value) };
  if (portions) {
    if (areBranchesUnlike(planning.context, portions))
      misfit(planning, "the compiler would take the type of the elements from one branch", terminal.target);

    checkUnguided(planning, terminal);
    return {
      value: portionsTerm(portions),
      isSeveral: true,
      extra: extra && { stages: extra.stages, miss: portionsTerm(extra.always) },
    };
  }
  const [only] =
    several.length === 1 ? several.map((part) => (ts.isSpreadElement(part) ? part.expression : part)) : [];
  if (only && ["array", "unknown"].includes(collectionOf(planning.context, only).kind))
    return { value: code(only), isSeveral: true };
  if (byConcat && !isBranch(value))
    misfit(planning, "`concat` is given something that is not always an array", value);
  return { value: list(several.map(code)), isSeveral: true };
}

/** `a ? a : b`, where reading `a` again can give nothing else. */
function orElse({ context }: Planning, value: Value): Term | undefined {
  if (!isBranch(value) || isBranch(value.whenTrue) || !isPath(value.condition)) return undefined;
  const isRepeated =
    sameExpression(context, value.condition, value.whenTrue) &&
    isPure(effectsOfEvaluating(context, [value.condition]));
  return isRepeated ? binary(code(value.whenTrue), "||", valueTerm(value.whenFalse)) : undefined;
}

function portionsTerm(portions: readonly Portion[]): Term {
  const items = portions.map((portion): Term => {
    if ("kind" in portion) return code(portion);
    return {
      kind: "spread",
      value: pick(code(portion.condition), portionsTerm(portion.whenTrue), portionsTerm(portion.whenFalse)),
    };
  });
  const [only, more] = items;
  return only?.kind === "spread" && !more ? only.value : list(items);
}

/** The values that a loop gives, in order; nothing where the planning's manner does not fit its stages. */
export function valuesOf(
  planning: Planning,
  given: Yield,
  source: Source = planning.model.source,
  stages: readonly Stage[] = planning.model.stages,
): Flow | undefined {
  const nested = stages.find((stage) => stage.kind === "flat-map");
  const own = nested ? stages.slice(0, stages.indexOf(nested)) : stages;
  const inner = stages.slice(own.length + 1);
  const parts = [
    ...(nested ? codeInside(nested.source, inner) : []),
    ...(given.extra?.stages ?? []).map(codeOf),
    ...(given.value ? codeIn(given.value) : []),
  ];
  const start = orderedFlow(planning, source, [...own.map(codeOf), ...parts]);
  const innerFlow = nested && valuesOf(planning, given, nested.source, inner);
  if (nested && !innerFlow) return undefined;
  const result = innerFlow ? asArray(planning, innerFlow) : given.value;
  const isSeveral = !!nested || !!given.isSeveral;
  const plain = given.value?.kind === "code" ? given.value.node : undefined;
  const whole =
    innerFlow?.shape === "array" && !innerFlow.isFresh && !innerFlow.source.isOptional
      ? innerFlow.source.collection
      : undefined;
  const handles = nested ? (whole ? [whole] : []) : isSeveral && plain ? [plain] : [];
  if (planning.isOnePass && own.some(({ kind }) => kind === "filter")) {
    const flow = withArrayMethods(planning, start);
    if (!isSeveral && isKeptWhole(planning, start, own, plain)) {
      const callback = onePass(planning, flow, own, word(true), word(false));
      return { ...withMethod(flow, { name: "filter", callback }, "filter"), hasIndex: false };
    }
    if (given.returns || given.extra || !result) return undefined;
    const callback = onePass(planning, flow, own, isSeveral ? result : list([result]), list([]));
    return withMethod(flow, { name: "flatMap", callback, handles }, "flatMap");
  }
  const present =
    plain && !isSeveral && !given.returns && !given.extra
      ? presentValues(planning, start, own, plain, !!given.setsType)
      : undefined;
  if (present) return present;
  const ready = throughStages(planning, start, own, parts, given.setsType ? plain : undefined);
  if (!ready) return undefined;
  if (!result) {
    if (ready.locals[0]) misfit(planning, "the body does more than count", ready.locals[0].statement);
    return ready;
  }
  if (!nested && ready.locals.length === 0 && given.pair && ready.cursor.isPair?.(...given.pair))
    return ready;
  const returns = nested ? undefined : given.returns;
  const flattened = whole && ready.cursor.is(whole) ? whole : undefined;
  const last = {
    result,
    plain: nested ? flattened : plain,
    returns,
    commented: parts.slice(0, 1),
    extra: nested ? undefined : given.extra,
  };
  return isSeveral ? flatMapped(planning, ready, last, handles) : mapped(planning, ready, last);
}

/** The element goes into the result as it came, after statements that a plain filter has no room for. */
function isKeptWhole(
  { context }: Planning,
  flow: Flow,
  stages: readonly Stage[],
  plain?: ts.Expression,
): boolean {
  return !!plain && flow.cursor.is(plain) && stages.at(-1)?.kind === "action" && !isNarrowed(context, plain);
}

interface Last extends Pick<Yield, "extra"> {
  readonly result: Term;
  /** Set where the result is one expression of the user's, as written. */
  readonly plain?: ts.Expression;
  readonly returns?: Spelling;
  readonly commented: readonly ts.Node[];
}

function isIdentity(planning: Planning, flow: Flow, { plain }: Last): boolean {
  const [rest, value] = plain ? withoutLastLocal(planning, flow.locals, plain) : [];
  return !!value && rest?.length === 0 && flow.cursor.is(value);
}

function lastLambda(planning: Planning, flow: Flow, { result, plain, returns, extra }: Last): Lambda {
  if (plain) return { ...valueLambda(planning, flow, plain), returns };
  return {
    ...lambdaOf(planning, flow, [...flow.locals, ...(extra?.stages ?? [])], result, extra?.miss),
    returns,
  };
}

function mapped(planning: Planning, flow: Flow, last: Last): Flow {
  if (isIdentity(planning, flow, last)) return { ...flow, locals: [] };
  const callback = lastLambda(planning, flow, last);
  const commented = callback.stages.length > 0 ? [] : last.commented;
  return withMap(flow, callback, flow.shape === "range" ? "Array.from" : "map", commented);
}

function flatMapped(planning: Planning, start: Flow, last: Last, handles: readonly ts.Expression[]): Flow {
  const flow = withArrayMethods(planning, start);
  if (flow.shape === "array" && isIdentity(planning, flow, last))
    return withMethod(flow, { name: "flat", handles }, "flat");
  return withMethod(
    flow,
    { name: "flatMap", callback: lastLambda(planning, flow, last), handles },
    "flatMap",
  );
}
