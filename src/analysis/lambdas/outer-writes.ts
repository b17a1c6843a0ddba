import { ts } from "ts-morph";
import { mutationByName } from "../effects/built-ins";
import type { FileContext } from "../context";
import { effectsOf } from "../effects";
import { isAssignment, isIncrementOrDecrement, rootOf } from "../syntax/expressions";
import { declarationOf } from "../names/scope";
import { contains, findAll } from "../syntax";

/** The variables and objects, made outside some code, that running it changes; each once. */
export function outerWritesOf(context: FileContext, root: ts.Node): ts.Expression[] {
  const { assigns, mutations } = effectsOf(context, root);
  const isOuter = (target: ts.Expression): boolean => {
    const owner = rootOf(target);
    if (owner.kind === ts.SyntaxKind.ThisKeyword) return true;
    const declaration = declarationOf(context, owner);
    if (!declaration || declaration.getSourceFile() !== context.file) return !!declaration;
    // What a called function does to its own variables is its own affair.
    const home = ts.findAncestor(declaration.parent, ts.isFunctionLike);
    return !contains(root, declaration) && (!home || contains(home, root));
  };
  const targets = [...assigns, ...mutations.map(({ member, subject }) => member ?? subject)].filter(isOuter);
  return [...new Map(targets.toReversed().map((target) => [target.getText(), target])).values()].toReversed();
}

/** By syntax alone: the code holds an assignment, or a call that would change a collection. */
export function mayWrite(root: ts.Node): boolean {
  const writes = (node: ts.Node): node is ts.Node =>
    isAssignment(node) ||
    isIncrementOrDecrement(node) ||
    (ts.isPropertyAccessExpression(node) && mutationByName(node.name.text) === "resizes");
  return findAll(root, writes).length > 0;
}
