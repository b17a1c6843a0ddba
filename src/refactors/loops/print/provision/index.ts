import { ts } from "ts-morph";
import type { FileContext } from "../../../../analysis/context";
import { importsOf, isLoadedFor, loadingOf } from "../../../../analysis/libraries/imports";
import type { Supply } from "../../../../analysis/libraries/supply";
import type { Edit } from "../../../../data/finding";
import { insertAbove } from "../../../extraction/placing";
import { endOf, place, stringLiteral } from "../../../print/code";
import { styleOf } from "../../../print/style";
import type { Plan } from "../../plan";
import type { Provision } from "../../plan/provision";
import { highestOf } from "../leftovers";
import { helperText } from "./helper";

/** The edits that import or write the functions that a plan calls. */
export function provisionEdits(context: FileContext, plan: Plan): Edit[] {
  return (plan.provisions ?? []).flatMap((provision) => {
    const { supply, helper, name, host } = provision;
    if (supply) return supply.callee ? [] : importEdit(context, provision, supply);
    return insertAbove(highestOf(plan, host), helperText(context, helper, name));
  });
}

function importEdit(context: FileContext, { name, host }: Provision, supply: Supply): Edit {
  const { file } = context;
  const { exported, from = "", list, isDefault } = supply;
  const isRequired = list ? ts.isObjectBindingPattern(list) : loadingOf(context) === "require";
  const binding = name === exported ? name : `${exported}${isRequired ? ":" : " as"} ${name}`;
  if (list) return joining(list.elements, binding);
  const style = styleOf(file);
  const [names, path] = [isDefault ? name : `{ ${binding} }`, stringLiteral(from, style)];
  const line =
    (isRequired ? `const ${names} = require(${path})` : `import ${names} from ${path}`) + style.semicolon;
  const imports = importsOf(file).filter(
    ({ statement }) => isLoadedFor(statement, host) && statement.end <= host.pos,
  );
  const packages = imports.filter((each) => !each.from.startsWith("."));
  // Packages come before the project's own files.
  const above = (from.startsWith(".") ? imports : packages).at(-1)?.statement;
  if (above) {
    const end = ts.getTrailingCommentRanges(file.text, endOf(above))?.at(-1)?.end ?? endOf(above);
    return { start: end, end, text: place(file, above.getStart(), `\n${line}`) };
  }
  const first = file.statements.find((statement) => !isDirective(statement)) ?? host;
  const edit = insertAbove(first, line);
  const joinsImports = first === imports[0]?.statement || ts.isImportDeclaration(first);
  return joinsImports ? { ...edit, text: edit.text.replace(/\r?\n(?=\r?\n[ \t]*$)/, "") } : edit;
}

function isDirective(statement: ts.Statement): boolean {
  return ts.isExpressionStatement(statement) && ts.isStringLiteral(statement.expression);
}

/** One more name in braces; where they are in alphabetical order, it keeps to that. */
function joining(elements: readonly ts.Node[], binding: string): Edit {
  const next = elements.find((element) => element.getText().localeCompare(binding) > 0);
  const neighbour = (next ?? elements.at(-1)) as ts.Node;
  const file = neighbour.getSourceFile();
  const hasOwnLine = file.text.slice(neighbour.pos, neighbour.getStart()).includes("\n");
  const comma = hasOwnLine ? place(file, neighbour.getStart(), ",\n") : ", ";
  const at = next ? next.getStart() : neighbour.end;
  return { start: at, end: at, text: next ? binding + comma : comma + binding };
}
