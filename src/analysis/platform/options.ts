import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { identifiersNamed, isDeclarationName, isVariableName } from "../names/scope";
import { contains, findAll } from "../syntax";

/** The declaration is exported under `isolatedDeclarations`, so it must keep or get a written type. */
export function needsWrittenType({ program, file }: FileContext, declaration: ts.Declaration): boolean {
  if (!program.getCompilerOptions().isolatedDeclarations) return false;
  if (ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.Export) return true;
  const name = ts.getNameOfDeclaration(declaration);
  if (!name || !ts.isIdentifier(name) || ts.findAncestor(declaration.parent, ts.isFunctionLike)) return false;
  const exposes = ({ parent }: ts.Node): boolean =>
    ts.isExportSpecifier(parent) || ts.isExportAssignment(parent) || ts.isTypeQueryNode(parent);
  return !ts.isExternalModule(file) || identifiersNamed(file, name.text).some(exposes);
}

/** Dropping the node, such as an annotation, would leave an import or a type of this file unused. */
export function holdsLastUse({ file }: FileContext, node: ts.Node): boolean {
  return findAll(node, isVariableName).some(({ text }) => {
    const others = identifiersNamed(file, text).filter((name) => !contains(node, name));
    const isIdle = (name: ts.Identifier): boolean =>
      isDeclarationName(name) &&
      !(ts.getCombinedModifierFlags(name.parent as ts.Declaration) & ts.ModifierFlags.Export);
    return others.length > 0 && others.every(isIdle);
  });
}
