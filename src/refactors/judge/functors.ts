import { ts } from "ts-morph";
import { obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { commentsIn } from "../../analysis/syntax/comments";
import { isLiteral } from "../../analysis/syntax/expressions";
import type { ClosurePlan } from "../functors/plan/closure";
import { signatureText } from "../functors/print/closure";
import type { Inquiry } from "./changes";

/** A class gives way to a function whose variables are its fields. */
export function* closureInquiry(context: FileContext, plan: ClosurePlan): Inquiry {
  const { functor, anatomy, users, factory, needsAlias } = plan;
  const { declaration, name, constructorNode, properties, method } = functor;
  yield* users.concerns;
  yield* anatomy.concerns;
  const values = properties.flatMap(({ initializer }) => initializer ?? []);
  const parameters = constructorNode?.parameters ?? [];
  yield {
    kind: "replace",
    removed: [declaration],
    kept: [
      ...properties,
      ...parameters,
      ...(constructorNode?.body?.statements ?? []),
      ...method.parameters,
      method.body,
    ],
    keepsLines: true,
  };
  yield { kind: "declare", name: factory, at: declaration, isHoisted: true };
  if (needsAlias && !signatureText(context, functor))
    yield obstacle("the class is used as a type, and its method's type cannot be written out", name);
  for (const { selections, file } of users.usages) {
    if (
      selections.some(
        ({ instance, whole }) => commentsIn(file, { start: instance.end, end: whole.end }, whole)[0],
      )
    )
      yield obstacle("a comment stands between an instance and its method");
  }
  // A class sets its fields before it works out its constructor's defaults; a function's defaults come first.
  const defaults = parameters.filter(
    (each) => !ts.isIdentifier(each.name) || (each.initializer && !isLiteral(each.initializer)),
  );
  if (defaults.length > 0)
    yield {
      kind: "reorder",
      first: defaults,
      second: values,
      because: "the constructor's defaults would be worked out before the fields",
    };
}
