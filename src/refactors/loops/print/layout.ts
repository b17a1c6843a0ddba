import type { ts } from "ts-morph";
import { block, indented, parameterList } from "../../print/code";
import { arrowBody, BINDS, type Expr, expr, operand } from "../../print/precedence";
import { indentAt, type Style, styleOf, widthOf } from "../../print/style";

/** The columns that are left: on the line where the code starts, and on the lines after it. */
export interface Room {
  readonly first: number;
  readonly rest: number;
}

/** An expression that picks its line breaks once it knows its room. */
export type Layout = (room: Room) => Expr;

export interface Callback {
  readonly parameters: readonly string[];
  readonly isAsync?: boolean;
  /** The declared result: a type or a type predicate. */
  readonly returns?: string;
  /** The statements before the result; with none, the body is an expression. */
  readonly statements: readonly string[];
  readonly result: Layout;
}

export interface Call {
  readonly name: string;
  readonly typeArgument?: string;
  readonly before?: readonly string[];
  /** A string is a bare function. */
  readonly callback?: Callback | string;
  readonly after?: readonly string[];
  /** Stays on the line of what it is called on, as `from` does in `Array.from`. */
  readonly isAttached?: boolean;
  /** Called on nothing, so that it has no dot. */
  readonly isFunction?: boolean;
  /** Written above the call where the chain has a line for each stage. */
  readonly comments?: readonly string[];
}

export const fixed =
  (value: Expr): Layout =>
  () =>
    value;

export const ANY_ROOM: Room = { first: Infinity, rest: Infinity };

export function roomAt(statement: ts.Node): Room {
  const file = statement.getSourceFile();
  const rest = styleOf(file).width - widthOf(indentAt(file.text, statement.getStart()));
  return { first: rest - 1, rest };
}

export function shrink(room: Room, before: string): Room {
  const lines = before.split("\n");
  return {
    first: (lines.length > 1 ? room.rest : room.first) - widthOf(lines.at(-1) ?? ""),
    rest: room.rest,
  };
}

function inward({ rest }: Room, style: Style): Room {
  const left = rest - widthOf(style.indent);
  return { first: left, rest: left };
}

function fits(code: string, room: Room): boolean {
  return widthOf(code.split("\n")[0] ?? "") <= room.first;
}

/** One line, or a literal or a call whose brackets open on the first line and close on the last. */
function hugs(code: string): boolean {
  return (
    !code.includes("\n") ||
    (/^[^\n]*[{[(]\n/.test(code) && /\n[}\])][^\n]*$/.test(code) && !/\n[}\])][^\n]*\n/.test(code))
  );
}

function arrowHead({ parameters, returns, isAsync }: Callback, style: Style): string {
  const head = returns ? `(${parameters.join(", ")}): ${returns}` : parameterList(parameters, style);
  return `${isAsync ? "async " : ""}${head} =>`;
}

/** A callback with no statements, on one line. */
export function arrow(callback: Callback, style: Style): string {
  return `${arrowHead(callback, style)} ${arrowBody(callback.result(ANY_ROOM))}`;
}

function printCall(call: Call, room: Room, style: Style): string {
  const { name, typeArgument, before = [], callback, after = [] } = call;
  const opening = `${call.isFunction ? "" : "."}${name}${typeArgument ? `<${typeArgument}>` : ""}(`;
  const flat = (argument: string[]): string => `${opening}${[...before, ...argument, ...after].join(", ")})`;
  if (typeof callback !== "object") return flat(callback ? [callback] : []);
  const head = arrowHead(callback, style);
  const inner = inward(room, style);
  if (callback.statements.length > 0 || style.prefersBlocks) {
    const result = callback.result(shrink(inner, "return ;"));
    return flat([
      `${head} ${block([...callback.statements, `return ${operand(result)}${style.semicolon}`], style)}`,
    ]);
  }
  const unbroken = callback.result(ANY_ROOM);
  if (/^<[^]*\n[^]*>$/.test(unbroken.text))
    return flat([`${head} (\n${indented(unbroken.text, style.indent)}\n)`]);
  // Parentheses keep `x => a ? b : c` from reading as a comparison.
  const whole = unbroken.binds === BINDS.conditional ? `(${unbroken.text})` : arrowBody(unbroken);
  const oneLine = flat([`${head} ${whole}`]);
  if (fits(oneLine, room) && hugs(whole)) return oneLine;
  const fitsBelow = fits(`${head} ${whole},`, inner) && hugs(whole);
  if (!fitsBelow && before.length + after.length === 0 && fits(`${opening}${head}`, room))
    return `${opening}${head}\n${indented(bodyIn(callback, inner), style.indent)}${style.trailingComma ? "," : ""}\n)`;
  const lambda = fitsBelow
    ? `${head} ${whole}`
    : `${head}\n${indented(bodyIn(callback, inward(inner, style)), style.indent)}`;
  return `${opening}\n${indented([...before, lambda, ...after].join(",\n"), style.indent)}${style.trailingComma ? "," : ""}\n)`;
}

function bodyIn(callback: Callback, room: Room): string {
  const result = callback.result(room);
  return !fits(result.text, room) && result.broken ? result.broken : arrowBody(result);
}

/** `head.a(...).b(...)` on one line, or else with one stage to a line. */
export function chain(head: Expr, calls: readonly Call[], style: Style): Layout {
  if (calls.length === 0) return fixed(head);
  const start = operand(head, BINDS.member);
  const inLine = (room: Room, some: readonly Call[]): string =>
    some.reduce((text, call) => text + printCall(call, shrink(room, text), style), start);
  return (room) => {
    const flat = inLine(ANY_ROOM, calls);
    const attached = calls.filter((call) => call.isAttached);
    const stages = calls.filter((call) => !call.isAttached);
    const hasOneCallback = calls.filter((call) => typeof call.callback === "object").length <= 1;
    const isTidy =
      !flat.includes("\n") || (hasOneCallback && typeof calls.at(-1)?.callback === "object" && hugs(flat));
    // The head has a line for each of its own calls.
    const isStacked = /\n[ \t]*\.[^\n]*$/.test(start);
    const isAnnotated = stages.length > 1 && stages.some(({ comments }) => comments?.length);
    if (fits(flat, room) && isTidy && !isAnnotated && !isStacked) return expr(inLine(room, calls));
    if (
      stages.length === 0 ||
      (stages.length === 1 &&
        attached.length === 0 &&
        !isStacked &&
        fits(`${start}.${stages[0]?.name}(`, room))
    ) {
      return expr(inLine(room, calls));
    }
    const lines = stages.map((call) =>
      indented(
        [...(call.comments ?? []), printCall(call, inward(room, style), style)].join("\n"),
        style.indent,
      ),
    );
    return expr([inLine(room, attached), ...lines].join("\n"));
  };
}

/** `opening` and `closing` around an argument, which moves to its own lines when it needs several. */
export function enclosed(
  opening: string,
  argument: Layout,
  closing: string,
  style: Style,
  earlier = "",
): Layout {
  return (room) => {
    const flat = `${opening}${earlier && `${earlier}, `}${operand(argument(ANY_ROOM))}${closing}`;
    if (fits(flat, room) && hugs(operand(argument(ANY_ROOM)))) return expr(flat);
    const inner = `${earlier && `${earlier},\n`}${operand(argument(shrink(inward(room, style), ",")))}`;
    return expr(`${opening}\n${indented(inner, style.indent)}${style.trailingComma ? "," : ""}\n${closing}`);
  };
}

export function mapLayout(layout: Layout, change: (value: Expr) => Expr, extra = ""): Layout {
  return (room) => change(layout(shrink(room, extra)));
}
