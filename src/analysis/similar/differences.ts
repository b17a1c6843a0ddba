import { ts } from "ts-morph";
import { isVariableName, writerOf } from "../names/scope";
import { contains, isAccess, outermost } from "../syntax";
import { childrenOf, isLiteral } from "../syntax/expressions";

/** The expressions that stand at one place of several functions, one for each. */
export type Difference = readonly [ts.Expression, ...ts.Expression[]];

/** The smallest expressions in which the nodes differ; nothing if they differ in more than names and literals. */
export function differencesOf(nodes: readonly ts.Node[]): Difference[] | undefined {
  const [first] = nodes;
  if (!first) return undefined;
  const children = nodes.map(childrenOf);
  const [own = []] = children;
  const isAlike = nodes.every(
    (node, index) => children[index]?.length === own.length && sameToken(first, node),
  );
  const inner: Difference[] = [];
  const fits =
    isAlike &&
    own.every((_, position) => {
      const found = differencesOf(children.flatMap((each) => each[position] ?? []));
      return found && inner.push(...found) >= 0;
    });
  if (fits) return inner;
  return nodes.every(mayVary) ? [nodes as Difference] : undefined;
}

/** What a node says that its children do not. */
function sameToken(a: ts.Node, b: ts.Node): boolean {
  const said = (node: ts.Node): unknown[] => {
    const { text, rawText, operator, token, keywordToken } = node as ts.Node & Record<string, unknown>;
    // A child that is left out shifts the others, as in `for (a; ; b)`.
    const slots = ts.isForStatement(node)
      ? [!node.initializer, !node.condition].join()
      : ts.isBindingElement(node) && !node.propertyName;
    return [
      node.kind,
      rawText ?? text,
      operator,
      token,
      keywordToken,
      slots,
      node.flags & ts.NodeFlags.BlockScoped,
    ];
  };
  const theirs = said(b);
  return said(a).every((part, index) => part === theirs[index]);
}

/** A literal, a name or a path that is read. */
function mayVary(node: ts.Node): node is ts.Expression {
  const { parent } = node;
  if ((parent as ts.NamedDeclaration).name === node || (parent as ts.BindingElement).propertyName === node)
    return false;
  if (
    ts.isCaseClause(parent) ||
    ts.isTaggedTemplateExpression(parent) ||
    ts.findAncestor(node, ts.isTypeNode)
  )
    return false;
  // A bundler reads the names of modules from the text.
  if (ts.isCallExpression(parent) && /^(require|import)$/.test(parent.expression.getText())) return false;
  if (ts.isIdentifier(node))
    return isVariableName(node) && !writerOf(node) && !ts.isTypeOfExpression(outermost(node).parent);
  if (ts.isPropertyAccessExpression(node)) return !writerOf(node);
  return (
    ts.isTemplateExpression(node) ||
    (ts.isExpression(node) && isLiteral(node) && !ts.isRegularExpressionLiteral(node))
  );
}

/** A callee cannot leave its call, which gives it `this`, nor a link its optional chain. */
export function standingAlone(difference: Difference): Difference {
  const isBound = (node: ts.Node): boolean => {
    const { parent } = node;
    const isCallee = ts.isCallOrNewExpression(parent) && parent.expression === node;
    const isLink = ts.isOptionalChain(node) && ts.isOptionalChain(parent) && parent.expression === node;
    const isInNew = isAccess(parent) && parent.expression === node && isConstructed(parent);
    const isWrapped =
      (ts.isNonNullExpression(parent) ||
        ts.isParenthesizedExpression(parent) ||
        ts.isAssertionExpression(parent)) &&
      isBound(parent);
    return isCallee || isLink || isInNew || isWrapped;
  };
  return difference.some(isBound) ? standingAlone(parentsOf(difference)) : difference;
}

function isConstructed(node: ts.Node): boolean {
  const { parent } = node;
  if (isAccess(parent)) return parent.expression === node && isConstructed(parent);
  return ts.isNewExpression(parent) && parent.expression === node;
}

/** The call that each expression is the receiver or an argument of, perhaps as part of a literal. */
export function callAround(difference: Difference): Difference | undefined {
  const { parent } = difference[0];
  if (ts.isCallOrNewExpression(parent)) return standingAlone(parentsOf(difference));
  const isPart =
    isAccess(parent) ||
    ts.isPropertyAssignment(parent) ||
    ts.isObjectLiteralExpression(parent) ||
    ts.isArrayLiteralExpression(parent);
  return isPart ? callAround(parentsOf(difference)) : undefined;
}

function parentsOf([first, ...others]: Difference): Difference {
  return [first.parent as ts.Expression, ...others.map(({ parent }) => parent as ts.Expression)];
}

/** Each once, without those that lie inside another. */
export function outermostOf(differences: readonly Difference[]): Difference[] {
  return differences.filter(([node], index) =>
    differences.every(([other], at) => !contains(other, node) || (other === node && at >= index)),
  );
}
