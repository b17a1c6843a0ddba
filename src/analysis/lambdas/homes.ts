import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { functionBoundUses } from "../syntax/control-flow";
import { arrivesNarrowed, type Capture, isValue } from "../extraction/captures";
import { binderOf } from "../extraction/ties";
import { isVisibleBeside } from "../extraction/top-level";
import { isVariableName } from "../names/scope";
import { wordsNamed } from "../project/files";
import { ancestorBelow, findAll, isFunctionBoundary, quoted, siblingsOf } from "../syntax";

/** The nearest statement above which a declaration can go. */
export function statementAround(node: ts.Node): ts.Node {
  return (
    ts.findAncestor(node.parent, (above) => ts.isStatement(above) && !!above.parent && !!siblingsOf(above)) ??
    node
  );
}

/** Why a lambda cannot simply be declared above `statement`. */
export function localObstacles(
  context: FileContext,
  site: ts.Node,
  statement: ts.Node,
  captures: readonly Capture[],
): Concern[] {
  const above = (test: (node: ts.Node) => boolean): boolean => !!ancestorBelow(site, statement, test);
  const rebinds = (node: ts.Node): boolean => isFunctionBoundary(node) && !ts.isArrowFunction(node);
  const [tie] = above(rebinds) ? functionBoundUses(site) : [];
  if (tie || above(ts.isClassElement) || ts.isFunctionDeclaration(statement))
    return [obstacle("it stands where no statement can go before it", tie)];
  const inner = captures.filter(isValue).find(({ declaration }) => !isVisibleBeside(declaration, statement));
  if (inner) return [obstacle(`${quoted(inner.name)} exists only inside this statement`, inner.name)];
  const isTestedHere = ({ name }: Capture): boolean =>
    findAll(statement, isVariableName).some((other) => other.text === name.text && other.end <= site.pos);
  const branches = (node: ts.Node): boolean =>
    ts.isBinaryExpression(node) ||
    ts.isConditionalExpression(node) ||
    ts.isOptionalChain(node) ||
    ts.isStatement(node);
  const isGuarded =
    above(branches) || ts.isIfStatement(statement) || ts.isIterationStatement(statement, true);
  const narrowed =
    isGuarded && captures.find((each) => arrivesNarrowed(context, each, site) && isTestedHere(each));
  return narrowed
    ? [obstacle(`${quoted(narrowed.name)} is narrowed only inside this statement`, narrowed.name)]
    : [];
}

/** The member of a class whose `this` the code at `site` sees. */
export function classMemberAround(site: ts.Node): ts.ClassElement | undefined {
  const binder = binderOf(site);
  return ts.isClassElement(binder) && ts.isClassLike(binder.parent) ? binder : undefined;
}

/** What a call of a new method, in place of the code at `site`, asks of `member`. */
export function* methodConcerns(
  context: FileContext,
  site: ts.Node,
  member: ts.ClassElement,
): Iterable<Concern> {
  if (!ts.isFunctionLike(member)) return;
  const { parameters, body } = member as ts.MethodDeclaration;
  const uses = body ? functionBoundUses(body) : [];
  if (parameters[0]?.name.getText() === "this")
    yield obstacle("the method declares its own type for `this`", parameters[0]);
  const isSuperCall = ({ parent }: ts.Node): boolean =>
    ts.isCallExpression(parent) && parent.expression.kind === ts.SyntaxKind.SuperKeyword;
  if (uses.some((use) => isSuperCall(use) && use.parent.end > site.pos))
    yield obstacle("it stands before `super` has made `this`");
  if (!ts.isMethodDeclaration(member)) return;
  if (uses.length === 0)
    yield caveat("the method has no use for `this` now, and must from then on be called with it");
  const loan = loanOf(context, member);
  if (loan) yield caveat(`${quoted(loan)} must not give the method a \`this\` of another class`);
}

/** Where the project takes a method off its class: `Roster.prototype`, or `roster.add.call(other)`. */
function loanOf(context: FileContext, { name, parent: owner }: ts.MethodDeclaration): ts.Node | undefined {
  const followedBy = (node: ts.Node, names: RegExp): ts.Node[] =>
    ts.isPropertyAccessExpression(node.parent) &&
    node.parent.expression === node &&
    names.test(node.parent.name.text)
      ? [node.parent]
      : [];
  const className = ts.isClassLike(owner) ? owner.name?.text : undefined;
  const prototypes = (className ? wordsNamed(context, className) : [])
    .flatMap((word) => followedBy(word, /^prototype$/))
    .filter(({ parent }) => !ts.isPropertyAccessExpression(parent) || parent.name.text === name.getText());
  const calls = wordsNamed(context, name.getText())
    .filter(({ parent }) => ts.isPropertyAccessExpression(parent))
    .flatMap(({ parent }) => followedBy(parent, /^(call|apply)$/))
    .filter(
      ({ parent }) => ts.isCallExpression(parent) && parent.arguments[0]?.kind !== ts.SyntaxKind.ThisKeyword,
    );
  return prototypes[0] ?? calls[0];
}
