import type { ts } from "ts-morph";
import { type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { libHasGlobal, libHasMethod } from "../../../analysis/platform";

/** The new code uses a standard global, one of its static members, or a method of its instances. */
export interface BuiltInUse {
  readonly kind: "built-in";
  readonly owner: string;
  readonly member?: string;
  readonly isMethod?: boolean;
  readonly at: ts.Node;
}

export function* builtInConcerns(
  context: FileContext,
  { owner, member, isMethod, at }: BuiltInUse,
): Iterable<Concern> {
  const isThere =
    isMethod && member ? libHasMethod(context, owner, member) : libHasGlobal(context, at, owner, member);
  const name = [...(isMethod ? [] : [owner]), ...(member ? [member] : [])].join(".");
  if (!isThere) yield obstacle(`the project's \`lib\` has no \`${name}\``);
}
