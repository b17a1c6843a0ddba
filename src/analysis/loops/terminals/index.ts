import type { FileContext } from "../../context";
import { derivedTerminal } from "../derived";
import type { Terminal } from "../model";
import { collectTerminal, fillTerminal, keyedTerminal } from "./collect";
import { countTerminal, flagTerminal, foldTerminal } from "./fold";
import { groupTerminal } from "./group";
import { helperTerminal } from "./helpers";
import { joinTerminal } from "./join";
import { partitionTerminal } from "./partition";
import { portionsTerminal } from "./portions";
import { isOuterTarget, type Remainder } from "./remainder";
import { removeTerminal } from "./remove";
import { searchTerminal } from "./search";

/** Most specific first. */
const MATCHERS = [
  derivedTerminal,
  helperTerminal,
  groupTerminal,
  fillTerminal,
  collectTerminal,
  partitionTerminal,
  portionsTerminal,
  keyedTerminal,
  removeTerminal,
  countTerminal,
  flagTerminal,
  joinTerminal,
  foldTerminal,
  searchTerminal,
];

export function terminalOf(context: FileContext, remainder: Remainder): Terminal | undefined {
  if (remainder.steps.length === 0) return derivedTerminal(context, remainder);
  for (const match of MATCHERS) {
    const terminal = match(context, remainder);
    if (terminal && (!("target" in terminal) || isOuterTarget(context, remainder, terminal.target)))
      return terminal;
  }
  return undefined;
}
