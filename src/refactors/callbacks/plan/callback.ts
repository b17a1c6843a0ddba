import { ts } from "ts-morph";
import type { Source } from "../../../analysis/callbacks/generators";
import type { FileContext } from "../../../analysis/context";
import { isJavaScript, isTypeChecked } from "../../../analysis/types";
import { isNamedExport } from "../../../analysis/callbacks/routines";
import { callbackName } from "./names";
import type { Placement } from "./wrapping";

/** A new function that pushes a generator's values into a callback. */
export interface CallbackPlan {
  readonly source: Source;
  readonly name: string;
  readonly placement: Placement;
  readonly hasTypes: boolean;
  /** Nothing calls it yet, so it is exported where the project forbids unused functions. */
  readonly mustExport: boolean;
}

export function planCallback(context: FileContext, source: Source): CallbackPlan {
  const { fn, form } = source;
  const isChecked = isTypeChecked(context);
  return {
    source,
    name: callbackName(context, source),
    placement: form === "method" || form === "field" ? "method" : form === "prototype" ? form : "function",
    hasTypes: !isJavaScript(context.file) || isChecked || ts.getJSDocReturnType(fn) !== undefined,
    mustExport: !!context.program.getCompilerOptions().noUnusedLocals && isChecked && !isNamedExport(source),
  };
}
