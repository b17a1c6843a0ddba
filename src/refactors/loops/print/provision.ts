import type { FileContext } from "../../../analysis/context";
import type { Edit } from "../../../data/finding";
import type { Plan } from "../plan";

export const provisionEdits: (context: FileContext, plan: Plan) => Edit[] = () => [];
