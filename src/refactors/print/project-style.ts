import { type FileContext, memoizeInContext } from "../../analysis/context";
import { projectFiles } from "../../analysis/project/files";
import { type Style, styleOf } from "./style";

const NEIGHBOURS = 20;

/** For each habit, what shows that it is kept and what shows that it is not. */
const SIGNS = {
  parenthesizeParameter: [/[(,] ?\(\w+\) =>/g, /[(,] ?\w+ =>/g],
  trailingComma: [/,\r?\n\s*\)/g, /[^\s,(>]\r?\n\s*\)/g],
} as const;

/** The file's style. Where it shows nothing of a habit, the files nearest to it decide. */
export function styleIn(context: FileContext): Style {
  return settled(context, styleOf(context.file));
}

const settled = memoizeInContext((context, style: Style): Style => {
  const habit = (name: keyof typeof SIGNS): boolean => {
    const countIn = (texts: readonly string[]): number[] =>
      SIGNS[name].map((sign) => texts.reduce((sum, text) => sum + (text.match(sign)?.length ?? 0), 0));
    if (countIn([context.file.text]).some(Boolean)) return style[name];
    const [kept = 0, broken = 0] = countIn(neighboursOf(context));
    return kept === broken ? style[name] : kept > broken;
  };
  return {
    ...style,
    parenthesizeParameter: habit("parenthesizeParameter"),
    trailingComma: habit("trailingComma"),
  };
});

function neighboursOf(context: FileContext): string[] {
  const files = projectFiles(context)
    .filter(({ isDeclarationFile }) => !isDeclarationFile)
    .toSorted((a, b) => (a.fileName < b.fileName ? -1 : 1));
  const start = Math.max(0, files.indexOf(context.file) - NEIGHBOURS / 2);
  return files.slice(start, start + NEIGHBOURS).map(({ text }) => text);
}
