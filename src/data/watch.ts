import type { Span } from "./finding";
import type { Picture } from "./picture";
import type { FindingKind } from "./rules";

export const WATCH_LIMITS = { rounds: 200, characters: 120, variables: 16 } as const;

/** Whether a finding is about a loop or a chain. */
export function isWatchable({ rule }: { readonly rule: FindingKind }): boolean {
  return ["raw-loop", "indexed-loop", "for-each", "to-loop"].includes(rule);
}

/** What became of one element at one step or lane. */
export interface Fate {
  /** `hit` is where a search stops, or a new best. `through` says only that the element got this far. */
  readonly kind: "value" | "pass" | "drop" | "hit" | "effect" | "through";
  readonly text?: string;
}

export interface Cell {
  readonly text: string;
  /** The same as in the round before. */
  readonly isSame?: boolean;
}

export interface Round {
  /** One for each column; null where nothing was seen. */
  readonly cells: readonly (Cell | null)[];
  /** One for each step, or for the source and each lane; null where the element did not get. */
  readonly fates: readonly (Fate | null)[];
  readonly ending: string;
  readonly lit: readonly Span[];
}

export interface NamedValue {
  readonly name: string;
  readonly text: string;
}

/** One time through the loop or the chain. */
export interface Run {
  readonly columns: readonly { readonly title: string; readonly isTest?: boolean }[];
  readonly before: readonly NamedValue[];
  readonly rounds: readonly Round[];
  readonly after: readonly NamedValue[];
  /** Why it may not be the whole truth. Text between backticks is code. */
  readonly note?: string;
}

export type WatchStatus =
  | "restricted"
  | "unsaved"
  /** There is no debug run yet. */
  | "idle"
  | "waiting"
  /** The run began with an older text. */
  | "outdated"
  | "recording"
  | "full"
  | "ended"
  | "unreached"
  | "changed"
  | "failed";

export interface WatchView {
  /** Changes with each new recording. */
  readonly recording: number;
  readonly file: string;
  readonly line: number;
  readonly sentence: string;
  readonly picture: Picture;
  readonly status: WatchStatus;
  readonly runs: readonly Run[];
  readonly note?: string;
}
