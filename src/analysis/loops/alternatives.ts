import { ts } from "ts-morph";
import { asBinary, isLiteral, sameSyntax } from "../syntax/expressions";
import { statementsOf } from "../syntax";
import { effectOf } from "./loop-nodes";
import type { FilterStage, Step } from "./model";

/** `if (a) return false; if (b) return false;` is one search with two tests; an else-if chain is too. */
export function alternativesIn(
  steps: readonly Step[],
): { tests: FilterStage[]; outcome: readonly ts.Statement[] } | undefined {
  const branches = steps.flatMap(branchesOf);
  const ifs = branches.filter(ts.isIfStatement);
  const outcome = ifs[0] && statementsOf(ifs[0].thenStatement);
  if (!outcome || ifs.length < 2 || ifs.length < branches.length || !isConstantExit(outcome))
    return undefined;
  const isSame = ({ thenStatement }: ts.IfStatement): boolean => {
    const own = statementsOf(thenStatement);
    return (
      own.length === outcome.length && own.every((step, index) => sameSyntax(step, outcome[index] ?? step))
    );
  };
  const tests = ifs.map((statement): FilterStage => ({
    kind: "filter",
    statement,
    condition: statement.expression,
    isGuard: false,
    decides: statement !== ifs.at(-1),
  }));
  const last = ifs.at(-1);
  return last && ifs.every(isSame) ? { tests, outcome: statementsOf(last.thenStatement) } : undefined;
}

function branchesOf(step: Step): Step[] {
  return ts.isIfStatement(step) && step.elseStatement ? [step, ...branchesOf(step.elseStatement)] : [step];
}

/** `return false`, or `found = true; break`. */
function isConstantExit([first, second, third]: readonly ts.Statement[]): boolean {
  if (first && ts.isReturnStatement(first))
    return !second && (!first.expression || isLiteral(first.expression));
  const effect = effectOf(first);
  const write = effect && asBinary(effect, ts.SyntaxKind.EqualsToken);
  return (
    !!write &&
    ts.isIdentifier(write.left) &&
    isLiteral(write.right) &&
    !!second &&
    ts.isBreakStatement(second) &&
    !third
  );
}
