import type { ActionStage, MapStage } from "../../../analysis/loops/model";
import type { Cursor } from "./cursor";
import type { Chain, Shape } from "./terms";

/** A stage that stays a statement inside a callback. */
export type Local = MapStage | ActionStage;

/** A chain while it is being planned. */
export interface Flow extends Chain {
  readonly shape: Shape;
  readonly cursor: Cursor;
  /** The statements that belong in the next callback. */
  readonly locals: readonly Local[];
  readonly algorithms: readonly string[];
  /** A callback's second parameter is still the loop's index. */
  readonly hasIndex?: boolean;
  /** Nothing else holds the array so far. */
  readonly isFresh?: boolean;
  /** The head is `keys()`, `values()` or `entries()` of a standard collection. */
  readonly isView?: boolean;
  /** Its type is `any`, in a project that wants every parameter typed. */
  readonly isUntyped?: boolean;
}

export type Start = Omit<Flow, "kind" | "source" | "operations" | "locals" | "algorithms"> &
  Partial<Pick<Flow, "operations" | "algorithms">>;
