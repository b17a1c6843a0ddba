import type { Terminal } from "../../../../analysis/loops/model";
import type { Planner } from "../../plan/planning";

export const derivedPlanners: (terminal: Terminal) => Planner[] = () => [];
