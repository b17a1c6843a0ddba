import type { ts } from "ts-morph";
import { caveat, type Concern } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { isSettled } from "../../../analysis/names/plain-functions";
import { quoted } from "../../../analysis/syntax";

/** A value is read earlier or later than it was. */
export interface Retiming {
  readonly kind: "retime";
  readonly value: ts.Expression;
  /** Where the earlier of the two reads stands. */
  readonly earliest: ts.Node;
}

export function* retimingConcerns(context: FileContext, { value, earliest }: Retiming): Iterable<Concern> {
  if (!isSettled(context, value, earliest))
    yield caveat(`${quoted(value)} is read at another time; this assumes that it does not change`, value);
}
