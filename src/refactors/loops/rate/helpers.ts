import { isInHelper } from "../../../analysis/libraries/catalogue";
import { hasNamesake } from "../../../analysis/libraries/supply";
import { type Doubt, hint, onRequest, type Rating } from "./chains";

export function doubtsOfHelpers({ context, plan: { model, provisions = [] } }: Rating): Doubt[] {
  const { source, terminal } = model;
  const written = provisions.filter(({ supply }) => !supply);
  const notes =
    terminal.kind === "helper" && "notes" in terminal && provisions.length === 0 ? terminal.notes : [];
  return [
    onRequest(isInHelper(source.loop)),
    hint(written.length > 0),
    onRequest(written.some(({ helper }) => hasNamesake(context, helper))),
    // An object that is carried through `reduce` takes as long to read as the loop.
    hint(notes.length > 0),
    onRequest(notes.length > 2),
  ];
}
