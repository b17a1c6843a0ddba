import type { Finding } from "../../data/finding";
import type { Skipped } from "../batch";

export interface FileFindings {
  readonly path: string;
  readonly findings: readonly Finding[];
}

/** What `check` found. Paths are relative to the current folder. */
export interface CheckResult {
  readonly files: readonly FileFindings[];
  readonly skipped: readonly Skipped[];
}
