import type { FileContext } from "../../../context";
import type { HelperTerminal } from "../../model/helpers";
import type { Remainder } from "../remainder";

export const helperTerminal: (
  context: FileContext,
  remainder: Remainder,
) => HelperTerminal | undefined = () => undefined;
