import type { ts } from "ts-morph";
import type { FilterStage, MapStage } from "./stages";
import type { Accumulating, Ending } from "./terminals";

/** An algorithm that JavaScript lacks. */
export type HelperTerminal =
  DistinctTerminal | WhileTerminal | ExtremeTerminal | TallyTerminal | RunningTerminal;

/** A push that some elements do not reach, for a reason that lies in the elements before them. */
export interface Gate extends Accumulating {
  readonly kind: "helper";
  /** The variable that is there only to remember those elements. */
  readonly memory?: ts.VariableDeclaration;
  /** What is worked out only for an element that gets through. */
  readonly locals: readonly MapStage[];
  readonly value: ts.Expression;
  /** The statement that pushes it. */
  readonly store: ts.Node;
}

/** Where the keys so far are: a Set or a Map, an array asked in one of two ways, an object, or the result itself. */
export type Lookup = "has" | "includes" | "indexOf" | "property" | "result";

export interface DistinctTerminal extends Gate {
  readonly algorithm: "uniqBy";
  /** A test in the same `if`, before the key is looked up. */
  readonly filter?: FilterStage;
  readonly key: ts.Expression;
  readonly lookup: Lookup;
  /** Where the target is a Map, the `return` of its values. */
  readonly returned?: ts.ReturnStatement;
}

export interface WhileTerminal extends Gate {
  readonly algorithm: "takeWhile" | "dropWhile";
  /** It keeps the elements of the run at the front. */
  readonly test: FilterStage;
  /** The loop still runs the test once that run is over. */
  readonly testsOn: boolean;
}

export interface Note {
  readonly name: ts.Identifier;
  readonly value: ts.Expression;
}

/** The best score so far, and what goes with it. */
export interface ExtremeTerminal extends Ending {
  readonly kind: "helper";
  readonly algorithm: "minBy" | "maxBy";
  readonly when: FilterStage;
  readonly comparison: ts.BinaryExpression;
  /** The comparison's side that is not the best so far. */
  readonly score: ts.Expression;
  /** Every assignment, in order. */
  readonly notes: readonly Note[];
  /** The one that keeps the score. */
  readonly record: Note;
}

export interface TallyTerminal extends Accumulating {
  readonly kind: "helper";
  readonly algorithm: "countBy";
  readonly into: "map" | "object";
  readonly key: ts.Expression;
  /** For a key such as "constructor", it adds 1 to what the object inherits. */
  readonly addsToInherited: boolean;
}

export interface RunningTerminal extends Accumulating {
  readonly kind: "helper";
  readonly algorithm: "runningTotals" | "runningOffsets";
  readonly total: ts.VariableDeclaration;
  readonly value: ts.Expression;
}
