import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { resultOf } from "../../../analysis/dispatch/outcome";
import { resultTypesOf } from "../../../analysis/dispatch/result-type";
import { argumentIn, sharedCallOf } from "../../../analysis/dispatch/sorting";
import { isNull, isPath, isUndefined } from "../../../analysis/syntax/expressions";
import { declaredContextOf } from "../../../analysis/extraction/widening";
import { isSteady } from "../../../analysis/timing/steadiness";
import { isAny, isStrict, isTypeChecked, mayBe, typeOf } from "../../../analysis/types";
import { mayBeAbsent } from "../../../analysis/types/presence";
import { TypeWriter } from "../../extraction/type-writer";
import { resultNouns } from "./names";
import { type Dispatch, type Home, type Table, unionText } from "./table";

/** The one expression of each branch, if every branch is no more than that. */
export function resultsOfBranches({ chain, outcome }: Dispatch): ts.Expression[] | undefined {
  const results = chain.branches.map((branch) => resultOf(outcome, branch));
  return results.every((result) => !!result) ? results : undefined;
}

/** A table of constants: the results themselves, or the one argument in which the branches' calls differ. */
export function valueTable(dispatch: Dispatch, home: Home): Table | undefined {
  const { context, chain, outcome } = dispatch;
  const results = resultsOfBranches(dispatch);
  if (!results) return undefined;
  const isConstant = (value: ts.Expression): boolean =>
    isSteady(context, value, home.anchor) && !isSecretlyAbsent(context, value);
  const fallback = chain.fallback && resultOf(outcome, chain.fallback);
  if (outcome.kind !== "run" && results.every(isConstant)) {
    const members = resultTypesOf(context, chain, outcome, results);
    return {
      ...constants(dispatch, home, results, members),
      contents: { kind: "stored", values: results, fallback },
      nouns: resultNouns(dispatch),
    };
  }
  const shared = sharedCallOf(results);
  const values = shared ? results.flatMap((result) => argumentIn(shared, result) ?? []) : [];
  const [first] = values;
  if (!shared || !first || !values.every(isConstant) || ts.isOptionalChain(shared.call)) return undefined;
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
    contents: { kind: "stored", values, shared, fallback: lastArgument },
    nouns: [...(parameter && parameter.length > 2 && !isOpen ? [parameter] : []), "value"],
  };
}

/** The look-up would take it for a missing entry, and its type gives no cause to test in another way. */
function isSecretlyAbsent(context: FileContext, value: ts.Expression): boolean {
  return (
    isTypeChecked(context) && !mayBe(context, typeOf(context, value), NULLISH) && mayBeAbsent(context, value)
  );
}

const NULLISH = ts.TypeFlags.Null | ts.TypeFlags.Undefined;

function constants(
  { context, chain }: Dispatch,
  home: Home,
  values: readonly ts.Expression[],
  members: readonly ts.Type[],
): Omit<Table, "contents" | "nouns"> {
  const types = new TypeWriter(context, chain.first, home.host);
  const entryType = unionText(types, members, values[0] ?? chain.key);
  const mayHold = (flags: ts.TypeFlags, isIt: (value: ts.Expression) => boolean): boolean =>
    values.some((value) => {
      const type = typeOf(context, value);
      const isKnown =
        (isTypeChecked(context) && isStrict(context, "strictNullChecks")) ||
        !!(type.flags & ts.TypeFlags.Literal) ||
        !!type.getCallSignatures()[0];
      return (
        isIt(value) ||
        (!isNull(value) &&
          !isUndefined(value) &&
          (mayBe(context, type, flags) || (!isKnown && isPath(value))))
      );
    });
  return {
    holds: "values",
    home,
    types,
    entryType,
    mayHoldNull: mayHold(ts.TypeFlags.Null, isNull),
    mayHoldUndefined: mayHold(ts.TypeFlags.Undefined | ts.TypeFlags.Void, isUndefined),
  };
}
