import { ts } from "ts-morph";
import type { FileContext } from "../../../context";
import { occurrencesIn, writerOf } from "../../../names/scope";
import { ancestorBelow, contains, findAll, isFunctionBoundary, statementsOf } from "../../../syntax";
import { asBinary, isNamed, sameSyntax } from "../../../syntax/expressions";
import { accumulatorOf } from "../../accumulator";
import { isOnlySkip } from "../../jumps";
import { effectOf } from "../../loop-nodes";
import type { Step } from "../../model";
import type { ExtremeTerminal, Note } from "../../model/helpers";
import { isOuterTarget, type Remainder } from "../remainder";

const MOST_NOTES = 3;

/** `if (score < least) { least = score; best = item; }`, in any order, mirrored, or behind a guard. */
export function extremeTerminal(context: FileContext, remainder: Remainder): ExtremeTerminal | undefined {
  const { source, inner, steps } = remainder;
  const [statement, ...rest] = steps;
  if (!statement || !ts.isIfStatement(statement) || statement.elseStatement) return undefined;
  const isGuard = isOnlySkip(inner, statement.thenStatement);
  const writes = isGuard ? rest : rest.length === 0 ? statementsOf(statement.thenStatement) : [];
  const notes = writes.flatMap(noteIn);
  const names = new Set(notes.map(({ name }) => name.text));
  if (names.size < writes.length || writes.length < 2 || writes.length > MOST_NOTES) return undefined;
  const when = { kind: "filter", statement, condition: statement.expression, isGuard } as const;
  for (const comparison of findAll(when.condition, ts.isBinaryExpression)) {
    const { left, operatorToken, right } = comparison;
    const operator = operatorToken.getText();
    const isBetween = (old: ts.Expression, score: ts.Expression) => (note: Note) =>
      isNamed(old, note.name.text) && sameSyntax(score, note.value);
    const onRight = notes.find(isBetween(right, left));
    const record = /^[<>]=?$/.test(operator) ? (onRight ?? notes.find(isBetween(left, right))) : undefined;
    if (!record || !accumulatorOf(context, source, record.name)) continue;
    const isTested = (use: ts.Identifier): boolean =>
      contains(when.condition, use) && !writerOf(use) && !ancestorBelow(use, statement, isFunctionBoundary);
    const standsAlone = ({ name }: Note): boolean =>
      isOuterTarget(context, remainder, name) &&
      occurrencesIn(context, name, source.loop).every((use) => use === name || isTested(use));
    if (!notes.every(standsAlone)) return undefined;
    const algorithm = (operator.startsWith("<") === !!onRight) !== isGuard ? "minBy" : "maxBy";
    return {
      kind: "helper",
      algorithm,
      steps,
      when,
      comparison,
      score: onRight ? left : right,
      notes,
      record,
    };
  }
  return undefined;
}

function noteIn(step: Step): Note[] {
  const effect = effectOf(step);
  const write = effect && asBinary(effect, ts.SyntaxKind.EqualsToken);
  return write && ts.isIdentifier(write.left) ? [{ name: write.left, value: write.right }] : [];
}
