import { ts } from "ts-morph";
import { asMethodCall, isAssignment, isIncrementOrDecrement } from "../../../analysis/syntax/expressions";
import { algorithmOf } from "../../../analysis/syntax/idioms";
import { unwrap } from "../../../analysis/syntax";

/** A change to a variable, or to what it holds. */
export interface Write {
  /** The variable, or a path such as `this.total`. */
  readonly name: string;
  readonly reassigns: boolean;
  /** By `++`, `--`, `+=` or `-=`. */
  readonly steps?: boolean;
}

const MUTATORS = new Set(["push", "unshift", "pop", "shift", "splice", "add", "set", "delete"]);

/** The writes among nodes that run for each element, to what outlives the element. */
export function lastingWrites(repeated: readonly ts.Node[], elementNames: readonly string[]): Write[] {
  const locals = new Set([
    ...elementNames,
    ...repeated.filter((node) => !isAccumulator(node)).flatMap(declaredName),
  ]);
  const writes = repeated.flatMap(writeAt).filter(({ name }) => !locals.has(name.split(".")[0] ?? name));
  return [...new Map(writes.map((write) => [write.name, write])).values()];
}

function isAccumulator(node: ts.Node): boolean {
  const isFirstParameter = ts.isParameter(node) && node.parent.parameters[0] === node;
  return isFirstParameter && (algorithmOf(node.parent.parent)?.startsWith("reduce") ?? false);
}

export function declaredName(node: ts.Node): string[] {
  const isDeclaration = ts.isVariableDeclaration(node) || ts.isParameter(node) || ts.isBindingElement(node);
  return isDeclaration && ts.isIdentifier(node.name) ? [node.name.text] : [];
}

function writeAt(node: ts.Node): Write[] {
  const target = isAssignment(node) ? node.left : isIncrementOrDecrement(node) ? node.operand : undefined;
  if (target) {
    const written = unwrap(target);
    if (ts.isElementAccessExpression(written)) return writeTo(written.expression, false);
    const steps = !isAssignment(node) || /^[+-]=$/.test(node.operatorToken.getText());
    return writeTo(written, true).map((write) => ({ ...write, steps }));
  }
  // A call whose result is used may well return a changed copy.
  const call = ts.isCallExpression(node) && isForEffect(node) ? asMethodCall(node) : undefined;
  return call && MUTATORS.has(call.name) ? writeTo(call.receiver, false) : [];
}

function isForEffect({ parent }: ts.Node): boolean {
  return ts.isExpressionStatement(parent) || ts.isArrowFunction(parent);
}

function writeTo(target: ts.Expression, reassigns: boolean): Write[] {
  const name = pathOf(target);
  return name === undefined ? [] : [{ name, reassigns }];
}

function pathOf(expression: ts.Expression): string | undefined {
  const node = unwrap(expression);
  if (ts.isIdentifier(node) || node.kind === ts.SyntaxKind.ThisKeyword) return node.getText();
  if (!ts.isPropertyAccessExpression(node)) return undefined;
  const owner = pathOf(node.expression);
  return owner && `${owner}.${node.name.text}`;
}
