import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { effectsOfEvaluating } from "../../../analysis/effects";
import { influence } from "../../../analysis/effects/ordering";
import { declaredTypeOf } from "../../../analysis/inference/narrowing";
import { contains, enclosingFunction, quoted, unwrap } from "../../../analysis/syntax";
import { exitsOf } from "../../../analysis/syntax/control-flow";
import { sameSyntax } from "../../../analysis/syntax/expressions";
import { unreadyPartOf } from "../../../analysis/timing/readiness";
import { isSteady } from "../../../analysis/timing/steadiness";
import { mayBeNullish, typeOf } from "../../../analysis/types";
import { absenceTestsIn } from "../../../analysis/types/guards";

/** A value is read earlier or later than it was. */
export interface Retiming {
  readonly kind: "retime";
  readonly value: ts.Expression;
  /** The earlier of the two reads happens where this node starts. */
  readonly earliest: ts.Node;
  /** All that runs between the two reads. Without it, anything may. */
  readonly between?: readonly ts.Node[];
  /** The earlier read is the one that is there now, so it is known not to throw. */
  readonly later?: boolean;
  /** The change in words, to come before "; this assumes". */
  readonly because?: string;
}

export function* retimingConcerns(context: FileContext, change: Retiming): Iterable<Concern | undefined> {
  const { value, earliest, between, later } = change;
  const staysInPlace = !!between && contains(earliest, value);
  if (!staysInPlace) yield readinessConcern(context, change);
  if (!isSteady(context, value, earliest)) yield changeConcern(context, change);
  else if (!later && !staysInPlace) yield absenceConcern(context, value, earliest);
}

function readinessConcern(context: FileContext, { value, earliest, later }: Retiming): Concern | undefined {
  const unready = unreadyPartOf(context, value, earliest);
  // A variable that was read without throwing was there; a member may have been `undefined`.
  if (!unready || (later && ts.isIdentifier(unready.node) && !unready.isCertain)) return undefined;
  const { node, why, isCertain } = unready;
  if (!isCertain) return caveat(`${quoted(node)} ${why}`, node);
  return later
    ? caveat(`${quoted(node)} ${why} where it is read now, and would have one later`, node)
    : obstacle(`${quoted(node)} ${why} where it would be read`, node);
}

function changeConcern(
  context: FileContext,
  { value, between, later, because }: Retiming,
): Concern | undefined {
  const lead = because ?? `${quoted(value)} is now read ${later ? "later" : "earlier"}`;
  if (!between) return caveat(`${lead}; this assumes that it does not change in between`, value);
  const found = influence(
    context,
    effectsOfEvaluating(context, between),
    effectsOfEvaluating(context, [value]),
  );
  if (!found) return undefined;
  const cause = found.node ?? value;
  if (found.kind === "obstacle")
    return obstacle(`${lead}, and ${quoted(cause)} changes it in between`, cause);
  const pause = between.flatMap(exitsOf).find(({ kind }) => kind === "await" || kind === "yield");
  return pause
    ? caveat(`${lead}; this assumes that nothing changes it during ${quoted(pause.node)}`, pause.node)
    : caveat(`${lead}; this assumes that ${quoted(cause)} does not change it`, cause);
}

/** A test or a `!` that vouches for an owner where it is read now says nothing of the earlier time. */
function absenceConcern(context: FileContext, value: ts.Expression, earliest: ts.Node): Concern | undefined {
  const access = unwrap(value);
  if (!ts.isPropertyAccessExpression(access)) return undefined;
  const owner = unwrap(access.expression);
  const isTestedBefore = ts.isExpression(earliest) && contains(earliest, value);
  const type = (!isTestedBefore && declaredTypeOf(context, owner)) || typeOf(context, owner);
  const isDoubted = (): boolean =>
    !isTestedBefore && absenceTestsIn(enclosingFunction(value)).some((tested) => sameSyntax(tested, owner));
  return !access.questionDotToken && (mayBeNullish(context, type) || isDoubted())
    ? caveat(
        `${quoted(access)} is now read earlier; this assumes that ${quoted(owner)} is there by then`,
        owner,
      )
    : absenceConcern(context, owner, earliest);
}
