import { ts } from "ts-morph";

/** A loop statement, or a `.forEach(...)` call that stands as a statement. */
export type LoopNode = ts.IterationStatement | ts.CallExpression;

/** A loop is a source, any number of stages, and one terminal. */
export interface LoopModel {
  readonly source: Source;
  readonly stages: readonly Stage[];
  readonly terminal: Terminal;
}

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
  readonly kind: "for-of" | "for-in" | "indexed" | "range" | "for-each";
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

export interface FilterStage {
  readonly kind: "filter";
  /** An `if`, or the whole of `test && action`. */
  readonly statement: Step;
  readonly condition: ts.Expression;
  /** A guard drops the elements for which the condition holds. */
  readonly isGuard: boolean;
  /** In a search: where this test holds, the element is a match without the tests after it. */
  readonly decides?: boolean;
}

/** A local worked out for each element. */
export interface MapStage {
  readonly kind: "map";
  readonly statement: ts.VariableStatement;
}

/** Any other statement on the way to the terminal. */
export interface ActionStage {
  readonly kind: "action";
  readonly statement: ts.Statement;
}

export interface FlatMapStage {
  readonly kind: "flat-map";
  readonly statement: ts.Statement;
  readonly source: Source;
}

export type Stage = FilterStage | MapStage | ActionStage | FlatMapStage;

/** An expression, or an if/else that picks one. */
export type Value = ts.Expression | Branch;

export interface Branch {
  readonly condition: ts.Expression;
  readonly whenTrue: Value;
  readonly whenFalse: Value;
}

export function isBranch(value: Value): value is Branch {
  return !("kind" in value);
}

export function leavesOf(value: Value): ts.Expression[] {
  return isBranch(value) ? [...leavesOf(value.whenTrue), ...leavesOf(value.whenFalse)] : [value];
}

export function expressionsOf(value: Value): ts.Expression[] {
  return isBranch(value)
    ? [value.condition, ...expressionsOf(value.whenTrue), ...expressionsOf(value.whenFalse)]
    : [value];
}

interface Ending {
  /** The statements that the terminal stands for. */
  readonly steps: readonly Step[];
}

interface Accumulating extends Ending {
  /** The variable or property that takes the result. */
  readonly target: ts.Expression;
}

export interface CollectTerminal extends Accumulating {
  readonly kind: "collect";
  readonly into: "array" | "set";
  readonly value: Value;
  /** `push(...value)`, `concat(value)` or `push(a, b)`: each element gives several. */
  readonly several?: readonly ts.Expression[];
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

export interface ForEachTerminal extends Ending {
  readonly kind: "for-each";
}

export type Terminal =
  | CollectTerminal
  | PartitionTerminal
  | KeyedTerminal
  | CountTerminal
  | FoldTerminal
  | JoinTerminal
  | FillTerminal
  | SearchTerminal
  | FlagTerminal
  | ForEachTerminal;

/** The expressions that a collecting loop stores; for a spread, the array. */
export function resultsOf({ several, value }: CollectTerminal): ts.Expression[] {
  return several?.map((part) => (ts.isSpreadElement(part) ? part.expression : part)) ?? leavesOf(value);
}

/** The user's code that a stage runs for each element. */
export function codeOf(stage: Stage): ts.Node {
  return stage.kind === "filter" ? stage.condition : stage.statement;
}

/** The source that feeds the terminal: the innermost loop. */
export function innermostSource({ source, stages }: Pick<LoopModel, "source" | "stages">): Source {
  return stages.findLast((stage) => stage.kind === "flat-map")?.source ?? source;
}
