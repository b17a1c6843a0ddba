/**
 * What calling a standard function does, besides calling the functions that it is handed.
 * - `pure`: reads its receiver and arguments, and gives a result.
 * - `throws`: as `pure`, but some well-typed input makes it throw.
 * - `ordered`: changes nothing that the program can read, but when it runs matters.
 * - `rewrites` and `resizes`: change the receiver; for a static function, the first argument.
 */
export type Conduct = "pure" | "throws" | "ordered" | "rewrites" | "resizes";

type Table = Partial<Record<Conduct, string>> & { readonly rest?: Conduct };

const ARRAY: Table = {
  resizes: "push pop shift unshift splice",
  rewrites: "sort reverse fill copyWithin set",
  throws: "with reduce reduceRight toLocaleString",
  rest: "pure",
};
const KEYED: Table = { resizes: "add set delete clear getOrInsert getOrInsertComputed", rest: "pure" };

const TABLES: Readonly<Record<string, Table>> = {
  Array: ARRAY,
  TypedArray: ARRAY,
  Set: KEYED,
  Map: KEYED,
  WeakSet: KEYED,
  WeakMap: KEYED,
  String: { throws: "repeat normalize matchAll replaceAll match search", rest: "pure" },
  Number: { pure: "valueOf", rest: "throws" },
  Boolean: { rest: "pure" },
  BigInt: { rest: "throws" },
  Object: { pure: "hasOwnProperty isPrototypeOf propertyIsEnumerable" },
  RegExp: { rewrites: "test exec" },
  Date: {
    pure: "getTime valueOf getFullYear getMonth getDate getDay getHours getMinutes getSeconds toDateString",
    throws: "toISOString toJSON toLocaleString toLocaleDateString toLocaleTimeString",
  },
  "static Math": { ordered: "random", rest: "pure" },
  "static console": { rest: "ordered" },
  "static Date": { ordered: "now", pure: "parse UTC" },
  "static JSON": { throws: "parse stringify" },
  "static Array": { pure: "isArray of from" },
  "static Number": { rest: "pure" },
  "static String": { pure: "fromCharCode raw", throws: "fromCodePoint" },
  "static Promise": { pure: "resolve" },
  "static Object": {
    pure: "keys values entries fromEntries is hasOwn getOwnPropertyNames getPrototypeOf isFrozen create groupBy",
    resizes: "assign defineProperty defineProperties setPrototypeOf freeze seal",
  },
  "static Reflect": { pure: "has ownKeys", resizes: "set deleteProperty defineProperty" },
  global: {
    pure: "String Number Boolean Symbol parseInt parseFloat isNaN isFinite",
    throws: "BigInt Array RegExp encodeURI encodeURIComponent decodeURI decodeURIComponent structuredClone",
  },
  new: { pure: "Set Map WeakSet WeakMap Error TypeError RangeError Object Date", throws: "Array RegExp URL" },
};

const CONDUCTS = ["pure", "throws", "ordered", "rewrites", "resizes"] as const;

/** `owner` is an interface's name, `static NAME`, `global` or `new`. Nothing is known of what is not listed. */
export function conductOf(owner: string, name: string): Conduct | undefined {
  const key = /\d(Clamped)?Array$/.test(owner) && !owner.startsWith("static") ? "TypedArray" : owner;
  const table = Object.hasOwn(TABLES, key) ? TABLES[key] : undefined;
  return CONDUCTS.find((conduct) => table?.[conduct]?.split(" ").includes(name)) ?? table?.rest;
}

/** What a method of this name would do if an untyped receiver were a standard collection. */
export function mutationByName(name: string): Conduct | undefined {
  return [conductOf("Array", name), conductOf("Set", name)].find(
    (conduct) => conduct === "resizes" || conduct === "rewrites",
  );
}

/** Standard methods that give a new collection, which nothing else holds. */
export const COPYING_METHODS: ReadonlySet<string> = new Set(
  "map filter slice concat flat flatMap split splice toSorted toReversed toSpliced with toArray".split(" "),
);

/** Standard methods that give back their receiver. */
export const CHAINING_METHODS: ReadonlySet<string> = new Set(
  "sort reverse fill copyWithin add set".split(" "),
);
