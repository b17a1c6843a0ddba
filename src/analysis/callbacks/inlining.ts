import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { boundNames, isDeclarationName, isVar, isVariableName, occurrencesIn } from "../names/scope";
import {
  ancestorBelow,
  contains,
  enclosingFunction,
  findAll,
  isLoop,
  type Lambda,
  quoted,
  siblingsOf,
} from "../syntax";
import { isAny, isSameType, isTypeChecked, typeOf } from "../types";
import { typingChangedInLoop } from "./gained-narrowing";
import { boundUsesOf } from "./routines";
import { writtenTypeOf } from "./stream";

/** What stands against making a lambda the body of a loop that hands it `arity` values. */
export function inliningConcerns(context: FileContext, lambda: Lambda, arity: number): Concern[] {
  const found =
    shapeObstacle(context, lambda, arity) ?? scopeObstacle(context, lambda) ?? typeObstacle(context, lambda);
  return found ? [found] : [];
}

function shapeObstacle(context: FileContext, lambda: Lambda, arity: number): Concern | undefined {
  if (lambda.asteriskToken)
    return obstacle("the callback is a generator, whose body a call does not run", lambda);
  const odd = lambda.parameters.find(
    ({ dotDotDotToken, initializer, name }, index) =>
      index >= arity || dotDotDotToken || initializer || name.getText() === "this",
  );
  if (odd) return obstacle(`the callback's parameter ${quoted(odd)} has no counterpart in a loop`, odd);
  if (lambda.typeParameters) return obstacle("the callback has type parameters, and a loop cannot", lambda);
  if (ts.isArrowFunction(lambda)) return undefined;
  const own = boundUsesOf(lambda)[0] ?? (lambda.name && occurrencesIn(context, lambda.name, lambda.body)[0]);
  return own && obstacle(`the callback uses its own ${quoted(own)}, which a loop does not have`, own);
}

/** The `var` lists of a lambda, which must become `let` to stay its own. */
export function varListsOf(lambda: Lambda): ts.VariableDeclarationList[] {
  return findAll(lambda.body, ts.isVariableDeclarationList).filter(
    (list) => list.declarations.some(isVar) && enclosingFunction(list) === lambda,
  );
}

function worksAsLet(context: FileContext, declaration: ts.VariableDeclaration, lambda: Lambda): boolean {
  const statement = declaration.parent.parent;
  if (ts.isVariableStatement(statement) && (!siblingsOf(statement) || !ts.isBlock(statement.parent)))
    return false;
  const scope = ts.isVariableStatement(statement) ? statement.parent : statement;
  const isRepeated = ancestorBelow(declaration, lambda, isLoop) !== undefined;
  if (isRepeated && !declaration.initializer && ts.isVariableStatement(statement)) return false;
  const isInReach = (use: ts.Identifier): boolean =>
    !isDeclarationName(use) &&
    contains(scope, use) &&
    use.pos >= declaration.end &&
    (enclosingFunction(use) === lambda ||
      (!isRepeated && !ancestorBelow(use, lambda, ts.isFunctionDeclaration)));
  return boundNames(declaration.name).every((name) =>
    occurrencesIn(context, name, lambda).every((use) => use === name || isInReach(use)),
  );
}

function scopeObstacle(context: FileContext, lambda: Lambda): Concern | undefined {
  const hoisted = varListsOf(lambda)
    .flatMap(({ declarations }) => declarations)
    .find((declaration) => !worksAsLet(context, declaration, lambda));
  if (hoisted)
    return obstacle(`the callback's \`var\` ${quoted(hoisted.name)} would be shared by all rounds`, hoisted);
  const leaked = findAll(lambda.body, ts.isFunctionDeclaration).find(
    (fn) => enclosingFunction(fn) === lambda,
  );
  if (leaked && !ts.isExternalModule(context.file))
    return obstacle(
      "outside a module, a function declared in the callback would leak out of the loop",
      leaked,
    );
  const clash = findAll(lambda.body, ts.isLabeledStatement).find(({ label }) =>
    labelsAround(lambda).includes(label.text),
  );
  if (clash) return obstacle(`the label ${quoted(clash.label)} is in use around the call too`, clash.label);
  const captured = shadowingNames(lambda).find((name) => !ts.isParameter(name.parent));
  return (
    captured && obstacle(`the callback's ${quoted(captured)} would hide a name that the call needs`, captured)
  );
}

export function labelsAround(node: ts.Node): string[] {
  const above = ts.findAncestor(node.parent, ts.isLabeledStatement);
  return above ? [above.label.text, ...labelsAround(above)] : [];
}

/** Parameters whose names the rest of the call uses: in `for (const x of f(x))`, both are the new `x`. */
export function shadowingNames(lambda: Lambda): ts.Identifier[] {
  const call = ts.findAncestor(lambda, ts.isCallExpression);
  const others = call ? [call.expression, ...call.arguments].filter((part) => !contains(part, lambda)) : [];
  const used = others.flatMap((part) => findAll(part, isVariableName));
  return lambda.parameters
    .flatMap(({ name }) => boundNames(name))
    .filter((name) => used.some(({ text }) => text === name.text));
}

function typeObstacle(context: FileContext, lambda: Lambda): Concern | undefined {
  if (!isTypeChecked(context)) return undefined;
  const given = context.checker.getContextualType(lambda)?.getCallSignatures()[0];
  const retyped = lambda.parameters.find((parameter, index) => {
    if (!writtenTypeOf(parameter)) return false;
    const [own, offered] = [typeOf(context, parameter), given?.getTypeParameterAtPosition(index)];
    return offered ? !isSameType(context, own, offered) : !isAny(own);
  });
  if (retyped)
    return obstacle(
      `the callback gives ${quoted(retyped.name)} another type, which a loop variable cannot have`,
      retyped,
    );
  const changed = typingChangedInLoop(context, lambda);
  return changed && obstacle(`in a loop the compiler would see another type for ${quoted(changed)}`, changed);
}
