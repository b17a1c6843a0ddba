import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isBuiltInSymbol } from "../types";

/** The project's own TypeScript is at least this version; with none installed, the bundled one counts. */
export function hasTypeScript(
  { installedTypeScript: own }: FileContext,
  major: number,
  minor: number,
): boolean {
  return !own || own.major > major || (own.major === major && own.minor >= minor);
}

/** The project's `lib` has an instance method, such as `("Array", "findLast")`. */
export function libHasMethod(context: FileContext, owner: string, method: string): boolean {
  const { checker } = context;
  const symbol = checker.resolveName(owner, undefined, ts.SymbolFlags.Type, false);
  return !!symbol && isBuiltInSymbol(context, checker.getDeclaredTypeOfSymbol(symbol).getProperty(method));
}

/** The global, and its static member if one is named, is in the project's `lib` and not shadowed at `location`. */
export function libHasGlobal(
  context: FileContext,
  location: ts.Node,
  name: string,
  member?: string,
): boolean {
  const { checker } = context;
  const symbol = checker.resolveName(name, location, ts.SymbolFlags.Value, false);
  if (!symbol || !isBuiltInSymbol(context, symbol)) return false;
  return !member || isBuiltInSymbol(context, checker.getTypeOfSymbol(symbol).getProperty(member));
}

/** A name of the user's hides the standard global at `location`. */
export function isShadowed(context: FileContext, location: ts.Node, name: string): boolean {
  const symbol = context.checker.resolveName(name, location, ts.SymbolFlags.Value, false);
  return !!symbol && !isBuiltInSymbol(context, symbol);
}
