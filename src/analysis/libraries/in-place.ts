import type { Helper } from "./helper";

function draining(names: Helper["names"], end: string, method: string): Helper {
  return {
    names,
    summary: `Takes the items off the array's ${end}, one at a time, until it is empty.`,
    text: `function* ${names[0]}<T>(items: T[]): Iterable<T> {
  while (items.length > 0) yield items.${method}() as T;
}`,
  };
}

/** The helpers that change a collection. */
export const IN_PLACE = {
  drain: draining(["drain", "shiftAll"], "front", "shift"),
  drainFromEnd: draining(["drainFromEnd", "popAll"], "end", "pop"),
  addAll: {
    names: ["addAll", "addAllTo"],
    summary: "Adds each of the values to the set.",
    text: `function addAll<T>(set: Set<T>, values: Iterable<T>): void {
  for (const value of values) set.add(value);
}`,
  },
  setAll: {
    names: ["setAll", "setAllIn"],
    summary: "Sets each of the entries in the map.",
    text: `function setAll<K, V>(map: Map<K, V>, entries: Iterable<readonly [K, V]>): void {
  for (const [key, value] of entries) map.set(key, value);
}`,
  },
  deleteAll: {
    names: ["deleteAll", "deleteAllFrom"],
    summary: "Deletes each of the keys from the collection.",
    text: `function deleteAll<K>(collection: { delete(key: K): unknown }, keys: Iterable<K>): void {
  for (const key of keys) collection.delete(key);
}`,
  },
  deleteKeys: {
    names: ["deleteKeys", "deleteProperties"],
    summary: "Deletes each of the keys from the object.",
    text: `function deleteKeys<T extends object>(object: T, keys: Iterable<keyof T>): void {
  for (const key of keys) delete object[key];
}`,
  },
  removeFromArray: {
    names: ["removeWhere", "spliceWhere"],
    summary: "Takes the items that pass the test out of the array, from the last to the first.",
    text: `function removeWhere<T>(items: T[], test: (item: T) => unknown): void {
  for (let index = items.length - 1; index >= 0; index--) {
    if (test(items[index] as T)) items.splice(index, 1);
  }
}`,
  },
  removeFromSet: {
    names: ["deleteWhere", "deleteValuesWhere"],
    summary: "Deletes the values that pass the test from the set.",
    text: `function deleteWhere<T>(set: Set<T>, test: (value: T) => unknown): void {
  for (const value of set) {
    if (test(value)) set.delete(value);
  }
}`,
  },
  removeFromMap: {
    names: ["deleteWhere", "deleteEntriesWhere"],
    summary: "Deletes the entries that pass the test from the map.",
    text: `function deleteWhere<K, V>(map: Map<K, V>, test: (value: V, key: K) => unknown): void {
  for (const [key, value] of map) {
    if (test(value, key)) map.delete(key);
  }
}`,
  },
} as const satisfies Record<string, Helper>;
