import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { mentionsOf } from "../../../analysis/loops/element";
import { type Lookups, lookupsOf } from "../../../analysis/loops/lookups";
import type { LoopModel, Source } from "../../../analysis/loops/model";
import { occurrencesIn } from "../../../analysis/names/scope";
import { libHasMethod } from "../../../analysis/platform/compiler";
import { runtimeLacking } from "../../../analysis/platform/package";
import { contains } from "../../../analysis/syntax";
import { mayBeNullish, typeOf } from "../../../analysis/types";
import { elementTypeOf } from "../../../analysis/types/collections";
import { listed } from "../../../data/prose";
import { elementNames, freeName } from "../../print/names";
import type { Misfit, Plan, Rename, Statement } from ".";
import { offsetOf } from "./offset";
import { code } from "./terms";

const ONE_CHAIN: ReadonlySet<string> = new Set([
  "collect",
  "keyed",
  "fold",
  "count",
  "join",
  "search",
  "flag",
]);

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
  /** The name of the outer source's index, where it counts from 0 and the loop did not. */
  readonly offset?: string;
  /** Where the outer source is walked by its values, with their name. */
  readonly lookups?: Lookups & { readonly name: string };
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
  const planning = { ...manner, context, model, ...namingOf(context, model), misfits: [] };
  return manner.isJob ? planning : withLookups(planning);
}

/** `Object.keys(o)` and `o[key]` become `Object.values(o)` or `Object.entries(o)`. */
function withLookups(planning: Planning): Planning {
  const { context, model } = planning;
  const { terminal } = model;
  const lookups = ONE_CHAIN.has(terminal.kind) ? lookupsOf(context, model) : undefined;
  if (
    !lookups ||
    (terminal.kind === "search" && mentionsOf(context, lookups.key, terminal.outcome).length > 0)
  )
    return planning;
  const name = inventName(planning, valueNames(lookups.owner, lookups.keyUses, lookups.reads));
  const renames = [...planning.renames, ...lookups.reads.map((node) => ({ node, to: name }))];
  return { ...planning, renames, lookups: { ...lookups, name } };
}

/** Beside its key it is the `value`; alone, it says what it is. */
function valueNames(owner: ts.Expression, keyUses: readonly ts.Node[], reads: readonly ts.Node[]): string[] {
  const [own] = keyUses.length > 0 ? [] : elementNames(owner);
  const hasValue = reads.some(
    ({ parent }) => ts.isPropertyAccessExpression(parent) && parent.name.text === "value",
  );
  return [...(own && own !== "item" ? [own] : []), hasValue ? "entry" : "value", "item"];
}

/** The loop with its body taken as a whole. */
export function plainModel(source: Source): LoopModel {
  return { source, stages: [], terminal: { kind: "for-each", steps: source.body } };
}

export function withPlainBody(planning: Planning): Planning {
  return startPlanning(planning.context, plainModel(planning.model.source), planning);
}

export function withElementName(planning: Planning, name: string): Planning {
  return { ...planning, lookups: undefined, ...namingOf(planning.context, planning.model, name) };
}

export function misfit({ misfits }: Planning, reason: string, node?: ts.Node): undefined {
  misfits.push({ reason, node });
  return undefined;
}

/** The project's `lib` has the method, and so does every runtime that the project names. */
export function hasMethod({ context }: Planning, owner: string, method: string): boolean {
  return libHasMethod(context, owner, method) && !runtimeLacking(context, owner, method);
}

export function inventName({ context, model, names }: Planning, wishes: readonly string[]): string {
  return freeName(context, wishes, model.source.statement, [...names.values()]);
}

export function blockOf({ model: { source } }: Planning): ts.Node {
  const { parent } = source.statement;
  return ts.isCaseOrDefaultClause(parent) ? parent.parent : parent;
}

/** A name for a constant in the block around the loop. */
export function blockName(planning: Planning, wishes: readonly string[]): string {
  return freeName(planning.context, wishes, blockOf(planning), [...planning.names.values()]);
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

function namingOf(context: FileContext, model: LoopModel, outerName?: string): Naming {
  const { source: outer, stages } = model;
  const offset = offsetOf(context, model);
  const names = new Map<Source, string>();
  const renames: Rename[] = [...(offset?.renames ?? [])];
  for (const source of [
    outer,
    ...stages.flatMap((stage) => (stage.kind === "flat-map" ? [stage.source] : [])),
  ]) {
    const { element, collection, reads, cachedLength, loop, bodyNode } = source;
    const type = (): ts.Type | undefined => elementTypeOf(context, typeOf(context, collection));
    const { derivation } = source;
    // A parameter that serves as the cursor is still needed to start the walk.
    const isTaken = derivation?.kind === "links" && derivation.isParameter;
    const own = element && ts.isIdentifier(element) ? element : undefined;
    const wishes = (): string[] =>
      source.kind === "for-in"
        ? valueNames(collection, source.indexUses, reads)
        : derivation?.kind === "batches"
          ? ["batch", "part"]
          : elementNames(collection, type());
    const name =
      (source === outer ? (outerName ?? (source.kind === "range" ? offset?.name : undefined)) : undefined) ??
      (isTaken ? freeName(context, ["current", "each"], outer.statement) : own?.text) ??
      (element ? "" : freeName(context, wishes(), outer.statement, [...names.values()]));
    names.set(source, name);
    for (const read of reads) {
      const asserted = ts.isNonNullExpression(read.parent) ? type() : undefined;
      renames.push({ node: asserted && !mayBeNullish(context, asserted) ? read.parent : read, to: name });
    }
    if (own && own.text !== name && name !== offset?.name)
      renames.push(...occurrencesIn(context, own, bodyNode).map((node) => ({ node, to: name })));
    const to =
      cachedLength?.initializer && contains(loop, cachedLength) ? code(cachedLength.initializer) : undefined;
    if (to && cachedLength && ts.isIdentifier(cachedLength.name))
      renames.push(...occurrencesIn(context, cachedLength.name, bodyNode).map((node) => ({ node, to })));
  }
  return { names, renames, offset: offset?.name };
}
