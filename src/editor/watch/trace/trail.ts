import type { LoopPlan } from "../../../data/watch-plan";
import type { Hit } from "./events";

/** The hits of one run of a loop or a chain, in order. */
export interface Trail {
  readonly origin: string;
  readonly frame: Hit["frame"];
  readonly hits: Hit[];
  isOpen: boolean;
  /** The first hit past the limit, which shows how the last round left things. */
  next?: Hit;
  /** One of a chain's links went on past the limit. */
  isCut?: boolean;
  /** It overlapped with a run that cannot be told from it. */
  isMixed?: boolean;
}

/** `cut` by the limit; `over` whether or not its end was seen. */
export type TrailState = "running" | "cut" | "over";

export const isBetweenRounds = (hit: Hit | undefined): boolean => hit?.at.kind === "tick";

/** Within a round, statements run in source order. A body with no probes has its rounds between two ticks. */
export function opensRound(plan: LoopPlan, last: Hit | undefined, hit: Hit): boolean {
  if (plan.probes[0]?.kind !== "statement") return isBetweenRounds(last) && isBetweenRounds(hit);
  return hit.at.kind === "statement" && (last?.at.kind !== "statement" || last.probe >= hit.probe);
}
