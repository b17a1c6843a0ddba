import { ts } from "ts-morph";
import { type Concern, obstacle } from "../../concern";
import type { FileContext } from "../../context";
import { alwaysExits } from "../../syntax/control-flow";
import { isNull, isUndefined } from "../../syntax/expressions";
import { contains, isAccess, outermost, quoted } from "../../syntax";
import { isAlwaysObject, isStrict, isTypeChecked, typeOf } from "../../types";
import type { Source } from "../model";

/**
 * The compiler does not narrow `items[i]`, but it narrows a variable. Where the body tests for a missing
 * element that the type rules out, the variable would be `never` in that branch.
 */
export function impossibleBranchObstacle(context: FileContext, { reads }: Source): Concern | undefined {
  if (reads.length < 2 || !isTypeChecked(context) || !isStrict(context, "strictNullChecks")) return undefined;
  const opened = reads.filter((read) => isAccess(outermost(read).parent));
  const use = reads
    .filter((read) => !opened.includes(read))
    .flatMap((read) => {
      const branches = branchesWhere(outermost(read), false);
      const inside = opened.filter((other) => branches.some((branch) => contains(branch, other)));
      return inside.length > 0 && isAlwaysObject(context, typeOf(context, read)) ? inside : [];
    })[0];
  return use && obstacle(`${quoted(use)} is used where its type says that it is missing`, use);
}

/** The code that runs only when `test` is truthy, or only when it is falsy. */
function branchesWhere(test: ts.Node, holds: boolean): ts.Node[] {
  const { parent } = test;
  const onward = (value: boolean): ts.Node[] => branchesWhere(outermost(parent), value);
  if (ts.isPrefixUnaryExpression(parent))
    return parent.operator === ts.SyntaxKind.ExclamationToken ? onward(!holds) : [];
  if (ts.isConditionalExpression(parent))
    return parent.condition === test ? [holds ? parent.whenTrue : parent.whenFalse] : [];
  if (ts.isIfStatement(parent)) {
    const [taken, other] = holds
      ? [parent.thenStatement, parent.elseStatement]
      : [parent.elseStatement, parent.thenStatement];
    const rest =
      alwaysExits(other) && ts.isBlock(parent.parent)
        ? parent.parent.statements.filter(({ pos }) => pos >= parent.end)
        : [];
    return [...(taken ? [taken] : []), ...rest];
  }
  if (!ts.isBinaryExpression(parent)) return [];
  const operator = parent.operatorToken.getText();
  if (/^[=!]==?$/.test(operator))
    return isNull(parent.right) || isUndefined(parent.right) ? onward(operator.startsWith("=")) : [];
  return operator === (holds ? "&&" : "||")
    ? [...(parent.left === test ? [parent.right] : []), ...onward(holds)]
    : [];
}
