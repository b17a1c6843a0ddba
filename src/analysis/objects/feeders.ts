import { ts } from "ts-morph";
import { type FileContext, memoize } from "../context";
import { originOf } from "../names/scope";
import { contextFor, isInProject } from "../project/files";
import { keyOf, writesOfMember } from "../project/members";
import { unwrap } from "../syntax";
import { asMethodCall } from "../syntax/expressions";
import { algorithmOf } from "../syntax/idioms";
import { typeOf } from "../types";
import { someValues } from "./values";

const MAX_FEEDERS = 48;
const KEEPS_HOLES = new Set(["map", "slice", "concat", "reverse", "sort", "splice"]);

/** The arrays whose holes a call passes on to its result. */
export function copiedBy(node: ts.Expression): ts.Expression[] {
  const call = asMethodCall(node);
  return call && KEEPS_HOLES.has(call.name)
    ? [call.receiver, ...(call.name === "concat" ? call.args : [])]
    : [];
}

/** What an array may be, may be a copy of, or may have been taken out of, anywhere in the project. */
export function feedersOf(context: FileContext, array: ts.Expression): ts.Expression[] {
  const found = new Set(someValues(context, array));
  for (const node of found) {
    if (found.size > MAX_FEEDERS) break;
    if (!isInProject(context, node)) continue;
    const home = contextFor(context, node);
    for (const source of [...copiedBy(node), ...holdersOf(home, node)])
      if (!found.has(unwrap(source))) for (const value of someValues(home, source)) found.add(value);
  }
  return [...found];
}

/** Told by the text, since typing every write to a common name would cost more than the rest of the question. */
const mayMakeHoles = memoize((file: ts.SourceFile): boolean =>
  /\bArray(<.*>)?\(\w|(\]|\.length) *(\?\?|\|\||\+)?=[^=>]|\bdelete .*\[/.test(
    file.text.replace(/(\[\]|(const|let|var) \[.*?\])/g, ""),
  ),
);

/** The collection that an element came out of, or the values that a property is given. */
function holdersOf(context: FileContext, node: ts.Expression): ts.Expression[] {
  const stored = (owner: ts.Node, name: string | undefined): ts.Expression[] =>
    (name
      ? writesOfMember(context, typeOf(context, owner), name, ({ node }) =>
          mayMakeHoles(node.getSourceFile()),
        )
      : []
    ).flatMap(({ value }) => (value && ts.isExpression(value) ? value : []));
  if (ts.isPropertyAccessExpression(node)) return stored(node.expression, node.name.text);
  if (ts.isElementAccessExpression(node)) return [node.expression];
  const lookup = asMethodCall(node);
  if (lookup) return /^(get|at|find|values)$/.test(lookup.name) ? [lookup.receiver, ...lookup.args] : [];
  const origin = originOf(context, node);
  const around = origin?.parent?.parent;
  if (!origin || !around) return [];
  if (ts.isBindingElement(origin) && ts.isObjectBindingPattern(origin.parent))
    return stored(origin.parent, origin.propertyName?.getText() ?? keyOf(origin));
  const loop = ts.isBindingElement(origin) ? around.parent?.parent : around;
  if (loop && ts.isForOfStatement(loop)) return [loop.expression];
  const walk = ts.isParameter(origin) && ts.isCallExpression(around) && algorithmOf(around);
  return (walk && [asMethodCall(around)?.receiver ?? node]) || [];
}
