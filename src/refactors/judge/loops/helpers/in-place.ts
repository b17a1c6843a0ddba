import type { ts } from "ts-morph";
import { caveat } from "../../../../analysis/concern";
import type { FileContext } from "../../../../analysis/context";
import { stabilityConcerns } from "../../../../analysis/loops/evidence/stability";
import type { Source } from "../../../../analysis/loops/model/source";
import { quoted } from "../../../../analysis/syntax";
import { isCount } from "../../../../analysis/types/numbers";
import type { Plan } from "../../../loops/plan";
import type { Inquiry } from "../../changes";
import type { Walk } from "../walks";

/** What a function that changes a collection, or moves an index, does otherwise than the loop did round by round. */
export function* inPlaceOf(
  context: FileContext,
  { model, statements, provisions }: Plan,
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
  if (source.derivation?.kind === "skipping") {
    const because = "the test would not be run at the end of the text";
    const { isBounded, byCode, name } = source.derivation;
    if (!isBounded) yield { kind: "rerun", code, how: "less", because };
    // `charCodeAt` takes NaN for 0, and the helper takes it for the end.
    if (!isBounded && byCode && !isCount(context, name))
      yield caveat(`this assumes that ${quoted(name)} is not NaN`, name);
    return yield* readOnce(source.collection, source, code);
  }
  if (terminal.kind === "remove" && terminal.walked) return yield* readOnce(terminal.target, source, code);
  if (terminal.kind === "collect" && statement?.kind === "run") {
    const { target } = terminal;
    yield { kind: "rerun", code: [target], how: "once", because: "`addAll` is called even with no element" };
    return yield caveat(
      `this assumes that \`addAll\` of ${quoted(target)} does what \`add\` does for each value`,
      target,
    );
  }
  // Only a plain for-of sees what the stores do to the source just as the function's own loop does.
  const isSameWalk = source.kind === "for-of" && walks.every(({ operations }) => operations.length === 0);
  if (statement?.kind === "update" && statement.callee && provisions && !isSameWalk)
    yield* stabilityConcerns(context, source, terminal.steps);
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
