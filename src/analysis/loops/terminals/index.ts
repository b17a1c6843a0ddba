import type { FileContext } from "../../context";
import { isOuterTarget, type Remainder } from "./remainder";
import type { Terminal } from "../model";
import { collectTerminal, fillTerminal, keyedTerminal } from "./collect";
import { countTerminal, flagTerminal, foldTerminal } from "./fold";
import { groupTerminal } from "./group";
import { joinTerminal } from "./join";
import { partitionTerminal } from "./partition";
import { searchTerminal } from "./search";

/** Most specific first. */
const MATCHERS = [
  groupTerminal,
  fillTerminal,
  collectTerminal,
  partitionTerminal,
  keyedTerminal,
  countTerminal,
  flagTerminal,
  joinTerminal,
  foldTerminal,
  searchTerminal,
];

export function terminalOf(context: FileContext, remainder: Remainder): Terminal | undefined {
  if (remainder.steps.length === 0) return undefined;
  for (const match of MATCHERS) {
    const terminal = match(context, remainder);
    if (terminal && (!("target" in terminal) || isOuterTarget(context, remainder, terminal.target)))
      return terminal;
  }
  return undefined;
}
