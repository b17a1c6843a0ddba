import type { Source } from "../../../analysis/loops/model/source";
import { elementCursor } from "./cursor";
import type { Planning } from "./planning";
import type { Start } from "./state";
import { code } from "./terms";

/** The start of a chain over a derived source. */
export function derivedStart(planning: Planning, source: Source): Start {
  return { head: code(source.collection), shape: "iterable", cursor: elementCursor(planning, source) };
}
