import type { Ending } from "./terminals";

/** An algorithm that JavaScript lacks. */
export interface HelperTerminal extends Ending {
  readonly kind: "helper";
}
