// Runs inside the program that is watched. Where it can, it runs in a realm of its own, whose built-ins the
// program cannot have patched. Elsewhere it shares the program's, so it calls only what it took at the start.
import { WATCH_LIMITS } from "../../../data/watch";
import { describer, type Kinds } from "./describe";

const { getOwnPropertyDescriptor, getPrototypeOf, defineProperty, deleteProperty, apply } = Reflect;
const { get: idOf, set: setId } = WeakMap.prototype;
const { stringify } = JSON;
const { now } = Date;
const Failure = Error;

/** Stands for a value that cannot be had without running the program's code. */
const UNSEEN = {};

/** What the probes' conditions call. Each sight is a piece of JSON. */
export interface Recorder {
  /** Counts a hit, and says whether to record it. */
  wants(probe: number): boolean;
  read(variable: () => unknown, otherwise?: unknown): unknown;
  get(owner: unknown, key: unknown): unknown;
  see(value: unknown): string;
  list(value: unknown): string;
  identify(value: unknown): string;
  send(probe: number, sights: string, identity?: string): false;
}

/** `kinds` is Node's `util.types`. Without it a proxy cannot be told from its target, so no object is opened. */
export function createRecorder(post: (message: string) => void, kinds?: Kinds): Recorder {
  const hits: Record<number, number> = { __proto__: null } as Record<number, never>;
  const ids = new WeakMap<object, number>();
  let lastId = 0;
  const { textOf, sightOf, elementsOf } = describer(kinds);

  const identityOf = (value: unknown): number => {
    if (!isObject(value)) return 0;
    if (!apply(idOf, ids, [value])) apply(setId, ids, [value, ++lastId]);
    return apply(idOf, ids, [value]) as number;
  };
  const property = (owner: object | null, key: PropertyKey): unknown => {
    if (owner === null) return undefined;
    if (!kinds || kinds.isProxy(owner)) return UNSEEN;
    const found = getOwnPropertyDescriptor(owner, key);
    if (!found) return property(getPrototypeOf(owner), key);
    return "value" in found ? found.value : UNSEEN;
  };
  const see = (value: unknown, more = ""): string =>
    value === UNSEEN
      ? "null"
      : `{"text":${stringify(textOf(value))},"id":${identityOf(value)}${more || sightOf(value)}}`;

  return {
    wants(probe) {
      const count = (hits[probe] = (hits[probe] ?? 0) + 1);
      if (count === BUDGET + 1) post(`{"spent":${probe}}`);
      return count <= BUDGET;
    },
    read: (variable, ...fallback) => attempt(variable, fallback.length > 0 ? fallback[0] : UNSEEN),
    get(owner, key) {
      // The first read of an error's stack runs the program's `prepareStackTrace`.
      if (owner === UNSEEN || isObject(key) || key === "stack") return UNSEEN;
      if (typeof owner === "string") return key === "length" ? owner.length : characterOf(owner, key);
      return isObject(owner) ? attempt(() => property(owner, key as PropertyKey), UNSEEN) : UNSEEN;
    },
    see: (value) => attempt(() => see(value), "null"),
    list: (value) =>
      attempt(() => {
        const items = elementsOf(value)?.map((item) => see(item, " "));
        return items ? see(value, `${sightOf(value)},"items":[${items.join()}]`) : see(value);
      }, "null"),
    identify: (value) => (isObject(value) ? `#${identityOf(value)}` : textOf(value)),
    send(probe, sights, identity) {
      const frame = identity === undefined ? stackDepth() : stringify(identity);
      post(`{"probe":${probe},"frame":${frame},"time":${now()},"sights":[${sights}]}`);
      return false;
    },
  };
}

/** A probe between rounds is hit once more than the body in each run, and a run may have only one round. */
const BUDGET = 2 * WATCH_LIMITS.rounds + 1;

function isObject(value: unknown): value is object {
  return (typeof value === "object" && value !== null) || typeof value === "function";
}

function characterOf(text: string, key: unknown): unknown {
  return typeof key === "number" && key >= 0 && key < text.length && key % 1 === 0 ? text[key] : UNSEEN;
}

/** A variable may be in its dead zone, or gone from a closure. */
function attempt<Result>(work: () => Result, otherwise: Result): Result {
  try {
    return work();
  } catch {
    return otherwise;
  }
}

/** Tells a recursive call's run from its caller's. */
function stackDepth(): number {
  const count = (_: unknown, frames: readonly unknown[]) => frames.length;
  const depth = withSetting("stackTraceLimit", Infinity, () =>
    withSetting("prepareStackTrace", count, (): unknown => new Failure().stack),
  );
  return typeof depth === "number" ? depth : 0;
}

function withSetting(name: string, value: unknown, work: () => unknown): unknown {
  const before = getOwnPropertyDescriptor(Failure, name);
  if (!defineProperty(Failure, name, { value, configurable: true, writable: true })) return undefined;
  try {
    return work();
  } finally {
    if (before) defineProperty(Failure, name, before);
    else deleteProperty(Failure, name);
  }
}
