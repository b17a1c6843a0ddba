import { ts } from "ts-morph";
import { indexMentions } from "../../../analysis/loops/element";
import { codeOf, type Source, type Stage } from "../../../analysis/loops/model";
import { pairsOf } from "../../../analysis/loops/pairs";
import { declarationOf, freeVariables, isFixed, writerOf } from "../../../analysis/names/scope";
import { contains } from "../../../analysis/syntax";
import { bindingCursor } from "./cursor";
import { asArray, type Flow, type Local, withMap, withMethod } from "./flow";
import { isLocal, lambdaOf, liveLocals, soleDeclaration, valueLambda } from "./lambda";
import type { Planning } from "./planning";
import { narrowingPredicateOf, splitFilters } from "./predicate";
import { type Lambda, pick, type Term, testOf, tests } from "./terms";

/** Turns the filters among `stages` into calls; nothing where what `tail` needs cannot be handed along. */
export function throughStages(
  planning: Planning,
  flow: Flow,
  stages: readonly Stage[],
  tail: readonly ts.Node[],
  kept?: ts.Node,
): Flow | undefined {
  const [stage, ...rest] = stages;
  if (!stage) return flow;
  if (isLocal(stage))
    return throughStages(
      planning,
      withLocal(planning, flow, stage, [...rest.map(codeOf), ...tail]),
      rest,
      tail,
      kept,
    );
  const count = stages.findIndex(({ kind }) => kind !== "filter");
  const [filters, after] = count === -1 ? [stages, []] : [stages.slice(0, count), stages.slice(count)];
  const later = [...after.map(codeOf), ...tail];
  const ready =
    liveLocals(planning, flow.locals, later).length > 0
      ? handOverLocal(planning, flow, [...filters.map(codeOf), ...later])
      : flow;
  const needsIndex = !pairsOf(planning.context, flow.source) && indexMentions(flow.source, later).length > 0;
  if (!ready || needsIndex) return undefined;
  const input = withArrayMethods(planning, ready);
  const callback = narrowingPredicateOf(planning, input, [...ready.locals, ...filters], later, kept);
  if ("reason" in callback) return undefined;
  const commented = callback.stages.length > 0 ? [] : filters.map(codeOf);
  const filtered = withMethod(input, { name: "filter", callback, commented }, "filter");
  return throughStages(planning, { ...filtered, hasIndex: false }, after, tail, kept);
}

/** The flow as something that has `filter` and `flatMap`. */
export function withArrayMethods(planning: Planning, flow: Flow): Flow {
  return flow.shape === "iterator" ? flow : asArray(planning, flow);
}

/** `const { a } = item`, where `item` has no other use, becomes the parameter. */
function withLocal(planning: Planning, flow: Flow, stage: Local, later: readonly ts.Node[]): Flow {
  const declaration = soleDeclaration(stage);
  const isRenaming =
    declaration &&
    canBeParameter(planning, declaration.name) &&
    flow.locals.length === 0 &&
    flow.cursor.is(declaration.initializer) &&
    flow.cursor.mentions([declaration.name, ...later]).length === 0;
  const cursor = isRenaming ? bindingCursor(planning, declaration.name) : undefined;
  if (!cursor || cursor.mentions(later).some(writerOf)) return { ...flow, locals: [...flow.locals, stage] };
  return { ...flow, cursor };
}

/** A default or a computed key may use what only the round has. */
function canBeParameter({ context, model: { source } }: Planning, binding: ts.BindingName): boolean {
  const outer = ts.isIdentifier(binding) ? [] : freeVariables(context, binding);
  return outer.every((name) => {
    const declaration = declarationOf(context, name);
    return name.text !== source.index?.getText() && !(declaration && contains(source.loop, declaration));
  });
}

/** Maps to the last local, if that is all that `later` needs. */
export function handOverLocal(planning: Planning, flow: Flow, later: readonly ts.Node[]): Flow | undefined {
  const last = soleDeclaration(flow.locals.at(-1));
  const locals = flow.locals.slice(0, -1);
  if (
    !last ||
    !canBeParameter(planning, last.name) ||
    flow.cursor.mentions(later).length > 0 ||
    liveLocals(planning, locals, later).length > 0
  )
    return undefined;
  if (
    ts.isIdentifier(last.name)
      ? !isFixed(planning.context, last.name)
      : !(last.parent.flags & ts.NodeFlags.Const)
  )
    return undefined;
  const mapped = withMap(flow, valueLambda(planning, { ...flow, locals }, last.initializer), "map");
  return { ...mapped, cursor: bindingCursor(planning, last.name) };
}

/** One callback for all the stages: `hit` for an element that gets through, else `miss`. */
export function onePass(
  planning: Planning,
  flow: Flow,
  stages: readonly Stage[],
  hit: Term,
  miss: Term,
): Lambda {
  const [before, filters] = splitFilters(stages);
  const test = tests(
    filters.map((filter) => testOf(filter)),
    "&&",
  );
  return {
    ...lambdaOf(planning, flow, before, filters.length === 0 ? hit : pick(test, hit, miss), miss),
    isOnePass: true,
  };
}

/** The user's code in a loop, without its jumps and its terminal. The collection comes first. */
export function codeInside(source: Source, stages: readonly Stage[]): ts.Node[] {
  const bounds = [source.bounds?.from, source.kind === "range" ? undefined : source.bounds?.to];
  const rest = stages.flatMap((stage) =>
    stage.kind === "flat-map" ? codeInside(stage.source, []) : [codeOf(stage)],
  );
  return [source.collection, ...bounds.filter((bound) => bound !== undefined), ...rest];
}
