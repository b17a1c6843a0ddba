import { ts } from "ts-morph";
import { type Comment, commentsIn } from "../../../analysis/syntax/comments";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating, isPure } from "../../../analysis/effects";
import {
  declarationOf,
  isDeclarationName,
  isVariableName,
  occurrencesOf,
} from "../../../analysis/names/scope";
import { isDraw } from "../../../analysis/shuffles/randomness";
import { contains, findAll, siblingsOf } from "../../../analysis/syntax";
import { isTypeChecked } from "../../../analysis/types";
import type { Edit } from "../../../data/finding";
import { place } from "../../print/code";
import { commentLines, removeDeclarations, removeStatement } from "../../print/statements";

/** Keeps the comments of a replaced expression, above its statement. */
export function commentsAbove(node: ts.Node, comments: readonly Comment[]): Edit[] {
  const isLine = (above: ts.Node): boolean => siblingsOf(above) !== undefined || ts.isClassElement(above);
  const start = (ts.findAncestor(node, isLine) ?? node).getStart();
  const code = `${commentLines(node, comments).join("\n")}\n`;
  return comments.length > 0 ? [{ start, end: start, text: place(node.getSourceFile(), start, code) }] : [];
}

/** Removes the constants and functions that only `replaced` used, where the project forbids unused ones. */
export function removeUnused(context: FileContext, replaced: ts.Node, code: string): Edit[] {
  if (!context.program.getCompilerOptions().noUnusedLocals || !isTypeChecked(context)) return [];
  const kept = new Set(code.split(/[^\p{ID_Continue}$]+/u));
  const gone = new Set([replaced]);
  const isGone = (use: ts.Node): boolean => [...gone].some((node) => contains(node, use));
  for (const node of gone) {
    for (const name of findAll(node, isVariableName).filter(({ text }) => !kept.has(text))) {
      const declaration = declarationOf(context, name);
      if (
        declaration?.getSourceFile() !== context.file ||
        isGone(declaration) ||
        !isRemovable(context, declaration)
      )
        continue;
      if (occurrencesOf(context, name).every((use) => isDeclarationName(use) || isGone(use)))
        gone.add(declaration);
    }
  }
  const variables = [...gone].filter(ts.isVariableDeclaration);
  const edits = [
    ...removeDeclarations(variables),
    ...[...gone].filter(ts.isFunctionDeclaration).map(removeStatement),
  ];
  return edits.map((edit) => {
    const comments = commentLines(context.file, commentsIn(context.file, edit));
    return comments.length > 0
      ? { ...edit, text: place(context.file, edit.start, `${comments.join("\n")}\n`) }
      : edit;
  });
}

function isRemovable(context: FileContext, declaration: ts.Declaration): boolean {
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return false;
  if (ts.isFunctionDeclaration(declaration)) return true;
  if (!ts.isVariableDeclaration(declaration) || !declaration.initializer) return false;
  const { initializer } = declaration;
  const isFree =
    findAll(initializer, isDraw).length > 0 || isPure(effectsOfEvaluating(context, [initializer]));
  return isFree && ts.isVariableStatement(declaration.parent.parent);
}
