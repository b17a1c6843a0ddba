import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { declarationOf, occurrencesOf, writesOf } from "../names/scope";
import { argumentsFor } from "../project/callers";
import { keyOf, memberWritesIn, storedBy, writesNamed } from "../project/members";
import { isAccess, nodesOfKind, outermost, unwrap } from "../syntax";
import { asBinary, asMethodCall, numberOf } from "../syntax/expressions";
import { inferredTypeOf } from "./compiler";

const OF_STRINGS =
  /^(substr(ing)?|char(Code)?At|codePointAt|to(Upper|Lower)Case|trim(Start|End)?|split|(starts|ends)With|pad(Start|End)|replace(All)?|match(All)?|localeCompare)$/;
const JQUERY = /^(\$|jQuery)$/;
const OF_KEYED = /^(add|has|size|delete|clear|get)$/;
const OF_ARRAYS =
  /^(push|pop|shift|unshift|splice|map|filter|reduce|join|sort|flatMap|some|every|find|findIndex)$/;

/** What the code around an untyped value treats it as, going by the members that it takes from it. */
export function usedAs(
  context: FileContext,
  expression: ts.Expression,
): "string" | "keyed" | "nodes" | undefined {
  const accesses = twinsOf(context, unwrap(expression)).flatMap((twin) => {
    const { parent } = outermost(twin);
    return isAccess(parent) && parent.expression === outermost(twin) ? parent : [];
  });
  const members = accesses.flatMap((access) => keyOf(access) ?? []);
  const [isText, isKeyed, isArray] = [OF_STRINGS, OF_KEYED, OF_ARRAYS].map((names) =>
    members.some((name) => names.test(name)),
  );
  if (isArray || isKeyed || isText) return isArray ? undefined : isKeyed ? "keyed" : "string";
  const near = (nodes: readonly ts.Expression[]): ts.Expression[] =>
    nodes.flatMap((node) => sourcesOf(context, node).map(unwrap));
  const first = near([unwrap(expression)]);
  const values = [unwrap(expression), ...first, ...near(first.filter(ts.isBinaryExpression))];
  const isWrapped = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent) && JQUERY.test(parent.expression.getText());
  const isOfPage =
    values.some((value) => givesNodes(value, members.includes("forEach"))) ||
    accesses.filter(ts.isElementAccessExpression).some(isWrapped);
  return isOfPage ? "nodes" : undefined;
}

/** A list of the DOM or of jQuery. Trees have `children` too, but the DOM's have no `forEach`, and stand near a page. */
function givesNodes(value: ts.Expression, hasForEach: boolean): boolean {
  if (ts.isCallExpression(value)) {
    const [callee, [first]] = [keyOf(value.expression) ?? value.expression.getText(), value.arguments];
    return (
      JQUERY.test(callee) ||
      /^(querySelectorAll|getElementsBy\w+)$/.test(callee) ||
      (callee === "find" && !!first && ts.isStringLiteralLike(first))
    );
  }
  const name = ts.isPropertyAccessExpression(value) ? value.name.text : "";
  const isShared = /^(children|files|attributes)$/.test(name) && !hasForEach;
  return (
    /^(child|added|removed)Nodes$/.test(name) ||
    (isShared && /\bdocument\.|\$\(|\bdataTransfer\b|\.target\.files/.test(value.getSourceFile().text))
  );
}

/** The types of the values that the project is seen to put there. Others may come from out of sight. */
export function typesSeenIn(context: FileContext, expression: ts.Expression): ts.Type[] {
  const values = new Set([unwrap(expression)]);
  for (const value of values) {
    if (values.size > 40) break;
    for (const source of sourcesOf(context, value)) values.add(unwrap(source));
  }
  return [...values].map((value) => inferredTypeOf(context, value));
}

function sourcesOf(context: FileContext, node: ts.Expression): ts.Expression[] {
  if (ts.isConditionalExpression(node)) return [node.whenTrue, node.whenFalse];
  const choice = asBinary(node, ts.SyntaxKind.BarBarToken, ts.SyntaxKind.QuestionQuestionToken);
  if (choice) return [choice.left, choice.right];
  const map = mapGiving(context, node);
  if (map) {
    return twinsOf(context, unwrap(map)).flatMap(({ parent }) => {
      const call = ts.isCallExpression(parent.parent) ? asMethodCall(parent.parent) : undefined;
      return (call?.name === "set" && call.args[1]) || [];
    });
  }

  if (ts.isIdentifier(node)) {
    const declaration = declarationOf(context, node);
    const later = writesOf(context, node).flatMap((write) => storedBy(write) ?? []);
    if (declaration && ts.isParameter(declaration))
      return [...argumentsFor(context, declaration).values, ...later];
    return declaration && ts.isVariableDeclaration(declaration) && declaration.initializer
      ? [declaration.initializer, ...later]
      : later;
  }

  if (!isAccess(node)) return [];
  const isOwn = node.expression.kind === ts.SyntaxKind.ThisKeyword;
  const declared = isOwn
    ? writesNamed(context, keyOf(node) ?? "").filter(
        ({ holder }) => holder === ts.findAncestor(node, ts.isClassLike),
      )
    : [];
  const namesakes = memberWritesIn(node.getSourceFile()).get(keyOf(node) ?? "") ?? [];
  return [
    ...namesakes.flatMap(({ value }) => (value && ts.isNewExpression(value) ? value : [])),
    ...twinsOf(context, node).flatMap((twin) => storedBy(twin) ?? []),
    ...declared.flatMap(({ value }) => (value && ts.isExpression(value) ? value : [])),
  ];
}

/** The Map of which this may be a value: by `get`, or in a loop over its values or its entries. */
function mapGiving(context: FileContext, node: ts.Expression): ts.Expression | undefined {
  const lookup = asMethodCall(node);
  if (lookup) return lookup.name === "get" ? lookup.receiver : undefined;
  const isSecond = ts.isElementAccessExpression(node) && numberOf(node.argumentExpression) === 1;
  const declaration = declarationOf(context, isSecond ? node.expression : node);
  const isPicked =
    declaration && ts.isBindingElement(declaration) && declaration.parent.elements[1] === declaration;
  const loop = (isPicked ? declaration.parent.parent : declaration)?.parent.parent;
  if (!loop || !ts.isForOfStatement(loop)) return undefined;
  const view = asMethodCall(loop.expression);
  if (view) return view.name === (isSecond || isPicked ? "entries" : "values") ? view.receiver : undefined;
  return isSecond || isPicked ? loop.expression : undefined;
}

/** The places that name the same variable or path; `table[a]` and `table[b]` count as one. */
function twinsOf(context: FileContext, node: ts.Expression): readonly ts.Expression[] {
  if (ts.isIdentifier(node)) return occurrencesOf(context, node);
  if (node.kind === ts.SyntaxKind.ThisKeyword)
    return selvesIn(ts.findAncestor(node, ts.isClassLike) ?? node.getSourceFile());
  if (!isAccess(node)) return [];
  return twinsOf(context, unwrap(node.expression)).flatMap((owner) => {
    const { parent } = outermost(owner);
    return isAccess(parent) && parent.expression === outermost(owner) && keyOf(parent) === keyOf(node)
      ? parent
      : [];
  });
}

const selvesIn = memoize((scope: ts.Node) =>
  nodesOfKind<ts.ThisExpression>(scope.getSourceFile(), ts.SyntaxKind.ThisKeyword).filter(
    (self) => (ts.findAncestor(self, ts.isClassLike) ?? self.getSourceFile()) === scope,
  ),
);
