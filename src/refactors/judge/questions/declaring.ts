import type { ts } from "ts-morph";
import { type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { isNameVisible } from "../../../analysis/names/scope";

/** A variable, function or class member is added. */
export interface Declaration {
  readonly kind: "declare";
  readonly name: string;
  /** The statement or class member beside which it will stand. */
  readonly at: ts.Node;
}

export function* declaringConcerns(context: FileContext, { name, at }: Declaration): Iterable<Concern> {
  if (isNameVisible(context, name, at)) yield obstacle(`the name \`${name}\` is taken`);
}
