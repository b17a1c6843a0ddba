import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { hasMember, namesakeOf } from "../../analysis/extraction/members";
import { topLevelStatementOf } from "../../analysis/extraction/top-level";
import { statementAround } from "../../analysis/lambdas/homes";
import { findAll, hasModifier } from "../../analysis/syntax";
import { isJavaScript } from "../../analysis/types";
import { unusedName } from "./placing";

/** A place for a new function, and its name there. */
export interface Home {
  /** A `local` one is a constant above a statement, which keeps `this` and what the compiler has narrowed. */
  readonly kind: "top" | "local" | "method";
  /** What the function will stand next to: anything declared inside must be handed over. */
  readonly host: ts.Node;
  /** With the `#` or `_` of a method. */
  readonly name: string;
  readonly isStatic?: boolean;
}

export function atTopLevel(context: FileContext, site: ts.Node, wishes: readonly string[]): Home {
  return { kind: "top", host: topLevelStatementOf(site), name: unusedName(context, wishes) };
}

export function aboveStatement(context: FileContext, site: ts.Node, wishes: readonly string[]): Home {
  return { kind: "local", host: statementAround(site), name: unusedName(context, wishes) };
}

export function belowMember(context: FileContext, member: ts.ClassElement, wishes: readonly string[]): Home {
  const owner = member.parent as ts.ClassLikeDeclaration;
  const isStatic =
    hasModifier(member, ts.SyntaxKind.StaticKeyword) || ts.isClassStaticBlockDeclaration(member);
  // A `#name` is missing from a proxy, from a subclass's static `this`, and while a base class's constructor runs.
  const usesHash = !isStatic && findAll(member, ts.isPrivateIdentifier).length > 0;
  const prefix = usesHash ? "#" : isJavaScript(context.file) ? "_" : "";
  const isFree = (name: string): boolean =>
    !hasMember(context, owner, name, isStatic) && !namesakeOf(context, name);
  const numbered = Array.from({ length: 9 }, (_, index) => `${wishes[0]}${index + 2}`);
  const names = [...wishes, ...numbered].map((wish) => prefix + wish);
  return { kind: "method", host: member, name: names.find(isFree) ?? prefix + wishes[0], isStatic };
}
