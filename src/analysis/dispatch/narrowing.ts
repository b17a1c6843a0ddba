import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { alwaysExits } from "../syntax/control-flow";
import { isAssignment, sameSyntax } from "../syntax/expressions";
import { narrowsAlong, worksWithType } from "../extraction/widening";
import { declaredTypeOf, isNarrowed, isReference } from "../inference/narrowing";
import { declarationOf, writerOf } from "../names/scope";
import { contains, enclosingFunction, findAll, isAccess, skipParentheses, unwrap } from "../syntax";
import { isTypeChecked, mayBeNullish, typeOf } from "../types";
import { type Chain, nodesOf } from "./chain";

/** The key and what it is read from: `a.kind` gives `a.kind` and `a`, and `typeof a` gives `a`. */
function subjectsOf(key: ts.Expression): ts.Expression[] {
  const node = unwrap(key);
  if (ts.isTypeOfExpression(node)) return subjectsOf(node.expression);
  if (ts.isBinaryExpression(node)) return subjectsOf(node.left);
  return [...(isReference(node) ? [node] : []), ...(isAccess(node) ? subjectsOf(node.expression) : [])];
}

/** If the chain's tests narrow this reference, the type that it has before them. */
export function typeBeforeChain(
  context: FileContext,
  { key, first }: Chain,
  reference: ts.Expression,
): ts.Type | undefined {
  const subject = subjectsOf(key).find((each) => sameSyntax(each, reference));
  if (subject) {
    const isSame =
      !ts.isIdentifier(subject) || declarationOf(context, subject) === declarationOf(context, reference);
    return isSame ? typeOf(context, subject) : undefined;
  }
  const isAlias =
    ts.isIdentifier(reference) && ts.isIdentifier(unwrap(key)) && narrowsAlong(context, key, reference);
  const declaration = isAlias ? declarationOf(context, reference) : undefined;
  return declaration && !contains(first, declaration) ? declaredTypeOf(context, reference) : undefined;
}

/** The type that a branch's result has once the chain no longer narrows it, or what it is read from. */
export function typeWithoutChain(context: FileContext, chain: Chain, result: ts.Expression): ts.Type {
  const { checker } = context;
  const node = skipParentheses(result);
  const before = typeBeforeChain(context, chain, node);
  if (before || !ts.isPropertyAccessExpression(node)) return before ?? typeOf(context, result);
  const owner = typeWithoutChain(context, chain, node.expression);
  const member =
    owner !== typeOf(context, node.expression) &&
    checker.getApparentType(owner.getNonNullableType()).getProperty(node.name.text);
  if (!member) return typeOf(context, result);
  const type = checker.getTypeOfSymbol(member);
  return mayBeNullish(context, owner) ? checker.getNullableType(type, ts.TypeFlags.Undefined) : type;
}

/** The references in `nodes` that compile only because the chain has narrowed them. */
export function relyingOnChain(
  context: FileContext,
  chain: Chain,
  nodes: readonly ts.Node[],
): ts.Expression[] {
  if (!isTypeChecked(context)) return [];
  return nodes
    .flatMap((node) => findAll(node, isReference))
    .filter((reference) => {
      const before = typeBeforeChain(context, chain, reference);
      return !!before && !writerOf(reference) && !worksWithType(context, reference, before);
    });
}

/** The statements that can run after the chain, as far as its function goes. */
export function statementsAfter(node: ts.Node): ts.Node[] {
  const home = enclosingFunction(node);
  const later: ts.Node[] = [];
  for (let inner = node; inner !== home; inner = inner.parent) {
    ts.forEachChild(inner.parent, (child) => {
      if (child.pos >= inner.end && ts.isStatement(child)) later.push(child);
    });
  }
  return later;
}

/** Later references that compile only because every branch tests or asserts something of them. */
function relyingOnBranches(
  context: FileContext,
  chain: Chain,
  target: ts.Expression | undefined,
): ts.Expression[] {
  const staying = chain.branches.filter(({ statements }) => !alwaysExits(statements.at(-1)));
  const [own = [], ...others] = staying.map((branch) =>
    nodesOf(branch).flatMap((node) => findAll(node, isReference)),
  );
  const inAll = own.filter(
    (reference, index) =>
      own.findIndex((other) => sameSyntax(other, reference)) === index &&
      !(target && sameSyntax(target, reference)) &&
      !writerOf(reference) &&
      others.every((references) => references.some((other) => sameSyntax(other, reference))),
  );
  if (inAll.length === 0 || !isTypeChecked(context)) return [];
  const later = statementsAfter(chain.last).flatMap((statement) => findAll(statement, isReference));
  return inAll.flatMap((reference) => {
    const before = typeOf(context, reference);
    const twins = later.filter((other) => other.kind === reference.kind && sameSyntax(other, reference));
    const isNarrower = twins
      .slice(0, 1)
      .some((twin) => isNarrowed(context, twin) && typeOf(context, twin) !== before);
    return isNarrower ? twins.filter((twin) => !writerOf(twin) && !worksWithType(context, twin, before)) : [];
  });
}

/** Later uses of the variable that the branches assign, where it gets a value that only the chain narrows. */
function relyingOnAssigned(context: FileContext, chain: Chain, target: ts.Expression): ts.Expression[] {
  const wider = chain.branches
    .flatMap(nodesOf)
    .flatMap((node) => findAll(node, isAssignment))
    .filter(({ left }) => sameSyntax(left, target))
    .flatMap(({ right }) => {
      const type = typeWithoutChain(context, chain, right);
      return type === typeOf(context, right) ? [] : [type];
    });
  if (wider.length === 0 || !isTypeChecked(context)) return [];
  return statementsAfter(chain.last)
    .flatMap((statement) => findAll(statement, isReference))
    .filter((later) => sameSyntax(later, target) && !writerOf(later))
    .filter((later) => !wider.every((type) => worksWithType(context, later, type)));
}

export interface Narrowing {
  /** References that compile only because the chain narrows them. */
  readonly inBranch?: ts.Expression;
  readonly later?: ts.Expression;
  /** Where the fallback, or the code after the chain, has the compiler prove that no case is left. */
  readonly exhaustionChecks: readonly ts.Expression[];
}

/** A look-up narrows nothing: neither in a branch, nor in what runs when no branch does. */
export function narrowingOf(context: FileContext, chain: Chain, target?: ts.Expression): Narrowing {
  const { branches, fallback } = chain;
  const [inBranch] = relyingOnChain(context, chain, branches.flatMap(nodesOf));
  if (inBranch) return { inBranch, exhaustionChecks: [] };
  const someLeave = [...branches, fallback].some((branch) => alwaysExits(branch?.statements.at(-1)));
  const rest = [...(fallback ? nodesOf(fallback) : []), ...(someLeave ? statementsAfter(chain.last) : [])];
  const relying = [
    ...relyingOnChain(context, chain, rest),
    ...relyingOnBranches(context, chain, target),
    ...(target ? relyingOnAssigned(context, chain, target) : []),
  ];
  const isNever = (reference: ts.Node): boolean => !!(typeOf(context, reference).flags & ts.TypeFlags.Never);
  return {
    later: relying.find((reference) => !isNever(reference)),
    exhaustionChecks: relying.filter(isNever),
  };
}

/** Only the chain narrows the reference. */
export function isAsDeclared(context: FileContext, chain: Chain, reference: ts.Expression): boolean {
  const before = typeBeforeChain(context, chain, reference);
  return !!before && before === declaredTypeOf(context, reference);
}
