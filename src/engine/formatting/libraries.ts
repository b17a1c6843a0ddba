import { createRequire } from "node:module";
import type * as Formatter from "./formatter";

/** Loads the formatter's bundle on first use, so that a plain `check` never does. */
export function libraries(): typeof Formatter {
  return createRequire(__filename)("./formatter") as typeof Formatter;
}
