import { ts } from "ts-morph";
import { mentionsOf } from "../../../analysis/loops/element";
import type { Stage } from "../../../analysis/loops/model";
import { isSettled, takesExactly } from "../../../analysis/names/plain-functions";
import { isFixed } from "../../../analysis/names/scope";
import { skipParentheses } from "../../../analysis/syntax";
import { type Flow, type Local, parametersOf } from "./flow";
import type { Planning } from "./planning";
import { code, codeIn, codeInLambda, type Lambda, type Term } from "./terms";

/** A callback that runs `stages` and gives `result`. */
export function lambdaOf(
  planning: Planning,
  flow: Flow,
  stages: readonly Stage[],
  result: Term,
  miss?: Term,
): Lambda {
  const parameters = parametersOf(planning, flow, codeInLambda({ stages, result }));
  return { parameters, pattern: flow.cursor.pattern, stages, result, miss, commented: codeIn(result)[0] };
}

/** A callback that runs the flow's locals, and gives one expression of the user's. */
export function valueLambda(planning: Planning, flow: Flow, value: ts.Expression): Lambda {
  const [rest, result] = withoutLastLocal(planning, flow.locals, value);
  const bare = rest.length === 0 ? bareFunction(planning, flow, result) : undefined;
  return { ...lambdaOf(planning, flow, rest, code(result)), bare };
}

/** The `f` of `f(element)`, where passing it is the same as calling it in a lambda. */
export function bareFunction(
  { context, model, prefersBare }: Planning,
  flow: Flow,
  value: ts.Expression,
): ts.Identifier | undefined {
  const call = skipParentheses(value);
  if (!prefersBare || flow.shape === "range" || !ts.isCallExpression(call)) return undefined;
  const [argument, more] = call.arguments;
  const callee = call.expression;
  const isPlain = !ts.isOptionalChain(call) && !call.typeArguments && !more;
  if (!isPlain || !argument || !flow.cursor.is(argument) || !ts.isIdentifier(callee)) return undefined;
  return isSettled(context, callee, model.source.statement) && takesExactly(context, callee, 1)
    ? callee
    : undefined;
}

export function isLocal(stage: Stage): stage is Local {
  return stage.kind === "map" || stage.kind === "action";
}

type Initialised = ts.VariableDeclaration & { readonly initializer: ts.Expression };

/** The one variable that a stage declares, with its value. */
export function soleDeclaration(stage: Stage | undefined): Initialised | undefined {
  const [declaration, more] = stage?.kind === "map" ? stage.statement.declarationList.declarations : [];
  const isPlain = declaration?.initializer && !more && !declaration.type && !ts.getJSDocType(declaration);
  return isPlain ? (declaration as Initialised) : undefined;
}

/** `const y = f(x); use(y)` needs no `y`. */
export function withoutLastLocal(
  { context }: Planning,
  locals: readonly Local[],
  value: ts.Expression,
): [readonly Local[], ts.Expression] {
  const last = soleDeclaration(locals.at(-1));
  const name = skipParentheses(value);
  const isLast =
    last &&
    ts.isIdentifier(last.name) &&
    ts.isIdentifier(name) &&
    name.text === last.name.text &&
    isFixed(context, last.name);
  return isLast ? [locals.slice(0, -1), last.initializer] : [locals, value];
}

/** The variables of `locals` that `used` mentions. */
export function liveLocals(
  { context, model }: Planning,
  locals: readonly Stage[],
  used: readonly ts.Node[],
): ts.Identifier[] {
  return locals
    .flatMap((stage) => (stage.kind === "map" ? stage.statement.declarationList.declarations : []))
    .filter((declaration) => declaration !== model.source.alias)
    .flatMap(({ name }) => mentionsOf(context, name, used));
}
