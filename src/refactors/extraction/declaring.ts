import { ts } from "ts-morph";
import { firstOverloadOf } from "../../analysis/extraction/top-level";
import type { Edit } from "../../data/finding";
import { place } from "../print/code";
import { indentAt } from "../print/style";
import type { Home } from "./homes";
import { toRename } from "./marks";
import { insertAbove, roomAt } from "./placing";
import { printArrow, printFunction, printMethod, type Routine, typeComment } from "./routine";

/** How the old place refers to the function. Rename starts there. */
export function calleeOf({ kind, name }: Home): string {
  return kind === "method" ? `this.${name.replace(/(?<=^[#_]?)(?![#_])/, toRename(""))}` : toRename(name);
}

export function declare(
  home: Home,
  routine: Routine,
  comments: readonly string[] = [],
  isArrow = true,
): Edit {
  const { kind, host, name, isStatic } = home;
  const { style } = routine;
  const above = comments.map((comment) => `${comment}\n`).join("") + typeComment(routine);
  if (kind === "top") return insertAbove(firstOverloadOf(host), above + printFunction(name, routine));
  if (kind === "local") {
    const lead = `const ${name} = `;
    const value = isArrow
      ? printArrow(lead, routine, roomAt(host, style))
      : lead + printFunction("", routine);
    return insertAbove(firstOverloadOf(host), above + value + style.semicolon);
  }
  const file = host.getSourceFile();
  const modifiers = (/^[#_]/.test(name) ? "" : "private ") + (isStatic ? "static " : "");
  const method = above + printMethod(modifiers, name, routine, roomAt(host, style));
  const end = ts.getTrailingCommentRanges(file.text, host.end)?.at(-1)?.end ?? host.end;
  return { start: end, end, text: place(file, end, `\n\n${method}`, indentAt(file.text, host.getStart())) };
}
