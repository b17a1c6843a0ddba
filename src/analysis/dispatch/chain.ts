import { ts } from "ts-morph";
import { type Concern, obstacle } from "../concern";
import { alwaysExits } from "../syntax/control-flow";
import { isAssignment, isLiteral } from "../syntax/expressions";
import { neighbour, nodesOfKind, quoted, skipParentheses, statementsOf, unwrap } from "../syntax";
import { comparisonsOf, keyOf, looksConstant } from "./comparisons";

const { SyntaxKind } = ts;

export interface Branch {
  /** Empty for a fallback that has none of its own. */
  readonly labels: readonly ts.Expression[];
  /** What it runs, without the `break` that ends it. */
  readonly statements: readonly ts.Statement[];
  /** In a chain of conditional expressions, what it gives. */
  readonly value?: ts.Expression;
  /** The last of its syntax; the comments up to the end of that line are its own. */
  readonly last: ts.Node;
}

/** Branches that are picked by comparing one key with constants, however that is spelled. */
export interface Chain {
  readonly form: "switch" | "if" | "conditional";
  /** The first and the last statement that a table would replace. */
  readonly first: ts.Statement;
  readonly last: ts.Statement;
  /** The `switch`, or the first test with what leads up to it. */
  readonly head: ts.Node;
  readonly key: ts.Expression;
  readonly branches: readonly Branch[];
  readonly fallback?: Branch;
  /** The comparisons of an `if` or conditional chain. */
  readonly tests: readonly ts.BinaryExpression[];
  readonly flaws: readonly Concern[];
}

const FEWEST_LABELS = 3;

export function labelsOf({ branches }: Chain): ts.Expression[] {
  return branches.flatMap(({ labels }) => labels);
}

export function chainsIn(file: ts.SourceFile): Chain[] {
  const taken = new Set<ts.Node>();
  const ifs = nodesOfKind<ts.IfStatement>(file, SyntaxKind.IfStatement).flatMap((statement) =>
    taken.has(statement) ? [] : (readIfs(statement, taken) ?? []),
  );
  const conditionals = nodesOfKind<ts.ConditionalExpression>(file, SyntaxKind.ConditionalExpression);
  return [
    ...nodesOfKind<ts.SwitchStatement>(file, SyntaxKind.SwitchStatement).flatMap(
      (node) => readSwitch(node) ?? [],
    ),
    ...ifs,
    ...conditionals.flatMap((node) => readConditionals(node) ?? []),
  ].filter((chain) => chain.branches.length > 1 && labelsOf(chain).length >= FEWEST_LABELS);
}

function isPlainBreak(statement: ts.Statement | undefined): boolean {
  return !!statement && ts.isBreakStatement(statement) && !statement.label;
}

function withoutBreak(statements: readonly ts.Statement[]): readonly ts.Statement[] {
  const [first, ...rest] = isPlainBreak(statements.at(-1)) ? statements.slice(0, -1) : statements;
  if (!first) return [];
  return ts.isBlock(first) && rest.length === 0 ? withoutBreak(first.statements) : [first, ...rest];
}

function readSwitch(node: ts.SwitchStatement): Chain | undefined {
  const { clauses } = node.caseBlock;
  if (isLiteral(node.expression)) return undefined;
  if (!clauses.every((clause) => ts.isDefaultClause(clause) || looksConstant(clause.expression)))
    return undefined;
  const ends = clauses.flatMap((clause, index) =>
    clause.statements.length > 0 || clause === clauses.at(-1) ? index : [],
  );
  const groups = ends.map((end, index) => clauses.slice((ends[index - 1] ?? -1) + 1, end + 1));
  const read = groups.map((group) => {
    const last = group.at(-1) as ts.CaseOrDefaultClause;
    const labels = group.filter(ts.isCaseClause).map(({ expression }) => expression);
    return {
      labels,
      statements: withoutBreak(last.statements),
      last,
      isFallback: group.some(ts.isDefaultClause),
    };
  });
  const flaws = read
    .slice(0, -1)
    .filter(({ last }) => !last.statements.some(alwaysExits))
    .map(({ last, labels: [label] }) =>
      obstacle(`${label ? `the case ${quoted(label)}` : "the default"} falls through into the next`, last),
    );
  return {
    form: "switch",
    first: node,
    last: node,
    head: node.expression,
    key: skipParentheses(node.expression),
    branches: read.filter(({ isFallback }) => !isFallback),
    fallback: read.find(({ isFallback }) => isFallback),
    tests: [],
    flaws,
  };
}

