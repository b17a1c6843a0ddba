import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { isReference, pathText } from "../inference/narrowing";
import { declarationOf } from "../names/scope";
import { findAll, isAccess, isLambda, outermost, quoted, unwrap } from "../syntax";
import { asBinary, isNull, isUndefined, negated, rootOf } from "../syntax/expressions";
import { isTypeChecked } from "../types";
import { partsOf } from "./callback";
import { type Chain, elementPosition, type Link } from "./chain";

const { SyntaxKind } = ts;
const EQUALS = [SyntaxKind.EqualsEqualsEqualsToken, SyntaxKind.EqualsEqualsToken];
const DIFFERS = [SyntaxKind.ExclamationEqualsEqualsToken, SyntaxKind.ExclamationEqualsToken];

/** As an `if`, a filter narrows what it tests, and later code may then look impossible to the compiler. */
export function narrowedByFilter(context: FileContext, { links }: Chain): Concern | undefined {
  if (!isTypeChecked(context)) return undefined;
  const keyOf = (link: Link, reference: ts.Expression): string => {
    const root = rootOf(reference);
    const element = isLambda(link.callback) ? link.callback.parameters[elementPosition(link)] : undefined;
    const text = pathText(reference);
    return element && declarationOf(context, root) === element ? text.slice(root.getWidth()) : text;
  };
  const clashes = links.flatMap((link, at) => {
    const test = link.method === "filter" ? partsOf(link)?.result : undefined;
    if (!test || isGuard(context, link)) return [];
    const pinned = pinnedBy(test, true)
      .filter(isReference)
      .map((reference) => keyOf(link, reference));
    return links
      .slice(at + 1)
      .flatMap((later) =>
        findAll(later.callback, isReference).filter(
          (use) => isProbed(use) && pinned.includes(keyOf(later, use)),
        ),
      );
  });
  const [clash] = clashes;
  return clash && obstacle(`in a loop, the filter before it would narrow ${quoted(clash)}`, clash);
}

/** The later links see the narrower element already. */
function isGuard({ checker }: FileContext, { callback }: Link): boolean {
  const signature = isLambda(callback) ? checker.getSignatureFromDeclaration(callback) : undefined;
  return !!signature && !!checker.getTypePredicateOfSignature(signature);
}

/** What loses more than null and undefined from its type where `test` comes out as `holds`. */
function pinnedBy(test: ts.Expression, holds: boolean): ts.Expression[] {
  const inner = negated(test);
  if (inner) return pinnedBy(inner, !holds);
  const both = asBinary(test, SyntaxKind.AmpersandAmpersandToken, SyntaxKind.BarBarToken);
  if (both) return [both.left, both.right].flatMap((part) => pinnedBy(part, holds));
  const comparison = asBinary(test, ...EQUALS, ...DIFFERS);
  if (!comparison) return holds ? [] : [unwrap(test)];
  const sides = [comparison.left, comparison.right].map(unwrap);
  const excludes = DIFFERS.includes(comparison.operatorToken.kind) === holds;
  if (excludes && sides.some((side) => isNull(side) || isUndefined(side))) return [];
  return sides.map((side) => (ts.isTypeOfExpression(side) ? side.expression : side));
}

function isProbed(reference: ts.Expression): boolean {
  const node = outermost(reference);
  const { parent } = node;
  if (isAccess(parent)) return parent.expression === node;
  return (
    ts.isSwitchStatement(parent) || (ts.isExpression(parent) && !!asBinary(parent, ...EQUALS, ...DIFFERS))
  );
}
