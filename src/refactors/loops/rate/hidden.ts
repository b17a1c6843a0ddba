import type { FileContext } from "../../../analysis/context";
import { changesIn, isDeclaredIn } from "../../../analysis/names/changes";
import { quoted } from "../../../analysis/syntax";
import type { Misfit, Plan } from "../plan";
import { chainsIn, codeInLambda } from "../plan/terms";

/** A chain that hides a write in a callback is worse than the loop in every way, so it is not offered at all. */
export function hiddenWrite(context: FileContext, { statements, model }: Plan): Misfit | undefined {
  for (const { name, callback } of statements
    .flatMap(({ value }) => chainsIn(value))
    .flatMap(({ operations }) => operations)) {
    const code = callback ? codeInLambda(callback) : [];
    const [write] = code
      .flatMap((node) => changesIn(context, node, model.source.bodyNode))
      .filter((change) => !isDeclaredIn(context, change, model.source.loop));
    if (write)
      return {
        reason: `${quoted(write.by)} would be hidden in a callback of ${name === "from" ? "Array.from" : name}`,
        node: write.by,
      };
  }
  return undefined;
}
