import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { occurrencesIn } from "../../names/scope";
import { skipParentheses, statementsOf, unwrap } from "../../syntax";
import {
  asBinary,
  isAssignment,
  isIncrementOrDecrement,
  numberOf,
  sameSyntax,
} from "../../syntax/expressions";
import { mathCall } from "../../types/numbers";
import { isOnlySkip } from "../jumps";
import {
  type CountTerminal,
  expressionsOf,
  type FlagTerminal,
  type FoldTerminal,
  isBranch,
  type Step,
  type Value,
} from "../model";
import { type Remainder, soleEffect, type Store, storeOf } from "./remainder";

const { SyntaxKind } = ts;
const FOLDING = ["+", "-", "*", "/", "|", "&", "^"];

/** `target op= value`, also when spelled `target = target op value`. */
export function compoundStore(
  effect: ts.Expression,
  operator: string,
): (Store & { value: ts.Expression }) | undefined {
  if (!isAssignment(effect)) return undefined;
  const token = effect.operatorToken.getText();
  if (token === `${operator}=`) return { target: effect.left, value: effect.right };
  // A cast around the sum must stay, so that is no plain step.
  const right = skipParentheses(effect.right);
  const isLong = token === "=" && ts.isBinaryExpression(right) && right.operatorToken.getText() === operator;
  return isLong && sameSyntax(effect.left, right.left)
    ? { target: effect.left, value: right.right }
    : undefined;
}

export function countTerminal(_: FileContext, remainder: Remainder): CountTerminal | undefined {
  const effect = soleEffect(remainder);
  if (!effect) return undefined;
  const added = compoundStore(effect, "+");
  const isIncrement = isIncrementOrDecrement(effect) && effect.operator === SyntaxKind.PlusPlusToken;
  const target = isIncrement
    ? effect.operand
    : added && numberOf(added.value) === 1
      ? added.target
      : undefined;
  return target && { kind: "count", steps: remainder.steps, target };
}

export function flagTerminal(_: FileContext, remainder: Remainder): FlagTerminal | undefined {
  const effect = soleEffect(remainder);
  const all = effect && compoundStore(effect, "&&");
  const store = all ?? (effect && compoundStore(effect, "||"));
  return (
    store && {
      kind: "flag",
      steps: remainder.steps,
      method: all ? "every" : "some",
      target: store.target,
      test: store.value,
    }
  );
}

export function foldTerminal(context: FileContext, { steps, inner }: Remainder): FoldTerminal | undefined {
  const base = { kind: "fold", steps } as const;
  for (const operator of FOLDING) {
    const store = storeOf(inner, steps, (effect) => compoundStore(effect, operator));
    if (store)
      return {
        ...base,
        ...store,
        operator,
        flavour: operator === "+" ? "sum" : operator === "*" ? "product" : "reduce",
      };
  }
  const assigned = (rest: readonly Step[]): Store | undefined =>
    storeOf(inner, rest, (effect) => {
      const write = asBinary(effect, SyntaxKind.EqualsToken);
      return write && ts.isIdentifier(write.left) ? { target: write.left, value: write.right } : undefined;
    });
  const reads = ({ target }: Store, nodes: readonly ts.Node[]): boolean =>
    ts.isIdentifier(target) && nodes.some((node) => occurrencesIn(context, target, node).length > 0);
  const plain = assigned(steps);
  if (plain)
    return reads(plain, expressionsOf(plain.value))
      ? { ...base, ...plain, flavour: flavourOf(context, plain) }
      : undefined;
  const [statement, ...rest] = steps;
  if (!statement || !ts.isIfStatement(statement) || statement.elseStatement) return undefined;
  const isGuard = isOnlySkip(inner, statement.thenStatement);
  const store = assigned(isGuard ? rest : [...statementsOf(statement.thenStatement), ...rest]);
  const condition = statement.expression;
  if (
    !store ||
    !reads(store, [condition]) ||
    (!isGuard && statementsOf(statement.thenStatement).length !== 1)
  )
    return undefined;
  const flavour = extremeOf(context, condition, store.target, isGuard);
  // A test that only asks whether there is a result yet belongs to a search.
  return flavour === "reduce"
    ? undefined
    : { ...base, ...store, flavour, when: { kind: "filter", statement, condition, isGuard } };
}

function flavourOf(
  context: FileContext,
  { target, value }: { target: ts.Expression; value: Value },
): FoldTerminal["flavour"] {
  if (isBranch(value)) return "reduce";
  const node = unwrap(value);
  if (ts.isConditionalExpression(node))
    return extremeOf(context, node.condition, target, sameSyntax(node.whenTrue, target));
  const terms = (part: ts.Expression): ts.Expression[] => {
    const sum = asBinary(part, SyntaxKind.PlusToken);
    return sum ? [...terms(sum.left), sum.right] : [part];
  };
  const own = terms(node).filter(
    (term) => ts.isIdentifier(target) && occurrencesIn(context, target, term).length > 0,
  );
  if (terms(node).length > 1 && own.length === 1 && own.every((term) => sameSyntax(term, target)))
    return "sum";
  return mathCall(context, node, "max") ? "max" : mathCall(context, node, "min") ? "min" : "reduce";
}

/** Reads `candidate > best` and its mirror images; `keepsOld` says that the test holds when nothing changes. */
function extremeOf(
  context: FileContext,
  test: ts.Expression,
  target: ts.Expression,
  keepsOld: boolean,
): FoldTerminal["flavour"] {
  const node = unwrap(test);
  if (!ts.isBinaryExpression(node) || !ts.isIdentifier(target)) return "reduce";
  const operator = node.operatorToken.getText();
  if (operator === "||" || operator === "&&") return extremeOf(context, node.right, target, keepsOld);
  if (!/^[<>]=?$/.test(operator)) return "reduce";
  const [isOnLeft, isOnRight] = [node.left, node.right].map(
    (side) => occurrencesIn(context, target, side).length > 0,
  );
  if (isOnLeft === isOnRight) return "reduce";
  return (operator.startsWith(">") === isOnRight) !== keepsOld ? "max" : "min";
}
