import type { FileContext } from "../../../analysis/context";
import type { Plan } from "../../loops/plan";
import type { Inquiry } from "../changes";
import type { Walk } from "./walks";

/** Whether a derived source gives what the loop worked out. It stands in for the questions about a collection. */
export const derivationsOf: (context: FileContext, plan: Plan, walks: readonly Walk[]) => Inquiry = () => [];
