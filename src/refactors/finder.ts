import type { FileContext } from "../analysis/context";
import type { Explanation } from "../data/explanation";
import type { Choice, Refusal, Span } from "../data/finding";
import type { FindingKind } from "../data/rules";
import type { LambdaLimits } from "../data/settings";

/**
 * How loudly a finding deserves to speak.
 * - `advised`: the first choice reads clearly better, so the finding gets its rule's level.
 * - `possible`: a hint at most.
 * - `on-request`: never reported.
 */
export type Advice = "advised" | "possible" | "on-request";

/** A finding before settings and suppression comments have had their say. */
export interface Draft {
  readonly rule: FindingKind;
  readonly advice: Advice;
  readonly message: string;
  readonly algorithm?: string;
  readonly choices: readonly Choice[];
  readonly refusals: readonly Refusal[];
  /** Runs only for the panel, so it may be costly. */
  explain(): Explanation;
}

/** A place that syntax alone has picked out. */
export interface Candidate {
  /** Every kind that it may turn out to be, so that the engine can skip it unexamined. */
  readonly rules: readonly FindingKind[];
  readonly header: Span;
  readonly extent: Span;
  /** Set when it can only be `on-request`: the title of the action that examines it. */
  readonly offerTitle?: string;
  /**
   * Asks for types and builds the choices. Where `wants` says no to a rule and advice,
   * the result would be thrown away, so the work may be skipped.
   */
  examine(wants: Wants): Draft | undefined;
}

export type Wants = (rule: FindingKind, advice: Advice) => boolean;

export interface FinderOptions {
  readonly longLambda: LambdaLimits;
}

/** Lists a family's candidates without touching the type checker. */
export type Finder = (context: FileContext, options: FinderOptions) => Candidate[];
