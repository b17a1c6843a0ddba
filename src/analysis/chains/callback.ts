import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { boundNames, isVar, occurrencesIn, writerOf } from "../names/scope";
import { enclosingFunction, findAll, hasModifier, isLambda, quoted } from "../syntax";
import { alwaysExits, exitsOf, functionBoundUses } from "../syntax/control-flow";
import { elementPosition, type Link } from "./chain";

/** Why code does not have the shape that a rewrite needs. */
export interface Misfit {
  readonly reason: string;
  readonly node?: ts.Node;
}

/** A callback taken apart, so that its code can stand in a loop. */
export interface Parts {
  /** All but a closing `return`. */
  readonly statements: readonly ts.Statement[];
  readonly closing?: ts.ReturnStatement;
  /** The expression body, or what the closing `return` gives. */
  readonly result?: ts.Expression;
  /** The returns in `statements`, each of which means "next element". */
  readonly skips: readonly ts.ReturnStatement[];
}

/** Nothing for a callback that is only named. */
export function partsOf({ callback }: Link): Parts | undefined {
  if (!isLambda(callback)) return undefined;
  const { body } = callback;
  if (!ts.isBlock(body)) return { statements: [], result: body, skips: [] };
  const last = body.statements.at(-1);
  const closing = last && ts.isReturnStatement(last) ? last : undefined;
  const statements = body.statements.filter((statement) => statement !== closing);
  const skips = statements.flatMap(exitsOf).flatMap((exit) => (exit.kind === "return" ? exit.node : []));
  return { statements, closing, result: closing?.expression, skips };
}

export function misfitOf(link: Link): Misfit | undefined {
  const { method, callback } = link;
  const misfit = (reason: string, node: ts.Node | undefined = callback): Misfit => ({ reason, node });
  const parts = partsOf(link);
  if (!parts || !isLambda(callback))
    return ts.isIdentifier(callback)
      ? undefined
      : misfit(`${quoted(callback)} is neither a lambda nor a name`);
  const { parameters, body, type } = callback;
  if (hasModifier(callback, ts.SyntaxKind.AsyncKeyword) || callback.asteriskToken)
    return misfit("the callback is async, and a loop would wait for each round");
  const own = ts.isFunctionExpression(callback)
    ? ([...parameters, body].flatMap(functionBoundUses)[0] ?? callback.name)
    : undefined;
  if (own) return misfit(`${quoted(own)} belongs to the callback`, own);
  const odd = parameters.find(
    ({ initializer, dotDotDotToken, name }, index) =>
      initializer ?? dotDotDotToken ?? (index > elementPosition(link) + 1 || name.getText() === "this"),
  );
  if (odd ?? callback.typeParameters) return misfit(`the callback takes ${quoted(odd ?? callback)}`, odd);
  if (type && ts.isTypePredicateNode(type))
    return misfit("an `if` would not tell the compiler what the type predicate does", type);
  const hoisted = findAll(body, ts.isVariableDeclaration).find(
    (each) => isVar(each) && enclosingFunction(each) === callback,
  );
  if (hoisted)
    return misfit(`the \`var\` ${quoted(hoisted.name)} would outlive a round of the loop`, hoisted);
  const [first] = parts.statements;
  if (first && ts.isExpressionStatement(first) && ts.isStringLiteral(first.expression))
    return misfit(`${quoted(first.expression)} belongs to the callback`, first);
  if (method === "forEach") return undefined;
  const answers = parts.closing ? !!parts.result : !!parts.result || alwaysExits(parts.statements.at(-1));
  const fits =
    method === "reduce" ? parts.skips.every(({ expression }) => expression) : parts.skips.length === 0;
  if (!fits) return misfit("the callback returns in more than one place", parts.skips[0]);
  return answers && (method === "reduce" || parts.result)
    ? undefined
    : misfit("the callback may return nothing");
}

export function usesOf(context: FileContext, { callback }: Link, binding?: ts.BindingName): ts.Identifier[] {
  return (binding ? boundNames(binding) : []).flatMap((name) =>
    occurrencesIn(context, name, callback).filter((use) => use !== name),
  );
}

/** The callback's parameter at `position`, if it is used. */
export function parameterOf(context: FileContext, link: Link, position: number): ts.BindingName | undefined {
  const name = isLambda(link.callback) ? link.callback.parameters[position]?.name : undefined;
  return usesOf(context, link, name).length > 0 ? name : undefined;
}

export function isAssigned(context: FileContext, link: Link, binding?: ts.BindingName): boolean {
  return usesOf(context, link, binding).some(writerOf);
}

/** The names that the callback's own statements declare. */
export function localsOf({ statements }: Parts): ts.Identifier[] {
  return statements.flatMap((statement) => {
    if (ts.isVariableStatement(statement))
      return statement.declarationList.declarations.flatMap(({ name }) => boundNames(name));
    const name = ts.isDeclarationStatement(statement) ? statement.name : undefined;
    return name && ts.isIdentifier(name) ? name : [];
  });
}
