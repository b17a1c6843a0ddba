import type { Fate, Round, Run } from "../../../data/watch";
import type { ChainPlan, Link } from "../../../data/watch-plan";
import { cut, type Hit, type Sight } from "./events";
import { passagesOf, type Item, type Passage } from "./links";
import type { Trail, TrailState } from "./trail";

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
  const elements: readonly (Sight | undefined)[] =
    first?.probe === undefined || (!isBackward && called.length === 0) ? (source?.items ?? []) : called;
  let items = elements.map((sight, row): Item => {
    const whole = isBackward ? undefined : source?.items?.[row];
    return { row, sight: sight?.isInParts ? (whole ?? sight) : (sight ?? whole) };
  });
  const sources = items;
  const stages = plan.links.map((link, index) => {
    const next = plan.links[index + 1];
    const handed = !next ? result?.items : next.element.length > 0 ? inputsOf(next) : undefined;
    const isComplete = state === "over" && !trail.isCut && (!next || !/^(find|some|every)/.test(next.method));
    // A later link that starts from the end meets the items in reverse.
    const ordered = index > 0 && runsBackward(link) ? (trail.isCut ? [] : items.toReversed()) : items;
    const later = next && runsBackward(next) ? (isComplete ? handed?.toReversed() : undefined) : handed;
    const passages = passagesOf(link, ordered, { calls: callsOf(link), later, isComplete, result });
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

function elementOf(
  { variables }: ChainPlan,
  { element, isPattern }: Link,
  { sights }: Hit,
): Sight | undefined {
  if (!isPattern) return sights.get(element[0] ?? -1);
  const parts = element.map((index) => `${variables[index]?.name}: ${sights.get(index)?.text ?? "?"}`);
  return { text: cut(parts.join(", ")), id: 0, isInParts: true };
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
