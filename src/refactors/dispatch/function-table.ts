import { ts } from "ts-morph";
import { caveat, type Concern, obstacle } from "../../analysis/concern";
import { exitsOf } from "../../analysis/syntax/control-flow";
import { type Branch, nodesOf } from "../../analysis/dispatch/chain";
import { typeBeforeChain } from "../../analysis/dispatch/narrowing";
import { assignmentOf, resultOf, resultsOf } from "../../analysis/dispatch/outcome";
import { resultTypesOf } from "../../analysis/dispatch/result-type";
import { type Capture, capturesOf, capturesToPass, typeOfCapture } from "../../analysis/extraction/captures";
import { passingObstacles, wrappingObstacles } from "../../analysis/extraction/passing";
import { strictModeCaveats, tiesOf } from "../../analysis/extraction/ties";
import { isVisibleBeside } from "../../analysis/extraction/top-level";
import { declaredTypeOf } from "../../analysis/inference/narrowing";
import { contains, quoted } from "../../analysis/syntax";
import type { Edit } from "../../data/finding";
import { TypeWriter } from "../extraction/type-writer";
import { block, copyStatements, parameterList, startOf } from "../print/code";
import { arrowBody, BINDS, copyExpr, expr, operand } from "../print/precedence";
import { styleOf } from "../print/style";
import { type Dispatch, type Home, type Table, unionText } from "./table";

/** Past this many, handing the variables to every entry is more noise than the table saves. */
const MOST_PARAMETERS = 4;

/** A table with one function for each branch, so that only the chosen one runs. */
export function functionTable(dispatch: Dispatch, home: Home): Table {
  const { context, chain, outcome } = dispatch;
  const roots = chain.branches.flatMap((branch) => movedPartsOf(dispatch, branch));
  const captures = capturesOf(context, roots).filter(({ declaration }) => !isWithin(dispatch, declaration));
  const passed = home.isLocal ? [] : parametersOf(dispatch, captures, home);
  const types = new TypeWriter(context, chain.first, home.host);
  types.carry(roots, captures);
  const isAsync = roots.flatMap(exitsOf).some(({ kind }) => kind === "await");
  const parameters = passed.map((capture) => {
    const type =
      typeBeforeChain(context, chain, capture.name) ?? typeOfCapture(context, capture, chain.first);
    return `${capture.name.text}: ${types.write(type, capture.name)}`;
  });
  const results = chain.branches.flatMap((branch) => resultsOf(outcome, branch));
  const hasBareReturn = roots
    .flatMap(exitsOf)
    .some((exit) => exit.kind === "return" && !exit.node.expression);
  const members = outcome.kind === "run" ? [] : resultTypesOf(context, chain, outcome, results);
  const given =
    outcome.kind === "run" || (hasBareReturn && results.length === 0)
      ? "void"
      : unionText(types, members, chain.key);
  const result =
    hasBareReturn && !/\b(void|any|unknown|undefined)$/.test(given ?? "") ? `${given} | undefined` : given;
  const call = `(${passed.map(({ name }) => name.text).join(", ")})`;
  return {
    holds: "functions",
    home,
    types,
    entries: chain.branches.map((branch) => entryOf(dispatch, branch, passed, isAsync)),
    entryType: `(${parameters.join(", ")}) => ${isAsync ? `Promise<${outcome.kind === "run" ? "unknown" : `Awaited<${result}>`}>`.replace(/Awaited<(\w+)>/, "$1") : result}`,
    evaluated: [],
    nouns: ["handler", "action"],
    concerns: concernsOf(dispatch, home, { roots, captures, passed, isAsync }),
    ...(!isAsync && { call }),
    use: (entry) =>
      isAsync
        ? expr(`await ${operand(entry, BINDS.member)}${call}`, BINDS.unary)
        : expr(operand(entry, BINDS.member) + call),
  };
}

function isWithin({ chain }: Dispatch, node: ts.Node): boolean {
  return chain.form !== "conditional" && node.pos >= chain.first.pos && node.end <= chain.last.end;
}

/** The code that goes into an entry; the target of a closing assignment stays behind. */
function movedPartsOf({ outcome }: Dispatch, branch: Branch): readonly ts.Node[] {
  const assignment = outcome.kind === "assign" ? assignmentOf(branch.statements.at(-1)) : undefined;
  return assignment ? [...branch.statements.slice(0, -1), assignment.right] : nodesOf(branch);
}

