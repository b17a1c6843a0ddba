import type { FileContext } from "../../analysis/context";
import { applyEdits } from "../../data/edits";
import type { Choice, Edit } from "../../data/finding";
import { withTypeImports } from "./type-imports";

/** A noncharacter that travels in front of the invented name, until `withoutMarks` turns it into an offset. */
const RENAME_MARK = "\ufdd2";

/** The one mention of an invented name on which Rename starts. */
export function toRename(name: string): string {
  return RENAME_MARK + name;
}

/** Edits that hold a name marked with `toRename`, or types that must be imported, as a choice has them. */
export function withoutMarks(
  context: FileContext,
  built: readonly Edit[],
): Pick<Choice, "edits" | "renameAt"> {
  const joined = joinTouching(withTypeImports(context, built));
  const edits = joined.map((edit) => ({ ...edit, text: edit.text.replaceAll(RENAME_MARK, "") }));
  const own = joined.filter((edit) => !edit.path);
  const marked = own.findIndex((edit) => edit.text.includes(RENAME_MARK));
  const edit = own[marked];
  if (!edit) return { edits };
  const before = applyEdits(context.file.text.slice(0, edit.start), own.slice(0, marked));
  return { edits, renameAt: before.length + edit.text.indexOf(RENAME_MARK) };
}

/** Edits that touch become one, so that nothing depends on the order in which a tool applies them. */
function joinTouching(edits: readonly Edit[]): Edit[] {
  const joined: Edit[] = [];
  const byPlace = (a: Edit, b: Edit): number =>
    (a.path ?? "").localeCompare(b.path ?? "") || a.start - b.start || a.end - b.end;
  for (const edit of edits.toSorted(byPlace)) {
    const last = joined.at(-1);
    if (!last || last.end !== edit.start || last.path !== edit.path) joined.push(edit);
    else joined[joined.length - 1] = { ...last, end: edit.end, text: last.text + edit.text };
  }
  return joined;
}
