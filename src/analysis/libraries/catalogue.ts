import { ts } from "ts-morph";
import { hasCodeOf, type Helper } from "./helper";
import { IN_PLACE } from "./in-place";
import { SEARCHES } from "./searches";

const everywhere = (name: string, remeda = name): Helper["offers"] => ({
  "es-toolkit": name,
  lodash: name,
  remeda,
});

function extreme(name: string, word: string, operator: string, bound: string): Helper {
  return {
    names: [name, `${word}By`],
    summary: `The first item with the ${word} score, if any score beats \`bound\`.`,
    offers: everywhere(name, "firstBy"),
    text: `function ${name}<T>(items: Iterable<T>, scoreOf: (item: T) => number, bound = ${bound}): T | undefined {
  let best: T | undefined;
  let ${word} = bound;
  for (const item of items) {
    const score = scoreOf(item);
    if (score ${operator} ${word}) {
      best = item;
      ${word} = score;
    }
  }
  return best;
}`,
  };
}

function grouping(into: "map" | "object", isMapped: boolean): Helper {
  const stem = isMapped ? "groupValues" : "group";
  const [held, value] = isMapped ? ["V", "value"] : ["T", "item"];
  const isMap = into === "map";
  const type = `${isMap ? "Map" : "Record"}<K, ${held}[]>`;
  const generics = `T, K${isMap ? "" : " extends PropertyKey"}${isMapped ? ", V" : ""}`;
  return {
    names: [`${stem}By`, `${stem}To${isMap ? "Map" : "Object"}`],
    summary: `The ${isMapped ? "items' values" : "items"} under their keys, in order.`,
    offers: isMap || isMapped ? undefined : everywhere("groupBy"),
    text: `function ${stem}By<${generics}>(items: Iterable<T>, keyOf: (item: T) => K${isMapped ? ", valueOf: (item: T) => V" : ""}): ${type} {
  const groups${isMap ? `: ${type} = new Map()` : ` = {} as ${type}`};
  for (const item of items) {
    const key = keyOf(item);${isMapped ? "\n    const value = valueOf(item);" : ""}
    const group${isMap ? " = groups.get(key)" : `: ${held}[] | undefined = groups[key]`};
    if (group) group.push(${value});
    else ${isMap ? `groups.set(key, [${value}])` : `groups[key] = [${value}]`};
  }
  return groups;
}`,
  };
}

function running(name: string, summary: string, steps: readonly string[]): Helper {
  return {
    names: [name],
    summary,
    text: `function ${name}(values: Iterable<number>, start = 0): number[] {
  const totals: number[] = [];
  let total = start;
  for (const value of values) {
    ${steps.join("\n    ")}
  }
  return totals;
}`,
  };
}

const [ADD, NOTE] = ["total += value;", "totals.push(total);"];

