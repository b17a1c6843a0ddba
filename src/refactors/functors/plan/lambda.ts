import { ts } from "ts-morph";
import type { Misfit } from "../../../analysis/chains/callback";
import type { FileContext } from "../../../analysis/context";
import {
  type Binding,
  expectedSignature,
  hasRest,
  hiddenArgumentsOf,
  isThis,
  mayUseThis,
  targetSignatures,
} from "../../../analysis/functors/binding";
import { algorithmCallOf } from "../../../analysis/lambdas/roles";
import { isAccess, quoted, unwrap } from "../../../analysis/syntax";
import { sameSyntax } from "../../../analysis/syntax/expressions";
import { globalNameOf, isBuiltInSymbol, isTypeChecked } from "../../../analysis/types";
import { freeName } from "../../print/names";

/** One of the target's parameters that `bind` left open. */
export interface OpenParameter {
  readonly name: string;
  readonly isRest: boolean;
  readonly isOptional?: boolean;
  /** None where the place of the lambda gives it. */
  readonly type?: ts.Type;
}

export interface LambdaPlan extends Binding {
  readonly parameters: readonly OpenParameter[];
  /** A plain call gives the target the `this` that it needs; otherwise `call` does. */
  readonly isDirect: boolean;
}

export function planLambda(context: FileContext, binding: Binding): LambdaPlan | Misfit {
  const { node, target } = binding;
  const [signature, overload] = targetSignatures(context, binding);
  const planned = (parameters: readonly OpenParameter[]): LambdaPlan => ({
    ...binding,
    parameters,
    isDirect: isDirect(context, binding),
  });
  const isOpen = !isTypeChecked(context) && (!!overload || hiddenArgumentsOf(context, binding) !== "none");
  if (!signature || isOpen)
    return planned([{ name: freeName(context, ["args", "values"], node), isRest: true }]);
  if (!overload && !signature.typeParameters) return planned(parametersOf(context, binding, signature));
  const reason = `${quoted(target)} is ${overload ? "overloaded" : "generic"}, so its parameters have no one type`;
  return { reason, node: target };
}

function isDirect(context: FileContext, { target, receiver }: Binding): boolean {
  const access = unwrap(target);
  if (!isAccess(access)) return !receiver && !mayUseThis(context, target);
  const owner = access.expression;
  if (!receiver) return /^(Math|console|JSON)$/.test(globalNameOf(context, owner) ?? "");
  return sameSyntax(owner, receiver) || (owner.kind === ts.SyntaxKind.SuperKeyword && isThis(receiver));
}

/** What is left of the target's parameters, as far as the caller can fill them. */
function parametersOf(
  context: FileContext,
  { node, fixed }: Binding,
  signature: ts.Signature,
): OpenParameter[] {
  const { checker } = context;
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
  const parameterFor = (symbol: ts.Symbol): OpenParameter => {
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
    if (expected && !isRest) return { name, isRest };
    const isOptional = !!own && !isRest && checker.isOptionalParameter(own);
    const type =
      own && (own.questionToken || own.initializer) && own.type
        ? checker.getTypeFromTypeNode(own.type)
        : checker.getTypeOfSymbol(symbol);
    const isGeneric =
      type !== checker.getTypeOfSymbol(symbol) &&
      !checker.isTypeAssignableTo(type, checker.getTypeOfSymbol(symbol));
    return {
      name,
      isRest,
      isOptional,
      type: isGeneric ? checker.getTypeOfSymbol(symbol) : type,
    };
  };
  return left.map(parameterFor);
}
