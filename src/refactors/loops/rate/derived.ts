import { type Doubt, hint, onRequest, type Rating } from "./doubt";

const LONGEST_HEADER = 80;

/** A new generator, a loop that stays, or two statements for a one-line scan, is a matter of taste. */
export function doubtsOfDerived({ plan, printer }: Rating): Doubt[] {
  const isScan = ["cursor", "skipping"].includes(plan.model.source.derivation?.kind ?? "");
  const each = plan.statements.find((statement) => statement.kind === "each");
  const isFiltered = each?.value.operations.some(({ callback }) => callback);
  const header = each && isFiltered ? printer.flat(each.value).text : "";
  const keepsLoop = each && (plan.model.source.derivation ?? isFiltered);
  return [
    hint(plan.generator ?? (isScan || keepsLoop)),
    // A header is passed over quickly, so it has no room for a long test or a negated group.
    onRequest(header.length > LONGEST_HEADER || header.includes("!(")),
  ];
}
