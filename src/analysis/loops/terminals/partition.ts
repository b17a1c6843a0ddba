import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { asFork } from "../jumps";
import { type CollectTerminal, isBranch, type PartitionTerminal, type Step } from "../model";
import { collectTerminal } from "./collect";
import { isOuterTarget, type Remainder } from "./remainder";

export function partitionTerminal(context: FileContext, remainder: Remainder): PartitionTerminal | undefined {
  const { inner, stages, steps } = remainder;
  const [statement] = steps;
  const fork = stages.length === 0 ? asFork(inner, steps) : undefined;
  if (!fork || !statement) return undefined;
  const sideOf = (branch: readonly Step[]): CollectTerminal | undefined => {
    const side = collectTerminal(context, { ...remainder, steps: branch });
    const isPlainPush =
      side?.into === "array" &&
      !isBranch(side.value) &&
      !(side.several ?? side.byIndex ?? side.byCopy ?? side.atFront ?? side.distinct);
    return isPlainPush && ts.isIdentifier(side.target) && isOuterTarget(context, remainder, side.target)
      ? side
      : undefined;
  };
  const [passed, failed] = [sideOf(fork.whenTrue), sideOf(fork.whenFalse)];
  const test = { kind: "filter", statement, condition: fork.condition, isGuard: false } as const;
  return passed && failed && { kind: "partition", steps, test, passed, failed };
}
