import { caveat, obstacle } from "../../../../analysis/concern";
import type { FileContext } from "../../../../analysis/context";
import { isLazySource } from "../../../../analysis/loops/evidence/late-update";
import { codeOf } from "../../../../analysis/loops/model";
import { quoted } from "../../../../analysis/syntax";
import type { Plan } from "../../../loops/plan";
import type { Provision } from "../../../loops/plan/provision";
import { codeInLambda, type Operation } from "../../../loops/plan/terms";
import type { Inquiry } from "../../changes";
import type { Walk } from "../walks";

/** One call of a provided function. */
export interface Call {
  readonly plan: Plan;
  readonly provision: Provision;
  readonly walk: Walk;
  readonly operation: Operation;
}

/** takeWhile and dropWhile stop testing halfway, while the steps before them do not stop at all. */
export function* stoppingOf(context: FileContext, { plan, walk, operation }: Call): Inquiry {
  const { terminal } = plan.model;
  if (terminal.kind !== "helper" || !("testsOn" in terminal)) return;
  const { source, operations } = walk;
  if (terminal.algorithm === "dropWhile") {
    const locals = operation.callback?.stages.map(codeOf) ?? [];
    const code = terminal.testsOn ? [...locals, terminal.test.condition] : locals;
    return yield {
      kind: "rerun",
      code,
      how: "less",
      because: "dropWhile tests no element after the first that it keeps",
    };
  }
  const eager = operations
    .slice(0, operations.indexOf(operation))
    .filter(({ on, name }) => on !== "iterator" || name === "toArray");
  const { collection, reads: certain } = source;
  if (isLazySource(context, source) && eager.length > 0)
    yield obstacle(
      `${quoted(collection)} may be lazy or endless, and this would need all of it in an array`,
      collection,
    );
  if (isLazySource(context, source) && operations.at(-1) !== operation)
    yield caveat(
      `${quoted(collection)} is closed before the map; this assumes that closing it has no effect`,
      collection,
    );
  const code = eager.flatMap(({ callback }) =>
    callback ? [...(callback.pattern ? [callback.pattern] : []), ...codeInLambda(callback)] : [],
  );
  yield {
    kind: "rerun",
    code,
    how: "elsewhere",
    because: "the steps before takeWhile would go on past its end",
    certain,
  };
}
