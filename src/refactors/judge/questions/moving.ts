import type { ts } from "ts-morph";
import { type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { quoted } from "../../../analysis/syntax";
import { exitsOf } from "../../../analysis/syntax/control-flow";

/** Code leaves its place for another scope. */
export interface Move {
  readonly kind: "move";
  readonly code: readonly ts.Node[];
  /** The statement or class member beside which it will stand. */
  readonly to: ts.Node;
}

export function* movingConcerns(_context: FileContext, { code }: Move): Iterable<Concern> {
  const jump = code.flatMap(exitsOf).find((exit) => "target" in exit);
  if (jump) yield obstacle(`${quoted(jump.node)} cannot leave a function`, jump.node);
}
