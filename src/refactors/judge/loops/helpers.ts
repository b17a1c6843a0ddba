import type { FileContext } from "../../../analysis/context";
import type { Plan } from "../../loops/plan";
import type { Inquiry } from "../changes";
import type { Walk } from "./walks";

export const helpersOf: (context: FileContext, plan: Plan, walks: readonly Walk[]) => Inquiry = () => [];
