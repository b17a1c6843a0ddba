import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { occurrencesOf, originOf, writerOf } from "../../names/scope";
import { mentionsInProject } from "../../project/callers";
import { contextFor, isInProject, wordsNamed } from "../../project/files";
import { enclosingFunction, isAccess } from "../../syntax";
import { typeOf } from "../../types";
import { typesOverlap } from "../../types/overlap";
import { isSameObject, spellingsOf } from "../aliasing";
import { at, type Feeder, feedersOf, ITEM } from "../feeders";
import { onlyReads } from "../readers";
import { copiedBy } from "./copies";
import { findHoleMaker, type HoleMaker } from "./makers";
import { namesOf } from "./writes";

/** What makes holes in an array that this one can be followed back to. */
export function followedMakerOf(context: FileContext, array: ts.Expression): HoleMaker | undefined {
  const steer = (_: FileContext, { node, path }: Feeder): Feeder[] | undefined => {
    const copied = path.length === 0 ? copiedBy(node) : [];
    return copied.length > 0 ? at(path, ...copied) : undefined;
  };
  const feeders = [...feedersOf(context, array, { isWide: true, steer })].filter(({ path }) =>
    path.every((key, depth) => key === ITEM && depth === 0),
  );
  const files = feeders.flatMap(({ node }) => [
    ...filesHolding(context, node),
    ...filesHanded(context, node),
  ]);
  return findHoleMaker(context, new Set(files), (home, maker) => makesHolesIn(home, maker, feeders));
}

/** The maker's array is one of the feeders, a property of its name, or a row of one. */
function makesHolesIn(context: FileContext, { node, array }: HoleMaker, feeders: readonly Feeder[]): boolean {
  const names = namesOf(context, array).flatMap((name) => spellingsOf(context, name));
  const holders = names.filter(ts.isElementAccessExpression).map(({ expression }) => expression);
  return feeders.some(({ node: value, path }) => {
    const isNamesake = (name: ts.Expression): boolean =>
      ts.isPropertyAccessExpression(name) &&
      ts.isPropertyAccessExpression(value) &&
      name.name.text === value.name.text &&
      typesOverlap(context, typeOf(context, name.expression), typeOf(context, value.expression));
    return (
      (node === value && path.length === 0) ||
      (path.length === 0 ? names : holders).some(
        (name) => isSameObject(context, value, name) || isNamesake(name),
      )
    );
  });
}

/** Where the value stands, where its field is written into, and each user of its exported variable. */
function filesHolding(context: FileContext, value: ts.Expression): ts.SourceFile[] {
  const origin = originOf(context, value);
  const name =
    origin && ts.isVariableDeclaration(origin) && ts.isIdentifier(origin.name) ? origin.name : undefined;
  const isShared = name && ts.isSourceFile(enclosingFunction(name)) && isInProject(context, name);
  const others = isShared
    ? mentionsInProject(contextFor(context, name), name).filter((use) => !onlyReads(use))
    : [];
  const stretchers = ts.isPropertyAccessExpression(value)
    ? wordsNamed(context, value.name.text).filter(
        ({ parent: { parent } }) => isAccess(parent) && writerOf(parent),
      )
    : [];
  return [value, ...others, ...stretchers].map((node) => node.getSourceFile());
}

/** Where the functions stand that the variable is passed to. */
function filesHanded(context: FileContext, name: ts.Expression): ts.SourceFile[] {
  return (ts.isIdentifier(name) ? occurrencesOf(contextFor(context, name), name) : []).flatMap(
    ({ parent }) => {
      const callee = ts.isCallExpression(parent) ? originOf(context, parent.expression) : undefined;
      return callee && isInProject(context, callee) ? callee.getSourceFile() : [];
    },
  );
}
