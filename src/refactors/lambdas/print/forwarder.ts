import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { algorithmCallOf } from "../../../analysis/lambdas/roles";
import { boundNames } from "../../../analysis/names/scope";
import { type Lambda, nodesOfKind } from "../../../analysis/syntax";
import { isJavaScript, typeOf } from "../../../analysis/types";
import { roomAt, withList } from "../../extraction/placing";
import { type Parameter, printArrow, printFunction } from "../../extraction/routine";
import { copy, indented } from "../../print/code";
import { elementNames, freeName } from "../../print/names";
import { lineStartAt, type Style, widthOf } from "../../print/style";
import type { LambdaExtraction } from "../plan";

function namesOf(
  context: FileContext,
  lambda: Lambda,
  parameters: readonly ts.ParameterDeclaration[],
): string[] {
  const source = algorithmCallOf(lambda)?.source;
  const taken = parameters.flatMap(({ name }) => boundNames(name)).map(({ text }) => text);
  const names: string[] = [];
  for (const parameter of parameters) {
    const tag = ts.getJSDocParameterTags(parameter)[0]?.name.getText();
    const wishes = source ? elementNames(source, typeOf(context, parameter)) : ["options", "argument"];
    const { name } = parameter;
    names.push(
      ts.isIdentifier(name) ? name.text : (tag ?? freeName(context, wishes, lambda, [...taken, ...names])),
    );
  }
  return names;
}

/** The lambda that stays behind: it takes what the old one took, and calls the new function. */
export function forwarder(context: FileContext, plan: LambdaExtraction, callee: string): string {
  const { site: lambda, signature: routine, kept, passed, capturesFirst } = plan;
  const declared = lambda.parameters.filter(({ name }) => name.getText() !== "this");
  const names = namesOf(context, lambda, declared);
  const parameters = declared.map(
    ({ type, dotDotDotToken, questionToken, initializer }, index): Parameter => {
      const moved = routine.parameters.find(({ binding }) => binding === names[index]);
      return {
        binding: names[index] ?? "",
        // A default used to give the parameter its type where the context gave none.
        type: type ? copy(type) : initializer && moved?.type,
        isRest: !!dotDotDotToken,
        isOptional:
          !!questionToken || (!!initializer && declared.slice(index).every((later) => later.initializer)),
      };
    },
  );
  const forwarded = parameters
    .filter((_, index) => kept.some((parameter) => parameter === declared[index]))
    .map(({ binding, isRest }) => (isRest ? `...${binding}` : binding));
  const isGuard = /^(asserts |\S+ is )/.test(routine.returns ?? "");
  const captured = passed.map(({ name }) => name.text);
  const values = capturesFirst ? [...captured, ...forwarded] : [...forwarded, ...captured];
  const own = {
    ...routine,
    isAsync: false,
    isGenerator: false,
    typeParameters: lambda.typeParameters ?? [],
    parameters,
    returns: isGuard ? routine.returns : undefined,
  };
  // JavaScript that has no arrow function may have to run where there is none.
  const { file } = context;
  if (
    isJavaScript(file) &&
    nodesOfKind(file, ts.SyntaxKind.ArrowFunction).length === 0 &&
    !ts.isExternalModule(file)
  )
    return printFunction("", { ...own, body: `${callee}(${values.join(", ")})` });
  return fitted(lambda, printArrow("", { ...own, body: "" }), callee, values, routine.style);
}

/** Too long for its line, a last argument breaks behind its arrow. */
function fitted(
  lambda: Lambda,
  head: string,
  callee: string,
  values: readonly string[],
  style: Style,
): string {
  const { text } = lambda.getSourceFile();
  const line = `${head}${callee}(${values.join(", ")})`;
  const before = text.slice(lineStartAt(text, lambda.getStart()), lambda.getStart());
  if (widthOf(before + line) < style.width) return line;
  const room = roomAt(lambda, style) - widthOf(style.indent);
  const closes = text[lambda.end] === ")" && before.trim() !== "";
  const end = closes ? `${style.trailingComma && ts.isCallExpression(lambda.parent) ? "," : ""}\n` : "";
  return `${head.trimEnd()}\n${indented(withList(callee, values, "", style, room), style.indent)}${end}`;
}
