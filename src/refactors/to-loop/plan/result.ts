import { ts } from "ts-morph";
import { parameterOf } from "../../../analysis/chains/callback";
import { type Chain, isSearch, type Link } from "../../../analysis/chains/chain";
import { keepsTotal } from "../../../analysis/chains/total";
import type { FileContext } from "../../../analysis/context";
import { identifiersNamed, isConst } from "../../../analysis/names/scope";
import { contains, skipParentheses, within } from "../../../analysis/syntax";
import { isJavaScript, isSameType, isTypeChecked, typeOf } from "../../../analysis/types";
import type { Names } from "./names";

/** The variable that takes what the chain gave. */
export interface Result {
  readonly name: string;
  readonly isConstant: boolean;
  /** The first value of a `reduce`. */
  readonly initial?: ts.Expression;
  /** The annotation, as the user wrote it somewhere or as the compiler has it; none where the value tells. */
  readonly written?: ts.TypeNode;
  readonly inferred?: ts.Type;
}

const SAYS_NOTHING = /^(.|acc\w*|prev\w*|memo|res|ret|obj|arr)$/;

/** None for a `forEach`, and for a search that can return on the spot. */
export function planResult(context: FileContext, chain: Chain, last: Link, names: Names): Result | undefined {
  const { declaration, counts } = chain;
  if (last.method === "forEach" || (isSearch(last) && !declaration)) return undefined;
  const isFilled = last.method === "reduce" ? keepsTotal(context, last) : !counts && !isSearch(last);
  return {
    name: declaration?.name.getText() ?? nameOf(context, chain, last, names),
    isConstant: isFilled && (!declaration || isConst(declaration)),
    ...typingOf(context, chain, last),
  };
}

function nameOf(context: FileContext, { statement, counts }: Chain, last: Link, names: Names): string {
  const total = last.method === "reduce" ? parameterOf(context, last, 0) : undefined;
  const wishes = counts ? ["count", "result"] : ["result", "results"];
  const isFree = ({ text }: ts.Identifier): boolean =>
    !SAYS_NOTHING.test(text) &&
    !context.checker.resolveName(text, statement, ts.SymbolFlags.Value | ts.SymbolFlags.Alias, false) &&
    within(identifiersNamed(context.file, text), statement.parent).every((use) =>
      contains(last.callback, use),
    );
  return total && ts.isIdentifier(total) && isFree(total)
    ? names.share([last], [total], wishes)
    : names.invent(wishes, statement.parent);
}

function typingOf(
  context: FileContext,
  { call, declaration, counts }: Chain,
  { method }: Link,
): Pick<Result, "initial" | "written" | "inferred"> {
  const { checker } = context;
  const given = method === "reduce" ? call.arguments[1] : undefined;
  const initial = given && skipParentheses(given);
  if (declaration?.type) return { initial, written: declaration.type };
  if (!isTypeChecked(context) || (declaration && ts.getJSDocType(declaration))) return { initial };
  const inferred = typeOf(context, call);
  if (!initial) return counts || (method !== "find" && isSearch({ method })) ? {} : { inferred };
  if (call.typeArguments) return { initial, written: call.typeArguments[0] };
  const own = checker.getBaseTypeOfLiteralType(typeOf(context, initial));
  if (ts.isAsExpression(initial) && !isJavaScript(context.file) && isSameType(context, own, inferred)) {
    const isEmpty =
      /^(\[\]|\{\})$/.test(initial.expression.getText()) && !ts.isConstTypeReference(initial.type);
    const isOpen =
      checker.isArrayType(own) ||
      (checker.getIndexInfosOfType(own).length > 0 && own.getProperties().length === 0);
    if (isEmpty && isOpen) return { initial: initial.expression, written: initial.type };
    if (!own.isUnion() && own === inferred) return { initial };
  }
  const tells = ts.isLiteralExpression(initial) || (ts.isNewExpression(initial) && !!initial.typeArguments);
  return tells && own === inferred ? { initial } : { initial, inferred };
}
