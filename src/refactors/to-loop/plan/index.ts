import { ts } from "ts-morph";
import {
  isAssigned,
  localsOf,
  type Misfit,
  misfitOf,
  parameterOf,
  type Parts,
  partsOf,
  usesOf,
} from "../../../analysis/chains/callback";
import { type Chain, elementPosition, isSearch, type Link } from "../../../analysis/chains/chain";
import { keepsTotal } from "../../../analysis/chains/total";
import type { FileContext } from "../../../analysis/context";
import { boundNames } from "../../../analysis/names/scope";
import { ancestorBelow, enclosingFunction, isLoop, quoted } from "../../../analysis/syntax";
import { typeOf } from "../../../analysis/types";
import { elementTypeOf } from "../../../analysis/types/collections";
import { elementNames } from "../../print/names";
import { Names } from "./names";
import { planResult, type Result } from "./result";

/** A name, or the user's pattern where the whole value is not needed. */
export type Variable = string | ts.BindingPattern;

/** One link of the chain, as part of a round of the loop. */
export interface Pass extends Link {
  readonly parts?: Parts;
  /** What holds the value that comes in; nothing where it is never read. */
  readonly input?: Variable;
  /** The variable that each used parameter takes its value from. */
  readonly bindings: ReadonlyMap<ts.BindingName, string>;
  /** A constant for this round's accumulator, which a function keeps. */
  readonly snapshot?: string;
}

export interface LoopPlan {
  readonly chain: Chain;
  readonly passes: readonly Pass[];
  readonly index?: Variable;
  readonly result?: Result;
  /** For a `return` that must leave a loop of the callback. */
  readonly label?: string;
}

/** A forEach or a chain of array methods as one for-of loop. */
export function planLoop(context: FileContext, chain: Chain): LoopPlan | Misfit {
  const { links, collection } = chain;
  const misfit = links.map((link) => misfitOf(link) ?? placeMisfit(context, chain, link)).find(Boolean);
  const last = links.at(-1);
  if (misfit || !last) return misfit ?? { reason: "the chain is empty" };
  const names = new Names(context, chain);
  const result = planResult(context, chain, last, names);
  const indexes = links.flatMap((link) => parameterOf(context, link, elementPosition(link) + 1) ?? []);
  const needsIndex = indexes.length > 0 || last.method === "findIndex";
  const index = needsIndex
    ? variableFor(names, links, indexes, ["index", "i"], last.method === "findIndex")
    : undefined;
  const passes = segmentsOf(links).flatMap((segment, at, all) => {
    const feeder = all[at - 1]?.at(-1);
    const source = feeder ? partsOf(feeder)?.result : collection;
    const wishes =
      source && feeder?.method !== "map"
        ? elementNames(source, elementTypeOf(context, typeOf(context, source)))
        : ["value", "mapped"];
    const elements = segment.flatMap((link) => parameterOf(context, link, elementPosition(link)) ?? []);
    const needsWhole = segment.some((link) => handsOn(chain, link) || !partsOf(link));
    const isRead = elements.length > 0 || needsWhole;
    const input = isRead ? variableFor(names, segment, elements, wishes, needsWhole) : undefined;
    return segment.map((link) => planPass(context, names, link, { input, index, total: result?.name }));
  });
  const leavesLoop = partsOf(last)?.skips.some((skip) => ancestorBelow(skip, last.callback, isLoop));
  return names.clash ?? { chain, passes, index, result, label: leavesLoop ? names.label() : undefined };
}

/** The runs of links that see the same value. */
function segmentsOf(links: readonly Link[]): Link[][] {
  const end = links.findIndex(({ method }) => method !== "filter") + 1 || links.length;
  return links.length === 0 ? [] : [links.slice(0, end), ...segmentsOf(links.slice(end))];
}

/** The element itself goes into the chain's result. */
function handsOn({ links, counts }: Chain, link: Link): boolean {
  return link === links.at(-1) && (link.method === "find" || (link.method === "filter" && !counts));
}

function variableFor(
  names: Names,
  links: readonly Link[],
  parameters: readonly ts.BindingName[],
  wishes: readonly string[],
  needsWhole: boolean,
): Variable {
  const [only, second] = parameters;
  // A pattern that comes after a filter may rely on it.
  const isFirst = only?.parent.parent === links[0]?.callback;
  if (!only || second || needsWhole || !isFirst || ts.isIdentifier(only))
    return names.share(links, parameters, wishes);
  names.claim(boundNames(only));
  return only;
}

function placeMisfit(context: FileContext, { links, declaration }: Chain, link: Link): Misfit | undefined {
  const before = links.slice(0, links.indexOf(link));
  const [element, index] = [0, 1].map((offset) => parameterOf(context, link, elementPosition(link) + offset));
  if (before.some(({ method }) => method !== "map")) {
    if (index) return { reason: `${quoted(index)} would not be the same index in a loop`, node: index };
    if (link.method === "findIndex")
      return { reason: "the index after a filter is not the loop's", node: link.call };
  }
  const assigned = [element, index].find((binding) => isAssigned(context, link, binding));
  if (assigned && (link.method !== "forEach" || before.length > 0))
    return { reason: "a callback assigns its parameter", node: assigned };
  if (declaration && isSearch(link) && before.some(({ method }) => method === "flatMap"))
    return { reason: "the search would have to break out of two loops", node: link.call };
  return undefined;
}

function planPass(
  context: FileContext,
  names: Names,
  link: Link,
  { input, index, total }: { input?: Variable; index?: Variable; total?: string },
): Pass {
  const parts = partsOf(link);
  const accumulator = link.method === "reduce" ? parameterOf(context, link, 0) : undefined;
  // The result changes where the callback returns, and a function or a `finally` would see that.
  const outlivesReturn = (use: ts.Node): boolean =>
    enclosingFunction(use) !== link.callback ||
    !!ancestorBelow(
      use,
      link.callback,
      (node) => ts.isTryStatement(node.parent) && node.parent.finallyBlock === node,
    );
  const isKept =
    !!accumulator &&
    ts.isIdentifier(accumulator) &&
    !keepsTotal(context, link) &&
    usesOf(context, link, accumulator).some(outlivesReturn);
  const snapshot = isKept ? names.share([link], [accumulator], ["previous", "before"]) : undefined;
  const values = [...(link.method === "reduce" ? [snapshot ?? total] : []), input, index];
  const bindings = new Map(
    values.flatMap((value, position) => {
      const binding = parameterOf(context, link, position);
      return binding && typeof value === "string" ? [[binding, value] as const] : [];
    }),
  );
  for (const [binding, name] of bindings) {
    const stray = names.strayOf(name, [link], [binding]);
    if (!ts.isIdentifier(binding)) names.claim(boundNames(binding));
    else if (stray && binding.text !== name) names.reject(stray);
  }
  // An early `return` assigns the result where it stands, and a local of that name would take the value.
  const hiding =
    total && parts?.skips.length ? names.strayOf(total, [link], accumulator ? [accumulator] : []) : undefined;
  if (hiding) names.reject(hiding);
  if (parts) names.claim(localsOf(parts));
  return { ...link, parts, input, bindings, snapshot };
}
