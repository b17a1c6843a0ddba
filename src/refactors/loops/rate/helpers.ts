import { isInHelper } from "../../../analysis/libraries/catalogue";
import { type Doubt, hint, onRequest, type Rating } from "./chains";

export function doubtsOfHelpers({ plan: { model, provisions = [] } }: Rating): Doubt[] {
  return [onRequest(isInHelper(model.source.loop)), hint(provisions.some(({ supply }) => !supply))];
}
