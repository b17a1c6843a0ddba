import { ts } from "ts-morph";
import { memoize } from "../../../analysis/context";
import type { Accumulator } from "../../../analysis/loops/accumulator";
import { asLoop, effectOf, enclosingLoop } from "../../../analysis/loops/loop-nodes";
import { codeOf } from "../../../analysis/loops/model/stages";
import type { SearchTerminal } from "../../../analysis/loops/model/terminals";
import { isFilled } from "../../../analysis/loops/prospects";
import { isVar } from "../../../analysis/names/scope";
import {
  contains,
  enclosingFunction,
  findAll,
  isCalled,
  isLoop,
  neighbour,
  nodesOfKind,
  statementsOf,
} from "../../../analysis/syntax";
import { isAssignment } from "../../../analysis/syntax/expressions";
import { isJavaScript } from "../../../analysis/types";
import type { Edit } from "../../../data/finding";
import { lineStartAt } from "../../print/style";
import { accumulatorsIn } from "../plan";
import { type Doubt, hint, onRequest, type Rating } from "./doubt";

/* Doubts that come from where the loop stands, and not from what it becomes. */

const LONGEST_WRITTEN_LINE = 400;
const FEW_LINES = 4;
const ROW_STATEMENTS = 3;
const FEW_VARIABLES = 5;

export function doubtsOfSetting({ plan }: Rating): Doubt[] {
  const { model, statements } = plan;
  const { statement, loop } = model.source;
  const file = loop.getSourceFile();
  const [only, more] = statements;
  const { terminal } = model;
  const home = enclosingFunction(statement);
  const laterUses = statements.flatMap(accumulatorsIn).flatMap((accumulator) => accumulator.laterUses);
  const outer = enclosingLoop(loop);
  return [
    // Someone else's minified code, pasted in.
    onRequest(loop.end - lineStartAt(file.text, loop.end) > LONGEST_WRITTEN_LINE),
    hint(keepsToOldSyntax(file)),
    // A person would drop the function that is called at once, and the test that every own key passes.
    hint(only?.kind === "return" && home !== file && isCalled(home)),
    hint(
      /^Object\.(keys|entries)\(/.test(model.source.collection.getText()) &&
        model.stages.some((stage) => /\.hasOwn(Property\.call)?\(/.test(codeOf(stage).getText())),
    ),
    // An array for each round of the loop around it, only to be counted.
    hint(terminal.kind === "count" && outer),
    // Two searches in a row that end alike are one expression to a person.
    hint(
      terminal.kind === "search" &&
        [neighbour(statement, -1), neighbour(statement, 1)].some((other) => endsAlike(terminal, other)),
    ),
    // The loop around it would be the next to go, and a person would do both.
    hint(only?.kind === "if" && !more && isWholeBodyOfLoop(statement)),
    hint(only?.kind === "declare" && outer && isRowOf(outer, only.accumulator.laterUses, statement)),
    // Whoever gave the array its length first had speed in mind, and `Array.from` is slower.
    hint(
      model.source.kind === "range" &&
        terminal.kind === "collect" &&
        !plan.algorithms.includes("fill") &&
        statements
          .flatMap(accumulatorsIn)
          .some(({ initial }) => /^(new )?Array\b.*\([^)]/.test(initial?.getText() ?? "")),
    ),
    // A person would assign the result at once.
    hint(only?.kind === "declare" && isHandedOn(only.accumulator, statement)),
    // Of two loops that fill one result, only the first would change.
    hint(laterUses.some((use) => isFilled(use) && enclosingLoop(use) !== outer)),
  ];
}

function isHandedOn({ name, laterUses: [use, more] }: Accumulator, loop: ts.Statement): boolean {
  const effect = effectOf(neighbour(loop, 1));
  return /^(.|te?mp.*)$/.test(name.text) && !more && !!effect && isAssignment(effect) && effect.right === use;
}

function endsAlike({ outcome }: SearchTerminal, other: ts.Statement | undefined): boolean {
  const [exit, more] = outcome;
  if (!exit || more || !ts.isReturnStatement(exit) || !other || !asLoop(other)) return false;
  return findAll(other, ts.isReturnStatement).length > 0;
}

/** The outer loop does nothing but make this result and push it. */
function isRowOf(outer: ts.Node, uses: readonly ts.Node[], statement: ts.Statement): boolean {
  const next = neighbour(statement, 1);
  return (
    statement.parent.parent === outer &&
    statementsOf(statement.parent as ts.Statement).length === ROW_STATEMENTS &&
    !!next &&
    /^[\w.]+\.push\(/.test(next.getText()) &&
    uses.every((use) => contains(next, use))
  );
}

/** The new code takes more lines than the old, and more than a glance. */
export function grows({ text }: ts.SourceFile, edits: readonly Edit[]): boolean {
  const linesOf = (parts: readonly string[]): number =>
    parts.flatMap((part) => part.match(/\S.*/g) ?? []).length;
  const before = linesOf(edits.map(({ start, end }) => text.slice(start, end)));
  return linesOf(edits.map((edit) => edit.text)) > Math.max(before, FEW_LINES);
}

/** A script with only `var` and `function`, and not for Node.js, may have to run where there is nothing else. */
const keepsToOldSyntax = memoize((file: ts.SourceFile): boolean => {
  if (
    !isJavaScript(file) ||
    /= *require\(/.test(file.text) ||
    nodesOfKind(file, ts.SyntaxKind.ArrowFunction).length > 0
  )
    return false;
  const lists = nodesOfKind<ts.VariableDeclarationList>(file, ts.SyntaxKind.VariableDeclarationList);
  return lists.length > FEW_VARIABLES && lists.every(({ declarations }) => declarations.every(isVar));
});

function isWholeBodyOfLoop(statement: ts.Statement): boolean {
  const body = ts.isBlock(statement.parent) ? statement.parent : statement;
  return isLoop(body.parent) && statementsOf(body).length === 1;
}
