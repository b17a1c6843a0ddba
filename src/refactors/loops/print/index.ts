import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Accumulator } from "../../../analysis/loops/accumulator";
import { isVar } from "../../../analysis/names/scope";
import { contains, enclosingFunction, hasModifier, spanOf } from "../../../analysis/syntax";
import type { Edit } from "../../../data/finding";
import { block, copy, copyStatements } from "../../print/code";
import { operand } from "../../print/precedence";
import { styleIn } from "../../print/project-style";
import { replaceStatements, terminatorAt } from "../../print/statements";
import { widthOf } from "../../print/style";
import { extentOf, type If, type Plan, type Statement } from "../plan";
import { resultTypeOf } from "../plan/result-type";
import { commentsLostFrom } from "./comments";
import { conciseBody } from "./concise";
import { callText, rehead } from "./each";
import { generatorEdits } from "./generator";
import { enclosed, type Room, roomAt, shrink } from "./layout";
import { deadSetup, joinTouching, leftoversOf, removeWithComments } from "./leftovers";
import { provisionEdits } from "./provision";
import { spelled, TermPrinter } from "./terms";

/** The edits that turn a loop into what its plan says. */
export function print(context: FileContext, plan: Plan): Edit[] {
  return joinTouching([
    ...provisionEdits(context, plan),
    ...generatorEdits(context, plan),
    ...loopEdits(context, plan),
  ]);
}

function loopEdits(context: FileContext, plan: Plan): Edit[] {
  const printer = new TermPrinter(plan, styleIn(context));
  const { source } = plan.model;
  const room = roomAt(source.statement);
  const [only] = plan.statements;
  if (only?.kind === "each" && !callText(printer, only, room)) return rehead(context, printer, only);
  const extent = extentOf(plan);
  const rest = plan.split?.rest;
  const statements = plan.statements.flatMap((statement, index) => {
    if (statement.kind === "if") return ifStatements(printer, statement, room);
    const isLast = index === plan.statements.length - 1 && !rest;
    const text =
      statementText(printer, statement, room) +
      (isLast ? terminatorAt(extent.last) : printer.style.semicolon);
    const origin = plan.split?.origins[index];
    return origin ? [...commentsLostFrom(origin, text), text].join("\n") : text;
  });
  if (rest)
    statements.push(
      copy(source.statement, joinTouching(rest.removed.map((step) => removeWithComments(step)))),
    );
  const words = new Set(statements.join(" ").split(/[^\p{ID_Continue}$]/u));
  const replaced = [extent.first, source.statement, extent.last, ...extent.declarations];
  const isKept = (use: ts.Identifier): boolean =>
    words.has(use.text) || !replaced.some((node) => contains(node, use));
  const { first, edits, comments } = leftoversOf(extent.first, [
    ...(rest ? [] : deadSetup(context, source, isKept)),
    ...extent.declarations,
  ]);
  const result = resultTypeOf(context, plan);
  // The parenthesis is replaced, so that two loops of one function cannot both add the type in one pass.
  const typing = result?.text ? [{ ...spanOf(result.after), text: `): ${result.text}` }] : [];
  const isPlainReturn =
    only?.kind === "return" && plan.statements.length === 1 && typing.length + edits.length === 0;
  const concise = isPlainReturn && conciseBody(printer, only.value, first, extent.last);
  if (concise) return [concise];
  return [
    ...typing,
    ...joinTouching([...edits, replaceStatements(first, extent.last, statements, comments)]),
  ];
}

function statementText(printer: TermPrinter, statement: Exclude<Statement, If>, room: Room): string {
  if (statement.kind === "each") return callText(printer, statement, room) ?? "";
  const value = printer.layout(statement.value);
  if (statement.kind === "update" && statement.by === "push")
    return enclosed(
      `${copy(statement.target, printer.edits)}.push(`,
      printer.layout({ kind: "spread", value: statement.value }),
      ")",
      printer.style,
    )(room).text;
  if (statement.kind === "update" && statement.callee)
    return `${statement.callee}(${copy(statement.target, printer.edits)}, ${operand(printer.flat(statement.value))})`;
  const prefix = prefixOf(printer, statement);
  return prefix + operand(value(shrink(room, prefix)));
}

function prefixOf({ edits }: TermPrinter, statement: Statement): string {
  switch (statement.kind) {
    case "return":
      return "return ";
    case "constant":
      return `const ${statement.name} = `;
    case "update":
      return `${copy(statement.target, edits)} ${statement.by} `;
    case "unpack": {
      const { accumulators, as, type } = statement;
      const names = accumulators.map(({ name }) => name.text).join(", ");
      const keyword = accumulators.some(({ isReassigned }) => isReassigned) ? "let" : "const";
      return `${keyword} ${as === "list" ? `[${names}]` : `{ ${names} }`}${type ? `: ${spelled(type)}` : ""} = `;
    }
    case "declare": {
      const { accumulator, type } = statement;
      const { name, declaration, reset } = accumulator;
      if (reset) return `${name.text} = `;
      const exported = hasModifier(declaration.parent.parent, ts.SyntaxKind.ExportKeyword) ? "export " : "";
      return `${exported}${keywordOf(accumulator)} ${name.text}${type ? `: ${spelled(type)}` : ""} = `;
    }
    default:
      return "";
  }
}

function keywordOf({ declaration, laterUses, isReassigned }: Accumulator): string {
  if (!isVar(declaration)) return isReassigned ? "let" : "const";
  const scope = declaration.parent.parent.parent;
  const staysInBlock = laterUses.every((use) => contains(scope, use));
  const isGlobal =
    ts.isSourceFile(enclosingFunction(declaration)) && !ts.isExternalModule(declaration.getSourceFile());
  return staysInBlock && !isReassigned && !isGlobal ? "const" : "var";
}

export function testText(printer: TermPrinter, { value }: If, room: Room): string {
  return printer.layout(value)(shrink(room, "if () {")).text;
}

function ifStatements(printer: TermPrinter, statement: If, room: Room): string[] {
  const { spareName: name, value } = statement;
  const test = testText(printer, statement, room);
  if (!name || !test.includes("\n")) return [ifText(test, statement, room, printer)];
  const constant = statementText(printer, { kind: "constant", name, value }, room);
  return [constant + printer.style.semicolon, ifText(name, statement, room, printer)];
}

function ifText(test: string, { outcome, prologue, renames }: If, room: Room, printer: TermPrinter): string {
  const { style } = printer;
  const edits = printer.editsFor(renames);
  const [first, last] = [outcome[0], outcome.at(-1)];
  const copied =
    !first || !last
      ? ""
      : ts.isExpression(first)
        ? copy(first, edits) + style.semicolon
        : copyStatements(first, last, edits);
  const oneLine = `if (${test}) ${copied}`;
  const hadBraces = !!first && ts.isBlock(first.parent) && ts.isIfStatement(first.parent.parent);
  const isShort =
    !hadBraces &&
    outcome.length === 1 &&
    !prologue &&
    !/\n|\/[/*]/.test(oneLine) &&
    widthOf(oneLine) <= room.rest;
  const opening = prologue ? [`const ${spelled(prologue, edits)}${style.semicolon}`] : [];
  return isShort ? oneLine : `if (${test}) ${block([...opening, copied], style)}`;
}
