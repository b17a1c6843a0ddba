import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Source } from "../../../analysis/loops/model";
import { findAll, isAccess } from "../../../analysis/syntax";
import { isAny, isStrict, isTypeChecked, typeOf } from "../../../analysis/types";
import { collectionOf } from "../../../analysis/types/collections";
import { factsAt } from "../../../analysis/types/guards";
import { callbacksOf, type Chain, codeInLambda } from "../plan/terms";

/* Signs that what a review choice assumes of an untyped value is false. They prove nothing, so they only lower the advice. */

const OF_PAGES = /\b(document\.|querySelector|classList)|\$\(/;
const ARRAY_METHODS = ["push", "splice", "map", "sort", "join", "indexOf"];
const POSITION = /^([ijn_]|ix|pos|position|\w*([iI]dx|[iI]ndex))$/;

/** For-in over an array, `forEach` over a Map, or an index into a list of the DOM. With no type, names tell. */
export function isMistaken(context: FileContext, { kind, collection, index }: Source): boolean {
  if (kind === "indexed") {
    const { text } = context.file;
    const isUsedAsArray = (): boolean =>
      ARRAY_METHODS.some((name) => text.includes(`${collection.getText()}.${name}(`));
    return collectionOf(context, collection).kind === "unknown" && OF_PAGES.test(text) && !isUsedAsArray();
  }
  if (!index || (kind !== "for-in" && kind !== "for-each")) return false;
  const walked = collectionOf(context, collection).kind;
  if (walked !== "unknown") return kind === "for-in" && walked === "array";
  return POSITION.test(index.getText()) === (kind === "for-in");
}

/** A property was tested before the loop, and its type did not resolve: in a callback it may be optional again. */
export function leansOnUnseenType(context: FileContext, chain: Chain): boolean {
  if (!isTypeChecked(context) || !isStrict(context, "strictNullChecks")) return false;
  const tests = factsAt(chain.source.statement).map(({ test }) => test.getText());
  const owners = callbacksOf(chain)
    .flatMap(codeInLambda)
    .flatMap((code) => findAll(code, ts.isPropertyAccessExpression))
    .filter((access) => isAccess(access.parent) && !ts.isOptionalChain(access.parent));
  return owners.some(
    (owner) =>
      tests.some((test) => test === owner.getText() || test.includes(`${owner.getText()}?.`)) &&
      isAny(typeOf(context, owner)),
  );
}
