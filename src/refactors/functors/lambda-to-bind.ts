import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { capturesOf, isDeclaredLater, isValue, startsUnassigned } from "../../analysis/extraction/captures";
import { leavesUnused } from "../../analysis/extraction/passing";
import {
  type Binding,
  expectedSignature,
  hasRest,
  hiddenArgumentsOf,
  mayUseThis,
  targetSignatures,
  timingConcerns,
} from "../../analysis/functors/binding";
import { enclosingFunction, findAll, quoted, spanOf } from "../../analysis/syntax";
import { genericCalleeOf, isAny, isBuiltIn, isSameType, isTypeChecked, typeOf } from "../../analysis/types";
import { copy, place } from "../print/code";
import { verdictOf, type Verdict } from "../verdict";
import { commentObstacles } from "./bind-to-lambda";

export function lambdaToBind(context: FileContext, binding: Binding, lambda: ts.ArrowFunction): Verdict {
  const { target, receiver, fixed } = binding;
  const concerns = [
    ...commentObstacles(context, lambda),
    ...readinessObstacles(context, binding),
    ...(isTypeChecked(context) ? typeObstacles(context, binding, lambda) : []),
    ...extraArgumentConcerns(context, binding, lambda),
    ...timingConcerns(context, binding),
  ];
  return verdictOf({ id: "bind", title: "Replace the lambda with bind" }, concerns, () => {
    const self = receiver ? copy(receiver) : mayUseThis(context, target) ? "undefined" : "null";
    const text = `${copy(target)}.bind(${[self, ...fixed.map((value) => copy(value))].join(", ")})`;
    return [{ ...spanOf(lambda), text: place(context.file, lambda.getStart(), text) }];
  });
}

/** `bind` reads at once what the lambda would have read later. */
function readinessObstacles(context: FileContext, { node, target, fixed }: Binding): Concern[] {
  const late = capturesOf(context, [node])
    .filter(isValue)
    .find(
      (capture) => isDeclaredLater(capture, node) || (isTypeChecked(context) && startsUnassigned(capture)),
    );
  if (late)
    return [obstacle(`${quoted(late.name)} may have no value yet where bind would read it`, late.name)];
  const home = enclosingFunction(node);
  if (!ts.isConstructorDeclaration(home) && !ts.isPropertyDeclaration(home)) return [];
  const field = [target, ...fixed]
    .flatMap((part) => findAll(part, ts.isPropertyAccessExpression))
    .filter(({ expression }) => expression.kind === ts.SyntaxKind.ThisKeyword)
    .find(
      (access) =>
        !((context.checker.getSymbolAtLocation(access)?.flags ?? 0) & ts.SymbolFlags.Method) ||
        (ts.isConstructorDeclaration(home) &&
          findAll(home, ts.isCallExpression).some(
            (call) => call.expression.kind === ts.SyntaxKind.SuperKeyword && call.end > node.pos,
          )),
    );
  return field ? [obstacle(`${quoted(field)} may have no value yet where bind would read it`, field)] : [];
}

function typeObstacles(context: FileContext, binding: Binding, lambda: ts.ArrowFunction): Concern[] {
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

/** A lambda drops the arguments that it does not name; a bound function hands them all on. */
function extraArgumentConcerns(context: FileContext, binding: Binding, lambda: ts.ArrowFunction): Concern[] {
  const { target, fixed } = binding;
  const { parameters } = lambda;
  if (parameters.at(-1)?.dotDotDotToken) return [];
  const expected = expectedSignature(context, lambda);
  const hidden = hiddenArgumentsOf(context, binding);
  const takesMore =
    hidden === "certain" ||
    targetSignatures(context, binding).some(
      (each) => hasRest(each) || each.parameters.length > fixed.length + parameters.length,
    );
  const givesMore = !!expected && (hasRest(expected) || expected.parameters.length > parameters.length);
  if (takesMore && givesMore)
    return [obstacle(`${quoted(target)} would also get the arguments that the lambda drops`, target)];
  return takesMore || hidden === "possible"
    ? [
        caveat(
          `${quoted(target)} must not be given more arguments than the lambda hands on, or must ignore them`,
        ),
      ]
    : [];
}
