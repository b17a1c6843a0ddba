import { ts } from "ts-morph";
import type { FileContext, Version } from "../context";
import { isBuiltInSymbol } from "../types";

/** Members that joined a lib after its name was known, so that the name alone does not promise them. */
const LATECOMERS: readonly (readonly [major: number, minor: number, members: RegExp])[] = [
  [5, 2, /Array\.(toReversed|toSorted|toSpliced|with)$/],
  [5, 5, /^Array\.fromAsync$|Set\.(union|intersection|difference|symmetricDifference|is\w+)$/],
  [6, 0, /Map\.getOrInsert/],
];

export function isBefore(version: Version, major: number, minor: number): boolean {
  return version.major < major || (version.major === major && version.minor < minor);
}

/** The project's own TypeScript is at least this version; with none installed, the bundled one counts. */
export function hasTypeScript(
  { installedTypeScript: own }: FileContext,
  major: number,
  minor: number,
): boolean {
  return !own || !isBefore(own, major, minor);
}

/** The project's `lib` has an instance method, such as `("Array", "findLast")`. */
export function libHasMethod(context: FileContext, owner: string, method: string): boolean {
  const { checker } = context;
  const symbol = checker.resolveName(owner, undefined, ts.SymbolFlags.Type, false);
  if (!symbol || cameLater(context, owner, method)) return false;
  return isBuiltInSymbol(context, checker.getDeclaredTypeOfSymbol(symbol).getProperty(method));
}

function cameLater(context: FileContext, owner: string, member: string): boolean {
  return LATECOMERS.some(
    ([major, minor, members]) => !hasTypeScript(context, major, minor) && members.test(`${owner}.${member}`),
  );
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
  if (member && cameLater(context, name, member)) return false;
  return !member || isBuiltInSymbol(context, checker.getTypeOfSymbol(symbol).getProperty(member));
}

/** A name of the user's hides the standard global at `location`. */
export function isShadowed(context: FileContext, location: ts.Node, name: string): boolean {
  const symbol = context.checker.resolveName(name, location, ts.SymbolFlags.Value, false);
  return !!symbol && !isBuiltInSymbol(context, symbol);
}

/** A type as the checker printed it, in the words of the project's own compiler. */
export function spelledForCompiler(context: FileContext, type: string): string {
  if (hasTypeScript(context, 5, 7)) return type;
  const plain = type.replace(
    /\b(\w+\d\w*Array|Buffer|DataView|ArrayBufferView)<ArrayBuffer(?:Like)?>/g,
    "$1",
  );
  return hasTypeScript(context, 5, 6)
    ? plain
    : plain.replace(
        /\b(?:Array|Map|Set|String|RegExpString|FormData|Headers|URLSearchParams)Iterator</g,
        "IterableIterator<",
      );
}
