// Runs inside the program that is watched: in Node in a realm of its own, and in a browser in the page's.
import { WATCH_LIMITS } from "../../../data/watch";
import { own, textsOf } from "./contents";
import { describer } from "./describe";
import {
  attempt,
  callSites,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isArray,
  memoized,
  proxyTest,
  stringify,
} from "./natives";

/** A probe between rounds is hit once more than the body in each run, and a run may have only one round. */
const BUDGET = 2 * WATCH_LIMITS.rounds + 1;
/** Stands for a value that cannot be had without running the program's code. */
const UNSEEN = {};

/** What the probes' conditions call. `see` and `list` give JSON. */
export interface Recorder {
  /** Counts a hit, and says whether to record it. */
  wants(probe: number): boolean;
  read(variable: () => unknown, ...fallback: unknown[]): unknown;
  get(owner: unknown, key: unknown): unknown;
  see(value: unknown): string;
  list(value: unknown): string;
  identify(value: unknown): string;
  /** Without an identity, the depth of the stack tells a recursive call's run from its caller's. */
  send(probe: number, sights: string, identity?: string): false;
}

export function createRecorder(post: (message: string) => void, isProxy = proxyTest()): Recorder {
  const hits = { __proto__: null } as unknown as Record<number, number>;
  let lastId = 0;
  const idOf = memoized(() => ++lastId);
  const { textOf, growthOf } = describer(isProxy);

  const property = (owner: object | null, key: PropertyKey): unknown => {
    if (owner === null) return undefined;
    if (isProxy(owner)) return UNSEEN;
    const found = getOwnPropertyDescriptor(owner, key);
    if (!found) return property(getPrototypeOf(owner), key);
    return "value" in found ? found.value : UNSEEN;
  };
  const glimpseOf = (value: unknown) =>
    `"text":${stringify(textOf(value))},"id":${isObject(value) ? idOf(value) : 0}`;
  const itemsOf = (value: unknown): string => {
    if (!isObject(value) || isProxy(value) || !isArray(value)) return "";
    const count = value.length < WATCH_LIMITS.rounds ? value.length : WATCH_LIMITS.rounds;
    return `,"items":[${textsOf(0, count, (index) => `{${glimpseOf(own(value, index))}}`)}]`;
  };
  const sightOf = (value: unknown, more: (value: unknown) => string) =>
    value === UNSEEN ? "null" : attempt(() => `{${glimpseOf(value)}${more(value)}}`, "null");

  return {
    wants(probe) {
      const count = (hits[probe] = (hits[probe] ?? 0) + 1);
      if (count === BUDGET + 1) post(`{"spent":${probe}}`);
      return count <= BUDGET;
    },
    read: (variable, ...fallback) => attempt(variable, fallback.length > 0 ? fallback[0] : UNSEEN),
    get(owner, key) {
      if (owner === UNSEEN || isObject(key) || key === "stack") return UNSEEN;
      if (typeof owner === "string") return key === "length" ? owner.length : characterOf(owner, key);
      return isObject(owner) ? attempt(() => property(owner, key as PropertyKey), UNSEEN) : UNSEEN;
    },
    see: (value) => sightOf(value, growthOf),
    list: (value) => sightOf(value, itemsOf),
    identify: (value) => (isObject(value) ? `#${idOf(value)}` : textOf(value)),
    send(probe, sights, identity) {
      const frame = identity === undefined ? callSites().length : stringify(identity);
      post(`{"probe":${probe},"frame":${frame},"sights":[${sights}]}`);
      return false;
    },
  };
}

function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

function characterOf(text: string, key: unknown): unknown {
  return typeof key === "number" && key >= 0 && key < text.length && key % 1 === 0 ? text[key] : UNSEEN;
}
