import { ts } from "ts-morph";
import { caveat, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { declarationOf, isVariableName } from "../../analysis/names/scope";
import { newIdentityIn } from "../../analysis/objects/identity";
import type { RandomSort } from "../../analysis/shuffles/random-sort";
import { isStandardDraw } from "../../analysis/shuffles/randomness";
import { enclosingFunction, findAll, quoted } from "../../analysis/syntax";
import type { HelperPlan, PickPlan } from "../shuffles/plan";
import type { Inquiry } from "./changes";

const NEW_ORDER = caveat("the same random numbers now give another order, so seeded results change");

/** A Fisher–Yates loop takes the place of a sort, and names its array in every round. */
export function* loopInquiry(context: FileContext, sort: RandomSort): Inquiry {
  const { call, receiver } = sort;
  yield* sortInquiry(context, sort, call.parent);
  const made = newIdentityIn(context, receiver);
  if (made)
    yield obstacle(`${quoted(receiver)} is made anew each time that the loop would name it`, receiver);
}

export function* helperInquiry(context: FileContext, { sort, name, isNew }: HelperPlan): Inquiry {
  const { call } = sort;
  yield* sortInquiry(context, sort, call);
  if (!isNew) return;
  const at = ts.findAncestor(call, ({ parent }) => ts.isSourceFile(parent)) ?? call;
  yield { kind: "declare", name, at, usedAt: call, isHoisted: true, isTyped: true };
}

export function* pickInquiry(context: FileContext, { shuffle: { pick, draw, flaw } }: PickPlan): Inquiry {
  yield NEW_ORDER;
  if (flaw === "never-stays")
    yield caveat("an element may now stay in place; this assumes that a single cycle was not the aim");
  yield { kind: "replace", removed: [pick], kept: [draw], keepsLines: true };
  yield* drawInquiry(context, draw, pick);
}

function* sortInquiry(
  context: FileContext,
  { call, receiver, collection, draw }: RandomSort,
  removed: ts.Node,
): Inquiry {
  yield NEW_ORDER;
  yield { kind: "replace", removed: [removed], kept: [receiver, draw] };
  yield* drawInquiry(context, draw, call);
  if (collection.kind === "unknown")
    yield caveat(`${quoted(receiver)} has no known type; this assumes an array`, receiver);
}

/** What is now drawn at `draw` will be drawn at `location`. */
function* drawInquiry(context: FileContext, draw: ts.CallExpression, location: ts.Node): Inquiry {
  yield { kind: "built-in", owner: "Math", member: "floor", at: location };
  if (isStandardDraw(draw)) return;
  const isSeen = (name: ts.Identifier): boolean => {
    const symbol = context.checker.resolveName(
      name.text,
      location,
      ts.SymbolFlags.Value | ts.SymbolFlags.Alias,
      false,
    );
    return (
      (symbol && context.checker.getExportSymbolOfSymbol(symbol).declarations?.[0]) ===
      declarationOf(context, name)
    );
  };
  const usesThis = draw.getFirstToken()?.kind === ts.SyntaxKind.ThisKeyword;
  const isInReach =
    findAll(draw, isVariableName).every(isSeen) && (!usesThis || ownerOfThis(draw) === ownerOfThis(location));
  yield isInReach
    ? caveat(`this assumes that ${quoted(draw)} is uniform from 0 up to but not including 1`, draw)
    : obstacle(`${quoted(draw)} cannot be reached from where the shuffle is`, draw);
}

function ownerOfThis(node: ts.Node): ts.Node {
  const fn = enclosingFunction(node);
  if (ts.isArrowFunction(fn)) return ownerOfThis(fn);
  return ts.isClassElement(fn) ? fn.parent : fn;
}
