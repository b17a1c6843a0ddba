import type { ts } from "ts-morph";
import type { Source, Step } from "./source";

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

/** The user's code that a stage runs for each element. */
export function codeOf(stage: Stage): ts.Node {
  return stage.kind === "filter" ? stage.condition : stage.statement;
}
