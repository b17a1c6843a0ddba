import { createHash } from "node:crypto";
import { ts } from "ts-morph";
import type { BaselineEntry } from "../../data/engine-api";
import type { Span } from "../../data/finding";
import { nodesAround } from "../findings/suppression";

/** A string is matched only to step over it. */
const COMMENT = /("(?:[^"\\\n]|\\.)*"|'(?:[^'\\\n]|\\.)*')|\/\/.*|\/\*[^]*?\*\//g;
/** What a formatter may add, drop or swap. */
const LAYOUT = /[\s;,(){}"'`\\]/g;

/** How a baseline knows a piece of code again, wherever it stands and however it is laid out. */
export function entryOf(file: ts.SourceFile, rule: string, header: Span, extent: Span): BaselineEntry {
  const codeIn = ({ start, end }: Span): string => file.text.slice(start, end).replace(COMMENT, "$1");
  const owners = nodesAround(file, header.start).flatMap(functionNameOf).join(".");
  return {
    rule,
    at: `${owners && `${owners}: `}${codeIn(header).replace(/\s+/g, " ").trim()}`,
    hash: createHash("sha256")
      .update(withoutLayout(codeIn(extent)))
      .digest("hex")
      .slice(0, 12),
  };
}

/** Pairs what is there now with what was recorded, each at most once, the surest pairs first. */
export function pairUp<Item extends BaselineEntry>(
  present: readonly Item[],
  recorded: readonly BaselineEntry[],
): { unpaired: Item[]; vacant: BaselineEntry[] } {
  const unchanged = ({ rule, at, hash }: BaselineEntry): string => `${rule} ${hash} ${withoutLayout(at)}`;
  const moved = ({ rule, hash }: BaselineEntry): string => `${rule} ${hash}`;
  const edited = ({ rule, at }: BaselineEntry): string => `${rule} ${withoutLayout(at)}`;
  let [unpaired, vacant] = [[...present], [...recorded]];
  for (const keyOf of [unchanged, moved, edited]) {
    const waiting = groupedBy(vacant, keyOf);
    unpaired = unpaired.filter((item) => !waiting.get(keyOf(item))?.pop());
    vacant = [...waiting.values()].flat();
  }
  return { unpaired, vacant };
}

export function groupedBy<Item>(items: readonly Item[], keyOf: (item: Item) => string): Map<string, Item[]> {
  const groups = new Map<string, Item[]>();
  for (const item of items) {
    const key = keyOf(item);
    if (!groups.get(key)?.push(item)) groups.set(key, [item]);
  }
  return groups;
}

function withoutLayout(code: string): string {
  return code.replace(LAYOUT, "");
}

function functionNameOf(node: ts.Node): string[] {
  const name = ts.isFunctionLike(node) || ts.isClassLike(node) ? ts.getNameOfDeclaration(node) : undefined;
  return name && ts.isMemberName(name) ? [name.text] : [];
}
