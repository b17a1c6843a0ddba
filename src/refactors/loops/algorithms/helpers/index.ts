import type { Terminal } from "../../../../analysis/loops/model";
import type { Planner } from "../../plan/planning";

export const helperPlanners: (terminal: Terminal, builtIns?: readonly Planner[]) => Planner[] = () => [];
