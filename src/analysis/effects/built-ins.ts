import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { constantValueOf } from "../names/scope";
import { unwrap } from "../syntax";
import { asMethodCall, isLiteral, numberOf } from "../syntax/expressions";
import { algorithmOf, takesCallback } from "../syntax/idioms";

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

// `resolve` and `relative` read the working folder, and so are left out.
const PATH: Table = { pure: "join basename dirname extname normalize isAbsolute parse format" };

function dateMethods(verb: string): string {
  const parts = "FullYear Month Date Hours Minutes Seconds Milliseconds".split(" ");
  return [`${verb}Time`, ...parts.flatMap((part) => [verb + part, `${verb}UTC${part}`])].join(" ");
}

const TABLES: Readonly<Record<string, Table>> = {
  Array: ARRAY,
  TypedArray: ARRAY,
  Set: KEYED,
  Map: KEYED,
  WeakSet: KEYED,
  WeakMap: KEYED,
  String: {
    throws:
      "repeat normalize matchAll replaceAll match search localeCompare toLocaleLowerCase toLocaleUpperCase",
    rest: "pure",
  },
  Number: { pure: "valueOf", rest: "throws" },
  Boolean: { rest: "pure" },
  BigInt: { rest: "throws" },
  Object: { pure: "hasOwnProperty isPrototypeOf propertyIsEnumerable" },
  RegExp: { rewrites: "test exec" },
  Date: {
    rewrites: dateMethods("set"),
    pure: `${dateMethods("get")} getDay getUTCDay getTimezoneOffset valueOf toString toDateString toTimeString toUTCString`,
    throws: "toISOString toJSON toLocaleString toLocaleDateString toLocaleTimeString",
  },
  URL: { pure: "toString toJSON" },
  URLSearchParams: { pure: "get getAll has toString", rewrites: "set sort", resizes: "append delete" },
  Headers: { throws: "get has" },
  FormData: { pure: "get getAll has" },
  TextEncoder: { pure: "encode" },
  Collator: { pure: "compare" },
  NumberFormat: { pure: "format formatToParts" },
  PluralRules: { pure: "select" },
  DateTimeFormat: { throws: "format formatToParts" },
  RelativeTimeFormat: { throws: "format formatToParts" },
  ListFormat: { throws: "format" },
  Node: { pure: "contains hasChildNodes isSameNode isEqualNode compareDocumentPosition getRootNode" },
  Element: {
    pure: "getAttribute getAttributeNS getAttributeNames hasAttribute hasAttributes getBoundingClientRect getClientRects",
    throws: "matches closest",
  },
  ParentNode: { throws: "querySelector querySelectorAll" },
  Document: { pure: "getElementById" },
  DOMTokenList: { pure: "contains item" },
  CSSStyleDeclaration: { pure: "getPropertyValue" },
  "module path": PATH,
  "module path/posix": PATH,
  "static Intl": { throws: "Collator NumberFormat DateTimeFormat PluralRules RelativeTimeFormat ListFormat" },
  "static Symbol": { pure: "for keyFor" },
  "static Map": { pure: "groupBy" },
  "static ArrayBuffer": { pure: "isView" },
  "static URL": { pure: "canParse parse" },
  "static performance": { ordered: "now" },
  "static Math": { ordered: "random", rest: "pure" },
  "static console": { rest: "ordered" },
  "static Date": { ordered: "now", pure: "parse UTC" },
  "static JSON": { throws: "parse stringify" },
  "static Array": { pure: "isArray of from" },
  "static Number": { rest: "pure" },
  "static String": { pure: "fromCharCode raw", throws: "fromCodePoint" },
  "static Promise": { pure: "resolve" },
  "static Object": {
    pure: "keys values entries fromEntries is hasOwn getOwnPropertyNames getOwnPropertySymbols getOwnPropertyDescriptor getPrototypeOf isFrozen create groupBy",
    resizes: "assign defineProperty defineProperties setPrototypeOf freeze seal",
  },
  "static Reflect": { pure: "has ownKeys", resizes: "set deleteProperty defineProperty" },
  global: {
    pure: "String Number Boolean Symbol parseInt parseFloat isNaN isFinite",
    throws:
      "BigInt Array RegExp encodeURI encodeURIComponent decodeURI decodeURIComponent structuredClone atob btoa",
  },
  new: {
    pure: "Set Map WeakSet WeakMap Error TypeError RangeError SyntaxError Object Date TextEncoder",
    throws: "Array RegExp URL URLSearchParams",
  },
};

const CONDUCTS = ["pure", "throws", "ordered", "rewrites", "resizes"] as const;

/** `owner` is an interface's name, `static NAME`, `module NAME`, `global` or `new`. Nothing is known of what is not listed. */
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

/** Standard methods whose names nobody gives to one that changes something, so that the receiver's type is not needed. */
export function onlyReadsByName(name: string): boolean {
  return /^(hasOwnProperty|includes|contains|(lastI|i)ndexOf|findIndex|some|every|(starts|ends)With|to(Lower|Upper)Case|char(Code)?At|substr(ing)?|localeCompare|toFixed|isBuffer)$/.test(
    name,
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

/** A standard call that throws only on some arguments is handed constants that it takes. */
export function cannotThrow(context: FileContext, call: ts.Node): boolean {
  if (!ts.isCallExpression(call) || !ts.isPropertyAccessExpression(call.expression)) return false;
  const [first, second] = call.arguments.map((argument) =>
    unwrap(constantValueOf(context, argument) ?? argument),
  );
  const isBetween = (least: number, most: number): boolean => {
    const value = first && numberOf(first);
    return !first || (value !== undefined && value >= least && value <= most);
  };
  const flags = first && ts.isRegularExpressionLiteral(first) ? first.text.replace(/.*\//, "") : undefined;
  switch (call.expression.name.text) {
    case "reduce":
    case "reduceRight":
      return !!second && !call.arguments.some(ts.isSpreadElement);
    case "toFixed":
    case "toExponential":
    case "repeat":
      return isBetween(0, 100);
    case "toPrecision":
      return isBetween(1, 100);
    case "toString":
      return isBetween(2, 36);
    case "normalize":
      return !first || (ts.isStringLiteralLike(first) && /^NFK?[CD]$/.test(first.text));
    case "match":
    case "search":
      return flags !== undefined;
    case "matchAll":
      return flags?.includes("g") ?? false;
    case "replaceAll":
      return flags?.includes("g") ?? (!!first && ts.isStringLiteralLike(first));
    case "localeCompare":
      return !second || isLiteral(second);
    case "toLocaleLowerCase":
    case "toLocaleUpperCase":
      return !first || isLiteral(first);
    case "toLocaleString":
    case "toLocaleDateString":
    case "toLocaleTimeString":
      return !first;
    default:
      return false;
  }
}

/** A standard function runs what stands in this place, if it is a function. */
export function standsForCallback(argument: ts.Expression): boolean {
  const { parent: call } = argument;
  if (!ts.isCallExpression(call)) return false;
  const algorithm = algorithmOf(call);
  if (call.arguments[0] === argument) return !!algorithm && takesCallback(algorithm);
  return (
    call.arguments[1] === argument &&
    /^(replace(All)?|from|groupBy|parse|stringify|getOrInsertComputed)$/.test(asMethodCall(call)?.name ?? "")
  );
}
