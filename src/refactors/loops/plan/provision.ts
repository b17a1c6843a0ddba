import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { firstOverloadOf, topLevelStatementOf } from "../../../analysis/extraction/top-level";
import { declarationOfHelper, type Helper, takesIterable } from "../../../analysis/libraries/helper";
import {
  type Library,
  librarySupplies,
  projectSupply,
  type Supply,
} from "../../../analysis/libraries/supply";
import type { LoopModel } from "../../../analysis/loops/model";
import { canIterateAnything } from "../../../analysis/platform";
import { unusedName } from "../../extraction/placing";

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
  { context, model }: { readonly context: FileContext; readonly model: LoopModel },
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
