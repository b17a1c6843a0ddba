import { ts } from "ts-morph";
import { nodesOfKind, siblingsOf, unwrap } from "../syntax";
import { lengthOwner } from "../syntax/expressions";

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
      const isDisposed = statement.declarationList.flags & ts.NodeFlags.Using;
      return isPlain && !isDisposed && siblingsOf(statement)
        ? chainOf(statement, declaration.initializer, declaration)
        : [];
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
  // Only a statement has no result that a missing collection would have to give.
  if (ts.isOptionalChain(last.call) && last.method !== "forEach") return [];
  const collection = (first.call.expression as ts.PropertyAccessExpression).expression;
  return [{ statement, declaration, call: last.call, collection, links, counts: counted !== undefined }];
}

function linksOf(expression: ts.Expression, methods: readonly Link["method"][]): Link[] {
  if (!ts.isCallExpression(expression) || expression.questionDotToken) return [];
  const { expression: callee, arguments: args } = expression;
  if (!ts.isPropertyAccessExpression(callee) || args.some(ts.isSpreadElement)) return [];
  const method = methods.find((name) => name === callee.name.text);
  const [callback] = args;
  if (!method || !callback || args.length !== (method === "reduce" ? 2 : 1)) return [];
  const earlier = callee.questionDotToken ? [] : linksOf(callee.expression, STAGES);
  return [...earlier, { method, call: expression, callback: unwrap(callback) }];
}

export function isSearch({ method }: Pick<Link, "method">): boolean {
  return ["find", "findIndex", "some", "every"].includes(method);
}

/** Where the element stands among the callback's arguments; its index comes next. */
export function elementPosition({ method }: Link): number {
  return method === "reduce" ? 1 : 0;
}
