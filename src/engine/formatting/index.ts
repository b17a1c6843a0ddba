import type { ts } from "ts-morph";
import { applyEdits, movedOffset } from "../../data/edits";
import type { Choice, Edit } from "../../data/finding";
import { cached } from "../files/disk";
import { causeOf } from "../files/errors";
import { withSlashes } from "../files/paths";
import { isUntitled } from "../files/sources";
import { composeEdits } from "../fixes/compose";
import { sourceOf } from "../projects/parsed-files";
import { layoutEdits } from "./layout";
import { setupFor } from "./options";

/** Formats the rewrites of one request. The configs are read anew for each, so nobody has to watch them. */
export class Formatting {
  /** The configs that are broken. */
  readonly problems = new Set<string>();
  private readonly setupFor = cached((fileName) => (isUntitled(fileName) ? undefined : setupFor(fileName)));

  /** The edits to the result of `edits` that make the changed statements pass the project's formatter. */
  layoutOf(file: ts.SourceFile, edits: readonly Edit[]): Edit[] {
    try {
      const setup = edits.length > 0 && this.setupFor(file.fileName);
      return setup ? layoutEdits(file, edits, setup) : [];
    } catch (error) {
      this.problems.add(causeOf(error));
      return [];
    }
  }

  /** The choice for the file `home`, formatted in each file that it changes. */
  choice(choice: Choice, home: ts.SourceFile, program: ts.Program): Choice {
    let { renameAt } = choice;
    const edits = [...new Set(choice.edits.map((edit) => edit.path))].flatMap((path) => {
      const own = choice.edits.filter((edit) => edit.path === path);
      const file = path === undefined ? home : program.getSourceFile(withSlashes(path));
      const layout = file ? this.layoutOf(file, own) : [];
      if (!file || layout.length === 0) return own;
      const { text } = sourceOf(file);
      if (path === undefined && renameAt !== undefined)
        renameAt = movedName(applyEdits(text, own), layout, renameAt);
      return withLayout(text, own, layout).map((edit) => (path === undefined ? edit : { ...edit, path }));
    });
    return { ...choice, edits, ...(renameAt !== undefined && { renameAt }) };
  }
}

export function withLayout(text: string, edits: readonly Edit[], layout: readonly Edit[]): Edit[] {
  return composeEdits(
    text,
    edits,
    layout.map((edit) => [edit]),
  );
}

/** Formatting keeps the words and their order, so a name is found again by counting. */
function movedName(text: string, layout: readonly Edit[], offset: number): number {
  const edit = layout.find(({ start, end }) => start <= offset && offset < end);
  if (!edit) return movedOffset(layout, offset);
  const wordsIn = (code: string): RegExpExecArray[] => [...code.matchAll(/[\p{ID_Continue}$#]+/gu)];
  const old = wordsIn(text.slice(edit.start, edit.end));
  const name = old.find(({ index, 0: word }) => edit.start + index + word.length > offset);
  const namesakes = (words: RegExpExecArray[]): RegExpExecArray[] =>
    words.filter(([word]) => word === name?.[0]);
  const moved = name && namesakes(wordsIn(edit.text))[namesakes(old).indexOf(name)];
  return movedOffset(layout, edit.start) + (moved?.index ?? 0);
}
