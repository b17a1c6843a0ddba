import type { ts } from "ts-morph";
import { type FileContext, memoizeInContext } from "../../analysis/context";
import { projectFiles } from "../../analysis/project/files";
import { habitsOf } from "./habits";
import { type Style, styleOf } from "./style";

const NEIGHBOURS = 20;

/** The file's style. Where it shows little of a habit, the files nearest to it have a say. */
export function styleIn(context: FileContext): Style {
  return settled(context, styleOf(context.file));
}

const settled = memoizeInContext((context, style: Style): Style => ({
  ...style,
  ...habitsOf(context.file, () => neighboursOf(context, context.file)),
}));

const neighboursOf = memoizeInContext((context, file: ts.SourceFile): ts.SourceFile[] => {
  const files = projectFiles(context)
    .filter(({ isDeclarationFile }) => !isDeclarationFile)
    .toSorted((a, b) => (a.fileName < b.fileName ? -1 : 1));
  const start = Math.max(0, files.indexOf(file) - NEIGHBOURS / 2);
  return files.slice(start, start + NEIGHBOURS).filter((each) => each !== file);
});
