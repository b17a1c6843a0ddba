import type { Label, Verdict } from "../verdict";

export const LABELS: Readonly<Record<"function" | "method" | "local" | "factory" | "bind", Label>> = {
  function: { id: "function", title: "Extract a top-level function" },
  method: { id: "method", title: "Extract a private method" },
  local: { id: "local-function", title: "Extract a local function" },
  factory: { id: "factory", title: "Extract a factory that returns the closure" },
  bind: { id: "bind", title: "Extract a top-level function and bind its captures" },
};

/** Past this many, a list of captures is harder to read than the closure that it replaces. */
const MOST_CAPTURES = 4;

export function ordered(verdicts: readonly Verdict[], captures: number): Verdict[] {
  const leads = ({ id }: Verdict): number => Number(captures > MOST_CAPTURES && id === LABELS.local.id);
  return verdicts.toSorted((a, b) => leads(b) - leads(a));
}
