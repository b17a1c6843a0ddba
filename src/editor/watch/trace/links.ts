import { WATCH_LIMITS, type Fate } from "../../../data/watch";
import type { Link } from "../../../data/watch-plan";
import { cut, type Hit, type Sight } from "./events";

/** A value on its way through a chain, and the element of the source that it came from. */
export interface Item {
  readonly row: number;
  readonly sight: Sight | undefined;
}

/** What one link does with one item. */
export interface Passage {
  readonly row: number;
  readonly fate: Fate | null;
  readonly outputs: readonly (Sight | undefined)[];
}

interface Evidence {
  /** The calls of the link's callback. */
  readonly calls: readonly Hit[];
  /** What the next link was handed, or what the chain's result holds. */
  readonly later: readonly (Sight | undefined)[] | undefined;
  /** There was no more than `later` has. */
  readonly isComplete: boolean;
  readonly result: Sight | undefined;
}

/** One call of a callback. */
interface Turn extends Evidence {
  readonly link: Link;
  readonly item: Sight | undefined;
  readonly call: number;
  /** What the callback gave, if that was seen. */
  readonly given: Sight | undefined;
  /** How many outputs the items before this one had. */
  readonly handedOn: number;
}

type Outcome = Omit<Passage, "row">;

const PROMISE: Sight = { text: "Promise {}", id: 0 };
const FALSY = ["false", "0", "-0", "0n", '""', "null", "undefined", "NaN"];

export function passagesOf(link: Link, items: readonly Item[], evidence: Evidence): Passage[] {
  const { method, probe, answer, isSeedless } = link;
  const outcomeOf = OUTCOMES[method.replace("Right", "")] ?? search;
  let handedOn = 0;
  return items.map(({ row, sight }, index) => {
    const call = isSeedless ? index - 1 : index;
    if (call < 0) return { row, fate: valued(sight), outputs: [] };
    const hit = evidence.calls[call];
    if (probe !== undefined && !hit) return { row, fate: null, outputs: [] };
    const given = link.isAsync ? PROMISE : (hit?.sights.get(answer ?? -1) ?? hit?.returned);
    const outcome = outcomeOf({ ...evidence, link, item: sight, call, given, handedOn });
    handedOn += outcome.outputs.length;
    return { row, ...outcome };
  });
}

const OUTCOMES: Readonly<Record<string, (turn: Turn) => Outcome>> = {
  map({ later, handedOn, given }) {
    const made = later?.[handedOn] ?? given;
    return { fate: valued(made), outputs: [made] };
  },
  flatMap({ later, handedOn, given }) {
    const count =
      given && /^(\(\d+\) )?\[/.test(given.text) ? (given.size ?? 0) : Number(given !== undefined);
    const outputs = Array.from(
      { length: Math.min(count, WATCH_LIMITS.rounds) },
      (_, index) => later?.[handedOn + index],
    );
    const text =
      count > 0 && outputs.every(Boolean) ? cut(outputs.map((each) => each?.text).join(", ")) : given?.text;
    return { fate: text === undefined ? { kind: "through" } : { kind: "value", text }, outputs };
  },
  filter({ later, handedOn, given, item, isComplete }) {
    const next = later?.[handedOn];
    const isNone = later && isComplete ? false : undefined;
    const passes = truthOf(given) ?? (next ? isSame(next, item) : isNone);
    const kind = passes === undefined ? "through" : passes ? "pass" : "drop";
    return { fate: { kind }, outputs: passes ? [item] : [] };
  },
  reduce({ link, calls, call, given, isComplete, result }) {
    const following = calls[call + 1];
    const running = following
      ? following.sights.get(link.accumulator ?? -1)
      : isComplete && calls.length > 0
        ? result
        : undefined;
    return { fate: valued(running ?? given), outputs: [] };
  },
  forEach: () => ({ fate: { kind: "effect" }, outputs: [] }),
};

/** A search that calls again has not stopped. */
function search({ link, calls, call, given }: Turn): Outcome {
  const goesOnIf = link.method === "every";
  const holds = call < calls.length - 1 ? goesOnIf : truthOf(given);
  const kind = holds === undefined ? "through" : holds !== goesOnIf ? "hit" : holds ? "pass" : "drop";
  return { fate: { kind }, outputs: [] };
}

function truthOf(sight: Sight | undefined): boolean | undefined {
  return sight && !FALSY.includes(sight.text);
}

/** Nothing where one was seen whole and the other only in the parts that a pattern took. */
function isSame(a: Sight, b: Sight | undefined): boolean | undefined {
  if (!b || a.isInParts || b.isInParts) return undefined;
  return a.id === b.id && (a.id > 0 || a.text === b.text);
}

function valued(sight: Sight | undefined): Fate {
  return sight ? { kind: "value", text: sight.text } : { kind: "through" };
}
