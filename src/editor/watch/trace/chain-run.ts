import type { Fate, Round, Run } from "../../../data/watch";
import type { ChainPlan, Link } from "../../../data/watch-plan";
import { cut, joined, type Hit, type Sight } from "./events";
import type { Trail, TrailState } from "./trail";

/** A value on its way through the chain, and the element of the source that it came from. */
interface Item {
  readonly row: number;
  readonly sight: Sight | undefined;
}

/** What one link does with one item. */
interface Passage {
  readonly row: number;
  readonly fate: Fate | null;
  readonly outputs: readonly (Sight | undefined)[];
}

const FALSY = ["false", "0", "-0", "0n", '""', "null", "undefined", "NaN"];

/** A chain as the loop that it could be: a row for each element of its source, with what each link made of it. */
export function chainRun(plan: ChainPlan, trail: Trail, state: TrailState): Run {
  const listOf = (variable: number | undefined) =>
    variable === undefined
      ? undefined
      : trail.hits.find(({ sights }) => sights.has(variable))?.sights.get(variable);
  const [source, result] = [listOf(plan.source), listOf(plan.result)];
  const callsOf = (link: Link) => trail.hits.filter(({ probe }) => probe === link.probe);
  const inputsOf = (link: Link) => {
    const calls = callsOf(link);
    const seed = link.isSeedless && calls[0] ? [calls[0].sights.get(link.accumulator ?? -1)] : [];
    return [...seed, ...calls.map((call) => elementOf(plan, link, call))];
  };

  const [first] = plan.links;
  const called = first ? inputsOf(first) : [];
  const isBackward = first !== undefined && runsBackward(first);
  const elements =
    first?.probe === undefined || (!isBackward && called.length === 0) ? (source?.items ?? []) : called;
  let items: Item[] = elements.map((sight, row) => ({
    row,
    sight: sight ?? (isBackward ? undefined : source?.items?.[row]),
  }));
  const sources = items;
  const stages = plan.links.map((link, index) => {
    const next = plan.links[index + 1];
    const handed = !next ? result?.items : next.element.length > 0 ? inputsOf(next) : undefined;
    const isComplete = state === "over" && !trail.isCut && (!next || !/^(find|some|every)/.test(next.method));
    // A later link that starts from the end meets the items in reverse.
    const ordered = index > 0 && runsBackward(link) ? (trail.isCut ? [] : items.toReversed()) : items;
    const later = next && runsBackward(next) ? (isComplete ? handed?.toReversed() : undefined) : handed;
    const passages = pass(link, ordered, callsOf(link), later, isComplete, result);
    items = passages.flatMap(({ row, outputs }) => outputs.map((sight) => ({ row, sight })));
    return passages;
  });

  const isCollected = plan.picture.kind === "pipeline" && plan.picture.steps.length > plan.links.length + 1;
  const rounds = sources.map(({ sight }, row): Round => {
    const fates = stages.map((passages) => merged(passages.filter((passage) => passage.row === row)));
    const kept = items.filter((item) => item.row === row).map((item) => item.sight?.text ?? "?");
    const collected: Fate | null = kept.length > 0 ? { kind: "value", text: cut(kept.join(", ")) } : null;
    const element = sight?.text ?? "?";
    return {
      cells: [{ text: element }, ...fates.map((fate, index) => cellOf(fate, plan.links[index]))],
      fates: [{ kind: "value", text: element }, ...fates, ...(isCollected ? [collected] : [])],
      ending: endingOf(fates, plan.links, isCollected && collected !== null),
      lit: plan.links.flatMap(({ span }, index) => (fates[index] ? [span] : [])),
    };
  });
  const named = (variable: number | undefined, sight: Sight | undefined) =>
    sight ? [{ name: plan.variables[variable ?? -1]?.name ?? "", text: sight.text }] : [];
  const isBlind = plan.links.some(({ probe }) => probe === undefined);
  return {
    columns: [
      { title: "element" },
      ...plan.links.map(({ method }) => ({ title: method, isTest: isTest(method) })),
    ],
    before: named(plan.source, source),
    rounds,
    after: named(plan.result, result),
    note: isBlind ? "A callback that is written elsewhere shows only in what it hands on." : undefined,
  };
}

const runsBackward = ({ method }: Link): boolean => /Last|Right/.test(method);
const isTest = (method: string): boolean => /^(filter|find|some|every)/.test(method);

