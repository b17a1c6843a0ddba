import { ts } from "ts-morph";
import { commentsIn } from "../../analysis/syntax/comments";
import { type Concern, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import type { Anatomy } from "../../analysis/functors/fields";
import type { Functor } from "../../analysis/functors/functor";
import type { Usage } from "../../analysis/functors/tracker";
import type { Users } from "../../analysis/functors/users";
import { identifiersNamed } from "../../analysis/names/scope";
import { hasModifier, spanOf } from "../../analysis/syntax";
import { isJavaScript, typeOf } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { judgeNaming, toRename, unusedName } from "../extraction/placing";
import { copy, place } from "../print/code";
import { styleOf } from "../print/style";
import { typeText } from "../print/type-text";
import type { Verdict } from "../verdict";
import { printFactory } from "./factory";

/** The class becomes a function that makes the closure, and each `instance.method(...)` a plain call. */
export function toClosure(
  context: FileContext,
  functor: Functor,
  anatomy: Anatomy,
  { usages, concerns }: Users,
): Verdict {
  const { file, program } = context;
  const { declaration, name } = functor;
  const wishes = ["create", "make"].map((verb) => verb + name.text);
  const isFreeElsewhere = (wish: string): boolean =>
    usages.every((usage) => identifiersNamed(usage.file, wish).length === 0);
  const factory = unusedName(context, [...wishes.filter(isFreeElsewhere), `${wishes[0]}Closure`]);
  const isExported = hasModifier(declaration, ts.SyntaxKind.ExportKeyword);
  const needsAlias =
    !isJavaScript(file) &&
    (usages.some(({ annotations, imports }) => annotations.length > 0 || imports.some(isTypeOnly)) ||
      (isExported && !!program.getCompilerOptions().isolatedDeclarations));
  const signature = needsAlias ? signatureText(context, functor) : undefined;
  const interrupted = usages.flatMap(({ selections, file: own }) =>
    selections.filter(
      ({ instance, whole }) => commentsIn(own, { start: instance.end, end: whole.end }, whole).length > 0,
    ),
  );
  const all: Concern[] = [
    ...concerns,
    ...anatomy.concerns,
    ...(needsAlias && !signature
      ? [obstacle("the class is used as a type, and its method's type cannot be written out", name)]
      : []),
    ...interrupted.map(() => obstacle("a comment stands between an instance and its method")),
  ];
  return judgeNaming(
    context,
    { id: "closure", title: "Replace with a function that returns a closure" },
    all,
    () => {
      const exported = isExported ? "export " : "";
      const parameters = declaration.typeParameters ?? [];
      const listed = (text: (parameter: ts.TypeParameterDeclaration) => string): string =>
        parameters.length > 0 ? `<${parameters.map(text).join(", ")}>` : "";
      const returns = signature && name.text + listed((parameter) => parameter.name.text);
      const alias = signature
        ? `\n\n${exported}type ${name.text}${listed((each) => copy(each).replace(/^const /, ""))} = ${signature}${styleOf(file).semicolon}`
        : "";
      const head = `${exported}function ${toRename(factory)}${listed((each) => copy(each).replace(/^(in |out )+/, ""))}`;
      const code = printFactory(context, functor, anatomy, head, returns) + alias;
      return [
        { ...spanOf(declaration), text: place(file, declaration.getStart(), code) },
        ...usages.flatMap((usage) =>
          usageEdits(usage, factory).map((edit) =>
            usage.file === file ? edit : { ...edit, path: usage.file.fileName },
          ),
        ),
      ];
    },
  );
}

function isTypeOnly(specifier: ts.ImportSpecifier): boolean {
  return ts.isTypeOnlyImportDeclaration(specifier);
}

function signatureText(context: FileContext, { method }: Functor): string | undefined {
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
      .filter((specifier) => !isTypeOnly(specifier))
      .map((specifier) => {
        const asType = annotations.length > 0 ? [`type ${specifier.name.text}`] : [];
        const asValue = constructions.length > 0 || annotations.length === 0 ? [factory] : [];
        return { ...spanOf(specifier), text: [...asType, ...asValue].join(", ") };
      }),
  ];
}
