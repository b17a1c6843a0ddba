import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { LoopModel, Source } from "../../../analysis/loops/model";
import { occurrencesIn } from "../../../analysis/names/scope";
import { contains } from "../../../analysis/syntax";
import { mayBeNullish, typeOf } from "../../../analysis/types";
import { elementTypeOf } from "../../../analysis/types/collections";
import { listed } from "../../../data/prose";
import { elementNames, freeName } from "../../print/names";
import type { Misfit, Plan, Rename, Statement } from ".";

/** Which of a plan's spellings is wanted. */
export interface Manner {
  /** Pass `f`, and not `(x) => f(x)`, where that is the same. */
  readonly prefersBare: boolean;
  /** Keep the stages in one callback. */
  readonly isOnePass: boolean;
  /** Other statements follow, so the result cannot go into a `return`. */
  readonly isJob?: boolean;
  /** The values will pass through a promise, which no type reaches back through. */
  readonly isAwaited?: boolean;
}

interface Naming {
  /** Each source's element: its own name, or one made for it. */
  readonly names: ReadonlyMap<Source, string>;
  readonly renames: readonly Rename[];
}

/** What a plan is made from. */
export interface Planning extends Manner, Naming {
  readonly context: FileContext;
  readonly model: LoopModel;
  readonly misfits: Misfit[];
}

/** Makes a plan; nothing where the loop is not its algorithm, or has no spelling in this manner. */
export type Planner = (planning: Planning) => Plan | undefined;

export function startPlanning(context: FileContext, model: LoopModel, manner: Manner): Planning {
  return { context, model, ...manner, ...namingOf(context, model), misfits: [] };
}

export function withElementName(planning: Planning, name: string): Planning {
  return { ...planning, ...namingOf(planning.context, planning.model, name) };
}

export function misfit({ misfits }: Planning, reason: string, node?: ts.Node): undefined {
  misfits.push({ reason, node });
  return undefined;
}

export function inventName({ context, model, names }: Planning, wishes: readonly string[]): string {
  return freeName(context, wishes, model.source.statement, [...names.values()]);
}

const CONTAINERS: Readonly<Record<string, string>> = {
  Set: "to-set",
  Map: "to-map",
  "Object.fromEntries": "to-object",
};

/** The algorithms `["filter", "map"]` give the id `filter-map` and the title "Rewrite as filter and map". */
export function planOf(
  { model, renames, misfits }: Planning,
  algorithms: readonly string[],
  ...statements: readonly (Statement | undefined)[]
): Plan {
  const id = algorithms
    .map((name) => CONTAINERS[name] ?? name)
    .join(" ")
    .replace(/([a-z])([A-Z])/g, "$1 $2")
    .toLowerCase()
    .replace(/[^a-z]+/g, "-");
  const title = `Rewrite as ${listed(algorithms)}`;
  return {
    id,
    title,
    algorithms,
    model,
    renames,
    misfits,
    statements: statements.flatMap((each) => each ?? []),
  };
}

function namingOf(context: FileContext, { source: outer, stages }: LoopModel, outerName?: string): Naming {
  const names = new Map<Source, string>();
  const renames: Rename[] = [];
  for (const source of [
    outer,
    ...stages.flatMap((stage) => (stage.kind === "flat-map" ? [stage.source] : [])),
  ]) {
    const { element, collection, reads, cachedLength, loop, bodyNode } = source;
    const type = (): ts.Type | undefined => elementTypeOf(context, typeOf(context, collection));
    const own = element && ts.isIdentifier(element) ? element : undefined;
    const wishes = (): string[] =>
      source.kind === "for-in" ? ["value", "item"] : elementNames(collection, type());
    const name =
      (source === outer ? outerName : undefined) ??
      own?.text ??
      (element ? "" : freeName(context, wishes(), outer.statement, [...names.values()]));
    names.set(source, name);
    for (const read of reads) {
      const asserted = ts.isNonNullExpression(read.parent) ? type() : undefined;
      renames.push({ node: asserted && !mayBeNullish(context, asserted) ? read.parent : read, to: name });
    }
    if (own && own.text !== name)
      renames.push(...occurrencesIn(context, own, loop).map((node) => ({ node, to: name })));
    const to = cachedLength && contains(loop, cachedLength) ? cachedLength.initializer : undefined;
    if (to && cachedLength && ts.isIdentifier(cachedLength.name))
      renames.push(...occurrencesIn(context, cachedLength.name, bodyNode).map((node) => ({ node, to })));
  }
  return { names, renames };
}
