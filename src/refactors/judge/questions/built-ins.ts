import type { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import {
  isShadowed,
  libHasGlobal,
  libHasMethod,
  runtimeLacking,
  type Syntax,
  syntaxLacking,
} from "../../../analysis/platform";

export type BuiltInUse = LibraryUse | SyntaxUse;

/** The new code uses a standard global, one of its static members, or a method of its instances. */
interface LibraryUse {
  readonly kind: "built-in";
  readonly owner: string;
  readonly member?: string;
  readonly isMethod?: boolean;
  readonly at: ts.Node;
}

/** The new code uses syntax that not every compiler, target or runtime has. */
interface SyntaxUse {
  readonly kind: "built-in";
  readonly syntax: Syntax;
  readonly at: ts.Node;
}

export function* builtInConcerns(context: FileContext, use: BuiltInUse): Iterable<Concern | undefined> {
  if (!("syntax" in use)) return yield libraryConcern(context, use);
  const reason = syntaxLacking(context, use.syntax);
  if (reason) yield obstacle(reason);
}

function libraryConcern(
  context: FileContext,
  { owner, member, isMethod, at }: LibraryUse,
): Concern | undefined {
  if (!isMethod && isShadowed(context, at, owner))
    return obstacle(`\`${owner}\` is not the standard \`${owner}\` here`);
  const isThere =
    isMethod && member ? libHasMethod(context, owner, member) : libHasGlobal(context, at, owner, member);
  const name = [...(isMethod ? [] : [owner]), ...(member ? [member] : [])].join(".");
  if (!isThere) return obstacle(`the project's \`lib\` has no \`${name}\``);
  const runtime = runtimeLacking(context, owner, member);
  const what = owner === "IteratorObject" ? `\`${name}\` on iterators` : `\`${name}\``;
  return runtime === undefined
    ? undefined
    : caveat(`${what} needs a polyfill in ${runtime}, which the project may run on`);
}
