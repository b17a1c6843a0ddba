import { ts } from "ts-morph";
import { headerOf } from "../../../analysis/loops/loop-nodes";
import type { Derivation, Source } from "../../../analysis/loops/model";
import { spanOf } from "../../../analysis/syntax";
import { numberOf } from "../../../analysis/syntax/expressions";
import type { Motion, PipelineStep } from "../../../data/picture";
import { quote, type Scene, subjectOf } from "./scenes";

/** What a derived source hands over, in words and as the picture's first step. */
export function derivedOpening(
  { collection, loop }: Source,
  derivation: Derivation,
): { subject: string; step: PipelineStep } {
  const opening = (
    subject: string,
    name: string,
    motion: Motion,
    code = collection.getText(),
    caption?: string,
  ) => ({
    subject,
    step: { name, motion, code, span: headerOf(loop), caption },
  });
  switch (derivation.kind) {
    case "matches":
      return opening(
        `the matches of ${quote(derivation.pattern)} in ${quote(collection)}`,
        "matchAll",
        "matches",
        derivation.pattern.getText(),
      );
    case "batches":
      return opening(
        `the batches of ${quote(derivation.size)} from ${quote(collection)}`,
        "chunk",
        "emit",
        undefined,
        "Hands over each batch in turn",
      );
    case "links":
      return opening(
        `the nodes from ${quote(collection)} along ${quote(derivation.next)}`,
        "walk",
        "follow",
        derivation.next.getText(),
      );
    case "frontier":
      return opening(
        `the nodes from ${quote(collection)} on, ${derivation.order.replace("-", " ")}`,
        "walk",
        derivation.order,
      );
    case "draining":
      return opening(
        `the elements taken off the ${derivation.fromEnd ? "end" : "front"} of ${quote(collection)}`,
        "drain",
        "emit",
        undefined,
        "Takes each out and hands it over, until none is left",
      );
    case "padding":
      return opening(
        quote(derivation.text),
        "text",
        "emit",
        derivation.text.getText(),
        "The characters that it has",
      );
    case "halving":
    case "bisection":
      return opening(subjectOf(collection), "source", "emit", undefined, "Its elements, which are in order");
    case "skipping":
      return opening(subjectOf(collection, "characters"), "source", "emit");
    default:
      return opening(subjectOf(collection), "source", "emit");
  }
}

/** The ending of a source that is the whole algorithm. */
export function derivedScenes({ derivation, collection }: Source): Scene[] {
  if (derivation?.kind === "padding") {
    const { filler, atStart } = derivation;
    const step = {
      name: atStart ? "padStart" : "padEnd",
      motion: "repeat",
      code: filler.getText(),
      span: spanOf(filler),
    } as const;
    return [
      {
        step,
        noun: "a padding",
        say: ({ all }) => `pad ${all} with ${quote(filler)} to a length of ${quote(collection)}`,
      },
    ];
  }
  if (derivation?.kind === "bisection") {
    const [worked] = derivation.locals.at(-1)?.declarationList.declarations ?? [];
    const turn = derivation.turns.find(({ to, test }) => to === "match" && test) ?? derivation.turns[0];
    const told = turn?.test ?? collection;
    // `order === 0` says less than what `order` is.
    const isOrder = ts.isBinaryExpression(told) && numberOf(told.right) === 0;
    const test = (isOrder && told.left.getText() === worked?.name.getText() && worked.initializer) || told;
    return [
      {
        step: { code: test.getText(), span: spanOf(test), name: "binary search", motion: "halve" },
        noun: "a binary search",
        say: ({ all }) => `halve ${all} by ${quote(test)}, until one matches`,
      },
    ];
  }
  if (derivation?.kind !== "cursor" && derivation?.kind !== "skipping" && derivation?.kind !== "halving")
    return [];
  const { test } = derivation;
  const part = { code: test.getText(), span: spanOf(test) };
  return derivation.kind !== "halving"
    ? [
        {
          step: { ...part, name: "scan", motion: "stop-on-miss" },
          noun: "a search",
          say: ({ all }) => `move ${quote(derivation.name)} over ${all} while ${quote(test)}`,
        },
      ]
    : [
        {
          step: { ...part, name: "binary search", motion: "halve" },
          noun: "a binary search",
          say: ({ all }) => `halve ${all} to find where ${quote(test)} changes`,
        },
      ];
}
