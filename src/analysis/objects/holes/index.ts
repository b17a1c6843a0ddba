import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { effectsOfCalling } from "../../effects";
import type { Mutation } from "../../effects/record";
import { mayGetHolesFromMarkup } from "../../hosts/markup";
import { isInFile } from "../../project/files";
import { quoted, unwrap } from "../../syntax";
import { asMethodCall, isAssignment, isIncrementOrDecrement } from "../../syntax/expressions";
import { isSameObject, mayAlias } from "../aliasing";
import { likeMakerOf } from "./alike";
import { originsOf } from "./copies";
import { followedMakerOf } from "./followed";
import { findHoleMaker, type HoleMaker } from "./makers";
import { namesOf } from "./writes";

/** Says that an array may have holes, which its methods skip and a loop visits. */
export function holeConcern(
  context: FileContext,
  array: ts.Expression,
  during: ts.Node,
): Concern | undefined {
  const name = unwrap(array);
  if (ts.isIdentifier(name) && mayGetHolesFromMarkup(context.file, name.text))
    return caveat(
      `the markup writes to slots of ${quoted(name)}; this assumes that it leaves no holes`,
      name,
    );
  const concern = ownHoleConcern(context, array, during) ?? shrinkingConcern(context, array);
  if (concern) return concern;
  const followed = followedMakerOf(context, array);
  const maker = followed ?? likeMakerOf(context, array, during);
  return maker && assumption(context, maker, array, followed ? "" : " in an array of a like type");
}

function assumption(context: FileContext, { node }: HoleMaker, array: ts.Expression, how = ""): Concern {
  const isNear = isInFile(context, node);
  return caveat(
    `${quoted(node)}${isNear ? "" : ", in another file,"} may leave holes${how}; this assumes that ${quoted(array)} has none`,
    isNear ? node : array,
  );
}

function ownHoleConcern(context: FileContext, array: ts.Expression, during: ts.Node): Concern | undefined {
  const origins = originsOf(context, array);
  const isOwn = (_: FileContext, maker: HoleMaker): boolean =>
    origins.some(
      (origin) =>
        origin === maker.node ||
        namesOf(context, maker.array).some((name) => isSameObject(context, origin, name)),
    );
  const own = findHoleMaker(context, [context.file], isOwn, during);
  if (!own || isAssignment(own.node) || isIncrementOrDecrement(own.node))
    return own && assumption(context, own, array);
  return obstacle(
    `${quoted(own.node)} leaves holes in ${quoted(array)}, which a loop visits and array methods skip`,
    own.node,
  );
}

/** `map` leaves a hole for each element that its callback takes off the array. */
function shrinkingConcern(context: FileContext, array: ts.Expression): Concern | undefined {
  for (const origin of originsOf(context, array)) {
    const call = asMethodCall(origin);
    if (call?.name !== "map" || !isInFile(context, origin)) continue;
    const shrinks = ({ resizes, subject, member, node }: Mutation): boolean =>
      resizes &&
      !(member && ts.isElementAccessExpression(member)) &&
      !/\.(push|unshift|add|set)\(/.test(node.getText()) &&
      (isSameObject(context, subject, call.receiver) || mayAlias(context, subject, call.receiver, origin));
    const change = effectsOfCalling(context, call.args.slice(0, 1)).mutations.find(shrinks);
    if (change)
      return caveat(
        `this assumes that ${quoted(change.node)} does not shorten ${quoted(call.receiver)}, which would leave holes`,
        change.node,
      );
  }
  return undefined;
}
