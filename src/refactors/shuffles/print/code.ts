import type { FileContext } from "../../../analysis/context";
import { isJavaScript, isTypeChecked } from "../../../analysis/types";
import { block } from "../../print/code";
import { styleOf } from "../../print/style";

export function fisherYates(
  context: FileContext,
  array: string,
  draw: string,
  [i, j]: readonly string[],
): string {
  const style = styleOf(context.file);
  const end = style.semicolon;
  const isChecked = context.program.getCompilerOptions().noUncheckedIndexedAccess && isTypeChecked(context);
  const sure = (element: string): string => {
    if (!isChecked) return element;
    return isJavaScript(context.file) ? `/** @type {any} */ (${element})` : `${element}!`;
  };
  const [mine, other] = [`${array}[${i}]`, `${array}[${j}]`];
  const lines = [
    `const ${j} = Math.floor(${draw} * (${i} + 1))${end}`,
    `${end ? "" : ";"}[${mine}, ${other}] = [${sure(other)}, ${sure(mine)}]${end}`,
  ];
  return `for (let ${i} = ${array}.length - 1; ${i} > 0; ${i}--) ${block(lines, style)}`;
}

export function helper(context: FileContext, name: string, keepsType: boolean, takesRandom: boolean): string {
  const style = styleOf(context.file);
  const loop = fisherYates(context, "items", takesRandom ? "random()" : "Math.random()", ["i", "j"]);
  const body = block([loop, `return items${style.semicolon}`], style);
  const bound = keepsType ? "{ length: number; [index: number]: unknown }" : undefined;
  const type = bound ? "T" : "T[]";
  if (!isJavaScript(context.file)) {
    const generics = bound ? `<T extends ${bound}>` : "<T>";
    return `function ${name}${generics}(items: ${type}${takesRandom ? ", random: () => number" : ""}): ${type} ${body}`;
  }
  const tags = [
    `@template ${bound ? `{${bound}} ` : ""}T`,
    `@param {${type}} items`,
    ...(takesRandom ? ["@param {() => number} random"] : []),
    `@returns {${type}}`,
  ];
  const doc = isTypeChecked(context) ? `/**\n${tags.map((tag) => ` * ${tag}\n`).join("")} */\n` : "";
  return `${doc}function ${name}(items${takesRandom ? ", random" : ""}) ${body}`;
}
