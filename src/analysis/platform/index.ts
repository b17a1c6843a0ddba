import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { isBuiltInSymbol, isJavaScript } from "../types";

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

/** Spread and for-of work on any iterable, not only on arrays. */
export function canIterateAnything(context: FileContext): boolean {
  const { target, downlevelIteration } = context.program.getCompilerOptions();
  const isModern = target === undefined || target >= ts.ScriptTarget.ES2015 || downlevelIteration === true;
  return (isModern || isJavaScript(context.file)) && libHasMethod(context, "Array", "entries");
}

/** `?.` and `??` can be written: TypeScript compiles them away, while JavaScript runs as it stands. */
export function canUseNullishSyntax(context: FileContext): boolean {
  if (!isJavaScript(context.file)) return hasTypeScript(context, 3, 7);
  return libHasMethod(context, "String", "matchAll");
}
