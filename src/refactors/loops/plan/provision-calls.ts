import { isTypeChecked } from "../../../analysis/types/compiler";
import { listed } from "../../../data/prose";
import type { Plan } from ".";
import { asArray, asIterable, type Flow, withOperation } from "./flow";
import type { Planning } from "./planning";
import type { Provision } from "./provision";
import type { Lambda, Operation } from "./terms";

/** `helper(values, ...)`, where the values so far become an array if the function needs one. */
export function withHelper(
  planning: Planning,
  flow: Flow,
  { helper, name, takesIterable }: Provision,
  call: Omit<Operation, "on" | "form" | "name">,
): Flow {
  const input = takesIterable ? asIterable(planning, flow) : asArray(planning, flow);
  const called = withOperation(
    input,
    { ...call, callback: forHelper(planning, call.callback), form: "function", name },
    helper.names[0],
  );
  return { ...called, shape: "array", hasIndex: false };
}

/** `Boolean` is generic itself, so beside it the compiler may not infer a helper's element type. */
export function forHelper({ context }: Planning, callback: Lambda | undefined): Lambda | undefined {
  return callback?.bare?.text === "Boolean" && isTypeChecked(context)
    ? { ...callback, bare: undefined }
    : callback;
}

/** The plan with its provision, and a title that says where the function comes from. */
export function withProvision(plan: Plan, provision: Provision): Plan {
  const { supply, helper } = provision;
  const { library, exported } = supply ?? {};
  const names = plan.algorithms.map((name) =>
    library && exported && name === helper.names[0] ? exported : name,
  );
  const origin = library ? `from ${library.name}` : supply ? "with the existing helper" : "with a new helper";
  return {
    ...plan,
    id: `${plan.id}-${library?.name ?? "helper"}`,
    title: `Rewrite as ${listed(names)}, ${origin}`,
    provisions: [...(plan.provisions ?? []), provision],
  };
}
