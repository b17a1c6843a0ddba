import type { Label } from "../verdict";

export const LABELS: Readonly<Record<"function" | "method" | "local" | "factory" | "bind", Label>> = {
  function: { id: "function", title: "Extract a top-level function" },
  method: { id: "method", title: "Extract a private method" },
  local: { id: "local-function", title: "Extract a local function" },
  factory: { id: "factory", title: "Extract a factory that returns the closure" },
  bind: { id: "bind", title: "Extract a top-level function and bind its captures" },
};
