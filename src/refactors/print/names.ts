import pluralize from "pluralize";
import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { identifiersNamed, isNameVisible } from "../../analysis/names/scope";
import { unwrap, within } from "../../analysis/syntax";

const RESERVED = new Set(
  `await break case catch class const continue debugger default delete do else enum export extends false finally for
  function if implements import in instanceof interface let new null package private protected public return static
  super switch this throw true try typeof var void while with yield arguments eval undefined NaN Infinity`.split(
    /\s+/,
  ),
);

export function isLegalName(name: string): boolean {
  return /^[\p{ID_Start}$_][\p{ID_Continue}$]*$/u.test(name) && !RESERVED.has(name);
}

/**
 * The first of `wishes` that is legal, shadows nothing visible from `scope`, and is not used inside it;
 * failing that, the last one with a number.
 */
export function freeName(
  context: FileContext,
  wishes: readonly string[],
  scope: ts.Node,
  taken: readonly string[] = [],
): string {
  const isFree = (name: string): boolean =>
    isLegalName(name) &&
    !taken.includes(name) &&
    within(identifiersNamed(scope.getSourceFile(), name), scope).length === 0 &&
    !isNameVisible(context, name, scope);
  const wished = wishes.find(isFree);
  if (wished) return wished;
  const stem = wishes.findLast(isLegalName) ?? "value";
  let number = 2;
  while (!isFree(stem + number)) number++;
  return stem + number;
}

export function wordsOf(name: string): string[] {
  return name.match(/\p{Lu}+(?!\p{Ll})|\p{Lu}?[\p{Ll}\p{Lo}\d]+/gu) ?? [];
}

export function camelCase(words: readonly string[]): string {
  return words
    .map((word) => word.toLowerCase())
    .map((word, index) => (index === 0 ? word : word.charAt(0).toUpperCase() + word.slice(1)))
    .join("");
}

const CONTAINER_WORDS = /^(list|array|arr|set|queue|stack|collection)$/i;
// A `whiteList` holds no whites, and a `filteredList` no filtereds.
const NO_ELEMENT = /^$|(white|black|allow|deny|ignore|skip|wait|work|(?<!e)ed)$/i;
const CALL_VERBS = /^(get|find|list|load|read|fetch|collect|all)$/i;
const KEEPS_ELEMENTS = new Set([
  "filter",
  "slice",
  "sort",
  "toSorted",
  "reverse",
  "toReversed",
  "concat",
  "values",
]);
// Words that the dictionary makes into Latin, or into no word.
const SINGULARS: Readonly<Record<string, string>> = {
  media: "",
  bases: "base",
  caches: "cache",
  args: "arg",
};

/** `userNames` gives `userName`, and `nodeList` gives `node`; a name that is no plural gives nothing. */
export function singularOf(name: string): string | undefined {
  const all = wordsOf(name);
  const preposition = all.findIndex((word, index) => index > 0 && /^(to|by|of|for|in|with)$/i.test(word));
  const words = (preposition === -1 ? all : all.slice(0, preposition)).filter(
    (word, index) => index > 0 || all.length === 1 || !CALL_VERBS.test(word),
  );
  const last = words.pop()?.toLowerCase() ?? "";
  if (CONTAINER_WORDS.test(last))
    return NO_ELEMENT.test(words.join("")) ? undefined : pluralize.singular(camelCase(words));
  const regular = /^[a-z]s$/.test(last) ? last.charAt(0) : pluralize.singular(last);
  const singular = Object.hasOwn(SINGULARS, last) ? SINGULARS[last] : regular;
  if (!singular || singular === last || last.endsWith("data")) return undefined;
  return /[a-z]_[a-z]/.test(name) ? [...words, singular].join("_") : camelCase([...words, singular]);
}

function collectionName(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isBinaryExpression(node)) return collectionName(node.left);
  if (!ts.isCallExpression(node)) return undefined;
  const callee = node.expression;
  const keeps = ts.isPropertyAccessExpression(callee) && KEEPS_ELEMENTS.has(callee.name.text);
  return collectionName(keeps ? callee.expression : callee);
}

/** Names for an element of `collection`, best first: its singular, its type's name, then plain words. */
export function elementNames(collection: ts.Expression, elementType?: ts.Type): string[] {
  const singular = singularOf(collectionName(collection) ?? "");
  const typeName = (elementType?.aliasSymbol ?? elementType?.getSymbol())?.name ?? "";
  const byType =
    /^[A-Z][a-z]/.test(typeName) &&
    !/^(Readonly)?(Array|Record|Partial|Object|Required|Pick|Omit|)$/.test(typeName);
  return [
    ...(singular ? [singular] : []),
    ...(byType ? [camelCase(wordsOf(typeName))] : []),
    "item",
    "element",
    "entry",
  ];
}
