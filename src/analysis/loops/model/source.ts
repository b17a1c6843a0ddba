import type { ts } from "ts-morph";
import type { Derivation } from "./derivations";

/** A loop statement, or a `.forEach(...)` call that stands as a statement. */
export type LoopNode = ts.IterationStatement | ts.CallExpression;

/** Where a counted loop starts and stops, when that is not the whole collection. */
export interface Bounds {
  /** The lowest index; none for 0. */
  readonly from?: ts.Expression;
  /** What the index stays below, or reaches if `inclusive`; none when the collection's length decides. */
  readonly to?: ts.Expression;
  readonly inclusive: boolean;
  /** How many elements at the end are left out. */
  readonly dropLast: number;
}

export interface Source {
  readonly kind: "for-of" | "for-in" | "indexed" | "range" | "for-each" | "derived";
  /** For a loop that works its elements out as it goes, how it does. */
  readonly derivation?: Derivation;
  readonly loop: LoopNode;
  /** The statement that a rewrite replaces, labels included. */
  readonly statement: ts.Statement;
  /** The loop's own body: a statement, or the callback's. */
  readonly bodyNode: ts.Node;
  /** What runs for each element, without the alias, the own-key guard and the counter's step. */
  readonly body: readonly Step[];
  /** What is walked; for a range, its upper bound. */
  readonly collection: ts.Expression;
  /** The element's name or pattern. For a range it is the counter, and for for-in the value. */
  readonly element?: ts.BindingName;
  /** `const item = items[i]` in the body, which gave `element`. */
  readonly alias?: ts.VariableDeclaration;
  /** The other places that read the element as `items[i]` or `object[key]`. */
  readonly reads: readonly ts.Expression[];
  /** The index; for for-in and a Map's forEach, the key. */
  readonly index?: ts.BindingName;
  /** Where the body needs the index for more than reading the element. */
  readonly indexUses: readonly ts.Identifier[];
  readonly bounds?: Bounds;
  readonly backward: boolean;
  /** `for await`. */
  readonly awaits?: boolean;
  /** `items?.forEach`: a missing collection counts as an empty one. */
  readonly isOptional?: boolean;
  /** The variable that holds the length, where it is read once before the loop. */
  readonly cachedLength?: ts.VariableDeclaration;
  /** The counter's declaration, where it stands before the loop and serves nothing else. */
  readonly counter?: ts.VariableDeclaration;
  /** The closing `i++` of a `while`, or of a for-of that counts by hand. */
  readonly increment?: ts.Statement;
  /** The `!found` of `i < n && !found`: setting the variable is the loop's `break`. */
  readonly until?: ts.Expression;
  /** The test in a for-in loop that lets only own keys through. */
  readonly ownKeyGuard?: ts.IfStatement;
}

/** A statement of the body; a callback's expression body counts as one. */
export type Step = ts.Statement | ts.Expression;
