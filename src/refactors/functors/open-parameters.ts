import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import {
  type Binding,
  expectedSignature,
  hasRest,
  hiddenArgumentsOf,
  targetSignatures,
} from "../../analysis/functors/binding";
import { algorithmCallOf } from "../../analysis/lambdas/roles";
import { quoted } from "../../analysis/syntax";
import { isAny, isBuiltInSymbol, isTypeChecked, typeOf } from "../../analysis/types";
import type { Parameter } from "../extraction/routine";
import { TypeWriter } from "../extraction/type-writer";
import { freeName } from "../print/names";

/** What is left of the target's parameters, as far as the caller can fill them. */
export function parametersOf(
  context: FileContext,
  binding: Binding,
  types: TypeWriter,
): { parameters: Parameter[]; concerns: Concern[] } {
  const { checker } = context;
  const { node, target, fixed } = binding;
  const [signature, overload] = targetSignatures(context, binding);
  const hidden = hiddenArgumentsOf(context, binding);
  const everything = { binding: freeName(context, ["args", "values"], node), isRest: true };
  const isChecked = isTypeChecked(context);
  if (!isChecked && (!signature || overload || hidden !== "none"))
    return { parameters: [everything], concerns: [] };
  if (!signature) return { parameters: [{ ...everything, type: "unknown[]" }], concerns: [] };
  if (overload || signature.typeParameters)
    return {
      parameters: [],
      concerns: [
        obstacle(
          `${quoted(target)} is ${overload ? "overloaded" : "generic"}, so its parameters have no one type`,
          target,
        ),
      ],
    };
  const algorithm = algorithmCallOf(node);
  const isStandard =
    !!algorithm && isBuiltInSymbol(context, checker.getSymbolAtLocation(algorithm.call.expression));
  const expected = isStandard && algorithm.job !== "fold" ? expectedSignature(context, node) : undefined;
  const firstLeft = hasRest(signature)
    ? Math.min(fixed.length, signature.parameters.length - 1)
    : fixed.length;
  const left = signature.parameters.slice(
    firstLeft,
    expected && !hasRest(expected) ? firstLeft + expected.parameters.length : undefined,
  );
  const names: string[] = [];
  const parameterFor = (symbol: ts.Symbol): Parameter => {
    const declaration = symbol.valueDeclaration;
    const own = declaration && ts.isParameter(declaration) ? declaration : undefined;
    const name = freeName(
      context,
      [...(symbol.name.startsWith("__") ? [] : [symbol.name]), "value", "argument"],
      node,
      names,
    );
    names.push(name);
    const isRest = !!own?.dotDotDotToken;
    if (expected && !isRest) return { binding: name };
    const isOptional = !!own && !isRest && checker.isOptionalParameter(own);
    const type =
      own && (own.questionToken || own.initializer) && own.type
        ? checker.getTypeFromTypeNode(own.type)
        : checker.getTypeOfSymbol(symbol);
    const isGeneric =
      type !== checker.getTypeOfSymbol(symbol) &&
      !checker.isTypeAssignableTo(type, checker.getTypeOfSymbol(symbol));
    return {
      binding: name,
      isRest,
      isOptional,
      type: types.write(isGeneric ? checker.getTypeOfSymbol(symbol) : type, target),
    };
  };
  const parameters = left.map(parameterFor);
  const concerns = [
    ...(hidden === "certain"
      ? [obstacle(`${quoted(target)} reads \`arguments\`, and a lambda would hand on only some`, target)]
      : []),
    ...(hidden === "possible"
      ? [caveat(`${quoted(target)} must take no more arguments than its type lists`)]
      : []),
    ...(isChecked && !fitsUnchecked(context, binding, signature)
      ? [obstacle("the compiler does not check this `bind`, and a lambda might not pass")]
      : []),
  ];
  return { parameters, concerns };
}

/** Without `strictBindCallApply`, nothing has checked the arguments yet. */
function fitsUnchecked(context: FileContext, { node, fixed }: Binding, signature: ts.Signature): boolean {
  const { checker } = context;
  if (!isAny(typeOf(context, node))) return true;
  if (!checker.getContextualType(node)) return false;
  const expected = expectedSignature(context, node);
  const given = [
    ...fixed.map((value) => typeOf(context, value)),
    ...(expected?.parameters ?? []).map((each) => checker.getTypeOfSymbol(each)),
  ];
  const wanted = expected?.getReturnType();
  const returnsWell =
    !wanted ||
    !!(wanted.flags & ts.TypeFlags.Void) ||
    checker.isTypeAssignableTo(signature.getReturnType(), wanted);
  const count = hasRest(signature) ? given.length : signature.parameters.length;
  const required = signature.parameters.filter(
    ({ valueDeclaration: own }) =>
      own && ts.isParameter(own) && !own.dotDotDotToken && !checker.isOptionalParameter(own),
  );
  return (
    returnsWell &&
    fixed.length <= count &&
    (!expected || hasRest(expected) || required.length <= given.length) &&
    given
      .slice(0, count)
      .every((type, index) => checker.isTypeAssignableTo(type, signature.getTypeParameterAtPosition(index)))
  );
}