function elementOf({ variables }: ChainPlan, { element }: Link, { sights }: Hit): Sight | undefined {
  const [only, more] = element;
  if (only !== undefined && more === undefined) return sights.get(only);
  const text = joined(element.map((index) => [variables[index]?.name ?? "", sights.get(index)]));
  return text === undefined ? undefined : { text, id: 0 };
}

/** `later` is what the next link was handed, and `isComplete` says that it was handed no more than that. */
function pass(
  link: Link,
  items: readonly Item[],
  calls: readonly Hit[],
  later: readonly (Sight | undefined)[] | undefined,
  isComplete: boolean,
  result: Sight | undefined,
): Passage[] {
  const { method, probe, answer, accumulator } = link;
  const skipped = Number(link.isSeedless ?? false);
  let handedOn = 0;
  return items.map(({ row, sight }, index): Passage => {
    const call = calls[index - skipped];
    if (index < skipped) return { row, fate: valued(sight), outputs: [] };
    if (probe !== undefined && !call) return { row, fate: null, outputs: [] };
    const given = (answer === undefined ? undefined : call?.sights.get(answer)) ?? call?.returned;
    const holds = given && !FALSY.includes(given.text);
    if (method === "map") {
      const made = later?.[index] ?? given;
      return { row, fate: valued(made), outputs: [made] };
    }
    if (method === "flatMap") {
      const count =
        given && /^(\(\d+\) )?\[/.test(given.text) ? (given.size ?? 0) : Number(given !== undefined);
      const outputs = Array.from({ length: Math.min(count, 200) }, (_, offset) => later?.[handedOn + offset]);
      handedOn += count;
      const text =
        outputs.every(Boolean) && count > 0 ? cut(outputs.map((each) => each?.text).join(", ")) : given?.text;
      return { row, fate: text === undefined ? { kind: "through" } : { kind: "value", text }, outputs };
    }
    if (method === "filter") {
      const next = later?.[handedOn];
      const isNext = next && sight && (next.id > 0 ? next.id === sight.id : next.text === sight.text);
      const isComparable = later && sight && (!next || next.id > 0 === sight.id > 0);
      const passes = holds ?? (isComparable && (next || isComplete) ? Boolean(isNext) : undefined);
      if (passes) handedOn++;
      return {
        row,
        fate: { kind: passes === undefined ? "through" : passes ? "pass" : "drop" },
        outputs: passes ? [sight] : [],
      };
    }
    if (method.startsWith("reduce")) {
      const after = calls[index - skipped + 1];
      const running =
        after && accumulator !== undefined ? after.sights.get(accumulator) : isComplete ? result : undefined;
      return { row, fate: valued(running ?? given), outputs: [] };
    }
    if (method === "forEach") return { row, fate: { kind: "effect" }, outputs: [] };
    const goesOn = method === "every";
    const stops = index < calls.length - 1 ? false : holds === undefined ? undefined : holds !== goesOn;
    return {
      row,
      fate: { kind: stops === undefined ? "through" : stops ? "hit" : goesOn ? "pass" : "drop" },
      outputs: [],
    };
  });
}

function valued(sight: Sight | undefined): Fate {
  return sight ? { kind: "value", text: sight.text } : { kind: "through" };
}

/** After a fan-out, one row has several items. */
function merged(passages: readonly Passage[]): Fate | null {
  const fates = passages.flatMap(({ fate }) => fate ?? []);
  const texts = fates.flatMap(({ text }) => text ?? []);
  const telling =
    fates.find(({ kind }) => kind === "hit") ?? fates.find(({ kind }) => kind !== "drop") ?? fates[0];
  return telling ? { ...telling, text: texts.length > 0 ? cut(texts.join(", ")) : undefined } : null;
}

function cellOf(fate: Fate | null, link: Link | undefined): Round["cells"][number] {
  if (!fate) return null;
  const words = {
    value: "",
    pass: "yes",
    drop: "no",
    hit: link?.method === "every" ? "no" : "yes",
    effect: "ran",
    through: "?",
  };
  return { text: fate.text ?? words[fate.kind] };
}

function endingOf(fates: readonly (Fate | null)[], links: readonly Link[], isKept: boolean): string {
  const last = fates.findLastIndex((fate) => fate !== null);
  const kind = fates[last]?.kind;
  if (isKept) return "kept";
  if (links[last]?.method === "flatMap" && fates[last]?.text === "[]") return "dropped";
  if (kind === "hit") return `${links[last]?.method} stops`;
  return kind === "drop" && links[last]?.method === "filter"
    ? "dropped"
    : last === links.length - 1
      ? "next"
      : "";
}
