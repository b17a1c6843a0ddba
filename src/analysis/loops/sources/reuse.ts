import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { asBinary } from "../../syntax/expressions";
import { declarationOf, isVisibleOutside, occurrencesIn, occurrencesOf } from "../../names/scope";
import { contains, enclosingFunction } from "../../syntax";

/** A mention outside the loop that could tell if the loop's variable went away. */
export function sharedUseOf(
  context: FileContext,
  loop: ts.Node,
  name: ts.Identifier,
): ts.Identifier | undefined {
  const declaration = declarationOf(context, name);
  if (!declaration || isVisibleOutside(context, declaration)) return name;
  const isDeclaredHere = (scope: ts.Node): boolean =>
    occurrencesIn(context, name, scope).some(
      (use) => ts.isVariableDeclaration(use.parent) && use.parent.name === use,
    );
  const losesDeclaration = isDeclaredHere(loop);
  const home = enclosingFunction(declaration);
  if (home !== enclosingFunction(name)) return name;
  return occurrencesOf(context, name).find((use) => {
    if (
      contains(loop, use) ||
      (use.parent === declaration && !contains(loop, declaration) && !ts.isParameter(declaration))
    )
      return false;
    // Another loop may reuse the variable, if it sets it first and runs apart from this one.
    const other = ts.findAncestor(use, (node) => setsFirst(node, name.text));
    return (
      !other ||
      contains(other, loop) ||
      enclosingFunction(use) !== home ||
      (losesDeclaration && !isDeclaredHere(other))
    );
  });
}

function setsFirst(node: ts.Node, name: string): boolean {
  const header =
    ts.isForStatement(node) || ts.isForInStatement(node) || ts.isForOfStatement(node)
      ? node.initializer
      : undefined;
  if (!header) return false;
  const isSet = (target: ts.Node, value: ts.Node | undefined): boolean =>
    target.getText() === name &&
    (ts.isForStatement(node)
      ? !!value &&
        !value
          .getText()
          .split(/[^\w$]/)
          .includes(name)
      : true);
  if (ts.isVariableDeclarationList(header))
    return header.declarations.some((one) => isSet(one.name, one.initializer));
  const reset = asBinary(header, ts.SyntaxKind.EqualsToken);
  return !!reset && isSet(reset.left, reset.right);
}
