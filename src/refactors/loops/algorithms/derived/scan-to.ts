import { ts } from "ts-morph";
import { accumulatorOf } from "../../../../analysis/loops/accumulator";
import type { FilterStage } from "../../../../analysis/loops/model";
import { numberOf } from "../../../../analysis/syntax/expressions";
import { collectionOf } from "../../../../analysis/types/collections";
import type { Plan } from "../../plan";
import { flowFrom, withMethod } from "../../plan/flow";
import { blockName, type Planning, planOf } from "../../plan/planning";
import { predicateOf } from "../../plan/predicate";
import { intoAccumulator } from "../../plan/result";
import { soughtValue } from "../../plan/scan";
import { binary, code, pick, type Term, word } from "../../plan/terms";

/** A cursor that moves on to the first element that fails a test, or to the end. */
export function scanTo(planning: Planning): Plan | undefined {
  const { context } = planning;
  const { source } = planning.model;
  const { derivation, collection } = source;
  if (derivation?.kind !== "cursor") return undefined;
  const { name, test } = derivation;
  const { kind } = collectionOf(context, collection);
  const stages: FilterStage[] = [{ kind: "filter", statement: test, condition: test, isGuard: true }];
  const flow = flowFrom(planning, source, [test]);
  const accumulator = accumulatorOf(context, source, name);
  const isFromStart = !!accumulator?.initial && numberOf(accumulator.initial) === 0;
  const wanted = soughtValue(planning, flow, stages);
  const isArray = kind === "array" || kind === "typed-array";
  const canLookUp =
    isArray || (kind === "string" && !!wanted && ts.isStringLiteralLike(wanted) && wanted.text.length === 1);
  const found =
    wanted && canLookUp
      ? withMethod(
          flow,
          { name: "indexOf", before: [code(wanted), ...(isFromStart ? [] : [word(name.text)])] },
          "indexOf",
        )
      : isArray && isFromStart
        ? withMethod(flow, { name: "findIndex", callback: predicateOf(planning, flow, stages) }, "findIndex")
        : undefined;
  if (!found) return undefined;
  const constant = blockName(planning, ["found", "index", "position"]);
  const index = word(constant);
  const length: Term = { kind: "member", value: code(collection), name: "length" };
  const value = pick(binary(index, "===", word(-1)), length, index);
  return planOf(
    planning,
    found.algorithms,
    { kind: "constant", name: constant, value: found },
    isFromStart
      ? intoAccumulator(planning, accumulator, value)
      : { kind: "update", target: name, by: "=", value },
  );
}