/** Each does just what the usual loop does, odd cases included, so that calling it changes nothing. */
export const HELPERS = {
  ...IN_PLACE,
  ...SEARCHES,
  minBy: extreme("minBy", "lowest", "<", "Infinity"),
  maxBy: extreme("maxBy", "highest", ">", "-Infinity"),
  groupToMap: grouping("map", false),
  groupToObject: grouping("object", false),
  groupValuesToMap: grouping("map", true),
  groupValuesToObject: grouping("object", true),
  runningTotals: running("runningTotals", "The total after each value.", [ADD, NOTE]),
  runningOffsets: running("runningOffsets", "The total before each value.", [NOTE, ADD]),
  sumBy: {
    names: ["sumBy", "totalBy"],
    summary: "The total of the items' amounts.",
    offers: everywhere("sumBy"),
    text: `function sumBy<T>(items: Iterable<T>, amountOf: (item: T) => number): number {
  let total = 0;
  for (const item of items) total += amountOf(item);
  return total;
}`,
  },
  uniqBy: {
    names: ["uniqBy", "uniqueBy", "distinctBy"],
    summary: "The first item with each key.",
    offers: everywhere("uniqBy", "uniqueBy"),
    text: `function uniqBy<T>(items: Iterable<T>, keyOf: (item: T) => unknown): T[] {
  const seen = new Set();
  const kept: T[] = [];
  for (const item of items) {
    const key = keyOf(item);
    if (seen.has(key)) continue;
    seen.add(key);
    kept.push(item);
  }
  return kept;
}`,
  },
  partition: {
    names: ["partition", "partitionBy"],
    summary: "The items that pass the test, and those that fail it.",
    offers: everywhere("partition"),
    text: `function partition<T>(items: Iterable<T>, test: (item: T) => unknown): [T[], T[]] {
  const passed: T[] = [];
  const failed: T[] = [];
  for (const item of items) {
    if (test(item)) passed.push(item);
    else failed.push(item);
  }
  return [passed, failed];
}`,
  },
  countToMap: {
    names: ["countBy", "countToMap"],
    summary: "How many items have each key.",
    text: `function countBy<T, K>(items: Iterable<T>, keyOf: (item: T) => K): Map<K, number> {
  const counts: Map<K, number> = new Map();
  for (const item of items) {
    const key = keyOf(item);
    counts.set(key, (counts.get(key) || 0) + 1);
  }
  return counts;
}`,
  },
  countToObject: {
    names: ["countBy", "countToObject"],
    summary: "How many items have each key.",
    offers: everywhere("countBy"),
    text: `function countBy<T, K extends PropertyKey>(items: Iterable<T>, keyOf: (item: T) => K): Record<K, number> {
  const counts = {} as Record<K, number>;
  for (const item of items) {
    const key = keyOf(item);
    counts[key] = (counts[key] || 0) + 1;
  }
  return counts;
}`,
  },
  keyBy: {
    names: ["keyBy", "indexBy"],
    summary: "The last item with each key, under that key.",
    offers: everywhere("keyBy", "indexBy"),
    text: `function keyBy<T, K extends PropertyKey>(items: Iterable<T>, keyOf: (item: T) => K): Record<K, T> {
  const index = {} as Record<K, T>;
  for (const item of items) index[keyOf(item)] = item;
  return index;
}`,
  },
  fromKeys: {
    names: ["fromKeys", "objectFromKeys"],
    summary: "An object with a value for each of the keys.",
    text: `function fromKeys<K extends PropertyKey, V>(keys: Iterable<K>, valueOf: (key: K) => V): Record<K, V> {
  const object = {} as Record<K, V>;
  for (const key of keys) object[key] = valueOf(key);
  return object;
}`,
  },
  takeWhile: {
    names: ["takeWhile", "keepWhile"],
    summary: "The items before the first that fails the test.",
    offers: everywhere("takeWhile"),
    text: `function takeWhile<T>(items: Iterable<T>, test: (item: T) => unknown): T[] {
  const taken: T[] = [];
  for (const item of items) {
    if (!test(item)) break;
    taken.push(item);
  }
  return taken;
}`,
  },
  dropWhile: {
    names: ["dropWhile", "skipWhile"],
    summary: "The items from the first that fails the test.",
    offers: everywhere("dropWhile"),
    text: `function dropWhile<T>(items: Iterable<T>, test: (item: T) => unknown): T[] {
  const rest: T[] = [];
  for (const item of items) {
    if (rest.length > 0 || !test(item)) rest.push(item);
  }
  return rest;
}`,
  },
  chunk: {
    names: ["chunk", "chunked", "inChunks"],
    summary: "The items in runs of `size`; the last may be shorter.",
    offers: everywhere("chunk"),
    text: `function chunk<T>(items: readonly T[], size: number): T[][] {
  const chunks: T[][] = [];
  for (let start = 0; start < items.length; start += size) {
    chunks.push(items.slice(start, start + size));
  }
  return chunks;
}`,
  },
  concatMap: {
    names: ["concatMap", "flatMapAll"],
    summary: "All the values that the items give, in order.",
    text: `function concatMap<T, U>(items: Iterable<T>, valuesOf: (item: T) => Iterable<U>): U[] {
  const all: U[] = [];
  for (const item of items) {
    for (const value of valuesOf(item)) all.push(value);
  }
  return all;
}`,
  },
  zip: {
    names: ["zip", "zipped"],
    summary: "The items of two arrays side by side, as far as the shorter goes.",
    offers: everywhere("zip"),
    text: `function zip<T, U>(first: readonly T[], second: readonly U[]): [T, U][] {
  return first.slice(0, second.length).map((item, index) => [item, second[index] as U]);
}`,
  },
  pairwise: {
    names: ["pairwise", "adjacentPairs"],
    summary: "Each item with the one after it.",
    text: `function pairwise<T>(items: readonly T[]): [T, T][] {
  return items.slice(1).map((item, index) => [items[index] as T, item]);
}`,
  },
} as const satisfies Record<string, Helper>;

/** The code stands in a copy of a helper: the one place where that loop belongs. */
export function isInHelper(node: ts.Node): boolean {
  const fn = ts.findAncestor(node, ts.isFunctionDeclaration);
  return !!fn && Object.values(HELPERS).some((helper) => hasCodeOf(fn, helper));
}
