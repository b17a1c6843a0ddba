import { ts } from "ts-morph";
import { block, parameterList } from "../print/code";
import type { Style } from "../print/style";
import { withList } from "./placing";
import type { Notation } from "./type-writer";

export interface Parameter {
  /** A name or a pattern. */
  readonly binding: string;
  readonly type?: string;
  /** The type is a structure that the user never wrote. */
  readonly isSpelledOut?: boolean;
  readonly isRest?: boolean;
  readonly isOptional?: boolean;
  readonly initializer?: string;
}

export interface Signature {
  readonly notation: Notation;
  readonly style: Style;
  readonly isAsync?: boolean;
  readonly isGenerator?: boolean;
  readonly typeParameters: readonly ts.TypeParameterDeclaration[];
  readonly parameters: readonly Parameter[];
  readonly returns?: string;
}

/** A function that is yet to be printed. */
export interface Routine extends Signature {
  /** A block, or an expression that is fit to follow an arrow. */
  readonly body: string;
}

function parameterTexts({ parameters, notation }: Routine): string[] {
  const isTyped = notation === "annotations";
  return parameters
    .filter(({ binding }) => isTyped || binding !== "this")
    .map(({ binding, type, isRest, isOptional, initializer }) => {
      const annotation = isTyped ? (isOptional ? "?" : "") + (type ? `: ${type}` : "") : "";
      return (isRest ? "..." : "") + binding + annotation + (initializer ? ` = ${initializer}` : "");
    });
}

function typeParameterText({ name, modifiers, constraint }: ts.TypeParameterDeclaration): string {
  // `in` and `out` belong to classes, and a default may name a parameter that stays behind.
  const isConst = modifiers?.some(({ kind }) => kind === ts.SyntaxKind.ConstKeyword);
  return (isConst ? "const " : "") + name.text + (constraint ? ` extends ${constraint.getText()}` : "");
}

function typeParameterList({ typeParameters, notation }: Routine, isArrow = false): string {
  const [first] = typeParameters;
  if (!first || notation !== "annotations") return "";
  const looksLikeTag =
    isArrow &&
    typeParameters.length === 1 &&
    !first.constraint &&
    !first.getSourceFile().fileName.endsWith(".ts");
  return `<${typeParameters.map(typeParameterText).join(", ")}${looksLikeTag ? "," : ""}>`;
}

function returnAnnotation({ returns, notation }: Routine): string {
  return returns && notation === "annotations" ? `: ${returns}` : "";
}

function parameterTag(
  { binding, type = "*", isRest, isOptional, initializer }: Parameter,
  index: number,
): string {
  if (binding === "this") return `@this {${type}}`;
  const name = /^[[{]/.test(binding) ? `argument${index + 1}` : binding;
  if (isRest) return `@param {${type.endsWith("[]") ? `...${type.slice(0, -2)}` : type}} ${name}`;
  return `@param {${type}} ${isOptional || initializer ? `[${name}]` : name}`;
}

/** The comment that carries the types in checked JavaScript, with its line break; else nothing. */
export function typeComment({ notation, typeParameters, parameters, returns }: Routine): string {
  const templates = typeParameters.map((parameter) => {
    // In JSDoc, a constraint's node may include its braces.
    const node: ts.Node | undefined = ts.getEffectiveConstraintOfTypeParameter(parameter);
    const constraint = (node && ts.isJSDocTypeExpression(node) ? node.type : node)?.getText();
    return `@template ${constraint ? `{${constraint}} ` : ""}${parameter.name.text}`;
  });
  // The tag of a pattern is matched by its position, so then none can be left out.
  const hasPattern = parameters.some(({ binding }) => /^[[{]/.test(binding));
  const tagged = parameters.filter(({ type }) => type ?? hasPattern);
  const tags = [...templates, ...tagged.map(parameterTag), ...(returns ? [`@returns {${returns}}`] : [])];
  if (notation !== "jsdoc" || tags.length === 0) return "";
  return `/**\n${tags.map((tag) => ` * ${tag.replaceAll("*/", "*\\/")}\n`).join("")} */\n`;
}

function blockOf({ body, style }: Routine): string {
  return body.startsWith("{") ? body : block([`return ${body}${style.semicolon}`], style);
}

function printWith(head: string, routine: Routine, room?: number): string {
  const tail = `${returnAnnotation(routine)} ${blockOf(routine)}`;
  const gap = routine.style.spaceAfterName && !head.endsWith(" ") ? " " : "";
  return withList(
    head + typeParameterList(routine) + gap,
    parameterTexts(routine),
    tail,
    routine.style,
    room,
  );
}

/** A declaration, or with no name an expression. */
export function printFunction(name: string, routine: Routine): string {
  return printWith(
    `${routine.isAsync ? "async " : ""}function${routine.isGenerator ? "*" : ""} ${name}`,
    routine,
  );
}

export function printMethod(modifiers: string, name: string, routine: Routine, room: number): string {
  const head = `${modifiers}${routine.isAsync ? "async " : ""}${routine.isGenerator ? "*" : ""}${name}`;
  return printWith(head, routine, room);
}

/** An arrow function, after `lead` on its line. */
export function printArrow(lead: string, routine: Routine, room?: number): string {
  const head = lead + (routine.isAsync ? "async " : "") + typeParameterList(routine, true);
  const texts = parameterTexts(routine);
  const tail = `${returnAnnotation(routine)} => ${routine.body}`;
  const isPlain = !typeParameterList(routine) && !returnAnnotation(routine);
  if (isPlain && texts.every((text) => !text.includes(":")))
    return head + parameterList(texts, routine.style) + tail;
  return withList(head, texts, tail, routine.style, room);
}
