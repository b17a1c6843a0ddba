import { applyEdits } from "../../data/edits";
import type { Prepared } from "../../data/engine-api";
import type { Choice } from "../../data/finding";
import { withSlashes } from "../files/paths";
import { sourceOf } from "../projects/parsed-files";
import type { Subject } from "../subject";
import { describeError, newError } from "./net";

/** Splits a choice's edits by file, and declines it if any of them would gain a compile error. */
export function prepareChoice(home: Subject, choice: Choice): Prepared {
  const { project } = home;
  const { program } = project;
  const files = [...new Set(choice.edits.map((edit) => edit.path))].map((other) => {
    const fileName = other === undefined ? home.file.fileName : withSlashes(other);
    const file = program.getSourceFile(fileName);
    const edits = choice.edits.filter((edit) => edit.path === other);
    return {
      path: other ?? home.path,
      fileName: file?.fileName ?? fileName,
      before: file ? sourceOf(file).text : "",
      edits,
    };
  });
  const after = project.programWith(
    new Map(files.map((file) => [file.fileName, applyEdits(file.before, file.edits)])),
  );
  for (const file of files) {
    const error = newError(program, after, file.fileName, () => home.checkpoint());
    if (error) return { ok: false, reason: `The rewrite ${describeError(error, home.file.fileName)}` };
  }
  return { ok: true, choice, files: files.map(({ path, before, edits }) => ({ path, before, edits })) };
}
