import type { FindingKind, Severity } from "./rules";

/** Offsets count UTF-16 units of the decoded text. */
export interface Span {
  readonly start: number;
  readonly end: number;
}

export interface Edit extends Span {
  readonly text: string;
  /** Set when the edit is in another file than the finding. */
  readonly path?: string;
}

export type Safety = "safe" | "review";

/** One way to write the code. Its edits never overlap, and apply on their own to the original text. */
export interface Choice {
  readonly id: string;
  readonly title: string;
  readonly safety: Safety;
  /** What must hold for a `review` choice to be right; empty for a safe one. */
  readonly caveats: readonly string[];
  readonly edits: readonly Edit[];
  /** Where an invented name stands in the finding's file once the edits are applied. */
  readonly renameAt?: number;
  /** It writes a helper or adds an import, so it is never applied in bulk. */
  readonly manual?: boolean;
  /** It would be reported even if it were the only choice. This matters only after a `manual` one. */
  readonly advised?: boolean;
}

export interface Refusal {
  readonly id: string;
  readonly title: string;
  readonly reason: string;
  /** The code that blocks the rewrite. */
  readonly blocker?: Span;
}

/** `start` and `end` cover the header, which is what gets underlined. */
export interface Finding extends Span {
  readonly rule: FindingKind;
  readonly severity: Severity;
  /** Not a problem to report: a rewrite offered on request, or code for which every rewrite is refused. */
  readonly onRequest: boolean;
  readonly message: string;
  /** A short name to group by, such as "filter, map" or "generator". */
  readonly algorithm?: string;
  readonly line: number;
  readonly column: number;
  /** The whole construct, body included. */
  readonly extent: Span;
  /** Best first. */
  readonly choices: readonly Choice[];
  readonly refusals: readonly Refusal[];
}

/** The choice that may be applied unasked: the first, or one that stands in for those that are manual. */
export function bulkChoiceOf({ choices }: Pick<Finding, "choices">): Choice | undefined {
  const choice = choices.find(({ manual }) => !manual);
  return choice?.safety === "safe" && (choice === choices[0] || choice.advised) ? choice : undefined;
}
