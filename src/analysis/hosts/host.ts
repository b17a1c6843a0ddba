import type { ts } from "ts-morph";
import type { Concern } from "../concern";
import type { FileContext } from "../context";
import { contains, findAll } from "../syntax";

export type Concerns = Iterable<Concern | undefined>;

/** A framework or a tool that reads code for itself, so that how the code is written matters. */
export interface Host {
  /** Asked once for each file, and of its text alone. */
  reads(file: ts.SourceFile): boolean;
  /** The host takes this very node out of its file, and runs it where the names around it are missing. */
  lifts?(context: FileContext, node: ts.Node): Lifting | undefined;
  /** The host works this read's value out anew whenever other state has changed. */
  computes?(context: FileContext, read: ts.Node): boolean;
  /** The host runs the functions that this call is handed again whenever something that they read changes. */
  tracks?(context: FileContext, call: ts.CallExpression): boolean;
  replacing?(context: FileContext, rewrite: Rewrite): Concerns;
  moving?(context: FileContext, departure: Departure): Concerns;
  declaring?(context: FileContext, addition: Addition): Concerns;
  retiming?(context: FileContext, value: ts.Expression, earliest: ts.Node): Concerns;
}

export interface Lifting {
  /** Why, as a clause: "`page.evaluate` sends the function as text". */
  readonly because: string;
  readonly isCertain: boolean;
}

/** Code is written anew: what is in `removed` and not in `kept` is gone, and so is what is `renamed`. */
export interface Rewrite {
  readonly removed: readonly ts.Node[];
  readonly kept: readonly ts.Node[];
  readonly renamed?: readonly ts.Node[];
  readonly assigned?: readonly ts.Expression[];
}

/** Code goes to stand beside `to`, where the `passed` variables are parameters. */
export interface Departure {
  readonly code: readonly ts.Node[];
  readonly to: ts.Node;
  /** Where the construct starts that it is a part of, and whose other parts may leave too. */
  readonly site?: ts.Node;
  readonly passed?: readonly { readonly name: ts.Identifier }[];
}

/** A name is declared beside `at`, for the code that replaces `usedAt`. */
export interface Addition {
  readonly name: string;
  readonly at: ts.Node;
  readonly usedAt?: ts.Node;
}

export function isWithin(roots: readonly ts.Node[], node: ts.Node): boolean {
  return roots.some((root) => root.getSourceFile() === node.getSourceFile() && contains(root, node));
}

export function findIn<T extends ts.Node>(
  roots: readonly ts.Node[],
  test: (node: ts.Node) => node is T,
): T[] {
  return roots.flatMap((root) => findAll(root, test));
}

/** The node is not there as it was written once the rewrite is made. */
export function isDropped({ removed, kept, renamed = [] }: Rewrite, node: ts.Node): boolean {
  return isWithin(removed, node) && (!isWithin(kept, node) || isWithin(renamed, node));
}

export function droppedBy<T extends ts.Node>(rewrite: Rewrite, test: (node: ts.Node) => node is T): T[] {
  return findIn(rewrite.removed, test).filter((node) => isDropped(rewrite, node));
}

/** What stands beside `to` stands outside `node`. */
export function isOutside(to: ts.Node, node: ts.Node): boolean {
  return !isWithin([node], to) || contains(to, node);
}
