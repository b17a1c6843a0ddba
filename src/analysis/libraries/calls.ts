import { ts } from "ts-morph";
import { HELPERS } from "./catalogue";
import { declarationOfHelper, type Helper } from "./helper";

/** The first name of a helper. */
export type HelperName = string & { readonly isHelperName: true };

const BY_NAME = new Map(
  Object.values<Helper>(HELPERS).flatMap(({ names, offers = {} }) =>
    [...names, ...Object.values(offers)].map(
      (name) => [name, name === "firstBy" ? name : names[0]] as [string, HelperName],
    ),
  ),
);

/** The helper, or the library's function, that a call names: `uniqBy(…)` or `_.uniqBy(…)`. It goes by name alone. */
export function helperCalledBy(node: ts.Node): HelperName | undefined {
  if (!ts.isCallExpression(node)) return undefined;
  const callee = node.expression;
  const isMember =
    ts.isPropertyAccessExpression(callee) &&
    /^(_|R|lodash|remeda|(es)?[Tt]oolkit)$/.test(callee.expression.getText());
  const name = isMember ? callee.name : callee;
  return ts.isIdentifier(name) ? BY_NAME.get(name.text.replace(/\d+$/, "")) : undefined;
}

/** Where a helper takes its first function, or -1. */
export function callbackPlaceIn(name: string): number {
  // remeda's name for two helpers, which take it alike.
  const own = name === "firstBy" ? "minBy" : name;
  const helper = Object.values<Helper>(HELPERS).find(({ names }) => names[0] === own);
  const parameters = helper ? declarationOfHelper(helper).parameters : [];
  return parameters.findIndex(({ type }) => type && ts.isFunctionTypeNode(type));
}
