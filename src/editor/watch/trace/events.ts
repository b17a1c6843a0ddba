import * as v from "valibot";
import { WATCH_LIMITS } from "../../../data/watch";
import type { Probe } from "../../../data/watch-plan";

const natural = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const text = v.pipe(v.string(), v.maxLength(WATCH_LIMITS.characters));
const glimpse = v.object({
  text,
  /** The same for one object, and 0 for a primitive. */
  id: natural,
  size: v.optional(natural),
  /** The last members of a collection, or the last characters of a string. */
  tail: v.optional(v.array(text)),
  end: v.optional(text),
});
const sight = v.object({ ...glimpse.entries, items: v.optional(v.array(glimpse)) });
const hit = v.object({
  probe: natural,
  /** The depth of the stack; for a loop that pauses, the identity of its call. */
  frame: v.union([natural, v.string()]),
  sights: v.array(v.nullable(sight)),
});
const message = v.union([hit, v.object({ spent: natural })]);

/** A value as the recorder saw it. */
export type Sight = v.InferOutput<typeof sight> & { readonly isInParts?: boolean };
export type Message = v.InferOutput<typeof message>;

export interface Hit extends Omit<v.InferOutput<typeof hit>, "sights"> {
  readonly at: Probe;
  /** By variable. */
  readonly sights: ReadonlyMap<number, Sight>;
  /** What the callback that it is in went on to return. */
  returned?: Sight;
}

/** The program can call the recorder too, so what comes from there is checked. */
export function parseMessage(json: string): Message | undefined {
  try {
    return v.parse(message, JSON.parse(json));
  } catch {
    return undefined;
  }
}

/** A value as the DevTools protocol gives it. */
export interface RemoteObject {
  readonly type: string;
  readonly subtype?: string;
  readonly value?: unknown;
  readonly description?: string;
}

/** The pause is over before an object could be opened, so only its kind is known. */
export function sightOfRemote({ type, subtype, value, description = "undefined" }: RemoteObject): Sight {
  const size = subtype === "array" ? Number(/\((\d+)\)$/.exec(description)?.[1] ?? 0) : undefined;
  if (size !== undefined) return { text: size > 0 ? `(${size}) […]` : "[]", id: 0, size };
  const isPlain = type === "string" || type === "boolean" || subtype === "null";
  const whole = isPlain ? JSON.stringify(value) : { object: "{…}", function: "function" }[type];
  return { text: cut(whole ?? description), id: 0 };
}

export function cut(whole: string): string {
  const { characters } = WATCH_LIMITS;
  return whole.length > characters ? `${whole.slice(0, characters - 1)}…` : whole;
}

/** The values of several variables as one: `key: "a", count: 2`. */
export function joined(
  values: readonly (readonly [name: string, sight: Sight | undefined])[],
): string | undefined {
  const seen = values.flatMap(([name, each]) =>
    each ? [values.length > 1 ? `${name}: ${each.text}` : each.text] : [],
  );
  return seen.length > 0 ? cut(seen.join(", ")) : undefined;
}
