import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { isLiteral, isNamed, isPath } from "../../analysis/expressions";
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
import { isVariableName } from "../../analysis/scope";
import { enclosingFunction, findAll, quoted, spanOf } from "../../analysis/syntax";
import { isAny, isTypeChecked, typeOf } from "../../analysis/types";
import { copy, place } from "../print/code";
import { judge, type Verdict } from "../verdict";
import { commentObstacles } from "./bind-to-lambda";

/** `(x) => target(...fixed, x)`, by syntax alone: a lambda that does nothing but call. */
export function forwardingIn(lambda: ts.ArrowFunction): Binding | undefined {
  const { body: call, parameters } = lambda;
  if (!ts.isCallExpression(call) || ts.isOptionalChain(call) || call.typeArguments || lambda.modifiers)
    return undefined;
  const count = call.arguments.length - parameters.length;
  const isForwarded = (
    { name, initializer, dotDotDotToken }: ts.ParameterDeclaration,
    index: number,
  ): boolean => {
    const argument = call.arguments[count + index];
    const value = argument && ts.isSpreadElement(argument) === !!dotDotDotToken ? argument : undefined;
    return (
      !!value &&
      !initializer &&
      ts.isIdentifier(name) &&
      isNamed(ts.isSpreadElement(value) ? value.expression : value, name.text)
    );
  };
  const target = call.expression;
  const owner = ts.isPropertyAccessExpression(target) ? target.expression : undefined;
  if (count < 0 || !parameters.every(isForwarded) || !isPath(target) || !(owner || ts.isIdentifier(target)))
    return undefined;
  const fixed = call.arguments.slice(0, count);
  // With nothing to fix and no object to keep, there is nothing to bind; printing is not worth the offer.
  if ((count === 0 && !owner) || (owner && isNamed(owner, "console"))) return undefined;
  if (!fixed.every((value) => isLiteral(value) || isPath(value))) return undefined;
  const own = new Set(parameters.map(({ name }) => name.getText()));
  const usesOwn = [target, ...fixed].some((part) =>
    findAll(part, isVariableName).some(({ text }) => own.has(text)),
  );
  return usesOwn ? undefined : { node: lambda, target, receiver: owner, fixed };
}

export function lambdaToBind(context: FileContext, binding: Binding, lambda: ts.ArrowFunction): Verdict {
  const { target, receiver, fixed } = binding;
  const concerns = [
    ...commentObstacles(context, lambda),
    ...readinessObstacles(context, binding),
    ...(isTypeChecked(context) ? typeObstacles(context, binding, lambda) : []),
    ...extraArgumentConcerns(context, binding, lambda),
    ...timingConcerns(context, binding),
  ];
  return judge({ id: "bind", title: "Replace the lambda with bind" }, concerns, () => {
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
  const unused = leavesUnused(
    context,
    lambda.parameters.flatMap(({ type }) => type ?? []),
  );
  return [
    !(strictBindCallApply ?? strict ?? true) && "without `strictBindCallApply`, bind gives `any`",
    (!!overload || !!signature?.typeParameters) &&
      `bind would erase the ${overload ? "overloads" : "type parameters"} of ${quoted(target)}`,
    isAny(typeOf(context, target)) && `${quoted(target)} has no type, so the bound function would have none`,
    (!!lambda.type || !!lambda.typeParameters || (!!own && !!checker.getTypePredicateOfSignature(own))) &&
      "bind would lose the lambda's own typing",
    !!unused && `${quoted(unused)} would be left unused`,
  ].flatMap((reason) => (reason ? [obstacle(reason, target)] : []));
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
