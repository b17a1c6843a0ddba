import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { functionBoundUses } from "../syntax/control-flow";
import { arrivesNarrowed, type Capture, isValue } from "../extraction/captures";
import { isHidden } from "../extraction/ties";
import { isVisibleBeside } from "../extraction/top-level";
import { identifiersNamed, isVariableName } from "../names/scope";
import { ancestorBelow, findAll, isFunctionBoundary, nodesOfKind, quoted, siblingsOf } from "../syntax";
import { isJavaScript, typeOf } from "../types";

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
  const binder = ts.findAncestor(
    site.parent,
    (node) => isFunctionBoundary(node) && !ts.isArrowFunction(node),
  );
  return binder && ts.isClassElement(binder) && ts.isClassLike(binder.parent) ? binder : undefined;
}

/** Why the code at `site` cannot become a private method next to `member`. */
export function methodObstacles(context: FileContext, site: ts.Node, member: ts.ClassElement): Concern[] {
  const isSuperCall = (use: ts.Node): boolean =>
    ts.isCallExpression(use.parent) && use.parent.expression === use;
  const tie = functionBoundUses(site).find(
    (use) => ts.isIdentifier(use) || ts.isMetaProperty(use) || isSuperCall(use),
  );
  if (tie) return [obstacle(`${quoted(tie)} would mean something else in another method`, tie)];
  const [first] = ts.isFunctionLike(member) ? member.parameters : [];
  if (first?.name.getText() === "this")
    return [obstacle("the method declares its own type for `this`", first)];
  if (isJavaScript(context.file)) return [];
  const owner = member.parent;
  if (!ts.isClassDeclaration(owner))
    return [obstacle("a class expression's private members cannot be named in a declaration file")];
  return hasLookAlike(context, owner)
    ? [obstacle("other objects stand in for this class, and a private member would shut them out")]
    : [];
}

/** A class with no private member is a structural type, which other code of the file may meet. */
function hasLookAlike(context: FileContext, owner: ts.ClassDeclaration): boolean {
  const isNominal = owner.members.some(
    (member) =>
      isHidden(member) ||
      (!!member.name && ts.isPrivateIdentifier(member.name)) ||
      (ts.isConstructorDeclaration(member) && member.parameters.some(isHidden)),
  );
  if (isNominal || !owner.name) return false;
  const mentions = identifiersNamed(context.file, owner.name.text);
  const implemented = ({ parent }: ts.Node): boolean =>
    ts.isHeritageClause(parent.parent) && parent.parent.token === ts.SyntaxKind.ImplementsKeyword;
  if (mentions.some(implemented)) return true;
  const { symbol } = typeOf(context, owner);
  return (
    mentions.some(({ parent }) => ts.isTypeReferenceNode(parent)) &&
    nodesOfKind<ts.ObjectLiteralExpression>(context.file, ts.SyntaxKind.ObjectLiteralExpression).some(
      (literal) => context.checker.getContextualType(literal)?.getNonNullableType().symbol === symbol,
    )
  );
}
