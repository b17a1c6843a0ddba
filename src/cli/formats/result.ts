import type { PlacedFinding } from "../../data/engine-api";
import type { Skipped } from "../batch";

export interface FileFindings {
  readonly path: string;
  readonly findings: readonly PlacedFinding[];
}

/** What `check` found. Paths are relative to the current folder. */
export interface CheckResult {
  readonly files: readonly FileFindings[];
  readonly skipped: readonly Skipped[];
}
