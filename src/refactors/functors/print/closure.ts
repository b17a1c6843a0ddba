import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Functor } from "../../../analysis/functors/functor";
import type { Usage } from "../../../analysis/functors/tracker";
import { spanOf } from "../../../analysis/syntax";
import { typeOf } from "../../../analysis/types";
import type { Edit } from "../../../data/finding";
import { toRename } from "../../extraction/marks";
import { copy, place } from "../../print/code";
import { styleOf } from "../../print/style";
import { typeText } from "../../print/type-text";
import type { ClosurePlan } from "../plan/closure";
import { printFactory } from "./factory";

export function printClosure(context: FileContext, plan: ClosurePlan): Edit[] {
  const { file } = context;
  const { functor, anatomy, users, factory, isExported, needsAlias } = plan;
  const { declaration, name } = functor;
  const signature = needsAlias ? signatureText(context, functor) : undefined;
  const exported = isExported ? "export " : "";
  const parameters = declaration.typeParameters ?? [];
  const listed = (text: (parameter: ts.TypeParameterDeclaration) => string): string =>
    parameters.length > 0 ? `<${parameters.map(text).join(", ")}>` : "";
  const returns = signature && name.text + listed((parameter) => parameter.name.text);
  const isLastOnLine = /^[ \t]*(\r?\n|\/\/|$)/.test(file.text.slice(declaration.end));
  const alias = signature
    ? `\n\n${exported}type ${name.text}${listed((each) => copy(each).replace(/^const /, ""))} = ${signature}${isLastOnLine ? styleOf(file).semicolon : ";"}`
    : "";
  const head = `${exported}function ${toRename(factory)}${listed((each) => copy(each).replace(/^(in |out )+/, ""))}`;
  const code = printFactory(context, functor, anatomy, head, returns) + alias;
  return [
    { ...spanOf(declaration), text: place(file, declaration.getStart(), code) },
    ...users.usages.flatMap((usage) =>
      usageEdits(usage, factory).map((edit) =>
        usage.file === file ? edit : { ...edit, path: usage.file.fileName },
      ),
    ),
  ];
}

export function signatureText(context: FileContext, { method }: Functor): string | undefined {
  const { checker } = context;
  const result = checker.getSignatureFromDeclaration(method)?.getReturnType();
  const returns = method.type?.getText() ?? (result && typeText(context, result, method));
  const parameters = method.parameters.map((parameter, index) => {
    const { name, type, dotDotDotToken } = parameter;
    const text = type?.getText() ?? typeText(context, typeOf(context, parameter), method);
    const isOptional = !dotDotDotToken && checker.isOptionalParameter(parameter);
    const label = ts.isIdentifier(name) ? name.text : `argument${index + 1}`;
    const orUndefined = parameter.initializer && !isOptional ? " | undefined" : "";
    return text && `${dotDotDotToken ? "..." : ""}${label}${isOptional ? "?" : ""}: ${text}${orUndefined}`;
  });
  const generics = method.typeParameters
    ? `<${method.typeParameters.map((each) => each.getText()).join(", ")}>`
    : "";
  return returns && parameters.every(Boolean)
    ? `${generics}(${parameters.join(", ")}) => ${returns}`
    : undefined;
}

function usageEdits({ constructions, selections, annotations, imports }: Usage, factory: string): Edit[] {
  return [
    ...constructions.flatMap((node) => [
      { start: node.getStart(), end: node.expression.end, text: factory },
      ...(node.arguments ? [] : [{ start: node.end, end: node.end, text: "()" }]),
    ]),
    ...selections.map(({ instance, whole }) => {
      const isOptional = ts.isPropertyAccessExpression(whole) && !!whole.questionDotToken;
      const needsDot = isOptional && ts.isCallExpression(whole.parent) && !whole.parent.questionDotToken;
      return { start: instance.end, end: whole.end, text: needsDot ? "?." : "" };
    }),
    ...imports
      .filter((specifier) => !ts.isTypeOnlyImportDeclaration(specifier))
      .map((specifier) => {
        const asType = annotations.length > 0 ? [`type ${specifier.name.text}`] : [];
        const asValue = constructions.length > 0 || annotations.length === 0 ? [factory] : [];
        return { ...spanOf(specifier), text: [...asType, ...asValue].join(", ") };
      }),
  ];
}
