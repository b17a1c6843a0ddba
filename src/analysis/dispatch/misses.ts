import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { startsUnassigned } from "../extraction/captures";
import { worksWithType } from "../extraction/widening";
import { declaredTypeOf, hasEvolvingType, isReference } from "../inference/narrowing";
import { declarationOf, isVar, writerOf, writesOf } from "../names/scope";
import { everyValue } from "../objects/values";
import { contextFor } from "../project/files";
import { ancestorBelow, enclosingFunction, findAll, isFunctionBoundary, isLoop, siblingsOf } from "../syntax";
import { isLiteral, sameSyntax } from "../syntax/expressions";
import { memberOf } from "../types";
import type { Chain } from "./chain";
import { statementsAfter } from "./narrowing";
import type { Outcome } from "./outcome";

/*
 * A chain with no fallback that names every member of its key's type still meets other values: parsed input,
 * an enum's flags, a narrowing that has gone stale. These are the facts about what it does with them.
 */

/** The code compiles only because the compiler takes some branch to have run, so no test can guard the look-up. */
export function countsOnABranch(context: FileContext, chain: Chain, outcome: Outcome): boolean {
  if (outcome.kind === "return") return !isFollowed(chain.last);
  if (outcome.kind !== "assign") return false;
  const { target } = outcome;
  const declaration = declarationOf(context, target);
  if (
    declaration ? startsUnassigned({ declaration }) : ts.isConstructorDeclaration(enclosingFunction(target))
  )
    return true;
  const declared = declaredTypeOf(context, target);
  const needsIt = (later: ts.Expression): boolean =>
    sameSyntax(later, target) &&
    !writerOf(later) &&
    (!declared || hasEvolvingType(context, declaration) || !worksWithType(context, later, declared));
  return statementsAfter(chain.last).some((statement) => findAll(statement, isReference).some(needsIt));
}

/** For a key that no branch names, the result is `undefined`. */
export function missGivesUndefined(context: FileContext, { first, last }: Chain, outcome: Outcome): boolean {
  if (outcome.kind === "return") return endsItsFunction(last);
  if (outcome.kind !== "assign" || !ts.isIdentifier(outcome.target)) return false;
  const declaration = declarationOf(context, outcome.target);
  if (!declaration || !startsUnassigned({ declaration })) return false;
  const scope = isVar(declaration) ? enclosingFunction(declaration) : declaration.parent.parent.parent;
  return (
    !ancestorBelow(first, scope, (node) => isLoop(node) || isFunctionBoundary(node)) &&
    writesOf(context, outcome.target).every(
      (write) => write.pos >= first.pos && enclosingFunction(write) === enclosingFunction(first),
    )
  );
}

/** Whatever its type says, every value of the key is a constant that the project spells. */
export function hasSpelledKeys(context: FileContext, { key }: Chain): boolean {
  const isInherited = (value: ts.Expression): boolean =>
    ts.isStringLiteralLike(value) && (value.text in Object.prototype || /^-?\d/.test(value.text));
  const isMember = (value: ts.Expression): boolean =>
    ts.isPropertyAccessExpression(value) &&
    !!((memberOf(contextFor(context, value), value)?.flags ?? 0) & ts.SymbolFlags.EnumMember);
  return everyValue(context, key, (value) =>
    isLiteral(value) ? !isInherited(value) : isMember(value) || undefined,
  );
}

function isFollowed(statement: ts.Node): boolean {
  return !!siblingsOf(statement)?.some(
    (other) => other.pos >= statement.end && !ts.isFunctionDeclaration(other),
  );
}

function endsItsFunction(statement: ts.Node): boolean {
  const { parent } = statement;
  if (ts.isFunctionLike(parent)) return true;
  const isInFinally = ts.isTryStatement(parent) && parent.finallyBlock === statement;
  const leadsOut =
    ts.isBlock(parent) || ts.isIfStatement(parent) || ts.isTryStatement(parent) || ts.isCatchClause(parent);
  return leadsOut && !isInFinally && !isFollowed(statement) && endsItsFunction(parent);
}
