import {
  attempt,
  getOwnPropertyDescriptor,
  getPrototypeOf,
  isArray,
  keyed,
  keys,
  memoized,
  typedLengthOf,
} from "./natives";

/** Past this size, listing the keys of an object or reaching the end of a Set would slow every round. */
const HUGE = 2000;
const MAP = keyed(new Map());
const SET = keyed(new Set());

/** A member that is not a plain value, as it is to be shown. */
export class Placeholder {
  constructor(readonly text: string) {}
}

/** The members of a collection or an object. */
interface Contents {
  readonly name: string;
  readonly isList: boolean;
  readonly size: number;
  /** The texts of some of them, with commas between. */
  members(from: number, to: number, textOf: (label: string, member: unknown) => string): string;
}

interface ContentsReader {
  classOf(value: object): string;
  contentsOf(value: object): Contents;
}

/** Neither function may be handed a proxy. `keyTextOf` describes the key of a Map. */
export function contentsReader(
  isProxy: (value: object) => boolean,
  keyTextOf: (key: unknown) => string,
): ContentsReader {
  const fits = (sizeOf: (value: object) => number, value: object) => attempt(() => sizeOf(value) >= 0, false);
  const brandOf = memoized((value) => {
    if (isArray(value)) return "array";
    if (classOf(value) === "Object") return "object";
    return fits(MAP.sizeOf, value)
      ? "Map"
      : fits(SET.sizeOf, value)
        ? "Set"
        : fits(typedLengthOf, value)
          ? "typed"
          : "object";
  });
  const bulkOf = memoized(() => ({ isHuge: false }));

  function classOf(value: object): string {
    const prototype = getPrototypeOf(value);
    const maker = prototype && !isProxy(prototype) ? own(prototype, "constructor") : undefined;
    const name = typeof maker === "function" && !isProxy(maker) ? own(maker, "name") : undefined;
    return typeof name === "string" ? name : "";
  }

  function contentsOf(value: object): Contents {
    const brand = brandOf(value);
    if (brand === "array" || brand === "typed") {
      const size = brand === "array" ? (value as unknown[]).length : typedLengthOf(value);
      const members: Contents["members"] = (from, to, textOf) =>
        textsOf(from, to < size ? to : size, (index) => textOf("", own(value, index)));
      return { name: brand === "array" ? "" : `${classOf(value)}(${size})`, isList: true, size, members };
    }
    if (brand !== "object") {
      const { sizeOf, entriesOf, next } = brand === "Map" ? MAP : SET;
      const size = sizeOf(value);
      const members: Contents["members"] = (from, to, textOf) => {
        if (to > HUGE) return "";
        const entries = entriesOf(value);
        for (let skipped = 0; skipped < from; skipped++) next(entries);
        return textsOf(from, to < size ? to : size, () => {
          const entry = next(entries).value;
          return textOf(brand === "Map" ? `${keyTextOf(entry[0])} => ` : "", entry[1]);
        });
      };
      return { name: `${brand}(${size})`, isList: false, size, members };
    }
    const bulk = bulkOf(value);
    const names = bulk.isHuge ? [] : keys(value);
    bulk.isHuge ||= names.length > HUGE;
    const members: Contents["members"] = (from, to, textOf) =>
      textsOf(from, to < names.length ? to : names.length, (index) =>
        textOf(`${names[index]}: `, own(value, names[index] ?? "")),
      );
    const name = classOf(value);
    return {
      name: name === "Object" ? "" : name,
      isList: false,
      size: bulk.isHuge ? HUGE : names.length,
      members,
    };
  }

  return { classOf, contentsOf };
}

export function own(owner: object, key: PropertyKey): unknown {
  // The first look at an error's stack runs the program's `prepareStackTrace`.
  const found = key === "stack" ? {} : getOwnPropertyDescriptor(owner, key);
  if (!found) return new Placeholder("empty");
  return "value" in found ? found.value : new Placeholder("(getter)");
}

export function textsOf(from: number, to: number, textAt: (index: number) => string): string {
  if (from >= to) return "";
  return from + 1 === to ? textAt(from) : `${textAt(from)}, ${textsOf(from + 1, to, textAt)}`;
}
