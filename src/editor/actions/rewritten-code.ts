import type { Choice, Finding } from "../../data/finding";
import { excerptsOf, placesOf } from "../panel/excerpts";

/** How each place in the file that a choice touches would read. */
export function rewrittenCode(text: string, finding: Finding, choice: Choice): string[] {
  return excerptsOf(text, placesOf(text, { ...finding, choices: [choice] }), choice.edits);
}