/** The `else if`, or the next `if` when every branch so far leaves the code. */
function nextIf(statement: ts.IfStatement, top: ts.Statement, allExit: boolean): ts.IfStatement | undefined {
  const next = statement.elseStatement ?? (allExit ? neighbour(top, 1) : undefined);
  return next && ts.isIfStatement(next) ? next : undefined;
}

function readIfs(first: ts.IfStatement, taken: Set<ts.Node>): Chain | undefined {
  const key = keyOf(first.expression, nextIf(first, first, alwaysExits(first.thenStatement))?.expression);
  if (!key) return undefined;
  const branches: Branch[] = [];
  const tests: ts.BinaryExpression[] = [];
  let [last, link, allExit] = [first, first, true];
  for (let next: ts.IfStatement | undefined = first; next; next = nextIf(link, last, allExit)) {
    const comparisons = comparisonsOf(next.expression, key);
    if (!comparisons) break;
    if (next.parent === first.parent) last = next;
    link = next;
    taken.add(link);
    allExit &&= alwaysExits(link.thenStatement);
    tests.push(...comparisons.map(({ test }) => test));
    const labels = comparisons.map(({ label }) => label);
    branches.push({ labels, statements: statementsOf(link.thenStatement), last: link.thenStatement });
  }
  const rest = link.elseStatement;
  const fallback = rest && { labels: [], statements: statementsOf(rest), last: rest };
  return { form: "if", first, last, head: first.expression, key, branches, fallback, tests, flaws: [] };
}

/** The statement that returns, declares or assigns the value of `expression`, and does nothing else. */
function statementGiving(expression: ts.Expression): ts.Statement | undefined {
  const { parent } = expression;
  if (ts.isReturnStatement(parent)) return parent;
  if (ts.isVariableDeclaration(parent) && ts.isVariableStatement(parent.parent.parent))
    return parent.parent.parent.declarationList.declarations.length === 1 ? parent.parent.parent : undefined;
  const isPlain = isAssignment(parent) && parent.operatorToken.kind === SyntaxKind.EqualsToken;
  return isPlain && parent.right === expression && ts.isExpressionStatement(parent.parent)
    ? parent.parent
    : undefined;
}

function readConditionals(first: ts.ConditionalExpression): Chain | undefined {
  const statement = statementGiving(first);
  const second = unwrap(first.whenFalse);
  const key =
    statement && keyOf(first.condition, ts.isConditionalExpression(second) ? second.condition : undefined);
  if (!statement || !key) return undefined;
  const branches: Branch[] = [];
  const tests: ts.BinaryExpression[] = [];
  let rest: ts.Expression = first;
  while (ts.isConditionalExpression(rest)) {
    const comparisons = comparisonsOf(rest.condition, key);
    if (!comparisons) break;
    tests.push(...comparisons.map(({ test }) => test));
    const labels = comparisons.map(({ label }) => label);
    branches.push({ labels, statements: [], value: rest.whenTrue, last: rest.whenTrue });
    rest = skipParentheses(rest.whenFalse);
  }
  const fallback = { labels: [], statements: [], value: rest, last: rest };
  const [head, last] = [first.condition, statement];
  return { form: "conditional", first: statement, last, head, key, branches, fallback, tests, flaws: [] };
}

/** The code of a branch. */
export function nodesOf({ value, statements }: Branch): readonly ts.Node[] {
  return value ? [value] : statements;
}
