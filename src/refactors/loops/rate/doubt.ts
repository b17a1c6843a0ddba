import type { FileContext } from "../../../analysis/context";
import type { Plan } from "../plan";
import type { TermPrinter } from "../print/terms";

export interface Rating {
  readonly context: FileContext;
  readonly plan: Plan;
  readonly printer: TermPrinter;
}

/** How far a feature of the new code lowers the advice, if the code has it. */
export type Doubt = "possible" | "on-request" | undefined;

export const hint = (holds: unknown): Doubt => (holds ? "possible" : undefined);
export const onRequest = (holds: unknown): Doubt => (holds ? "on-request" : undefined);
