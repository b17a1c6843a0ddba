import { ts } from "ts-morph";
import { caveat, obstacle } from "../../concern";
import { identifiersNamed, isVariableName } from "../../names/scope";
import { quoted } from "../../syntax";
import { storeNames } from "../component";
import { droppedBy, findIn, type Host } from "../host";
import { isInMarkup } from "../markup";
import { assignedBy, assignmentsLostBy, assignmentThrough, isSvelte } from "./state";

/** `$cart` is the present value of the store `cart`, and each assignment through it calls the subscribers. */
export const svelteStores: Host = {
  reads: isSvelte,

  computes: (_context, read) => isStore(read),

  *replacing(_context, rewrite) {
    const lost = droppedBy(rewrite, isStore).find(assignmentThrough);
    const assigned = assignedBy(rewrite).find(isStore);
    if (lost && assigned?.text !== lost.text)
      yield obstacle(
        `an assignment through ${quoted(lost)} tells the store's subscribers, and there would be none`,
        lost,
      );
    else if (assigned)
      yield caveat(
        `the subscribers of ${quoted(assigned)} would be called once; this assumes that they need no value but the last`,
        assigned,
      );
  },

  *moving(_context, departure) {
    const { code, passed = [] } = departure;
    const isPassed = ({ text }: ts.Identifier): boolean =>
      passed.some(({ name }) => name.text === text || `$${name.text}` === text);
    const store = findIn(code, isStore).find(isPassed) ?? assignmentsLostBy(departure).find(isStore);
    if (store) yield obstacle(`Svelte follows ${quoted(store)} only as a variable of the component`, store);
  },

  *declaring({ file }, { name }) {
    if (name.startsWith("$")) yield obstacle("Svelte keeps the names that start with `$` for itself");
    else if (identifiersNamed(file, `$${name}`).length > 0 || isInMarkup(file, `$${name}`))
      yield obstacle(`a variable \`${name}\` would change what \`$${name}\` means`);
  },
};

function isStore(node: ts.Node): node is ts.Identifier {
  return isVariableName(node) && storeNames(node.getSourceFile()).has(node.text);
}
