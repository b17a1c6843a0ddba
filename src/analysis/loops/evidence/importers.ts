import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { codeRunBy, effectsOf } from "../../effects";
import { isDeclarationName } from "../../names/scope";
import { isExported, mentionsInProject } from "../../project/callers";
import { isInFile } from "../../project/files";
import { contains, enclosingFunction } from "../../syntax";

/** While `code` runs, a function of another file may use this file's variable. */
export function mayBeUsedByImporter(
  context: FileContext,
  name: ts.Identifier,
  code: readonly ts.Node[],
): boolean {
  if (!isExported(context, name)) return false;
  const uses = mentionsInProject(context, name).filter(
    (use) =>
      !isInFile(context, use) &&
      (ts.isPropertyAccessExpression(use.parent) || !isDeclarationName(use)) &&
      !ts.isSourceFile(enclosingFunction(use)),
  );
  if (uses.length === 0) return false;
  return (
    codeRunBy(context, code).some((fn) => uses.some((use) => contains(fn, use))) ||
    effectsOf(context, ...code).unread.some(({ isValue }) => isValue)
  );
}
