import type { FileContext } from "../../analysis/context";
import type { Edit } from "../../data/finding";
import { keepDirectives } from "../print/directives";
import { isChoice, type Label, type Verdict, verdictOf } from "../verdict";
import { withoutMarks } from "./marks";

/** As `verdictOf`, for edits that hold a name marked with `toRename`, or types that must be imported. */
export function judgeNaming(
  context: FileContext,
  label: Label,
  concerns: Parameters<typeof verdictOf>[1],
  print: () => readonly Edit[],
): Verdict {
  const verdict = verdictOf(label, concerns, () => keepDirectives(context.file, print()));
  return isChoice(verdict) ? { ...verdict, ...withoutMarks(context, verdict.edits) } : verdict;
}
