import { ts } from "ts-morph";
import { commentsIn, isCompilerDirective } from "../../analysis/syntax/comments";
import { obstacle } from "../../analysis/concern";
import type { Accumulator } from "../../analysis/loops/accumulator";
import { isVar } from "../../analysis/names/scope";
import { contains, enclosingFunction, hasModifier } from "../../analysis/syntax";
import { isAny, isSameType, membersOf, typeOf } from "../../analysis/types";
import type { Edit } from "../../data/finding";
import { copy } from "../print/code";
import { operand } from "../print/precedence";
import { replaceStatements, terminatorAt } from "../print/statements";
import { indentAt, widthOf } from "../print/style";
import { isChoice, verdictOf, type Label } from "../verdict";
import { cycleBreaker, returnTypeEdits } from "./cycles";
import { demote, isWorthChecking, type Job, note, type Proposal } from "./job";
import { type Layout, type Room, shrink } from "./layout";
import { deadSetup, joinTouching, leftoversOf } from "./leftovers";

const MOST_CAVEATS = 2;

/** New statements for the loop, and what else they replace. */
export interface Replacement {
  /** The last one lacks its semicolon unless `isClosed`. */
  statements(room: Room): string[];
  readonly isClosed?: boolean;
  /** The new code's type may become that of a variable, or of the function's result. */
  readonly isInferred?: boolean;
  readonly declaration?: ts.VariableDeclaration;
  /** Other variables that the new code does without. */
  readonly needless?: readonly ts.VariableDeclaration[];
  readonly first?: ts.Statement;
  readonly last?: ts.Statement;
}

export function propose(
  job: Job,
  label: Label,
  algorithms: readonly string[],
  replacement: Replacement | undefined,
): Proposal {
  const { file } = job.context;
  const { statement } = job.model.source;
  const from = replacement?.declaration?.parent.parent ?? replacement?.first ?? statement;
  const span = { start: from.pos, end: (replacement?.last ?? statement).end };
  const hasDirective =
    file.text.slice(span.start, span.end).includes("@ts-") &&
    commentsIn(file, span).some(({ text }) => isCompilerDirective(text));
  if (hasDirective) note(job, obstacle("a `@ts-` comment is tied to a line that the rewrite would move"));
  const returnType = replacement?.isInferred && isWorthChecking(job) ? returnTypeEdits(job) : [];
  const verdict = verdictOf(label, job.concerns, () =>
    replacement && !job.model.isSketch ? [...returnType, ...editsOf(job, replacement)] : [],
  );
  if (isChoice(verdict) && verdict.caveats.length > MOST_CAVEATS) demote(job);
  return { verdict, advice: job.advice, algorithms };
}

export function roomAt({ context: { file }, style }: Job, statement: ts.Node): Room {
  const rest = style.width - widthOf(indentAt(file.text, statement.getStart()));
  return { first: rest - 1, rest };
}

function editsOf(job: Job, replacement: Replacement): Edit[] {
  const { statement } = job.model.source;
  const { declaration, last = statement } = replacement;
  const statements = replacement.statements(roomAt(job, statement));
  const words = new Set(statements.join(" ").split(/[^\p{ID_Continue}$]/u));
  const replaced = [
    statement,
    last,
    ...(declaration ? [declaration] : []),
    ...(replacement.first ? [replacement.first] : []),
  ];
  const isKept = (use: ts.Identifier): boolean =>
    words.has(use.text) || !replaced.some((node) => contains(node, use));

  const dead = [
    ...deadSetup(job, isKept),
    ...(replacement.needless ?? []),
    ...(declaration ? [declaration] : []),
  ];
  const { first, edits, comments } = leftoversOf(replacement.first ?? statement, dead);
  const ended = statements.map((text, index) =>
    index === statements.length - 1 && !replacement.isClosed ? text + terminatorAt(last) : text,
  );
  return joinTouching([...edits, replaceStatements(first, last, ended, comments)]);
}

export function statementWith(
  prefix: string,
  value: Layout,
  extra: Omit<Replacement, "statements"> = {},
): Replacement {
  return { ...extra, statements: (room) => [prefix + operand(value(shrink(room, prefix)))] };
}

/** The value takes the place of the accumulator's first value, or goes straight into the `return` after the loop. */
export function intoAccumulator(
  job: Job,
  accumulator: Accumulator,
  value: Layout,
  needed?: string,
): Replacement {
  const { name, declaration, reset, returned } = accumulator;
  if (reset) return statementWith(`${name.text} = `, value, { first: reset, isInferred: true });
  const annotation = needed ?? (hasJsDocType(declaration) ? undefined : cycleBreaker(job, accumulator));
  const isTyped = annotation !== undefined || hasJsDocType(declaration);
  if (returned && (!isTyped || (!hasJsDocType(declaration) && returnsSameType(job, returned, name)))) {
    return statementWith("return ", value, { declaration, last: returned, isInferred: true });
  }
  const holder = declaration.parent.parent;
  if (
    hasJsDocType(declaration) &&
    (declaration.parent as ts.VariableDeclarationList).declarations.length > 1
  ) {
    note(job, obstacle("the type comment of the result covers other variables too", declaration));
  }
  const exported = hasModifier(holder, ts.SyntaxKind.ExportKeyword) ? "export " : "";
  return statementWith(
    `${exported}${keywordOf(accumulator)} ${name.text}${annotation ? `: ${annotation}` : ""} = `,
    value,
    { declaration, isInferred: !isTyped },
  );
}

/** The accumulator is only returned, from a function that does not declare the same type. */
export function needsOwnType(job: Job, { returned, name }: Accumulator): boolean {
  return returned !== undefined && !returnsSameType(job, returned, name);
}

export function hasJsDocType(declaration: ts.VariableDeclaration): boolean {
  return /@type\b/.test(
    declaration.getSourceFile().text.slice(declaration.parent.parent.pos, declaration.end),
  );
}

function keywordOf({ declaration, laterUses, isReassigned }: Accumulator): string {
  if (!isVar(declaration)) return isReassigned ? "let" : "const";
  const scope = declaration.parent.parent.parent;
  const staysInBlock = laterUses.every((use) => contains(scope, use));
  const isGlobal =
    ts.isSourceFile(enclosingFunction(declaration)) && !ts.isExternalModule(declaration.getSourceFile());
  return staysInBlock && !isReassigned && !isGlobal ? "const" : "var";
}

function returnsSameType({ context }: Job, { expression }: ts.ReturnStatement, name: ts.Identifier): boolean {
  const wanted = expression && context.checker.getContextualType(expression);
  const owner = enclosingFunction(name);
  if (!expression || !wanted || !ts.isFunctionLike(owner) || !owner.type) return false;
  const actual = typeOf(context, expression);
  const element = actual.getNumberIndexType();
  // `any[]` fits every array type, but what it holds need not.
  const isSame = (member: ts.Type): boolean =>
    (!!element && member.getNumberIndexType() === element) ||
    (isSameType(context, member, actual) && !(element && isAny(element)));
  return isSame(wanted) || membersOf(context, wanted).some(isSame);
}

export function targetText(job: Job, target: ts.Expression): string {
  return copy(target, job.edits);
}
