import type { Helper } from "./helper";

/** The helpers that stop at the element that decides. */
export const SEARCHES = {
  firstDefined: firstResult("firstDefined", "is not undefined", "U | undefined", "result !== undefined"),
  firstTruthy: firstResult("firstTruthy", "is truthy", "U | null | undefined", "result"),
  anyOf: quantifier("anyOf", "Whether an item passes the test; none after it is read.", true),
  allOf: quantifier("allOf", "Whether no item fails the test; none after a failure is read.", false),
  skipCharsWhile: skipping("skipCharsWhile", "char: string", "text[index] as string"),
  skipCodesWhile: skipping("skipCodesWhile", "code: number", "text.charCodeAt(index)"),
  partitionPoint: {
    names: ["partitionPoint", "firstIndexAfter"],
    summary: "By binary search, the index of the first item that is not before the point.",
    text: `function partitionPoint<T>(items: ArrayLike<T>, isBefore: (item: T) => unknown): number {
  let low = 0;
  let high = items.length;
  while (low < high) {
    const middle = (low + high) >>> 1;
    if (isBefore(items[middle] as T)) low = middle + 1;
    else high = middle;
  }
  return low;
}`,
  },
  binarySearch: {
    names: ["binarySearch", "indexInSorted"],
    summary:
      "The index of an item for which `orderOf` gives 0, or -1. It gives less than 0 for the items before.",
    text: `function binarySearch<T>(items: ArrayLike<T>, orderOf: (item: T) => number): number {
  let low = 0;
  let high = items.length - 1;
  while (low <= high) {
    const middle = (low + high) >>> 1;
    const order = orderOf(items[middle] as T);
    if (order === 0) return middle;
    if (order < 0) low = middle + 1;
    else high = middle - 1;
  }
  return -1;
}`,
  },
} as const satisfies Record<string, Helper>;

function firstResult(name: string, quality: string, type: string, test: string): Helper {
  return {
    names: [name, `${name}Result`],
    summary: `The first result that ${quality}; no later item is tried.`,
    text: `function ${name}<T, U>(items: Iterable<T>, resultOf: (item: T) => ${type}): U | undefined {
  for (const item of items) {
    const result = resultOf(item);
    if (${test}) return result;
  }
  return undefined;
}`,
  };
}

function quantifier(name: string, summary: string, isAny: boolean): Helper {
  return {
    names: [name, `${name}Items`],
    summary,
    text: `function ${name}<T>(items: Iterable<T>, test: (item: T) => unknown): boolean {
  for (const item of items) {
    if (${isAny ? "" : "!"}test(item)) return ${isAny};
  }
  return ${!isAny};
}`,
  };
}

function skipping(name: string, element: string, read: string): Helper {
  return {
    names: [name, `${name}From`],
    summary: "The first index from `start` on that fails the test, or the end of the text.",
    text: `function ${name}(text: string, start: number, test: (${element}) => unknown): number {
  let index = start;
  while (index < text.length && test(${read})) index++;
  return index;
}`,
  };
}
