import { WATCH_LIMITS } from "../../../data/watch";
import { contentsReader, own, Placeholder } from "./contents";
import { asText, attempt, getPrototypeOf, isArray, isoTextOf, slice, sourceOf, stringify } from "./natives";

const DEPTH = 2;
const MOST_MEMBERS = 12;
/** How many of a collection's last members are sent, to show what a round has added. */
const TAIL = 4;

interface Describer {
  textOf(value: unknown): string;
  /** Further JSON fields for a value that can grow. */
  growthOf(value: unknown): string;
}

/** Reads objects by their property descriptors and internal slots alone, so no getter, trap or method of theirs runs. */
export function describer(isProxy: (value: object) => boolean): Describer {
  const { classOf, contentsOf } = contentsReader(isProxy, (key) => describe(key, DEPTH));

  function describe(value: unknown, depth: number): string {
    if (typeof value === "string") return stringify(cut(value));
    if (typeof value === "bigint") return `${value}n`;
    if (typeof value === "function") return "function";
    if (typeof value !== "object" || value === null)
      return value === 0 && 1 / value < 0 ? "-0" : asText(value);
    if (isProxy(value)) return "Proxy";
    if (getPrototypeOf(value) === Placeholder.prototype) return (value as Placeholder).text;
    const kind = isArray(value) ? "" : classOf(value);
    if (kind === "Date") return attempt(() => isoTextOf(value), "Invalid Date");
    if (kind === "RegExp") return attempt(() => `/${sourceOf(value)}/`, kind);
    if (slice(kind, -5) === "Error") return `${kind}(${describe(own(value, "message"), DEPTH)})`;
    const { name, isList, size, members } = contentsOf(value);
    const count = depth < DEPTH ? MOST_MEMBERS : 0;
    const shown = members(0, count, (label, member) => label + describe(member, depth + 1));
    const inner = size <= count ? shown : shown ? `${shown}, …` : "…";
    const isCut = size > count || inner.length > WATCH_LIMITS.characters - 2;
    return cut(
      (name ? `${name} ` : isList && isCut ? `(${size}) ` : "") + (isList ? `[${inner}]` : `{${inner}}`),
    );
  }

  return {
    textOf: (value) => cut(describe(value, 0)),
    growthOf(value) {
      if (typeof value === "string")
        return `,"size":${value.length},"end":${stringify(slice(value, -WATCH_LIMITS.characters))}`;
      if (typeof value !== "object" || value === null || isProxy(value)) return "";
      const { size, members } = contentsOf(value);
      const tail = members(size > TAIL ? size - TAIL : 0, size, (label, member) =>
        stringify(cut(label + describe(member, 1))),
      );
      return `,"size":${size},"tail":[${tail}]`;
    },
  };
}

function cut(text: string): string {
  const { characters } = WATCH_LIMITS;
  return text.length > characters ? `${slice(text, 0, characters - 1)}…` : text;
}
