import { ts } from "ts-morph";
import type { FileContext } from "../context";
import { findAll, hasModifier, isLambda } from "../syntax";
import { functionBoundUses } from "../syntax/control-flow";
import { isAssignment, rootOf } from "../syntax/expressions";
import { typeOf } from "../types";

export type Field = ts.PropertyDeclaration | ts.ParameterDeclaration;

interface Building {
  /** What `new` runs for the field's own class, in order. */
  readonly steps: readonly ts.Node[];
  /** Those up to the one that gives the field its first value. */
  readonly untilSet: readonly ts.Node[];
  /** Other code gets the object before the last step that writes the field is over. */
  readonly mayBeSeenUnfinished: boolean;
}

export function buildingOf(context: FileContext, field: Field): Building {
  const owner = ts.findAncestor(field, ts.isClassLike);
  const steps = owner ? constructionOf(owner) : [];
  const isSetter = (node: ts.Node): boolean =>
    isAssignment(node) && node.left.getText() === `this.${field.name.getText()}`;
  const sets = (step: ts.Node): boolean =>
    ts.isExpressionStatement(step)
      ? isSetter(step.expression)
      : step === field && (ts.isParameter(field) || !!field.initializer);
  const last = steps.findLastIndex((step) => sets(step) || findAll(step, isAssignment).some(isSetter));
  return {
    steps,
    untilSet: steps.slice(0, steps.findIndex(sets) + 1),
    mayBeSeenUnfinished:
      !!owner &&
      last !== -1 &&
      [...inheritedSteps(context, owner), ...steps.slice(0, last + 1)].some(letsThisOut),
  };
}

/** An earlier static member runs code of the class, as `static instance = new Api()` does. */
export function isUsedBeforeStatic({ parent: owner, pos }: ts.PropertyDeclaration): boolean {
  const isOfClass = ({ expression }: ts.CallExpression | ts.NewExpression): boolean =>
    ["this", owner.name?.text].includes(rootOf(expression).getText());
  return owner.members.some((member) => {
    const isStatic = ts.isPropertyDeclaration(member) && hasModifier(member, ts.SyntaxKind.StaticKeyword);
    const code = isStatic ? member.initializer : ts.isClassStaticBlockDeclaration(member) && member.body;
    return (
      member.pos < pos && !!code && !isLambda(code) && findAll(code, ts.isCallOrNewExpression).some(isOfClass)
    );
  });
}

function constructionOf({ members }: ts.ClassLikeDeclaration): ts.Node[] {
  const built = members.filter(ts.isConstructorDeclaration).find(({ body }) => body);
  return [
    ...members.filter(
      (member) => ts.isPropertyDeclaration(member) && !hasModifier(member, ts.SyntaxKind.StaticKeyword),
    ),
    ...(built?.parameters ?? []),
    ...(built?.body?.statements ?? []),
  ];
}

function inheritedSteps(context: FileContext, owner: ts.ClassLikeDeclaration): ts.Node[] {
  const base = typeOf(context, owner).getBaseTypes()?.[0]?.getSymbol()?.valueDeclaration;
  return base && ts.isClassLike(base) ? [...inheritedSteps(context, base), ...constructionOf(base)] : [];
}

/** The step calls a method of the object, or hands the object on. */
function letsThisOut(step: ts.Node): boolean {
  const code = ts.isPropertyDeclaration(step) ? step.initializer : step;
  const isOut = ({ kind, parent }: ts.Node): boolean =>
    kind === ts.SyntaxKind.ThisKeyword &&
    (!ts.isPropertyAccessExpression(parent) ||
      (ts.isCallExpression(parent.parent) && parent.parent.expression === parent));
  return !!code && !ts.isArrowFunction(code) && functionBoundUses(code).some(isOut);
}
