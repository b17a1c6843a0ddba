import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../concern";
import type { FileContext } from "../context";
import { isHidden } from "../extraction/ties";
import { freeVariables, isDeclarationName, isVariableName, occurrencesOf, writerOf } from "../names/scope";
import { contains, findAll, outermost, quoted, unwrap, isCalled } from "../syntax";
import { exitsOf } from "../syntax/control-flow";
import { isNull, isUndefined } from "../syntax/expressions";
import { isTypeChecked } from "../types";
import type { Field, Functor } from "./functor";

export function fieldConcerns(context: FileContext, functor: Functor, field: Field): Concern[] {
  const { name, declaration, uses, setter, parameter } = field;
  const blocked = (text: string, node: ts.Node | undefined = declaration ?? uses[0]): Concern[] => [
    obstacle(`\`${name}\` ${text}`, node),
  ];
  const isRead = (use: ts.Node): boolean => !ts.isExpressionStatement(writerOf(use)?.parent ?? use);
  if (!uses.some(isRead)) return blocked("is never read inside the class, so it is there for others");
  if (!declaration && !uses.some((use) => writerOf(use))) return blocked("is not the class's own field");
  if (declaration && ts.isParameter(declaration) && !parameter)
    return blocked("is used both as a parameter and as a field that changes");
  const deleted = uses.find((use) => ts.isDeleteExpression(outermost(use).parent));
  if (deleted) return blocked("is deleted, which a variable cannot be", deleted);
  const inDefault = uses.find((use) =>
    functor.constructorNode?.parameters.some((each) => contains(each, use)),
  );
  const early =
    inDefault ??
    uses.find(
      (use) =>
        (!!setter || !declaration || use.pos < declaration.end) &&
        functor.properties.some((each) => contains(each, use)),
    );
  if (early) return blocked("is read before it has its value", early);
  const value =
    declaration && ts.isPropertyDeclaration(declaration) ? declaration.initializer : setter?.right;
  const isTyped = !!declaration?.type || !!ts.getJSDocType(declaration ?? setter ?? functor.name);
  const isEmpty = !value || isNull(value) || isUndefined(value) || value.getText() === "[]";
  if (isTypeChecked(context) && !parameter && !isTyped && isEmpty)
    return blocked("has no declared type for a variable to take");
  const call = uses.find(isCalled);
  const isArrow = !!value && ts.isArrowFunction(unwrap(value)) && !field.isReassigned;
  return call && !isArrow ? [caveat(`the function in ${quoted(call)} must not use \`this\``)] : [];
}

export function classObstacles(
  context: FileContext,
  { declaration, constructorNode, properties, method, member, name }: Functor,
): Concern[] {
  const contract = declaration.heritageClauses?.[0]?.types[0];
  if (contract)
    return [obstacle(`it implements ${quoted(contract)}, which a plain function would not`, contract)];
  const exit = constructorNode?.body && exitsOf(constructorNode.body)[0];
  if (exit) return [obstacle("the constructor returns early", exit.node)];
  const inner = occurrencesOf(context, name).find((use) => use !== name && contains(declaration, use));
  const thisType =
    findAll(declaration, ts.isThisTypeNode)[0] ??
    method.parameters.find((each) => each.name.getText() === "this");
  if (inner ?? thisType) return [obstacle("the class refers to itself", inner ?? thisType)];
  if (isHidden(member) || isHidden(constructorNode) || ts.isPrivateIdentifier(member.name))
    return [obstacle("its method or its constructor is not public", member)];
  if (method.type && ts.isTypePredicateNode(method.type) && method.type.assertsModifier)
    return [obstacle("an assertion can be called only through a name with a written type", method.type)];
  if (ts.getJSDocTemplateTag(declaration))
    return [obstacle("its type parameters are declared in a comment", name)];
  const own = new Set(
    (constructorNode ? findAll(constructorNode, isVariableName) : [])
      .filter(isDeclarationName)
      .map(({ text }) => text),
  );
  const hidden = [method, ...properties.flatMap(({ initializer }) => initializer ?? [])]
    .flatMap((node) => freeVariables(context, node))
    .find(({ text }) => own.has(text));
  return hidden
    ? [
        obstacle(
          `the constructor's ${quoted(hidden)} would hide the one that the class's other code means`,
          hidden,
        ),
      ]
    : [];
}
