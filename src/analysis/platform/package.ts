import type { Dependency, FileContext } from "../context";

/** The compiler's names for what the compatibility data calls otherwise. */
const STANDARD_NAMES: Readonly<Record<string, string>> = { IteratorObject: "Iterator" };

/**
 * The first of the project's stated runtimes, such as "Safari 14", that has no such built-in. The member may be
 * static or a method: `("Object", "groupBy")`, `("IteratorObject", "some")`, `("Set")`.
 */
export function runtimeLacking(context: FileContext, owner: string, member?: string): string | undefined {
  const path = ["builtins", STANDARD_NAMES[owner] ?? owner, ...(member ? [member] : [])];
  return context.ownPackage?.runtimes().find((runtime) => runtime.lacks(path.join(".")))?.name;
}

/** A package that the file's own `package.json` declares. */
export function dependencyOf({ ownPackage }: FileContext, name: string): Dependency | undefined {
  return ownPackage?.dependency(name);
}
