import { HELPERS, isInHelper } from "../../../../analysis/libraries/catalogue";
import type { Helper } from "../../../../analysis/libraries/helper";
import { isLazySource } from "../../../../analysis/loops/evidence/late-update";
import type { SearchTerminal } from "../../../../analysis/loops/model/terminals";
import { isSeenAsKeyed } from "../../../../analysis/types/collections";
import type { Plan } from "../../plan";
import { type Planning, planOf } from "../../plan/planning";
import { provide } from "../../plan/provision";
import { forHelper, withProvision } from "../../plan/provision-calls";
import { chainsIn, type Operation, withChains } from "../../plan/terms";

const LAZY: Readonly<Record<string, Helper>> = { some: HELPERS.anyOf, every: HELPERS.allOf };

/** The algorithm with a helper in the place of `some` or `every`, for a source that must not be read to its end. */
export function lazily(
  algorithm: (planning: Planning, terminal: SearchTerminal) => Plan | undefined,
): typeof algorithm {
  return (planning, terminal) => {
    const { context, model } = planning;
    if (!terminal.stops || !isLazySource(context, model.source) || isInHelper(model.source.loop))
      return undefined;
    // What is used as a Set can be copied, which needs no helper.
    if (isSeenAsKeyed(context, model.source.collection)) return undefined;
    const plan = algorithm(planning, terminal);
    const [statement, more] = plan?.statements ?? [];
    const [walk] = statement ? chainsIn(statement.value) : [];
    const [copy, search, later] = walk?.operations ?? [];
    const helper = search && LAZY[search.name];
    if (!plan || !statement || statement.kind === "each" || more || plan.misfits.length > 0) return undefined;
    if (!helper || later || copy?.form !== "spread") return undefined;
    const provision = provide(planning, helper);
    const call: Operation = {
      ...search,
      callback: forHelper(planning, search.callback),
      form: "function",
      name: provision.name,
      on: "iterable",
    };
    const value = withChains(statement.value, (chain) => ({ ...chain, operations: [call] }));
    if (!value || !provision.takesIterable) return undefined;
    return withProvision(planOf(planning, [helper.names[0]], { ...statement, value }), provision);
  };
}
