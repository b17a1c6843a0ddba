import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { leavesUnused } from "../extraction/passing";
import { hasTypeScript } from "../platform";
import { quoted } from "../syntax";
import { genericCalleeOf, isAny, isBuiltIn, isSameType, typeOf } from "../types";
import { type Binding, expectedSignature, hasRest, targetSignatures } from "./binding";

/** Older compilers type `bind` by overloads, which end here. */
const MOST_TYPED_ARGUMENTS = 4;

/** What the compiler knows of a lambda and would not know of the bound function. */
export function boundTypeObstacles(
  context: FileContext,
  binding: Binding,
  lambda: ts.ArrowFunction,
): Concern[] {
  const { checker, program } = context;
  const { target } = binding;
  const { strictBindCallApply, strict } = program.getCompilerOptions();
  const [signature, overload] = targetSignatures(context, binding);
  const own = checker.getSignatureFromDeclaration(lambda);
  const isTypedApart = (parameter: ts.ParameterDeclaration, index: number): boolean => {
    const theirs = signature?.getTypeParameterAtPosition(binding.fixed.length + index);
    const differs =
      !!parameter.type &&
      !parameter.dotDotDotToken &&
      !!theirs &&
      !isSameType(context, typeOf(context, parameter), theirs);
    return differs || !!parameter.questionToken;
  };
  const wanted = expectedSignature(context, lambda)?.getReturnType();
  const isUnfit =
    !!signature &&
    !!wanted &&
    !(wanted.flags & (ts.TypeFlags.Void | ts.TypeFlags.TypeParameter)) &&
    !checker.isTypeAssignableTo(signature.getReturnType(), wanted);
  const unused = leavesUnused(
    context,
    lambda.parameters.flatMap(({ type }) => type ?? []),
  );
  return [
    !(strictBindCallApply ?? strict ?? true) && "without `strictBindCallApply`, bind gives `any`",
    (!!overload || !!signature?.typeParameters) &&
      `bind would erase the ${overload ? "overloads" : "type parameters"} of ${quoted(target)}`,
    isAny(typeOf(context, target)) && `${quoted(target)} has no type, so the bound function would have none`,
    (!!lambda.type ||
      lambda.parameters.some(isTypedApart) ||
      !!lambda.typeParameters ||
      (!!own && !!checker.getTypePredicateOfSignature(own))) &&
      "bind would lose the lambda's own typing",
    isUnfit && `the result of ${quoted(target)} is not of the type that is asked for here`,
    /\.(call|apply|bind)$/.test(target.getText()) && `bind would erase the types of ${quoted(target)}`,
    binding.fixed.length > MOST_TYPED_ARGUMENTS &&
      !hasTypeScript(context, 5, 2) &&
      "the project's TypeScript cannot type so long a bind",
    guidesInference(context, lambda) &&
      "bind could change the type arguments that the compiler infers for the call",
    !!unused && `${quoted(unused)} would be left unused`,
  ].flatMap((reason) => (reason ? [obstacle(reason, target)] : []));
}

/** The lambda is handed to a generic function. The standard ones take their types from the receiver. */
function guidesInference(context: FileContext, lambda: ts.Node): boolean {
  const call = ts.findAncestor(lambda.parent, (node) =>
    ts.isStatement(node) || ts.isFunctionLike(node) ? "quit" : ts.isCallOrNewExpression(node),
  ) as ts.CallExpression | ts.NewExpression | undefined;
  const callee = call && !call.typeArguments && genericCalleeOf(context, call);
  return !!callee && !isBuiltIn(context, callee);
}

/** Without `strictBindCallApply`, nothing has checked the arguments yet. */
export function fitsUnchecked(
  context: FileContext,
  { node, fixed }: Binding,
  signature: ts.Signature,
): boolean {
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
