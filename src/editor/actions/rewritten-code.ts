import type { Choice, Finding } from "../../data/finding";
import { excerptsOf, placesOf } from "../panel/excerpts";

/** How each place in the file that a choice touches would read. A new import would only crowd out the rest. */
export function rewrittenCode(text: string, finding: Finding, choice: Choice): string[] {
  const edits = choice.edits.filter((edit) => !/^\s*import .*\s*$/.test(edit.text));
  return excerptsOf(text, placesOf(text, { ...finding, choices: [{ ...choice, edits }] }), edits);
}
