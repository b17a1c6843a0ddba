import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import type { Anatomy } from "../../../analysis/functors/fields";
import type { Field, Functor } from "../../../analysis/functors/functor";
import { declarationOf, isVariableName } from "../../../analysis/names/scope";
import { findAll, hasModifier, spanOf } from "../../../analysis/syntax";
import { commentsIn } from "../../../analysis/syntax/comments";
import { isJavaScript, isSameType, typeOf } from "../../../analysis/types";
import type { Edit } from "../../../data/finding";
import { capitalised, roomAt, withList } from "../../extraction/placing";
import { block, copy, copySpan, copyStatements } from "../../print/code";
import { isLegalName } from "../../print/names";
import { arrowBody, BINDS, copyExpr, operand } from "../../print/precedence";
import { CONTINUES_A_LINE, commentLines, lostComments } from "../../print/statements";
import { type Style, styleOf, widthOf } from "../../print/style";
import { typeText } from "../../print/type-text";

/** A field keeps its name as a variable, unless the class's code already has a variable of that name. */
function variableNames(
  context: FileContext,
  { declaration, member }: Functor,
  fields: readonly Field[],
): Map<string, string> {
  const mentions = findAll(declaration, isVariableName);
  const names = new Map<string, string>();
  const isFree = (wish: string, own?: ts.Node): boolean =>
    isLegalName(wish) &&
    ![...names.values()].includes(wish) &&
    mentions.every((other) => other.text !== wish || (!!own && declarationOf(context, other) === own));
  for (const { name, parameter } of [...fields, { name: member.name.getText(), parameter: undefined }]) {
    const bare = name.replace(/^[#_]+/, "") || "field";
    const own = parameter && declarationOf(context, parameter);
    const numbered = Array.from(
      { length: mentions.length + fields.length },
      (_, index) => `${bare}${index + 2}`,
    );
    const isCall = name === member.name.getText();
    const wishes = [
      ...(parameter ? [parameter.text] : []),
      bare,
      `${isCall ? "do" : "own"}${capitalised(bare)}`,
      ...numbered,
    ];
    names.set(name, wishes.find((wish) => isFree(wish, own)) ?? bare);
  }
  return names;
}

function withComments(node: ts.Node, code: string): string[] {
  const { text } = node.getSourceFile();
  const copyOf = ({ pos, end }: ts.CommentRange): string => copySpan(node.parent, { start: pos, end });
  const behind = (ts.getTrailingCommentRanges(text, node.end) ?? []).map(copyOf);
  return [...(ts.getLeadingCommentRanges(text, node.pos) ?? []).map(copyOf), [code, ...behind].join(" ")];
}

/** The constructor as a function whose variables are the fields, and which returns the method. */
export function printFactory(
  context: FileContext,
  functor: Functor,
  { fields, recursion }: Anatomy,
  head: string,
  returns?: string,
): string {
  const { declaration, constructorNode, member } = functor;
  const style = styleOf(context.file);
  const names = variableNames(context, functor, fields);
  const nameOf = (key: string): string => names.get(key) ?? key;
  const edits = [...fields.flatMap(({ uses }) => uses), ...recursion].map((use) => ({
    ...spanOf(use),
    text: nameOf(use.name.text),
  }));
  // A parameter serves as the variable only under its own name.
  const isServed = ({ name, parameter }: Field): boolean => parameter?.text === nameOf(name);
  const declare = (field: Field, value: ts.Expression | undefined): string =>
    printVariable(context, field, nameOf(field.name), value, edits) + style.semicolon;
  const variables = fields
    .filter((field) => !isServed(field) && !field.setter)
    .flatMap((field) => {
      const own = field.declaration;
      if (!own || ts.isParameter(own)) return declare(field, field.parameter);
      return withComments(own, declare(field, own.initializer));
    });
  const statements = (constructorNode?.body?.statements ?? []).flatMap((statement) => {
    const field = fields.find(({ setter }) => setter?.parent === statement);
    const guard = !style.semicolon && CONTINUES_A_LINE.test(statement.getText()) ? ";" : "";
    if (!field?.setter) return guard + copyStatements(statement, statement, edits);
    return isServed(field) ? [] : withComments(statement, declare(field, field.setter.right));
  });
  const room = roomAt(declaration, style);
  const name = recursion.length > 0 ? nameOf(member.name.getText()) : undefined;
  const closure = printMethod(
    functor,
    name ? `const ${name} = ` : "return ",
    edits,
    style,
    room - widthOf(style.indent),
  );
  const result = [
    ...withComments(member, closure + style.semicolon),
    ...(name ? [`return ${name}${style.semicolon}`] : []),
  ];
  const parameters = (constructorNode?.parameters ?? []).map((parameter) =>
    copySpan(parameter, {
      start: (parameter.dotDotDotToken ?? parameter.name).getStart(),
      end: parameter.end,
    }),
  );
  const print = (remarks: readonly string[]): string =>
    withList(
      head,
      parameters,
      `${returns ? `: ${returns}` : ""} ${block([...remarks, ...variables, ...statements, ...result], style)}`,
      style,
      room,
    );
  const above = constructorNode ? withComments(constructorNode, "").slice(0, -1) : [];
  const lost = lostComments(declaration, spanOf(declaration), [...above, print([])].join("\n"));
  return [...above, print(commentLines(declaration, lost))].join("\n");
}

function printVariable(
  context: FileContext,
  { declaration, isReassigned, uses }: Field,
  name: string,
  value: ts.Expression | undefined,
  edits: readonly Edit[],
): string {
  const declared = declaration && typeOf(context, declaration.name);
  // A constant has the type of its literal, which cannot be compared with another.
  const isCompared = ({ parent }: ts.Node): boolean =>
    ts.isSwitchStatement(parent) ||
    (ts.isBinaryExpression(parent) && /^[=!]==?$/.test(parent.operatorToken.getText()));
  const isWidened =
    !!declared &&
    !!value &&
    !isReassigned &&
    !isJavaScript(context.file) &&
    !!(typeOf(context, value).flags & ts.TypeFlags.Unit) &&
    !(declared.flags & ts.TypeFlags.Unit) &&
    uses.some(isCompared);
  const written =
    declaration?.type && (declaration.questionToken ? orUndefined(declaration.type) : copy(declaration.type));
  const type = written ?? (isWidened ? typeText(context, declared, value) : undefined);
  const annotation = type ? `: ${type}` : "";
  if (!value)
    return `let ${name}${type && declaration && ts.isPropertyDeclaration(declaration) && declaration.exclamationToken ? "!" : ""}${annotation}`;
  // A constant would be narrowed to its value for good, which a field is not.
  const isNarrowed =
    type && !isReassigned && declared?.isUnion() && !isSameType(context, declared, typeOf(context, value));
  return isNarrowed
    ? `const ${name} = ${operand(copyExpr(value, edits), BINDS.relation)} as ${type}`
    : `${isReassigned ? "let" : "const"} ${name}${annotation} = ${copy(value, edits)}`;
}

function orUndefined(type: ts.TypeNode): string {
  return `${ts.isFunctionTypeNode(type) ? `(${copy(type)})` : copy(type)} | undefined`;
}

function printMethod(
  { method }: Functor,
  lead: string,
  edits: readonly Edit[],
  style: Style,
  room: number,
): string {
  if (ts.isArrowFunction(method)) return lead + copy(method, edits);
  const file = method.getSourceFile();
  const isAsync = hasModifier(method, ts.SyntaxKind.AsyncKeyword) ? "async " : "";
  const list = method.typeParameters?.map((each) => copy(each)).join(", ");
  const generics = list ? `<${list}${file.fileName.endsWith(".ts") ? "" : ","}>` : "";
  const parameters = method.parameters.map((parameter) => copy(parameter, edits));
  const returns = method.type ? `: ${copy(method.type)}` : "";
  const body = copy(method.body, edits);
  if (method.asteriskToken)
    return withList(`${lead}${isAsync}function* ${generics}`, parameters, `${returns} ${body}`, style, room);
  const [only, second] = ts.isBlock(method.body) ? method.body.statements : [];
  const value = only && !second && ts.isReturnStatement(only) ? only.expression : undefined;
  const head = lead + isAsync + generics;
  const short =
    value && `${head}(${parameters.join(", ")})${returns} => ${arrowBody(copyExpr(value, edits))}`;
  const fits = short && widthOf(short) < room && commentsIn(file, spanOf(method.body), method).length === 0;
  return fits ? short : withList(head, parameters, `${returns} => ${body}`, style, room);
}
