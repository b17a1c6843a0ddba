import { type Doubt, hint, onRequest, type Rating } from "./chains";

const LONGEST_HEADER = 80;

/** A new generator, a loop that stays, or two statements for a one-line scan, is a matter of taste. */
export function doubtsOfDerived({ plan, printer }: Rating): Doubt[] {
  const isScan = plan.model.source.derivation?.kind === "cursor";
  const each = plan.statements.find((statement) => statement.kind === "each");
  const isFiltered = each?.value.operations.some(({ callback }) => callback);
  const keepsLoop = each && (plan.model.source.derivation ?? isFiltered);
  return [
    hint(plan.generator ?? (isScan || keepsLoop)),
    // A header that needs several lines hides the loop's start.
    onRequest(each && isFiltered && printer.flat(each.value).text.length > LONGEST_HEADER),
  ];
}
