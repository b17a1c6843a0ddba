import { ts } from "ts-morph";
import type { Step } from "./source";
import { type FilterStage, leavesOf, type Stage, type Value } from "./stages";

export interface Ending {
  /** The statements that the terminal stands for. */
  readonly steps: readonly Step[];
}

export interface Accumulating extends Ending {
  /** The variable or property that takes the result. */
  readonly target: ts.Expression;
}

export type Portion =
  | ts.Expression
  | {
      readonly condition: ts.Expression;
      readonly whenTrue: readonly Portion[];
      readonly whenFalse: readonly Portion[];
    };

export interface CollectTerminal extends Accumulating {
  readonly kind: "collect";
  readonly into: "array" | "set";
  readonly value: Value;
  /** `push(...value)`, `concat(value)` or `push(a, b)`: each element gives several. */
  readonly several?: readonly ts.Expression[];
  /** The same values, where some are pushed only for some elements. */
  readonly portions?: readonly Portion[];
  /** The first portions need these stages, whose filter lets only `always` through otherwise. */
  readonly extra?: { readonly stages: readonly Stage[]; readonly always: readonly Portion[] };
  /** `result[i] = value`. */
  readonly byIndex?: boolean;
  /** `result = result.concat(value)`. */
  readonly byConcat?: boolean;
  /** Each round makes a new array, with `concat` or a spread. */
  readonly byCopy?: boolean;
  /** `unshift`. */
  readonly atFront?: boolean;
  /** Pushed only if the result does not include it yet. */
  readonly distinct?: boolean;
}

/** An if/else that pushes to two different arrays. */
export interface PartitionTerminal extends Ending {
  readonly kind: "partition";
  readonly test: FilterStage;
  readonly passed: CollectTerminal;
  readonly failed: CollectTerminal;
}

export interface KeyedTerminal extends Accumulating {
  readonly kind: "keyed" | "group";
  readonly into: "map" | "object";
  readonly key: ts.Expression;
  readonly value: ts.Expression;
}

/** Takes a key out of a Set, a Map or an object, or an index out of an array. */
export interface RemoveTerminal extends Accumulating {
  readonly kind: "remove";
  readonly key: ts.Expression;
  /** By the `delete` operator. */
  readonly isProperty?: boolean;
  /** Set where the target is what the loop walks, and the key is that of the round's element. */
  readonly walked?: "array" | "set" | "map";
}

export interface CountTerminal extends Accumulating {
  readonly kind: "count";
}

export interface FoldTerminal extends Accumulating {
  readonly kind: "fold";
  readonly flavour: "sum" | "product" | "min" | "max" | "reduce";
  /** The `+` of `total += value`; none where `value` is the whole new result. */
  readonly operator?: string;
  readonly value: Value;
  /** A test that reads the result so far, as in `if (x > best) best = x`. */
  readonly when?: FilterStage;
}

export interface JoinTerminal extends Accumulating {
  readonly kind: "join";
  /** What is appended for each element, in order. */
  readonly pieces: readonly Value[];
  readonly separator?: ts.Expression;
  /** `let first = true`, which only tells the first round from the others. */
  readonly flag?: ts.VariableDeclaration;
}

export interface FillTerminal extends Ending {
  readonly kind: "fill";
  readonly value: ts.Expression;
}

/** The filters are the test; this is what happens at a match. */
export interface SearchTerminal extends Ending {
  readonly kind: "search";
  /** `steps` without the `break`. */
  readonly outcome: readonly Step[];
  /** False where the loop goes on, so that the last match wins. */
  readonly stops: boolean;
}

/** `ok &&= test` and `found ||= test`. */
export interface FlagTerminal extends Accumulating {
  readonly kind: "flag";
  readonly method: "some" | "every";
  readonly test: ts.Expression;
}

/** The source is the whole algorithm. */
export interface DerivedTerminal extends Ending {
  readonly kind: "derived";
}

export interface ForEachTerminal extends Ending {
  readonly kind: "for-each";
}

/** The expressions that a collecting loop stores; for a spread, the array. */
export function resultsOf({ several, value }: CollectTerminal): ts.Expression[] {
  return several?.map((part) => (ts.isSpreadElement(part) ? part.expression : part)) ?? leavesOf(value);
}
