import pluralize from "pluralize";
import { ts } from "ts-morph";
import { isAssignment } from "../../../analysis/syntax/expressions";
import { enclosingFunction, unwrap } from "../../../analysis/syntax";
import { capitalised, unusedName } from "../../extraction/placing";
import { wordsIn } from "../../extraction/words";
import { camelCase } from "../../print/names";
import type { Dispatch, Table } from "./table";

const VERBS =
  /^(get|to|as|pick|choose|find|compute|calculate|calc|resolve|lookup|look|select|determine|map|convert|parse|make|create|describe|format|render)$/i;

const PRODUCTS = new Map([
  ["describe", "description"],
  ["format", "text"],
  ["render", "view"],
]);

/** The last name in an expression: `kind` for `shape.kind`, and `name` for `name.trim()`. */
function lastName(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node)) return node.text;
  if (ts.isPropertyAccessExpression(node)) return node.name.text;
  if (ts.isTypeOfExpression(node)) return "type";
  if (!ts.isCallExpression(node)) return undefined;
  const callee = node.expression;
  return lastName(
    ts.isPropertyAccessExpression(callee) && /^(to\w+Case|trim)$/.test(callee.name.text)
      ? callee.expression
      : callee,
  );
}

function targetName({ chain: { first }, outcome }: Dispatch): string | undefined {
  if (outcome.kind === "assign") return lastName(outcome.target);
  if (ts.isVariableStatement(first)) return first.declarationList.declarations[0]?.name.getText();
  if (ts.isExpressionStatement(first) && isAssignment(first.expression))
    return lastName(first.expression.left);
  const home = enclosingFunction(first);
  return (ts.isFunctionLike(home) ? ts.getNameOfDeclaration(home as ts.Declaration) : undefined)?.getText();
}

/** What the chain works out: `color` for `getColorFor`, or for the variable that it assigns. */
export function resultNouns(dispatch: Dispatch): string[] {
  const all = wordsIn(targetName(dispatch) ?? "");
  const afterTo = all.slice(all.findLastIndex((word) => /^to$/i.test(word)) + 1);
  const end = afterTo.findIndex((word) => /^(of|for|from|by|in)$/i.test(word));
  const words = (end === -1 ? afterTo : afterTo.slice(0, end)).filter(
    (word, index) => index > 0 || !VERBS.test(word),
  );
  // In `describeStatus`, the status is what goes in.
  const product = PRODUCTS.get(all[0]?.toLowerCase() ?? "");
  const noun = camelCase(product ? [...words, product] : words);
  return [...(noun.length > 2 && !/^(is|has|can)[A-Z]/.test(noun) ? [noun] : []), "value", "result"];
}

export function keyNames({ chain }: Dispatch): string[] {
  const name = camelCase(
    wordsIn(lastName(chain.key) ?? "").filter((word, index) => index > 0 || !VERBS.test(word)),
  );
  return [...(name.length > 2 ? [name] : []), "key"];
}

export function nameOf(dispatch: Dispatch, { nouns }: Table): string {
  return unusedName(dispatch.context, tableNames(dispatch, nouns));
}

function tableNames(dispatch: Dispatch, [noun = "value"]: readonly string[]): string[] {
  const [key = "key"] = keyNames(dispatch);
  const byKey = `${noun}By${capitalised(key.replace(/^(sort|order)?by$/i, "field"))}`;
  return /^(value|result|handler)$/.test(noun) && key !== "key" ? [byKey] : [pluralize.plural(noun), byKey];
}
