import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { methodConcerns } from "../../analysis/lambdas/homes";
import { writerOf } from "../../analysis/names/scope";
import { wordsNamed } from "../../analysis/project/files";
import { isAccess, isCalled, quoted } from "../../analysis/syntax";
import { memberOf, typeOf } from "../../analysis/types";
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
  const loose = kind === "method" && ts.isMethodDeclaration(host) ? detachedUseOf(context, host) : undefined;
  if (loose)
    yield caveat(
      `${quoted(loose)} is handed on without its object; this assumes that it is still called with one`,
      loose,
    );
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

/** A method that seldom uses `this` may get by without one, and a call of the new method would not. */
function detachedUseOf(context: FileContext, method: ts.MethodDeclaration): ts.Node | undefined {
  const isDetached = ({ parent }: ts.Node): boolean => {
    if (ts.isBindingElement(parent))
      return typeOf(context, parent.parent).getProperty(method.name.getText())?.valueDeclaration === method;
    if (
      !ts.isPropertyAccessExpression(parent) ||
      isAccess(parent.parent) ||
      isCalled(parent) ||
      writerOf(parent)
    )
      return false;
    const member = memberOf(context, parent);
    return !member || member.valueDeclaration === method;
  };
  return wordsNamed(context, method.name.getText()).find(isDetached);
}
