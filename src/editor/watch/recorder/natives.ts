// The built-ins that the recorder uses, taken before the program can patch them. The recorder calls no method
// on any value, and neither spreads nor destructures an array, since all of those look the built-in up anew.

export const { apply, defineProperty, deleteProperty, getOwnPropertyDescriptor, getPrototypeOf } = Reflect;
export const { isArray } = Array;
export const { keys } = Object;
export const { stringify } = JSON;
export const asText = String;
const Failure = Error;

/** A method or a getter as a plain function of its receiver. */
function taken<Result>(
  owner: object | null,
  name: string,
): (receiver: unknown, ...args: unknown[]) => Result {
  const found = owner && getOwnPropertyDescriptor(owner, name);
  const method = (found?.get ?? found?.value) as () => Result;
  return (receiver, ...args) => apply(method, receiver, args) as Result;
}

export const slice = taken<string>(String.prototype, "slice");
export const isoTextOf = taken<string>(Date.prototype, "toISOString");
export const sourceOf = taken<string>(RegExp.prototype, "source");
export const typedLengthOf = taken<number>(getPrototypeOf(Int8Array.prototype), "length");

export const keyed = (empty: Map<unknown, unknown> | Set<unknown>): Keyed => ({
  sizeOf: taken(getPrototypeOf(empty), "size"),
  entriesOf: taken(getPrototypeOf(empty), "entries"),
  next: taken(getPrototypeOf(empty.entries()), "next"),
});

export interface Keyed {
  sizeOf(collection: object): number;
  entriesOf(collection: object): object;
  next(entries: object): { readonly value: readonly unknown[] };
}

const recall = taken<unknown>(WeakMap.prototype, "get");
const remember = taken<unknown>(WeakMap.prototype, "set");

export function memoized<Fact>(compute: (value: object) => Fact): (value: object) => Fact {
  const facts = new WeakMap<object, Fact>();
  return (value) => {
    if (recall(facts, value) === undefined) remember(facts, value, compute(value));
    return recall(facts, value) as Fact;
  };
}

/** A variable may be in its dead zone, and a built-in may not fit its receiver. */
export function attempt<Result, Otherwise>(work: () => Result, otherwise: Otherwise): Result | Otherwise {
  try {
    return work();
  } catch {
    return otherwise;
  }
}

/** The frames of the stack; none if the program has frozen `Error`. */
export function callSites(): readonly object[] {
  const frames = withSetting("stackTraceLimit", Infinity, () =>
    withSetting(
      "prepareStackTrace",
      (_: unknown, sites: unknown) => sites,
      (): unknown => new Failure().stack,
    ),
  );
  return isArray(frames) ? frames : [];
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

/**
 * A browser has no test for a proxy, but V8's call sites turn one down in other words than any other object,
 * and spring no trap. Where that does not hold, every object counts as a proxy.
 */
export function proxyTest(): (value: object) => boolean {
  const lineOf = taken(getPrototypeOf(callSites()[0] ?? {}), "getLineNumber");
  const complaintAbout = (value: object): unknown => {
    try {
      return lineOf(value);
    } catch (error) {
      return (error as Error).message;
    }
  };
  const usual = complaintAbout({});
  const isTelling = complaintAbout([]) === usual && complaintAbout(new Proxy({}, {})) !== usual;
  return memoized((value) => !isTelling || complaintAbout(value) !== usual);
}
