import { ts } from "ts-morph";
import type { FileContext } from "../../../context";
import { asMethodCall, isNamed } from "../../../syntax/expressions";
import { unwrap } from "../../../syntax";
import { effectOf } from "../../loop-nodes";
import type { RunningTerminal } from "../../model/helpers";
import { compoundStore } from "../fold";
import type { Remainder } from "../remainder";
import { scaffoldingOf } from "./scaffolding";

/** `total += value` and `result.push(total)` in either order, or `result.push((total += value))`. */
export function runningTerminal(
  context: FileContext,
  { source, steps }: Remainder,
): RunningTerminal | undefined {
  const effects = steps.length <= 2 ? steps.map(effectOf) : [];
  const at = effects.findIndex((effect) => effect && asMethodCall(effect)?.name === "push");
  const push = effects[at] && asMethodCall(effects[at]);
  const [pushed, more] = push?.args ?? [];
  if (!push || !pushed || more) return undefined;
  const addition = steps.length === 1 ? unwrap(pushed) : effects[1 - at];
  const added = addition && compoundStore(addition, "+");
  if (!added || !ts.isIdentifier(added.target) || (steps.length === 2 && !isNamed(pushed, added.target.text)))
    return undefined;
  const isSpelledOut = ts.isBinaryExpression(addition) && addition.right !== added.value;
  const total = scaffoldingOf(context, source, added.target, steps.length + Number(isSpelledOut));
  const algorithm = at === steps.length - 1 ? "runningTotals" : "runningOffsets";
  return (
    total?.initial && {
      kind: "helper",
      algorithm,
      steps,
      target: push.receiver,
      total: total.declaration,
      value: added.value,
    }
  );
}
