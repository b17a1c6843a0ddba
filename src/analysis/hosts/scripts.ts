import { ts } from "ts-morph";
import { caveat, obstacle } from "../concern";
import { isVariableName } from "../names/scope";
import { quoted } from "../syntax";
import { isNamed } from "../syntax/expressions";
import { componentOf, scriptAround, topLevelNames } from "./component";
import { type Concerns, findIn, type Host, isDropped } from "./host";
import { isInMarkup } from "./markup";

/** What Vue and Svelte have in common: two scripts that we read as one, and markup that uses their names. */
export const scripts: Host = {
  reads: (file) => !!componentOf(file),

  *replacing({ file }, rewrite) {
    yield* doubledNames(file, rewrite.removed);
    for (const [name, declarations] of topLevelNames(file)) {
      const lost = declarations.find((declaration) => isDropped(rewrite, declaration));
      const isAssigned = rewrite.assigned?.some((target) => isNamed(target, name));
      if (lost && ts.isVariableDeclaration(lost) && !isAssigned && isInMarkup(file, name))
        yield caveat(`the markup mentions \`${name}\`; this assumes that it still finds it`, lost);
    }
  },

  *moving({ file }, { code, to }) {
    yield* doubledNames(file, code);
    if (code.some((node) => scriptAround(node) !== scriptAround(to)))
      yield obstacle("the code would move to the component's other script");
  },

  *declaring({ file }, { name, at, usedAt }) {
    if (usedAt && scriptAround(usedAt) !== scriptAround(at))
      yield obstacle(`\`${name}\` would stand in the component's other script`);
    // In Vue, it would hide a prop or a component of that name.
    if (ts.isSourceFile(at.parent) && !topLevelNames(file).has(name) && isInMarkup(file, name))
      yield caveat(`the markup already uses the name \`${name}\`; this assumes that the two do not meet`);
  },
};

function* doubledNames(file: ts.SourceFile, code: readonly ts.Node[]): Concerns {
  const isDoubled = ({ text }: ts.Identifier): boolean => {
    const declarations = topLevelNames(file).get(text) ?? [];
    const isImported = declarations.every((node) => ts.findAncestor(node, ts.isImportDeclaration));
    return !isImported && new Set(declarations.map(scriptAround)).size > 1;
  };
  const name = findIn(code, isVariableName).find(isDoubled);
  if (name) yield caveat(`both scripts declare ${quoted(name)}; this assumes that they are alike`, name);
}
