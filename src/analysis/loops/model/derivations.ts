import type { ts } from "ts-morph";

/** How a loop that walks no collection comes by its elements. */
export type Derivation =
  Matches | Batches | Links | Frontier | Draining | Cursor | Skipping | Padding | Halving | Bisection;

/** `while ((hit = pattern.exec(text)))`; the source's collection is the text. */
export interface Matches {
  readonly kind: "matches";
  readonly pattern: ts.Expression;
}

/** `items.slice(i, i + size)` for every `size`-th index. */
export interface Batches {
  readonly kind: "batches";
  readonly size: ts.Expression;
}

/** `node = node.parent` until there is none; the source's collection is the first node. */
export interface Links {
  readonly kind: "links";
  readonly test: ts.Expression;
  readonly next: ts.Expression;
  /** The variable is a parameter, whose value is the first node. */
  readonly isParameter: boolean;
}

/** A stack or a queue that each round takes from and adds to; the source's collection is the first node. */
export interface Frontier {
  readonly kind: "frontier";
  readonly order: "depth-first" | "breadth-first";
  readonly list: ts.VariableDeclaration;
  readonly test: ts.Expression;
  /** The statements that take a node and add others, before and after the visit. */
  readonly before: readonly ts.Statement[];
  readonly after: readonly ts.Statement[];
}

/** An array that loses one element in each round, until it is empty. */
export interface Draining {
  readonly kind: "draining";
  readonly fromEnd: boolean;
}

/** An index that moves on until an element fails a test. */
export interface Cursor {
  readonly kind: "cursor";
  readonly name: ts.Identifier;
  readonly test: ts.Expression;
}

/** An index that moves over a text until a character fails a test. */
export interface Skipping extends Omit<Cursor, "kind"> {
  readonly kind: "skipping";
  /** The index's mentions in the test, each inside one of the source's reads. */
  readonly uses: readonly ts.Identifier[];
  /** The test is of `charCodeAt`. */
  readonly byCode: boolean;
  /** The loop stops at the text's end without a test of what lies there. */
  readonly isBounded: boolean;
}

/** A text that grows by one character until it has a width, which is the source's collection. */
export interface Padding {
  readonly kind: "padding";
  readonly text: ts.Identifier;
  readonly filler: ts.Expression;
  readonly atStart: boolean;
}

/** A binary search for the first element that fails a test. */
export interface Halving {
  readonly kind: "halving";
  readonly low: ts.Identifier;
  readonly high: ts.VariableDeclaration;
  readonly test: ts.Expression;
  /** The test holds for the elements from the answer on, and not for those before it. */
  readonly isInverted: boolean;
}

/** A binary search that returns at a match. */
export interface Bisection {
  readonly kind: "bisection";
  readonly bounds: readonly ts.VariableDeclaration[];
  /** What each round works out before its tests. */
  readonly locals: readonly ts.VariableStatement[];
  readonly turns: readonly Turn[];
  /** The `return` after the loop. */
  readonly fallback: ts.ReturnStatement;
  /** It answers whether there is a match, and not where. */
  readonly asksOnly: boolean;
}

/** One of a round's three ways on; the last has no test. */
export interface Turn {
  readonly to: "match" | "up" | "down";
  readonly test?: ts.Expression;
  readonly step: ts.Statement;
}

/** The user's code that a generator takes over. */
export function machineryOf(derivation: Derivation | undefined): readonly ts.Node[] {
  if (derivation?.kind === "links") return [derivation.test, derivation.next];
  return derivation?.kind === "frontier" ? [derivation.test, ...derivation.before, ...derivation.after] : [];
}
