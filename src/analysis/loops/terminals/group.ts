import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import { statementsOf, unwrap } from "../../syntax";
import {
  asBinary,
  asMethodCall,
  isAssignment,
  isNull,
  isUndefined,
  negated,
  sameSyntax,
} from "../../syntax/expressions";
import type { KeyedTerminal, Step } from "../model";
import { leansOnSteps, type Remainder } from "./remainder";

/*
 * Grouping has many spellings, so it is not matched but tried out on symbols: once with the key absent and
 * once with it present. It is a grouping if the bucket ends as [value] and as [old, value].
 */
type Bucket = ("old" | "value")[];
type Symbolic = Bucket | boolean | undefined;

const MAX_STEPS = 4;

export function groupTerminal(_: FileContext, remainder: Remainder): KeyedTerminal | undefined {
  const { steps } = remainder;
  if (steps.length > MAX_STEPS || !steps.some((step) => /\[\s*(\]|\.\.\.)|[=,]\s*\[/.test(step.getText())))
    return undefined;
  const parts: Parts = {};
  const [absent, present] = [new Trial(parts, undefined), new Trial(parts, ["old"])];
  const isGrouping =
    absent.run(steps) &&
    present.run(steps) &&
    String(absent.bucket) === "value" &&
    String(present.bucket) === "old,value";
  const { target, key, value, into } = parts;
  return isGrouping && target && key && value && into && !leansOnSteps(remainder, [key, value])
    ? { kind: "group", steps, into, target, key, value }
    : undefined;
}

interface Parts {
  target?: ts.Expression;
  key?: ts.Expression;
  value?: ts.Expression;
  into?: "map" | "object";
}

class Trial {
  private readonly locals = new Map<string, Symbolic>();
  private isUnderstood = true;

  constructor(
    private readonly parts: Parts,
    public bucket: Symbolic,
  ) {}

  run(steps: readonly Step[]): boolean {
    for (const step of steps) {
      if (ts.isIfStatement(step)) {
        const branch = this.evaluate(step.expression) ? step.thenStatement : step.elseStatement;
        if (branch) this.run(statementsOf(branch));
      } else if (ts.isVariableStatement(step)) {
        for (const { name, initializer } of step.declarationList.declarations) {
          if (this.locals.has(name.getText())) this.giveUp();
          this.locals.set(name.getText(), initializer && this.evaluate(initializer));
        }
      } else if (ts.isExpressionStatement(step)) this.evaluate(step.expression);
      else if (ts.isExpression(step)) this.evaluate(step);
      else this.giveUp();
    }
    return this.isUnderstood;
  }

  private giveUp(): undefined {
    this.isUnderstood = false;
    return undefined;
  }

  /** Notes a part, which must be spelled the same at each mention. */
  private note(part: "target" | "key" | "value", expression: ts.Expression | undefined): void {
    const known = (this.parts[part] ??= expression);
    if (!known || !expression || !sameSyntax(known, expression)) this.giveUp();
  }

  private slot(into: "map" | "object", target: ts.Expression, key: ts.Expression | undefined): Symbolic {
    if ((this.parts.into ??= into) !== into) this.giveUp();
    this.note("target", target);
    this.note("key", key);
    return this.bucket;
  }

  private evaluate(expression: ts.Expression): Symbolic {
    const node = unwrap(expression);
    const inverse = negated(node);
    if (inverse) return !this.evaluate(inverse);
    if (ts.isIdentifier(node)) return this.locals.has(node.text) ? this.locals.get(node.text) : this.giveUp();
    if (ts.isElementAccessExpression(node))
      return this.slot("object", node.expression, node.argumentExpression);
    if (ts.isArrayLiteralExpression(node)) return node.elements.flatMap((element) => this.items(element));
    if (ts.isBinaryExpression(node)) return this.operate(node);
    return ts.isCallExpression(node) ? this.call(node) : this.giveUp();
  }

  private items(element: ts.Expression): Bucket {
    if (!ts.isSpreadElement(element)) {
      this.note("value", element);
      return ["value"];
    }
    const spread = this.evaluate(element.expression);
    return Array.isArray(spread) ? spread : (this.giveUp() ?? []);
  }

  private operate(node: ts.BinaryExpression): Symbolic {
    const operator = node.operatorToken.getText();
    if (asBinary(node, ts.SyntaxKind.InKeyword)) return !!this.slot("object", node.right, node.left);
    const left = this.evaluate(node.left);
    if (operator === "||" || operator === "??") return left || this.evaluate(node.right);
    if (
      /^[=!]==?$/.test(operator) &&
      (isUndefined(node.right) || (isNull(node.right) && operator.length === 2))
    ) {
      return (left === undefined) === operator.startsWith("=");
    }
    if (!isAssignment(node) || !["=", "||=", "??="].includes(operator)) return this.giveUp();
    const value = (operator !== "=" && left) || this.evaluate(node.right);
    const place = unwrap(node.left);
    if (ts.isIdentifier(place)) this.locals.set(place.text, value);
    else this.bucket = value;
    return value;
  }

  private call(node: ts.CallExpression): Symbolic {
    const callee = node.expression;
    const [first, second] = node.arguments;
    if (!ts.isPropertyAccessExpression(callee) || !first) return this.giveUp();
    if (callee.name.text === "push") {
      const bucket = this.evaluate(callee.expression);
      if (!Array.isArray(bucket) || second) return this.giveUp();
      return bucket.push(...this.items(first)) > 0;
    }
    const name = asMethodCall(node)?.name;
    const bucket = this.slot("map", callee.expression, first);
    if (name === "get") return bucket;
    if (name === "has") return bucket !== undefined;
    if (name !== "set" || !second) return this.giveUp();
    this.bucket = this.evaluate(second);
    return true;
  }
}
