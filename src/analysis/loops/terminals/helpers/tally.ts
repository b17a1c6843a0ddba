import { ts } from "ts-morph";
import { statementsOf, unwrap } from "../../../syntax";
import {
  asMethodCall,
  isAssignment,
  isIncrementOrDecrement,
  isNull,
  isUndefined,
  negated,
  numberOf,
  sameSyntax,
} from "../../../syntax/expressions";
import type { Step } from "../../model";
import type { TallyTerminal } from "../../model/helpers";
import { leansOnSteps, type Remainder } from "../remainder";

/* As with grouping, the steps are tried out: they count by a key if they turn nothing into 1, 1 into 2, and 5 into 6. */

/** Stands for the function that an object inherits under a name such as "constructor". */
const INHERITED = "inherited";
type Count = number | string | boolean | undefined;
type Slot = Pick<TallyTerminal, "into" | "target" | "key">;

export function tallyTerminal(remainder: Remainder): TallyTerminal | undefined {
  const { steps } = remainder;
  if (!steps.some((step) => /\+\+|\+=? *1\b|\b1 *\+/.test(step.getText()))) return undefined;
  const slots: Slot[] = [];
  const countFrom = (count: Count): Count => new Trial(slots, count).outcomeOf(steps);
  if (countFrom(undefined) !== 1 || countFrom(1) !== 2 || countFrom(5) !== 6) return undefined;
  const isSame = (a: Slot, b: Slot): boolean =>
    a.into === b.into && sameSyntax(a.target, b.target) && sameSyntax(a.key, b.key);
  const [slot] = slots;
  if (!slot || !slots.every((other) => isSame(other, slot)) || leansOnSteps(remainder, [slot.key]))
    return undefined;
  return {
    kind: "helper",
    algorithm: "countBy",
    steps,
    ...slot,
    addsToInherited: countFrom(INHERITED) === `${INHERITED}1`,
  };
}

class Trial {
  private readonly locals = new Map<string, Count>();
  private isUnderstood = true;

  constructor(
    private readonly slots: Slot[],
    private count: Count,
  ) {}

  outcomeOf(steps: readonly Step[]): Count {
    for (const step of steps) {
      if (ts.isIfStatement(step)) {
        const branch = this.evaluate(step.expression) ? step.thenStatement : step.elseStatement;
        if (branch) this.outcomeOf(statementsOf(branch));
      } else if (ts.isVariableStatement(step) && step.declarationList.flags & ts.NodeFlags.BlockScoped) {
        for (const { name, initializer } of step.declarationList.declarations) {
          if (this.locals.has(name.getText())) this.giveUp();
          this.locals.set(name.getText(), initializer && this.evaluate(initializer));
        }
      } else if (ts.isExpressionStatement(step)) this.evaluate(step.expression);
      else if (ts.isExpression(step)) this.evaluate(step);
      else this.giveUp();
    }
    return this.isUnderstood ? this.count : undefined;
  }

  private giveUp(): undefined {
    this.isUnderstood = false;
    return undefined;
  }

  private read(into: Slot["into"], target: ts.Expression, key: ts.Expression): Count {
    this.slots.push({ into, target, key });
    return this.count;
  }

  private write(place: ts.Expression, value: Count): Count {
    const node = unwrap(place);
    if (ts.isIdentifier(node)) this.locals.set(node.text, value);
    else this.count = value;
    return value;
  }

  private evaluate(expression: ts.Expression): Count {
    const node = unwrap(expression);
    const inverse = negated(node);
    if (inverse) return !this.evaluate(inverse);
    if (ts.isNumericLiteral(node)) return numberOf(node);
    if (ts.isIdentifier(node)) return this.locals.has(node.text) ? this.locals.get(node.text) : this.giveUp();
    if (ts.isElementAccessExpression(node))
      return this.read("object", node.expression, node.argumentExpression);
    if (ts.isConditionalExpression(node))
      return this.evaluate(this.evaluate(node.condition) ? node.whenTrue : node.whenFalse);
    if (ts.isBinaryExpression(node)) return this.operate(node);
    if (!isIncrementOrDecrement(node) || node.operator !== ts.SyntaxKind.PlusPlusToken)
      return this.call(node);
    const old = Number(this.evaluate(node.operand));
    this.write(node.operand, old + 1);
    return ts.isPrefixUnaryExpression(node) ? old + 1 : old;
  }

  private operate(node: ts.BinaryExpression): Count {
    const operator = node.operatorToken.getText();
    if (operator === "in") return this.read("object", node.right, node.left) !== undefined;
    const left = this.evaluate(node.left);
    if (/^[=!]==?$/.test(operator))
      return isUndefined(node.right) || (isNull(node.right) && operator.length === 2)
        ? (left === undefined) === operator.startsWith("=")
        : this.giveUp();
    const value = this.combine(left, operator.replace(/=$/, ""), node.right);
    return isAssignment(node) ? this.write(node.left, value) : value;
  }

  private combine(left: Count, operator: string, right: ts.Expression): Count {
    if (operator === "") return this.evaluate(right);
    if (operator === "??") return left ?? this.evaluate(right);
    if (operator === "||") return left || this.evaluate(right);
    if (operator !== "+") return this.giveUp();
    const term = this.evaluate(right);
    return left === INHERITED ? `${left}${term}` : Number(left) + Number(term);
  }

  private call(node: ts.Expression): Count {
    const { receiver, name, args = [], call } = asMethodCall(node) ?? {};
    const [first, second, third] = args;
    if (!receiver || !first || third) return this.giveUp();
    const isStatic = /^Object\.(hasOwn|prototype\.hasOwnProperty\.call)$/.test(
      call?.expression.getText() ?? "",
    );
    if (isStatic || name === "hasOwnProperty")
      return typeof this.read("object", isStatic ? first : receiver, second ?? first) === "number";
    const count = this.read("map", receiver, first);
    if (name === "set" && second) return !!(this.count = this.evaluate(second));
    if (second) return this.giveUp();
    return name === "get" ? count : name === "has" ? count !== undefined : this.giveUp();
  }
}
