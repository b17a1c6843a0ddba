import { ts } from "ts-morph";
import { contains, findAll } from "../../analysis/syntax";
import { abridge } from "../../data/prose";
import type { Decision } from "../../data/watch-plan";

type Arm = readonly [label: string, node: ts.Node | undefined];

/** The forks of a body, in source order. `statements` are those that have probes. */
export function decisionsOf(body: ts.Node, statements: readonly ts.Node[]): Decision[] {
  const probesIn = (node: ts.Node | undefined) =>
    statements.flatMap((statement, index) => (node && contains(node, statement) ? [index] : []));
  const decision = (code: string, probe: number | undefined, ways: readonly Arm[]): Decision[] => {
    const arms = ways.map(([label, node]) => ({ label, probes: probesIn(node) }));
    const [unseen, another] = arms.filter(({ probes }) => probes.length === 0);
    if (probe === undefined || probe < 0) return [];
    return [{ code: abridge(code), probe, arms, otherwise: another ? undefined : unseen?.label }];
  };
  const isFork = (node: ts.Node) =>
    ts.isIfStatement(node) || ts.isSwitchStatement(node) || ts.isTryStatement(node);
  return findAll(body, isFork).flatMap((node) => {
    if (ts.isTryStatement(node)) {
      const [first] = probesIn(node.tryBlock);
      const ways: Arm[] = [
        ["yes", node.catchClause],
        ["no", undefined],
      ];
      return node.catchClause ? decision("catch", first, ways) : [];
    }
    const ways: Arm[] = ts.isIfStatement(node)
      ? [
          ["yes", node.thenStatement],
          ["no", node.elseStatement],
        ]
      : casesOf(node);
    return decision(node.expression.getText(), statements.indexOf(node), ways);
  });
}

/** Cases that share their statements are one arm. */
function casesOf({ caseBlock: { clauses } }: ts.SwitchStatement): Arm[] {
  const labelOf = (clause: ts.CaseOrDefaultClause) =>
    ts.isCaseClause(clause) ? clause.expression.getText() : "default";
  const arms = clauses.flatMap((clause, index): Arm[] => {
    const first = clauses.slice(0, index).findLastIndex(({ statements }) => statements.length > 0) + 1;
    const label = clauses
      .slice(first, index + 1)
      .map(labelOf)
      .join(" or ");
    return clause.statements.length > 0 ? [[abridge(label), clause]] : [];
  });
  return clauses.some(ts.isDefaultClause) ? arms : [...arms, ["no case", undefined]];
}
