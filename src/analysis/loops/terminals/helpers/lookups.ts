import { ts } from "ts-morph";
import type { FileContext } from "../../../context";
import { isLambda, statementsOf, unwrap } from "../../../syntax";
import {
  asBinary,
  asMethodCall,
  booleanOf,
  isNamed,
  isUndefined,
  numberOf,
} from "../../../syntax/expressions";
import { isAlwaysObject, typeOf } from "../../../types";
import { elementMentions, mentionsOf } from "../../element";
import type { Source } from "../../model";
import type { Lookup } from "../../model/helpers";
import { formOf } from "./scaffolding";

/** A key is looked up in, or added to, the memory of a loop. */
export interface KeyUse {
  readonly lookup: Lookup;
  readonly key: ts.Expression;
}

const ABSENT = ["=== -1", "== -1", "< 0"];
const PRESENT = ["!== -1", "!= -1", ">= 0", "> -1"];

/** A test of whether `memory` has met a key; `isThere` is what it gives if so. */
export function lookupIn(
  context: FileContext,
  source: Source,
  test: ts.Expression,
  memory: string,
): (KeyUse & { isThere: boolean }) | undefined {
  const node = unwrap(test);
  if (ts.isElementAccessExpression(node) && isNamed(node.expression, memory))
    return { lookup: "property", key: node.argumentExpression, isThere: true };
  const inObject = asBinary(node, ts.SyntaxKind.InKeyword);
  if (inObject && isNamed(inObject.right, memory))
    return { lookup: "property", key: inObject.left, isThere: true };
  const comparison = ts.isBinaryExpression(node) ? node : undefined;
  const call = asMethodCall(comparison?.left ?? node);
  const [argument, more] = call?.args ?? [];
  if (!call || !argument || more || ts.isSpreadElement(argument) || !isNamed(call.receiver, memory))
    return undefined;
  const { name } = call;
  const isThere = comparison
    ? outcomeOf(comparison, name)
    : ["has", "includes", "some", "find"].includes(name) || undefined;
  if (isThere === undefined) return undefined;
  if (name === "has" || name === "includes" || name === "indexOf")
    return { lookup: name, key: argument, isThere };
  const key = comparedKey(context, source, argument, name === "find");
  return key && { lookup: "result", key, isThere };
}

function outcomeOf({ operatorToken, right }: ts.BinaryExpression, method: string): boolean | undefined {
  const operator = operatorToken.getText();
  if (method === "find")
    return isUndefined(right) && /^[=!]==?$/.test(operator) ? operator.startsWith("!") : undefined;
  const form = method === "indexOf" || method === "findIndex" ? `${operator} ${numberOf(right)}` : "";
  return PRESENT.includes(form) || (ABSENT.includes(form) ? false : undefined);
}

/** The `item.id` of `(other) => other.id === item.id`. */
function comparedKey(
  context: FileContext,
  source: Source,
  callback: ts.Expression,
  isFind: boolean,
): ts.Expression | undefined {
  if (!isLambda(callback) || callback.modifiers || callback.asteriskToken) return undefined;
  const [other, more] = callback.parameters;
  const { body } = callback;
  const [only, next] = ts.isBlock(body) ? statementsOf(body) : [];
  const result = ts.isBlock(body) ? only && !next && ts.isReturnStatement(only) && only.expression : body;
  const test = result ? asBinary(result, ts.SyntaxKind.EqualsEqualsEqualsToken) : undefined;
  if (!test || !other || more || !ts.isIdentifier(other.name) || other.dotDotDotToken || other.initializer)
    return undefined;
  const mentionsIn = (side: ts.Node): ts.Node[] => mentionsOf(context, other.name, [side]);
  const [old, key] = mentionsIn(test.left).length > 0 ? [test.left, test.right] : [test.right, test.left];
  const isSame = formOf(old, mentionsIn(old)) === formOf(key, elementMentions(context, source, [key]));
  const isTruthy = !isFind || isAlwaysObject(context, typeOf(context, other.name));
  const readsOutside = ts.isFunctionExpression(callback) && /\b(this|arguments)\b/.test(key.getText());
  return isSame && isTruthy && !readsOutside && mentionsIn(key).length === 0 ? key : undefined;
}

/** `seen.add(key)`, `seen.set(key, true)`, `seen.push(key)` or `seen[key] = true`. */
export function markIn(effect: ts.Expression, memory: string): KeyUse | undefined {
  const isYes = (value: ts.Expression): boolean => !!(booleanOf(value) ?? numberOf(value));
  const write = asBinary(effect, ts.SyntaxKind.EqualsToken);
  const slot = write && unwrap(write.left);
  if (
    write &&
    slot &&
    ts.isElementAccessExpression(slot) &&
    isNamed(slot.expression, memory) &&
    isYes(write.right)
  )
    return { lookup: "property", key: slot.argumentExpression };
  const call = asMethodCall(effect);
  const [key, value, more] = call?.args ?? [];
  if (!call || !key || more || ts.isSpreadElement(key) || !isNamed(call.receiver, memory)) return undefined;
  if (value)
    return call.name === "set" && (isYes(value) || ts.isIdentifier(value))
      ? { lookup: "has", key }
      : undefined;
  return call.name === "add"
    ? { lookup: "has", key }
    : call.name === "push"
      ? { lookup: "includes", key }
      : undefined;
}
