import { type Doubt, hint, type Rating } from "./chains";

/** A new generator, or two statements for a one-line scan, is a matter of taste. */
export function doubtsOfDerived({ plan }: Rating): Doubt[] {
  const isScan = plan.model.source.derivation?.kind === "cursor";
  const keepsLoop = plan.model.source.derivation && plan.statements.some(({ kind }) => kind === "each");
  return [hint(plan.generator ?? (isScan || keepsLoop))];
}
