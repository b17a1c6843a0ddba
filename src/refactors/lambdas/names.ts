import pluralize from "pluralize";
import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import type { Job, Role } from "../../analysis/lambdas/roles";
import { type Lambda, outermost, unwrap } from "../../analysis/syntax";
import { typeOf } from "../../analysis/types";
import { capitalised } from "../extraction/placing";
import { camelCase, elementNames, singularOf } from "../print/names";

const VERBS: Readonly<Record<Job, readonly string[]>> = {
  test: ["isWanted", "accepts"],
  transform: ["transform", "convert"],
  key: ["keyOf", "classify"],
  compare: ["compare", "order"],
  fold: ["add", "accumulate"],
  visit: ["process", "visit"],
};

function wordsIn(text: string): string[] {
  return (text.match(/[A-Z]+(?![a-z])|[A-Z]?[a-z][a-z\d]*/g) ?? []).slice(0, 5);
}

/** The variable that takes the result of a call. */
function targetOf(call: ts.Node): string | undefined {
  const { parent } = outermost(call);
  return ts.isVariableDeclaration(parent) && ts.isIdentifier(parent.name) ? parent.name.text : undefined;
}

function returnedName({ body }: Lambda): string | undefined {
  const last = ts.isBlock(body) ? body.statements.at(-1) : undefined;
  const value = last && ts.isReturnStatement(last) && last.expression && unwrap(last.expression);
  return value && ts.isIdentifier(value) && !/^(result|res|out|ret|value|undefined|.)$/.test(value.text)
    ? value.text
    : undefined;
}

/** Names for a function that takes the place of a lambda, best first. */
export function lambdaNames(context: FileContext, lambda: Lambda, role: Role): string[] {
  if (role.kind === "algorithm") {
    const parameter = lambda.parameters.filter(({ name }) => name.getText() !== "this")[
      role.job === "fold" ? 1 : 0
    ]?.name;
    const own =
      parameter && ts.isIdentifier(parameter) && parameter.text.length > 2 ? parameter.text : undefined;
    const one =
      own ?? elementNames(role.source ?? lambda, parameter && typeOf(context, parameter))[0] ?? "item";
    const element = role.job === "compare" ? pluralize.plural(one) : one;
    const made = role.job === "transform" && (singularOf(targetOf(role.call) ?? "") ?? returnedName(lambda));
    return [
      ...(made ? [`to${capitalised(made)}`] : []),
      ...VERBS[role.job].map((verb) => verb + capitalised(camelCase(wordsIn(element)))),
    ];
  }
  if (role.kind === "component") return [`${targetOf(lambda.parent) ?? "Component"}View`];
  const topic = wordsIn((role.topic ?? "").replace(/^(on|use(?=[A-Z]))/, ""));
  if (role.kind === "test") return [camelCase(["test", ...(topic.length > 0 ? topic : ["case"])])];
  return [camelCase(["handle", ...(topic.length > 0 ? topic : ["call"])])];
}

/** Names for a function that takes the place of a loop's body. */
export function bodyNames(loop: ts.IterationStatement): string[] {
  const list = ts.isForOfStatement(loop) || ts.isForInStatement(loop) ? loop.initializer : undefined;
  const variable = list && ts.isVariableDeclarationList(list) ? list.declarations[0]?.name : undefined;
  const own = variable && ts.isIdentifier(variable) && variable.text.length > 2 ? variable.text : undefined;
  const element = own ?? (ts.isForOfStatement(loop) ? elementNames(loop.expression)[0] : undefined) ?? "step";
  return VERBS.visit.map((verb) => verb + capitalised(camelCase(wordsIn(element))));
}
