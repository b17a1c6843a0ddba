import { mentionsOf } from "../../../analysis/loops/element";
import { isBranch, type JoinTerminal } from "../../../analysis/loops/model";
import { isString } from "../../../analysis/types";
import type { Plan } from "../plan";
import type { Planning } from "../plan/planning";
import { type Chain, code } from "../plan/terms";
import { appended } from "./join";

/** A count that appends the same text each time. */
export function repeat(planning: Planning, terminal: JoinTerminal): Plan | undefined {
  const { context } = planning;
  const { source, stages } = planning.model;
  const [piece, more] = terminal.pieces;
  const isPlainCount =
    source.kind === "range" && !source.bounds?.from && !source.bounds?.inclusive && stages.length === 0;
  if (!isPlainCount || !piece || more || terminal.separator || isBranch(piece) || !isString(context, piece))
    return undefined;
  if (mentionsOf(context, source.element, [piece]).length > 0) return undefined;
  const call = {
    form: "method",
    owner: "String",
    name: "repeat",
    on: "array",
    before: [code(source.collection)],
  } as const;
  const value: Chain = { kind: "chain", source, head: code(piece), operations: [call] };
  return appended(planning, terminal, value, ["repeat"]);
}
