import { ts } from "ts-morph";
import { firstOverloadOf, topLevelStatementOf } from "../../../analysis/extraction/top-level";
import { declarationOfHelper, type Helper, takesIterable } from "../../../analysis/libraries/helper";
import {
  type Library,
  librarySupplies,
  projectSupply,
  type Supply,
} from "../../../analysis/libraries/supply";
import { canIterateAnything } from "../../../analysis/platform";
import { listed } from "../../../data/prose";
import { unusedName } from "../../extraction/placing";
import type { Plan } from ".";
import { asArray, asIterable, type Flow, withOperation } from "./flow";
import type { Planning } from "./planning";
import type { Operation } from "./terms";

/** A function that a plan calls, and that may have to be imported or written first. */
export interface Provision {
  readonly helper: Helper;
  /** What to call: `uniqBy`, or `_.uniqBy`. */
  readonly name: string;
  /** Where it comes from; with none, it is written. */
  readonly supply?: Supply;
  /** The top-level statement that holds the loop. */
  readonly host: ts.Node;
  /** Its first argument need not be an array. */
  readonly takesIterable: boolean;
}

/** A dependency's function that `fits`, else the project's copy of the helper, else a new one. */
export function provide(
  { context, model }: Pick<Planning, "context" | "model">,
  helper: Helper,
  fits: (library: Library) => boolean = () => true,
): Provision {
  const at = model.source.statement;
  const supply =
    librarySupplies(context, helper, at).find(({ library }) => library && fits(library)) ??
    projectSupply(context, helper, at);
  const wishes = supply ? [supply.exported, ...helper.names] : helper.names;
  const isGeneral = takesIterable(declarationOfHelper(helper));
  return {
    helper,
    name: supply?.callee ?? unusedName(context, wishes),
    supply,
    host: firstOverloadOf(
      ts.findAncestor(topLevelStatementOf(at), ({ parent }) => ts.isSourceFile(parent)) ?? at,
    ),
    takesIterable:
      isGeneral && (supply ? !!supply.copy && takesIterable(supply.copy) : canIterateAnything(context)),
  };
}

/** `helper(values, ...)`, where the values so far become an array if the function needs one. */
export function withHelper(
  planning: Planning,
  flow: Flow,
  { helper, name, takesIterable }: Provision,
  call: Omit<Operation, "on" | "form" | "name">,
): Flow {
  const input = takesIterable ? asIterable(planning, flow) : asArray(planning, flow);
  const called = withOperation(input, { ...call, form: "function", name }, helper.names[0]);
  return { ...called, shape: "array", hasIndex: false };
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
