import type { HelperTerminal } from "./helpers";
import type { Source } from "./source";
import type { Stage } from "./stages";
import type {
  CollectTerminal,
  CountTerminal,
  DerivedTerminal,
  FillTerminal,
  FlagTerminal,
  FoldTerminal,
  ForEachTerminal,
  JoinTerminal,
  KeyedTerminal,
  PartitionTerminal,
  RemoveTerminal,
  SearchTerminal,
} from "./terminals";

export * from "./derivations";
export * from "./source";
export * from "./stages";
export * from "./terminals";

/** A loop is a source, any number of stages, and one terminal. */
export interface LoopModel {
  readonly source: Source;
  readonly stages: readonly Stage[];
  readonly terminal: Terminal;
}

export type Terminal =
  | CollectTerminal
  | PartitionTerminal
  | KeyedTerminal
  | RemoveTerminal
  | CountTerminal
  | FoldTerminal
  | JoinTerminal
  | FillTerminal
  | SearchTerminal
  | FlagTerminal
  | HelperTerminal
  | DerivedTerminal
  | ForEachTerminal;

/** The source that feeds the terminal: the innermost loop. */
export function innermostSource({ source, stages }: Pick<LoopModel, "source" | "stages">): Source {
  return stages.findLast((stage) => stage.kind === "flat-map")?.source ?? source;
}
