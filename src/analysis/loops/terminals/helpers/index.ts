import type { FileContext } from "../../../context";
import type { HelperTerminal } from "../../model/helpers";
import type { Remainder } from "../remainder";
import { extremeTerminal } from "./extreme";
import { firstWinsTerminal } from "./first-wins";
import { gateTerminal } from "./gate";
import { runningTerminal } from "./running";
import { tallyTerminal } from "./tally";

const MAX_STEPS = 5;

export function helperTerminal(context: FileContext, remainder: Remainder): HelperTerminal | undefined {
  if (remainder.steps.length > MAX_STEPS) return undefined;
  return (
    extremeTerminal(context, remainder) ??
    gateTerminal(context, remainder) ??
    firstWinsTerminal(context, remainder) ??
    tallyTerminal(remainder) ??
    runningTerminal(context, remainder)
  );
}
