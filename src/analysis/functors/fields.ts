import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { functionBoundUses } from "../syntax/control-flow";
import { asBinary } from "../syntax/expressions";
import { strictModeCaveats } from "../extraction/ties";
import { declarationOf, isDeclarationName, occurrencesOf, writerOf } from "../names/scope";
import { contains, quoted, isCalled } from "../syntax";
import { isSameType, typeOf } from "../types";
import type { Field, Functor } from "./functor";
import { classObstacles, fieldConcerns } from "./obstacles";

export interface Anatomy {
  readonly fields: readonly Field[];
  /** Where the method calls itself. */
  readonly recursion: readonly ts.PropertyAccessExpression[];
  readonly concerns: readonly Concern[];
}

function codeOf({ constructorNode, properties, method }: Functor): ts.Node[] {
  return [
    ...properties.flatMap(({ initializer }) => initializer ?? []),
    ...(constructorNode?.body ? [...constructorNode.parameters, constructorNode.body] : []),
    ...method.parameters,
    method.body,
  ];
}

export function anatomyOf(context: FileContext, functor: Functor): Anatomy {
  const { constructorNode, properties, member, method } = functor;
  const bound = codeOf(functor).flatMap(functionBoundUses);
  const accesses = bound.flatMap(({ kind, parent }) =>
    kind === ts.SyntaxKind.ThisKeyword && ts.isPropertyAccessExpression(parent) ? parent : [],
  );
  const declarations = [
    ...(constructorNode?.parameters ?? []).filter(({ modifiers }) => modifiers),
    ...properties,
  ];
  const methodName = member.name.getText();
  const names = new Set(
    [...declarations, ...accesses].map(({ name }) => name.getText()).filter((name) => name !== methodName),
  );
  const fields = [...names].map((name) =>
    fieldOf(
      context,
      functor,
      name,
      declarations.find((declaration) => declaration.name.getText() === name),
      accesses.filter((access) => access.name.text === name),
    ),
  );
  const recursion = accesses.filter((access) => access.name.text === methodName);
  const stray = bound.find((use) => !accesses.some((access) => access.expression === use));
  const misused = recursion.find((access) => !contains(method, access) || !isCalled(access));
  const concerns = [
    ...(stray ? [obstacle(`it uses ${quoted(stray)} itself, and a closure has none`, stray)] : []),
    ...(misused
      ? [obstacle(`${quoted(misused)} is used other than by a call from the method`, misused)]
      : []),
    ...classObstacles(context, functor),
    ...fields.flatMap((field) => fieldConcerns(context, functor, field)),
    ...strictModeCaveats(context, functor.declaration),
  ];
  return { fields, recursion, concerns };
}

function fieldOf(
  context: FileContext,
  { constructorNode }: Functor,
  name: string,
  declaration: Field["declaration"],
  uses: readonly ts.PropertyAccessExpression[],
): Field {
  const [first] = uses;
  const assignment =
    first && ts.isBinaryExpression(first.parent)
      ? asBinary(first.parent, ts.SyntaxKind.EqualsToken)
      : undefined;
  const isFirstValue =
    !!assignment &&
    assignment.left === first &&
    ts.isExpressionStatement(assignment.parent) &&
    assignment.parent.parent === constructorNode?.body &&
    !uses.some((use) => contains(assignment.right, use)) &&
    (!declaration || (ts.isPropertyDeclaration(declaration) && !declaration.initializer));
  const setter = isFirstValue ? assignment : undefined;
  const isReassigned = uses.some((use) => writerOf(use) && use !== setter?.left);
  const source = declaration && ts.isParameter(declaration) ? declaration.name : setter?.right;
  const canServe =
    !!source &&
    ts.isIdentifier(source) &&
    !!constructorNode &&
    isSpare(context, constructorNode, source, isReassigned);
  const keepsType = (): boolean =>
    !setter || isSameType(context, typeOf(context, setter.left), typeOf(context, setter.right));
  return {
    name,
    declaration,
    uses,
    setter,
    isReassigned,
    parameter: canServe && keepsType() ? source : undefined,
  };
}

/** `name` is a parameter that keeps its value, and whose other readers would not see the field change. */
function isSpare(
  context: FileContext,
  owner: ts.ConstructorDeclaration,
  name: ts.Identifier,
  isReassigned: boolean,
): boolean {
  const declaration = declarationOf(context, name);
  if (!declaration || !owner.parameters.some((parameter) => contains(parameter, declaration))) return false;
  const others = occurrencesOf(context, name).filter(
    (mention) => mention !== name && !isDeclarationName(mention),
  );
  return isReassigned ? others.length === 0 : !others.some((mention) => writerOf(mention));
}
