import type { FileContext } from "../../context";
import type { DerivedTerminal } from "../model/derived-terminals";
import type { LoopNode, Source } from "../model/source";
import type { Remainder } from "../terminals/remainder";

export const derivedSource: (context: FileContext, loop: LoopNode) => Source | undefined = () => undefined;

export const derivedTerminal: (
  context: FileContext,
  remainder: Remainder,
) => DerivedTerminal | undefined = () => undefined;

/** From syntax alone: the loop may have a derived source whose rewrite is advised. */
export const mayBeDerived: (loop: LoopNode) => boolean = () => false;
