import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../analysis/concern";
import type { Capture } from "../../analysis/extraction/captures";
import { fixingObstacles, passingObstacles } from "../../analysis/extraction/passing";
import { isTypeChecked } from "../../analysis/types";
import { judgeNaming } from "../extraction/placing";
import { printArrow, printFunction, typeComment } from "../extraction/routine";
import { block } from "../print/code";
import type { Verdict } from "../verdict";
import type { Destination } from "./destination";
import { LABELS } from "./labels";
import { capturesAsParameters, ownBoundUses, predicateOf, routineOf } from "./signature";
import { inferenceObstacles, move, selfReference, sourceCaveats, type Subject, writerFor } from "./subject";

function fixingConcerns(subject: Subject, destination: Destination, passed: readonly Capture[]): Concern[] {
  const { context, lambda } = subject;
  return [
    ...destination.concerns,
    ...selfReference(subject),
    ...inferenceObstacles(subject),
    ...passingObstacles(context, passed, { roots: [lambda], site: lambda }),
    ...fixingObstacles(context, passed, lambda),
  ];
}

export function toFactory(subject: Subject, destination: Destination, passed: readonly Capture[]): Verdict {
  const { context, lambda } = subject;
  const types = writerFor(subject, destination);
  const inner = routineOf(context, types, lambda);
  const parameters = capturesAsParameters(context, types, passed, lambda);
  const { style, notation } = inner;
  const concerns = [...fixingConcerns(subject, destination, passed), ...types.obstacles];
  return judgeNaming(context, LABELS.factory, concerns, () => {
    const closure = ts.isArrowFunction(lambda)
      ? printArrow("return ", inner, style.width - style.indent.length)
      : `return ${printFunction("", inner)}`;
    const body = block([typeComment(inner) + closure + style.semicolon], style);
    const { typeParameters } = types;
    const typeArguments =
      notation === "annotations" ? typeParameters.map(({ name }) => name.text).join(", ") : "";
    const values = parameters.map(({ binding }) => binding).join(", ");
    const use = `${destination.callee}${typeArguments && `<${typeArguments}>`}(${values})`;
    return move(subject, destination, { style, notation, typeParameters, parameters, body }, use);
  });
}

export function toBound(subject: Subject, destination: Destination, passed: readonly Capture[]): Verdict {
  const { context, lambda } = subject;
  const types = writerFor(subject, destination);
  const own = routineOf(context, types, lambda);
  const extra = capturesAsParameters(context, types, passed, lambda);
  const { strictBindCallApply, strict } = context.program.getCompilerOptions();
  const losses = [
    ownBoundUses(lambda).length > 0 && "it has its own `this` or `arguments`, which bind would change",
    own.typeParameters.length + types.typeParameters.length > 0 && "bind would erase its type parameters",
    isTypeChecked(context) && !!predicateOf(context, lambda) && "bind would erase its type predicate",
    isTypeChecked(context) &&
      !(strictBindCallApply ?? strict ?? true) &&
      "without `strictBindCallApply`, bind gives `any`",
  ].flatMap((reason) => (reason ? [obstacle(reason)] : []));
  const concerns = [
    ...fixingConcerns(subject, destination, passed),
    ...types.obstacles,
    ...losses,
    ...sourceCaveats(subject),
  ];
  return judgeNaming(context, LABELS.bind, concerns, () => {
    const use = `${destination.callee}.bind(null, ${extra.map(({ binding }) => binding).join(", ")})`;
    return move(subject, destination, { ...own, parameters: [...extra, ...own.parameters] }, use);
  });
}
