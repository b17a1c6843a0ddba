import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { declarationOf, isVariableName } from "../../names/scope";
import { contains, isFunctionBoundary, outermost, quoted } from "../../syntax";
import { memberOf } from "../../types";
import { findIn, type Host, isDropped, isOutside } from "../host";
import { isRuneModule, macroBehind, macroOf } from "../reactive";
import { isSvelte } from "./state";

/** These must be the whole value of a declaration. */
const DECLARES = /^\$(state(\.raw)?|derived(\.by)?|props(\.id)?|bindable)$/;
const STANDS_ANYWHERE = /^\$(state\.(snapshot|eager)|effect\.(root|tracking|pending)|host)$/;
/** These must be a statement. */
const RUNS = /^\$(effect(\.pre)?|inspect(\.trace)?)$/;

/** Runes look like calls, but the compiler rewrites them and every mention of what they declare. */
export const svelteRunes: Host = {
  reads: (file) => isSvelte(file) || isRuneModule(file) || /\.svelte(\.[jt]s)?["']/.test(file.text),

  computes: isDerived,

  tracks: (_context, call) => /^\$effect(\.pre)?$/.test(macroOf(call) ?? ""),

  *replacing(_context, rewrite) {
    for (const rune of runesIn(rewrite.removed))
      yield placeConcern(rune, (holder) => isDropped(rewrite, holder));
    const derived = rewrite.removed
      .filter((node) => !isFunctionBoundary(node))
      .map(derivedAround)
      .find(Boolean);
    if (derived) yield caveat("this assumes that all of the new code stays inside `$derived`", derived);
  },

  *moving(context, { code, to, passed = [] }) {
    for (const rune of runesIn(code))
      yield placeConcern(rune, (holder) => !code.some((node) => contains(node, holder)));
    const derived = code
      .filter((node) => !isFunctionBoundary(node))
      .map(derivedAround)
      .find(Boolean);
    if (derived && isOutside(to, derived))
      yield obstacle("`$derived` works out again only the code that stands inside it", derived);
    const copied = passed.find(({ name }) => isDerived(context, name));
    if (copied)
      yield caveat(
        `this assumes that ${quoted(copied.name)} does not change while the new function uses it`,
        copied.name,
      );
  },
};

function runesIn(code: readonly ts.Node[]): ts.CallExpression[] {
  return findIn(code, ts.isCallExpression).filter((call) => macroOf(call)?.startsWith("$"));
}

function placeConcern(rune: ts.CallExpression, isLost: (holder: ts.Node) => boolean): Concern | undefined {
  const name = macroOf(rune) ?? "";
  if (STANDS_ANYWHERE.test(name)) return undefined;
  if (!DECLARES.test(name) && !RUNS.test(name))
    return caveat(`\`${name}\` is no rune that we know; this assumes that it may be moved`, rune);
  const isBound = isLost(outermost(rune).parent);
  return isBound
    ? obstacle(`\`${name}\` is no ordinary call, and must stand where it does`, rune)
    : undefined;
}

/** The `$derived(…)` whose own expression a node is part of. */
function derivedAround(node: ts.Node): ts.Node | undefined {
  return ts.findAncestor(node.parent, (above) =>
    isFunctionBoundary(above) ? "quit" : macroOf(above) === "$derived",
  );
}

function isDerived(context: FileContext, read: ts.Node): boolean {
  const declaration = isVariableName(read)
    ? declarationOf(context, read)
    : ts.isPropertyAccessExpression(read) && memberOf(context, read)?.valueDeclaration;
  if (!declaration) return false;
  const root = ts.isBindingElement(declaration)
    ? ts.walkUpBindingElementsAndPatterns(declaration)
    : declaration;
  // A prop is a getter of its parent's expression.
  return /^\$(derived|props$)/.test(macroBehind(root) ?? "");
}
