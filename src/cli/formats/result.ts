import type { PlacedFinding } from "../../data/engine-api";
import type { Skipped } from "../batch";

export interface ListedFinding extends PlacedFinding {
  /** The baseline holds it, so it is a hint. */
  readonly baselined?: boolean;
}

interface FileFindings {
  readonly path: string;
  readonly findings: readonly ListedFinding[];
}

/** What `check` found. Paths are relative to the current folder. */
export interface CheckResult {
  readonly files: readonly FileFindings[];
  readonly skipped: readonly Skipped[];
  readonly problems: readonly string[];
  /** How many findings the baseline holds, listed or not. */
  readonly baselined: number;
}
