import type { types } from "node:util";
import { WATCH_LIMITS } from "../../../data/watch";

export type Kinds = typeof types;

const { apply, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
const { slice } = String.prototype;
const { stringify } = JSON;
const asText = String;

const DEPTH = 2;
const MOST_MEMBERS = 12;
/** How many of a collection's last members are sent, to show what a round has added. */
const TAIL = 4;
/** Past this size, listing the keys of an object or reaching the end of a Set would slow every round. */
const HUGE = 2000;

/** A member that is not a plain value, as it is to be shown. */
class Placeholder {
  constructor(readonly text: string) {}
}

/** The members of a collection or an object. */
interface Contents {
  readonly name: string;
  readonly brackets: "[]" | "{}";
  readonly size: number;
  /** Each member with the label that goes before it. */
  range(from: number, to: number): (readonly [label: string, value: unknown])[];
}

interface Describer {
  textOf(value: unknown): string;
  /** Further JSON fields for a value that can grow. */
  sightOf(value: unknown): string;
  elementsOf(value: unknown): unknown[] | undefined;
}

/** Reads objects by their property descriptors and internal slots alone, so no getter, trap or method of theirs runs. */
export function describer(kinds: Kinds | undefined): Describer {
  const hugeObjects = new WeakSet<object>();
  const isOpen = (value: unknown): value is object =>
    kinds !== undefined && typeof value === "object" && value !== null && !kinds.isProxy(value);

  function describe(value: unknown, depth: number): string {
    if (typeof value === "string") return stringify(cut(value));
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value === "function") return "function";
    if (typeof value !== "object" || value === null)
      return value === 0 && 1 / value < 0 ? "-0" : asText(value);
    if (!kinds) return "{…}";
    if (kinds.isProxy(value)) return "Proxy";
    if (getPrototypeOf(value) === Placeholder.prototype) return (value as Placeholder).text;
    if (kinds.isDate(value)) return dateOf(value);
    if (kinds.isRegExp(value)) return `/${slot(RegExp.prototype, "source", value)}/`;
    if (kinds.isPromise(value)) return "Promise";
    if (kinds.isNativeError(value)) return `${classOf(value)}(${describe(own(value, "message"), DEPTH)})`;
    const { name, brackets, size, range } = contentsOf(value, kinds);
    const members = depth < DEPTH ? range(0, MOST_MEMBERS) : [];
    const shown = members.map(([label, member]) => label + describe(member, depth + 1));
    const text = brackets[0] + [...shown, ...(shown.length < size ? ["…"] : [])].join(", ") + brackets[1];
    const isCut =
      brackets === "[]" && size > 0 && (shown.length < size || text.length > WATCH_LIMITS.characters);
    return cut((name ? `${name} ` : isCut ? `(${size}) ` : "") + text);
  }

  function contentsOf(value: object, is: Kinds): Contents {
    if (Array.isArray(value) || is.isTypedArray(value)) {
      const isArray = Array.isArray(value);
      const size = Number(
        isArray ? own(value, "length") : slot(getPrototypeOf(Int8Array.prototype), "length", value),
      );
      const range: Contents["range"] = (from, to) =>
        Array.from({ length: Math.min(to, size) - from }, (_, index) => ["", own(value, from + index)]);
      return { name: isArray ? "" : `${classOf(value)}(${size})`, brackets: "[]", size, range };
    }
    if (is.isMap(value) || is.isSet(value)) {
      const { prototype } = is.isMap(value) ? Map : Set;
      const size = Number(slot(prototype, "size", value));
      const range: Contents["range"] = (from, to) => {
        const entries = apply(prototype.entries, value, []) as Iterator<[unknown, unknown], never>;
        return Array.from({ length: to > HUGE ? 0 : Math.min(to, size) }, () => entries.next().value)
          .slice(from)
          .map(([key, member]) => [is.isMap(value) ? `${describe(key, DEPTH)} => ` : "", member]);
      };
      return { name: `${is.isMap(value) ? "Map" : "Set"}(${size})`, brackets: "{}", size, range };
    }
    const keys = hugeObjects.has(value) ? undefined : Object.keys(value);
    if (!keys || keys.length > HUGE) hugeObjects.add(value);
    const range: Contents["range"] = (from, to) =>
      (keys ?? [])
        .slice(from, to)
        .map((key) => [`${/^[\w$]+$/.test(key) ? cut(key) : describe(key, DEPTH)}: `, own(value, key)]);
    const name = classOf(value);
    return { name: name === "Object" ? "" : name, brackets: "{}", size: keys?.length ?? HUGE, range };
  }

  function classOf(value: object): string {
    const prototype = getPrototypeOf(value);
    const maker = isOpen(prototype) ? own(prototype, "constructor") : undefined;
    const name = typeof maker === "function" && !kinds?.isProxy(maker) ? own(maker, "name") : undefined;
    return typeof name === "string" ? name : "";
  }

  return {
    textOf: (value) => cut(describe(value, 0)),
    sightOf(value) {
      if (typeof value === "string") return `,"size":${value.length},"end":${stringify(lastOf(value))}`;
      if (!kinds || !isOpen(value)) return "";
      const { size, range } = contentsOf(value, kinds);
      const tail = range(Math.max(size - TAIL, 0), size).map(([label, member]) =>
        cut(label + describe(member, 1)),
      );
      return `,"size":${size},"tail":${stringify(tail)}`;
    },
    elementsOf(value) {
      if (!kinds || !isOpen(value) || !(Array.isArray(value) || kinds.isTypedArray(value))) return undefined;
      return contentsOf(value, kinds)
        .range(0, WATCH_LIMITS.rounds)
        .map(([, member]) => member);
    },
  };
}

function own(owner: object, key: PropertyKey): unknown {
  const found = key === "stack" ? { get: true } : getOwnPropertyDescriptor(owner, key);
  if (!found) return new Placeholder("empty");
  return "value" in found ? found.value : new Placeholder("(getter)");
}

/** Reads an internal slot through this realm's own getter. */
function slot(prototype: object | null, name: string, value: object): unknown {
  return prototype && Reflect.get(prototype, name, value);
}

function dateOf(date: Date): string {
  return new Date(apply(Date.prototype.getTime, date, [])).toJSON() ?? "Invalid Date";
}

function cut(text: string): string {
  const { characters } = WATCH_LIMITS;
  return text.length > characters ? `${apply(slice, text, [0, characters - 1])}…` : text;
}

function lastOf(text: string): string {
  return apply(slice, text, [-WATCH_LIMITS.characters]);
}
