import type { Ending } from "./terminals";

/** An ending that only a derived source has. */
export interface DerivedTerminal extends Ending {
  readonly kind: "derived";
}
