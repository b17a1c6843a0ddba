import { ts } from "ts-morph";
import type { FileContext } from "../../../../analysis/context";
import type { LoopNode } from "../../../../analysis/loops/model";
import { declarationOf, occurrencesIn, writerOf, writesOf } from "../../../../analysis/names/scope";
import type { Deed, Rounds } from "../../../../analysis/rounds";
import type { Change } from "../../../../analysis/names/changes";
import { isEffect } from "../../../../analysis/rounds/jobs";
import { ancestorBelow, contains, isFunctionBoundary, isLoop, spanOf } from "../../../../analysis/syntax";
import type { GuardedPart, Part } from "../../../../data/picture";
import { quote, type Story } from "../scenes";
import { guardedPart, headerPart, named } from "./parts";

export function stateStory(context: FileContext, loop: LoopNode, rounds: Rounds): Story {
  const { deeds, changed, read, exits, collection } = rounds;
  // What an earlier jump rules out shows in the order of the lines.
  const partOf = ({ node, guards }: Deed) =>
    guardedPart(
      node,
      guards.filter(({ isEarlier }) => !isEarlier),
    );
  const isShown = (deed: Deed) =>
    deed.node !== rounds.test &&
    (deed.changes.length > 0 || ts.isStatement(deed.node) || isEffect(context, rounds, deed));
  const before = changed.flatMap((place) => startOf(context, place, loop) ?? []);
  const walked = collection ? [{ code: collection.getText(), span: spanOf(collection) }] : [];
  const changing = changed.length > 0 ? `, changing ${named(changed)}` : "";
  return {
    sentence: `${repetitionOf(loop, rounds)}${changing}.`,
    picture: {
      kind: "state",
      before,
      reads: [...walked, ...read.map(({ name, node }) => ({ code: name, span: spanOf(node) }))].filter(
        ({ code }, index, all) => all.findIndex((other) => other.code === code) === index,
      ),
      header: headerPart(loop),
      round: deeds.filter((deed) => !(deed.inHeader && ts.isForStatement(loop)) && isShown(deed)).map(partOf),
      exits: [...endOf(rounds), ...exits.map(partOf)],
    },
  };
}

function repetitionOf(loop: LoopNode, { test, collection }: Rounds): string {
  if (collection) {
    const arrival = ts.isForOfStatement(loop) && loop.awaitModifier ? ", as it arrives" : "";
    return `Run the body for each ${ts.isForInStatement(loop) ? "key" : "element"} of ${quote(collection)}${arrival}`;
  }
  if (!test) return "Repeat the body until it leaves the loop";
  return `${ts.isDoStatement(loop) ? "Run the body, and repeat it" : "Repeat the body"} while ${quote(test)}`;
}

/** The way out that the header gives. */
function endOf({ test, collection }: Rounds): GuardedPart[] {
  const node = test ?? collection;
  const when = test ? "once this no longer holds" : "at the end of";
  return node ? [{ code: node.getText(), span: spanOf(node), when }] : [];
}

/** Where a place got the value that the first round sees, as far as one line can say; nothing for an element's part. */
function startOf(context: FileContext, place: Change, loop: LoopNode): Part | undefined {
  const { root, name, node } = place;
  const bare = { code: name, span: spanOf(node) };
  const declaration = declarationOf(context, root);
  if (!ts.isIdentifier(root) || declaration?.getSourceFile() !== context.file) return bare;
  const limit = ts.isForStatement(loop) ? (loop.initializer?.end ?? loop.pos) : loop.pos;
  if (contains(loop, declaration) && declaration.end > limit) return undefined;
  const lastWrite = writesOf(context, root).findLast((write) => write.end <= limit);
  const start = (lastWrite && writerOf(lastWrite)) ?? declaration;
  if (root !== node || ts.isParameter(start) || ts.isBindingElement(start)) return bare;
  // Not if it is given under a condition, or an outer loop comes round again, or something may have filled it since.
  const block = ts.findAncestor(start, ts.isStatement);
  const scope = block === loop ? loop : block?.parent;
  const isDirect =
    scope &&
    contains(scope, loop) &&
    !ancestorBelow(loop, scope, (above) => isLoop(above) || isFunctionBoundary(above));
  const isTouched =
    !place.reassigns &&
    occurrencesIn(context, root, { pos: start.end, end: Math.max(limit, start.end) }).length > 0;
  if (!isDirect || isTouched) return bare;
  const value = ts.isVariableDeclaration(start) ? (start.initializer?.getText() ?? "undefined") : undefined;
  const isElement = ts.isVariableDeclaration(start) && "expression" in start.parent.parent;
  return isElement ? bare : { code: value ? `${name} = ${value}` : start.getText(), span: spanOf(start) };
}
