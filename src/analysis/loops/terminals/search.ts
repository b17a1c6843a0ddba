import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { exitsOf, jumpTarget } from "../../syntax/control-flow";
import { asBinary } from "../../syntax/expressions";
import { contains } from "../../syntax";
import type { SearchTerminal } from "../model";
import { isOuterTarget, type Remainder, soleEffect } from "./remainder";

/** What follows the filters either leaves the loop, or only notes the match in a variable. */
export function searchTerminal(context: FileContext, remainder: Remainder): SearchTerminal | undefined {
  const { source, stages, steps } = remainder;
  const last = steps.at(-1);
  if (!last || stages.at(-1)?.kind !== "filter") return undefined;
  const note = soleEffect(remainder);
  const write = note && asBinary(note, ts.SyntaxKind.EqualsToken);
  if (write && ts.isIdentifier(write.left) && isOuterTarget(context, remainder, write.left)) {
    return { kind: "search", steps, outcome: steps, stops: false };
  }
  const isBreak = ts.isBreakStatement(last) && jumpTarget(last) === source.loop;
  const outcome = isBreak ? steps.slice(0, -1) : steps;
  const inCallback = [
    source,
    ...stages.flatMap((stage) => (stage.kind === "flat-map" ? [stage.source] : [])),
  ].some(({ kind }) => kind === "for-each");
  const staysInside = outcome
    .flatMap(exitsOf)
    .some((exit) =>
      "target" in exit ? contains(source.statement, exit.target) : exit.kind === "return" && inCallback,
    );
  const leaves =
    isBreak || ts.isReturnStatement(last) || ts.isThrowStatement(last) || ts.isBreakOrContinueStatement(last);
  return leaves && !staysInside && outcome.length > 0
    ? { kind: "search", steps, outcome, stops: true }
    : undefined;
}
