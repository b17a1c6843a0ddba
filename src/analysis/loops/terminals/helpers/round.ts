import { ts } from "ts-morph";
import type { FileContext } from "../../../context";
import { identifiersNamed } from "../../../names/scope";
import { neighbour, statementsOf, unwrap, within } from "../../../syntax";
import { jumpTarget } from "../../../syntax/control-flow";
import { asBinary, asMethodCall, booleanOf, isNamed, negated, sameSyntax } from "../../../syntax/expressions";
import { isSkip } from "../../jumps";
import { effectOf } from "../../loop-nodes";
import type { Source, Step } from "../../model";
import { type KeyUse, lookupIn, markIn } from "./lookups";

const { AmpersandAmpersandToken, BarBarToken, EqualsToken } = ts.SyntaxKind;

/** What the rounds of one loop are tried on. */
export interface Setting {
  readonly context: FileContext;
  readonly source: Source;
  /** The one push into the result. */
  readonly push: ts.CallExpression;
  readonly target: ts.Expression;
  /** The name of the flag, or of what holds the keys so far. */
  readonly memory?: string;
  /** The flag's first value. */
  readonly start?: boolean;
}

/** One round, tried out with the memory marked or not, and with the user's own test holding or not. */
export class Round {
  kept = 0;
  stops = false;
  isUnderstood = true;
  readonly tests: ts.Expression[] = [];
  readonly lookups: KeyUse[] = [];
  readonly marks: KeyUse[] = [];
  /** The expressions that each hold one mention of the memory. */
  readonly mentions: ts.Node[] = [];
  readonly locals: ts.VariableStatement[] = [];

  constructor(
    private readonly setting: Setting,
    public isMarked: boolean,
    private readonly holds: boolean,
  ) {}

  /** False once the round is over. */
  run(steps: readonly Step[]): boolean {
    return steps.every((step) => this.step(step));
  }

  private step(step: Step): boolean {
    if (ts.isIfStatement(step)) {
      const branch = this.decide(step.expression) ? step.thenStatement : step.elseStatement;
      return !branch || this.run(statementsOf(branch));
    }
    if (isSkip(this.setting.source, step)) return false;
    if (this.leaves(step)) return !(this.stops = true);
    const isLocal = ts.isVariableStatement(step) && !(step.declarationList.flags & ts.NodeFlags.Using);
    if (isLocal && this.kept === 0) return this.locals.push(step) > 0;
    const effect = effectOf(step);
    if (effect) this.perform(effect);
    else this.isUnderstood = false;
    return this.isUnderstood;
  }

  /** A `break`, or a `return` of the result that the statement after the loop would return too. */
  private leaves(step: Step): boolean {
    const { source, target } = this.setting;
    if (ts.isBreakStatement(step)) return jumpTarget(step) === source.loop;
    const next = neighbour(source.statement, 1);
    const returnsResult = (node: ts.Node | undefined): boolean =>
      !!node && ts.isReturnStatement(node) && !!node.expression && sameSyntax(node.expression, target);
    return source.kind !== "for-each" && returnsResult(step) && returnsResult(next);
  }

  private perform(effect: ts.Expression): void {
    const { push, target, memory = "", start } = this.setting;
    const write = asBinary(effect, EqualsToken);
    const flag = write && isNamed(write.left, memory) ? booleanOf(write.right) : undefined;
    const mark = markIn(effect, memory);
    if (asMethodCall(effect)?.call === push) {
      this.kept++;
      this.isMarked ||= isNamed(target, memory);
      return;
    }
    if (mark) this.marks.push(mark);
    else if (flag === undefined || start === undefined) this.isUnderstood = false;
    this.isMarked = !!mark || flag !== start;
    this.mentions.push(effect);
  }

  private decide(test: ts.Expression): boolean {
    const { context, source, memory = "", start } = this.setting;
    const node = unwrap(test);
    if (within(identifiersNamed(context.file, memory), node).length === 0) {
      this.tests.push(test);
      return this.holds;
    }
    const inverse = negated(node);
    if (inverse) return !this.decide(inverse);
    const both = asBinary(node, AmpersandAmpersandToken);
    if (both) return this.decide(both.left) && this.decide(both.right);
    const either = asBinary(node, BarBarToken);
    if (either) return this.decide(either.left) || this.decide(either.right);
    this.mentions.push(node);
    if (start !== undefined && isNamed(node, memory)) return start !== this.isMarked;
    const lookup = lookupIn(context, source, node, memory);
    if (lookup) this.lookups.push(lookup);
    else this.isUnderstood = false;
    return lookup?.isThere === this.isMarked;
  }
}
