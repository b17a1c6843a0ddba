import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { methodConcerns } from "../../analysis/lambdas/homes";
import type { Home } from "../extraction/homes";
import type { Signature } from "../extraction/routine";
import type { TypeGap } from "../extraction/type-writer";
import type { Inquiry } from "./changes";

/** A signature that cannot be written is no signature. */
export function typeConcerns(gaps: readonly TypeGap[]): Concern[] {
  return gaps.map(({ reason, node }) => obstacle(reason, node));
}

/** The declaration of a function that the code at `usedAt` will call. */
export function* newFunction(
  context: FileContext,
  { kind, host, name, isStatic }: Home,
  usedAt: ts.Node,
  { returns }: Signature,
): Inquiry {
  if (kind === "method" && ts.isClassElement(host)) yield* methodConcerns(context, usedAt, host);
  const isPrivate = kind === "method" && !name.startsWith("_");
  yield {
    kind: "declare",
    name,
    at: host,
    usedAt,
    isStatic,
    isPrivate,
    isHoisted: kind === "top",
    isTyped: !!returns,
  };
}