/** Only the chain narrows the reference, and no branch relies on that. */
function isAsDeclared({ context, chain }: Dispatch, reference: ts.Expression): boolean {
  const before = typeBeforeChain(context, chain, reference);
  return !!before && before === declaredTypeOf(context, reference);
}

/** The most used come first, so that an entry can leave the others out. */
function parametersOf(dispatch: Dispatch, captures: readonly Capture[], home: Home): Capture[] {
  const { context, chain } = dispatch;
  const users = ({ mentions }: Capture): number =>
    chain.branches.filter((branch) => usesAny(branch, mentions)).length;
  return capturesToPass(context, captures, chain.first, home.host)
    .filter(
      ({ declaration, name }) => !isVisibleBeside(declaration, home.host) || !isAsDeclared(dispatch, name),
    )
    .toSorted((a, b) => users(b) - users(a) || a.declaration.pos - b.declaration.pos);
}

function usesAny(branch: Branch, mentions: readonly ts.Node[]): boolean {
  return nodesOf(branch).some((node) => mentions.some((mention) => contains(node, mention)));
}

function concernsOf(
  dispatch: Dispatch,
  home: Home,
  moved: {
    roots: readonly ts.Node[];
    captures: readonly Capture[];
    passed: readonly Capture[];
    isAsync: boolean;
  },
): Concern[] {
  const { context, chain } = dispatch;
  const { roots, captures, passed, isAsync } = moved;
  const isHandled = (reference: ts.Expression): boolean =>
    passed.some(({ mentions }) => mentions.some((mention) => mention === reference)) ||
    isAsDeclared(dispatch, reference);
  const ties = home.isLocal ? [] : roots.flatMap((root) => tiesOf(context, root));
  return [
    ...ties.map((tie) => obstacle(`a branch uses ${quoted(tie)}`, tie)),
    ...(passed.length > MOST_PARAMETERS ? [obstacle(`the branches use ${passed.length} variables`)] : []),
    ...passingObstacles(context, passed, { roots, site: chain.first }),
    ...chain.branches.flatMap((branch) =>
      wrappingObstacles(context, movedPartsOf(dispatch, branch), branch.last, captures, isHandled),
    ),
    ...(home.isLocal ? [] : roots.flatMap((root) => strictModeCaveats(context, root)).slice(0, 1)),
    ...(isAsync ? [caveat("every branch is awaited, which lets other tasks run a little earlier")] : []),
  ];
}

function entryOf(dispatch: Dispatch, branch: Branch, passed: readonly Capture[], isAsync: boolean): string {
  const { context, chain, outcome } = dispatch;
  const style = styleOf(context.file);
  const isUsed = ({ mentions }: Capture): boolean => usesAny(branch, mentions);
  const parameters = passed
    .slice(0, passed.findLastIndex(isUsed) + 1)
    .map((capture) => (isUsed(capture) ? capture.name.text : `_${capture.name.text}`));
  const head = `${isAsync ? "async " : ""}${parameterList(parameters, style)} => `;
  const result = resultOf(outcome, branch);
  // An async arrow would wait for a promise that the statement only started.
  const staysStatement =
    outcome.kind === "run" &&
    result &&
    (isAsync ? !ts.isAwaitExpression(result) : !ts.isCallExpression(result));
  if (result && !staysStatement) return head + arrowBody(copyExpr(result));
  const [first, last] = [branch.statements[0], branch.statements.at(-1)];
  if (!first || !last) return `${head}{}`;
  const assignment = outcome.kind === "assign" ? assignmentOf(last) : undefined;
  const edits: Edit[] = [
    ...(assignment ? [{ start: last.getStart(), end: startOf(assignment.right), text: "return " }] : []),
    ...branch.statements
      .flatMap(exitsOf)
      .filter((exit) => exit.kind === "break" && exit.target === chain.first)
      .map(({ node }) => ({
        start: node.getStart(),
        end: node.end,
        text: `return${node.getText().endsWith(";") ? ";" : ""}`,
      })),
  ];
  return head + block([copyStatements(first, last, edits)], style);
}
