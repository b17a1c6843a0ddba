import { ts } from "ts-morph";
import type { FileContext } from "../../../../analysis/context";
import { declarationOfHelper, forArrays, type Helper } from "../../../../analysis/libraries/helper";
import { canIterateAnything } from "../../../../analysis/platform";
import { walk } from "../../../../analysis/syntax";
import { isJavaScript, isTypeChecked } from "../../../../analysis/types";
import { applyEdits } from "../../../../data/edits";
import type { Edit } from "../../../../data/finding";
import { withList } from "../../../extraction/placing";
import { indentAt, styleOf } from "../../../print/style";

/** A helper with its comment, in the file's language and style. */
export function helperText(context: FileContext, helper: Helper, name: string): string {
  const fn = declarationOfHelper(helper);
  const style = styleOf(context.file);
  const isTypeScript = !isJavaScript(context.file);
  const hasJsDoc = !isTypeScript && isTypeChecked(context);
  const typed = (node: ts.Node | undefined, text: string): string => (isTypeScript && node ? text : "");
  const code = applyEdits(helper.text, isTypeScript || !fn.body ? [] : withoutTypes(fn.body, hasJsDoc));
  const body = code
    .slice(fn.body?.getStart())
    .replace(/^(?: {2})+/gm, (margin) => style.indent.repeat(margin.length / 2))
    .replace(/;$/gm, style.semicolon)
    .replace(/\((\w+)\) =>/g, (head, only: string) => (style.parenthesizeParameter ? head : `${only} =>`));
  const parameters = fn.parameters.map(
    ({ name, type, initializer }) =>
      name.getText() +
      typed(type, `: ${type?.getText()}`) +
      (initializer ? ` = ${initializer.getText()}` : ""),
  );
  const generics = fn.typeParameters?.map((parameter) => parameter.getText()).join(", ");
  const fit = (text: string): string => (canIterateAnything(context) ? text : forArrays(text));
  const comment = hasJsDoc
    ? `/**\n${[helper.summary, ...tagsOf(fn)].map((line) => ` * ${fit(line)}\n`).join("")} */`
    : `/** ${helper.summary} */`;
  const head = `function${fn.asteriskToken ? "*" : ""} ${name}${typed(fn.typeParameters?.[0], `<${generics}>`)}`;
  const tail = `${typed(fn.type, `: ${fn.type?.getText()}`)} ${body}`;
  return `${comment}\n${withList(style.spaceAfterName ? `${head} ` : head, parameters.map(fit), tail, style)}`;
}

function tagsOf({ typeParameters, parameters, type }: ts.FunctionDeclaration): string[] {
  return [
    ...(typeParameters ?? []).map(
      ({ name, constraint }) => `@template ${constraint ? `{${constraint.getText()}} ` : ""}${name.text}`,
    ),
    ...parameters.map(({ name, type, initializer }) => {
      const text = type?.getText() ?? "number";
      return `@param {${text}} ${initializer ? `[${name.getText()}]` : name.getText()}`;
    }),
    `@returns {${type?.getText()}}`,
  ];
}

/** Takes the types off variables and casts, or moves them into comments. */
function withoutTypes(body: ts.Node, hasJsDoc: boolean): Edit[] {
  const edits: Edit[] = [];
  const insert = (node: ts.Node, text: string): void => {
    if (hasJsDoc) edits.push({ start: node.getStart(), end: node.getStart(), text });
  };
  walk(body, (node) => {
    if (ts.isAsExpression(node)) {
      insert(node, `/** @type {${node.type.getText()}} */ (`);
      edits.push({ start: node.expression.end, end: node.end, text: hasJsDoc ? ")" : "" });
    } else if (ts.isVariableDeclaration(node) && node.type) {
      const margin = indentAt(node.getSourceFile().text, node.getStart());
      insert(node.parent, `/** @type {${node.type.getText()}} */\n${margin}`);
      edits.push({ start: node.name.end, end: node.type.end, text: "" });
    }
  });
  return edits;
}
