import type { ts } from "ts-morph";
import { caveat } from "../../../../analysis/concern";
import type { FileContext } from "../../../../analysis/context";
import type { Source } from "../../../../analysis/loops/model/source";
import { mayAlias } from "../../../../analysis/objects/aliasing";
import { quoted } from "../../../../analysis/syntax";
import { collectionOf } from "../../../../analysis/types/collections";
import type { Plan } from "../../../loops/plan";
import type { Inquiry } from "../../changes";
import type { Walk } from "../walks";

/** What a function that changes a collection does otherwise than the loop, which changed it round by round. */
export function* inPlaceOf(
  context: FileContext,
  { model, statements }: Plan,
  walks: readonly Walk[],
): Inquiry {
  const { source, terminal } = model;
  const [statement] = statements;
  const code = walks.flatMap((walk) => walk.code);
  if (source.derivation?.kind === "draining") {
    yield { kind: "built-in", syntax: "generator", at: source.statement };
    yield { kind: "built-in", syntax: "iteration", at: source.statement };
    return yield* readOnce(source.collection, source, code);
  }
  if (!("target" in terminal) || code.length === 0) return;
  const { target } = terminal;
  if (terminal.kind === "remove" && terminal.isWalked) return yield* readOnce(target, source, code);
  if (statement?.kind !== "update" || !statement.callee) return;
  const walked = collectionOf(context, source.collection).owner ?? source.collection;
  const isMapped = walks.some(({ operations }) =>
    operations.some(({ name, callback }) => callback && name !== "filter"),
  );
  if (isMapped && mayAlias(context, target, walked, source.loop))
    yield caveat(`this assumes that ${quoted(target)} is not the same object as ${quoted(walked)}`, target);
}

/** The function keeps the collection that it was handed, where the loop looked it up in each round. */
function* readOnce(value: ts.Expression, { loop }: Source, between: readonly ts.Node[]): Inquiry {
  yield {
    kind: "rerun",
    code: [value],
    how: "less",
    because: "it would be read once, and not in each round",
  };
  yield { kind: "retime", value, earliest: loop, between, because: `${quoted(value)} is now read once` };
}
