import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import { exitsOf, functionBoundUses } from "../syntax/control-flow";
import { asMethodCall, lengthOwner } from "../syntax/expressions";
import { isVar } from "../names/scope";
import { findAll, hasModifier, isLambda, nodesOfKind, quoted, siblingsOf, unwrap } from "../syntax";

const STAGES = ["filter", "map", "flatMap"] as const;
const ENDINGS = ["find", "findIndex", "some", "every", "reduce", "forEach"] as const;

export interface Link {
  readonly method: (typeof STAGES)[number] | (typeof ENDINGS)[number];
  readonly call: ts.CallExpression;
  readonly callback: ts.Expression;
}

/** Array methods called one on another, as the whole value of a statement. */
export interface Chain {
  readonly statement: ts.VariableStatement | ts.ReturnStatement | ts.ExpressionStatement;
  /** The variable that takes the result. */
  readonly declaration?: ts.VariableDeclaration;
  /** The outermost call. */
  readonly call: ts.CallExpression;
  readonly collection: ts.Expression;
  readonly links: readonly Link[];
  /** The chain ends in `.length`. */
  readonly counts: boolean;
}

export function chainsIn(file: ts.SourceFile): Chain[] {
  const { SyntaxKind } = ts;
  const declared = nodesOfKind<ts.VariableStatement>(file, SyntaxKind.VariableStatement).flatMap(
    (statement) => {
      const [declaration, more] = statement.declarationList.declarations;
      const isPlain =
        declaration?.initializer && !more && ts.isIdentifier(declaration.name) && !statement.modifiers;
      return isPlain && siblingsOf(statement) ? chainOf(statement, declaration.initializer, declaration) : [];
    },
  );
  const others = [
    ...nodesOfKind<ts.ReturnStatement>(file, SyntaxKind.ReturnStatement),
    ...nodesOfKind<ts.ExpressionStatement>(file, SyntaxKind.ExpressionStatement),
  ].flatMap((statement) => (statement.expression ? chainOf(statement, statement.expression) : []));
  return [...declared, ...others];
}

function chainOf(
  statement: Chain["statement"],
  value: ts.Expression,
  declaration?: ts.VariableDeclaration,
): Chain[] {
  const counted = ts.isPropertyAccessExpression(value) ? lengthOwner(value) : undefined;
  const call = counted ?? value;
  const links = linksOf(call, counted ? ["filter"] : [...STAGES, ...ENDINGS]);
  const [first, last] = [links[0], links.at(-1)];
  if (!first || !last || (last.method === "forEach") !== ts.isExpressionStatement(statement)) return [];
  const collection = (first.call.expression as ts.PropertyAccessExpression).expression;
  return [{ statement, declaration, call: last.call, collection, links, counts: counted !== undefined }];
}

function linksOf(expression: ts.Expression, methods: readonly Link["method"][]): Link[] {
  const found = ts.isCallExpression(expression) ? asMethodCall(expression) : undefined;
  const method = methods.find((name) => name === found?.name);
  const [callback] = found?.args ?? [];
  if (!found || !method || !callback || found.args.length !== (method === "reduce" ? 2 : 1)) return [];
  return [...linksOf(found.receiver, STAGES), { method, call: found.call, callback: unwrap(callback) }];
}

/** A callback taken apart, so that its code can stand in a loop. */
export interface Inlinable {
  readonly parameters: readonly ts.ParameterDeclaration[];
  readonly statements: readonly ts.Statement[];
  /** None for a forEach callback with a block. */
  readonly result?: ts.Expression;
  readonly returnType?: ts.TypeNode;
}

export function inlinableOf({ method, callback }: Link): Inlinable | Concern | undefined {
  if (!isLambda(callback)) return undefined;
  const { parameters, body, type } = callback;
  if (hasModifier(callback, ts.SyntaxKind.AsyncKeyword) || callback.asteriskToken) {
    return obstacle("the callback is async, and a loop would wait for each round", callback);
  }
  const own = ts.isFunctionExpression(callback) ? (functionBoundUses(body)[0] ?? callback.name) : undefined;
  if (own) return obstacle(`${quoted(own)} belongs to the callback`, own);
  const odd = parameters.find(
    (parameter, index) =>
      parameter.initializer ?? parameter.dotDotDotToken ?? index > (method === "reduce" ? 2 : 1),
  );
  if (odd ?? callback.typeParameters) return obstacle(`the callback takes ${quoted(odd ?? callback)}`, odd);
  if (type && ts.isTypePredicateNode(type))
    return obstacle("an `if` would not tell the compiler what the type predicate does", type);
  const hoisted = findAll(body, ts.isVariableDeclaration).find(isVar);
  if (hoisted)
    return obstacle(`the \`var\` ${quoted(hoisted.name)} would outlive a round of the loop`, hoisted);
  if (!ts.isBlock(body)) return { parameters, statements: [], result: body, returnType: type };
  if (method === "forEach") return { parameters, statements: body.statements };
  const last = body.statements.at(-1);
  const returns = exitsOf(body).filter(({ kind }) => kind === "return");
  if (!last || !ts.isReturnStatement(last) || !last.expression || returns.length > 1) {
    return obstacle("the callback returns in more than one place", returns[0]?.node);
  }
  return { parameters, statements: body.statements.slice(0, -1), result: last.expression, returnType: type };
}
