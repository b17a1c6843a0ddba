import { ts } from "ts-morph";
import { isConstant, isReadyAbove } from "../../analysis/dispatch/constants";
import { resultOf } from "../../analysis/dispatch/outcome";
import { resultTypesOf } from "../../analysis/dispatch/result-type";
import { argumentIn, precedingParts, sharedCallOf } from "../../analysis/dispatch/sorting";
import { isNull, isUndefined } from "../../analysis/syntax/expressions";
import { declaredContextOf } from "../../analysis/extraction/widening";
import { spanOf } from "../../analysis/syntax";
import { isAny, isStrict, mayBe, typeOf } from "../../analysis/types";
import { TypeWriter } from "../extraction/type-writer";
import { copyExpr, type Expr, operand } from "../print/precedence";
import { resultNouns } from "./names";
import { type Dispatch, type Home, type Table, unionText } from "./table";

/** The one expression of each branch, if every branch is no more than that. */
export function resultsOfBranches({ chain, outcome }: Dispatch): ts.Expression[] | undefined {
  const results = chain.branches.map((branch) => resultOf(outcome, branch));
  return results.every((result) => !!result) ? results : undefined;
}

/** A table of constants: the results themselves, or the one argument in which the branches' calls differ. */
export function valueTable(dispatch: Dispatch, home: Home): Table | undefined {
  const { context, chain, outcome, casts } = dispatch;
  const results = resultsOfBranches(dispatch);
  if (!results) return undefined;
  const isReady = (value: ts.Expression): boolean =>
    isConstant(context, value) && isReadyAbove(context, value, home.anchor, home.host);
  const fallback = chain.fallback && resultOf(outcome, chain.fallback);
  if (outcome.kind !== "run" && results.every(isReady)) {
    const members = resultTypesOf(context, chain, outcome, results);
    return {
      ...constants(dispatch, home, results, members),
      fallbackEntry: fallback && copyExpr(fallback, casts),
      nouns: resultNouns(dispatch),
      use: (entry) => entry,
    };
  }
  const shared = sharedCallOf(results);
  const values = shared ? results.flatMap((result) => argumentIn(shared, result) ?? []) : [];
  const [first] = values;
  if (!shared || !first || !values.every(isReady) || ts.isOptionalChain(shared.call)) return undefined;
  const signatures = typeOf(context, shared.call.expression).getCallSignatures();
  const wanted = signatures.length === 0 ? context.checker.getAnyType() : declaredContextOf(context, first);
  if (signatures.length > 1 || !wanted) return undefined;
  const isOpen = isAny(wanted) || !!(wanted.flags & ts.TypeFlags.Unknown);
  const own = values.map((value) => context.checker.getBaseTypeOfLiteralType(typeOf(context, value)));
  const present = own.some((type) => mayBe(context, type, NULLISH)) ? wanted : wanted.getNonNullableType();
  const lastArgument = fallback && argumentIn(shared, fallback);
  const parameter = signatures[0]?.parameters[shared.position]?.name;
  return {
    ...constants(dispatch, home, values, isOpen ? own : [present]),
    precedes: precedingParts(shared),
    fallbackEntry: lastArgument && copyExpr(lastArgument, casts),
    nouns: [...(parameter && parameter.length > 2 && !isOpen ? [parameter] : []), "value"],
    use: (entry: Expr) => copyExpr(shared.call, [{ ...spanOf(first), text: operand(entry) }]),
  };
}

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined;

function constants(
  { context, chain }: Dispatch,
  home: Home,
  values: readonly ts.Expression[],
  members: readonly ts.Type[],
): Omit<Table, "use" | "nouns"> {
  const types = new TypeWriter(context, chain.first, home.host);
  const entryType = unionText(types, members, values[0] ?? chain.key);
  const mayHold = (flags: ts.TypeFlags, isIt: (value: ts.Expression) => boolean): boolean =>
    values.some((value) => {
      const type = typeOf(context, value);
      const isKnown =
        isStrict(context, "strictNullChecks") ||
        !!(type.flags & ts.TypeFlags.Literal) ||
        !!type.getCallSignatures()[0];
      return (
        isIt(value) ||
        (!isNull(value) &&
          !isUndefined(value) &&
          (mayBe(context, type, flags) || (!isKnown && ts.isIdentifier(value))))
      );
    });
  return {
    holds: "values",
    home,
    types,
    entries: values.map((value) => operand(copyExpr(value))),
    entryType,
    mayHoldNull: mayHold(ts.TypeFlags.Null, isNull),
    mayHoldUndefined: mayHold(ts.TypeFlags.Undefined | ts.TypeFlags.Void, isUndefined),
    evaluated: values,
    concerns: [],
  };
}
