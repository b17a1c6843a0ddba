import { ts } from "ts-morph";
import { enclosingFunction, outermost } from "../syntax";
import { isAssignment } from "../syntax/expressions";
import { calleeName } from "./roles";

/** What hands a list on with the same kind of element in it. */
const PASSES_ON = /^(filter|flat|sort|toSorted|reverse|toReversed|slice|concat|all|compact|uniq|from|Set)$/;

/** Where the result of an algorithm goes. */
export interface Destination {
  /** The variable, property or attribute that takes it, or the function that returns it. */
  readonly name?: string;
  readonly isReturned?: boolean;
  /** What it is made into on its way: one text, or a map of entries. */
  readonly becomes?: "text" | "entries";
}

export function destinationOf(result: ts.Node): Destination {
  const node = outermost(result);
  const { parent } = node;
  const isHandedOn =
    ts.isAwaitExpression(parent) ||
    (ts.isConditionalExpression(parent) && parent.condition !== node) ||
    (ts.isBinaryExpression(parent) && /^(\?\?|\|\|)$/.test(parent.operatorToken.getText()));
  if (isHandedOn) return destinationOf(parent);
  const call = ts.isPropertyAccessExpression(parent) ? parent.parent : parent;
  if (ts.isCallOrNewExpression(call)) {
    const callee = calleeName(call) ?? "";
    if (PASSES_ON.test(callee)) return destinationOf(call);
    if (callee === "join") return { becomes: "text" };
    if (/^(fromEntries|Map)$/.test(callee)) return { becomes: "entries" };
    // `setRows(...)` of a component's state, or `useMemo(() => ...)`, which is seen to below.
    return { name: /^set([A-Z]\w*)$/.exec(callee)?.[1] };
  }
  if (ts.isReturnStatement(parent) || ts.isArrowFunction(parent)) {
    const home = enclosingFunction(node);
    const isMemo =
      home.parent &&
      ts.isCallExpression(home.parent) &&
      /^(useMemo|computed)$/.test(calleeName(home.parent) ?? "");
    if (isMemo) return destinationOf(home.parent);
    return {
      name: nameOf(ts.getNameOfDeclaration(home as ts.Declaration)),
      isReturned: !ts.isGetAccessor(home),
    };
  }
  if (isAssignment(parent)) return { name: nameOf(parent.left) };
  const holder = ts.isJsxExpression(parent) ? parent.parent : parent;
  return { name: nameOf((holder as ts.NamedDeclaration).name) };
}

function nameOf(node: ts.Node | undefined): string | undefined {
  if (node && ts.isPropertyAccessExpression(node)) return node.name.text;
  return node && ts.isMemberName(node) ? node.text : undefined;
}
