import { type Concern, isObstacle, placedIn } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import type { Change, Inquiry } from "./changes";
import { builtInConcerns } from "./questions/built-ins";
import { declaringConcerns } from "./questions/declaring";
import { hostConcerns } from "./questions/hosts";
import { movingConcerns } from "./questions/moving";
import { reorderingConcerns } from "./questions/reordering";
import { replacingConcerns } from "./questions/replacing";
import { rerunningConcerns } from "./questions/rerunning";
import { retimingConcerns } from "./questions/retiming";

/** What stands between a plan and "safe". The first obstacle ends the inquiry, so cheap questions go first. */
export function judge(context: FileContext, inquiry: Inquiry): Concern[] {
  const concerns: Concern[] = [];
  for (const item of inquiry) {
    if (!item) continue;
    const found = "text" in item ? [item] : [...ask(context, item), ...hostConcerns(context, item)];
    concerns.push(...found.flatMap((concern) => (concern ? placedIn(context.file, concern) : [])));
    if (concerns.some(isObstacle)) break;
  }
  return concerns;
}

function ask(context: FileContext, change: Change): Iterable<Concern | undefined> {
  switch (change.kind) {
    case "replace":
      return replacingConcerns(context, change);
    case "move":
      return movingConcerns(context, change);
    case "reorder":
      return reorderingConcerns(context, change);
    case "rerun":
      return rerunningConcerns(context, change);
    case "retime":
      return retimingConcerns(context, change);
    case "built-in":
      return builtInConcerns(context, change);
    case "declare":
      return declaringConcerns(context, change);
  }
}
