import type { ts } from "ts-morph";
import type { Stage } from "../../../analysis/loops/model";
import { codeOf } from "../../../analysis/loops/model/stages";
import { contains } from "../../../analysis/syntax";
import { isJavaScript } from "../../../analysis/types/compiler";
import type { Edit } from "../../../data/finding";
import { copy, copyStatements, indented, replacing, stringLiteral } from "../../print/code";
import {
  binary,
  bindingAt,
  bindingOfOperator,
  BINDS,
  conditional,
  copyExpr,
  type Expr,
  expr,
  negate,
  not,
  operand,
} from "../../print/precedence";
import { removeDeclarations } from "../../print/statements";
import type { Style } from "../../print/style";
import type { Plan, Rename } from "../plan";
import {
  type Chain,
  type Lambda,
  type Operation,
  type Parameter,
  type Spelling,
  type Term,
  testOf,
} from "../plan/terms";
import { commentsAt } from "./comments";
import {
  ANY_ROOM,
  arrow,
  type Call,
  type Callback,
  chain,
  enclosed,
  fixed,
  type Layout,
  mapLayout,
  shrink,
} from "./layout";

/** Writes the terms of one plan. */
export class TermPrinter {
  /** What changes in any code that is copied. */
  readonly edits: readonly Edit[] = [];

  /** Tests that stand in several places, so that their comments go with none. */
  private readonly shared: readonly ts.Node[];

  constructor(
    private readonly plan: Plan,
    readonly style: Style,
  ) {
    const { renames, split } = plan;
    const tests = [
      ...(split?.jobs ?? []).flatMap((job) => job.model.stages.map(codeOf)),
      ...(split?.rest?.code ?? []),
    ];
    this.shared = tests.filter((test, index) => tests.indexOf(test) < index);

    this.edits = this.editsFor(renames);
  }

  editsFor(renames: readonly Rename[]): Edit[] {
    return renames.map(({ node, to }) =>
      replacing(node, typeof to === "string" ? to : operand(this.flat(to), bindingAt(node))),
    );
  }

  flat(term: Term): Expr {
    return this.layout(term)(ANY_ROOM);
  }

  layout(term: Term): Layout {
    const { edits, style } = this;
    const around = (value: Term, write: (inner: Expr) => Expr, extra = ""): Layout =>
      mapLayout(this.layout(value), write, extra);
    const listed = (items: readonly Term[]): string =>
      items.map((item) => operand(this.flat(item))).join(", ");
    switch (term.kind) {
      case "code":
        return fixed(term.isNegated ? negate(term.node, edits) : copyExpr(term.node, edits));
      case "word":
        return fixed(expr(term.text));
      case "string":
        return fixed(expr(stringLiteral(term.text, style)));
      case "not":
        return around(term.value, not, "!");
      case "spread":
        return around(term.value, (value) => expr(`...${operand(value, BINDS.unary)}`), "...");
      case "template":
        return around(term.value, ({ text }) => expr(`\`\${${text}}\``));
      case "cast":
        return around(term.value, ({ text }) =>
          isJavaScript(this.plan.model.source.loop.getSourceFile())
            ? expr(`/** @type {${spelled(term.type)}} */ (${text})`)
            : expr(`${text} as ${spelled(term.type)}`, BINDS.relation),
        );
      case "member": {
        const member = `${term.isOptional ? "?." : "."}${term.name}`;
        return around(term.value, (value) => expr(operand(value, BINDS.member) + member), member);
      }
      case "binary": {
        const [left, right] = [this.layout(term.left), this.layout(term.right)];
        const other = term.left.kind === "code" ? left : right;
        return (room) => {
          const rest = shrink(room, `${other(ANY_ROOM).text} ${term.operator} `);
          return binary(left(rest), term.operator, right(rest));
        };
      }
      case "tests": {
        const items = term.items.map((item) => this.layout(item));
        return (room) =>
          joinTests(
            items.map((item) => item(room)),
            term.operator,
          );
      }
      case "pick":
        return around(term.whenTrue, (whenTrue) =>
          pick(this.flat(term.test), whenTrue, this.flat(term.whenFalse), style),
        );
      case "list": {
        const last = term.items.at(-1);
        if (last?.kind !== "spread" || last.value.kind !== "chain")
          return fixed(expr(`[${listed(term.items)}]`));
        return enclosed("[", this.layout(last), "]", style, listed(term.items.slice(0, -1)));
      }
      case "record": {
        const values = term.items.map((item) => operand(this.flat(item)));
        const fields = term.keys.map((key, index) =>
          values[index] === key ? key : `${key}: ${values[index]}`,
        );
        return fixed(expr(`{ ${fields.join(", ")} }`));
      }
      case "call": {
        const on = typeof term.on === "object" ? operand(this.flat(term.on), BINDS.member) : term.on;
        return fixed(expr(`${on ? `${on}.` : ""}${term.name}(${listed(term.items)})`));
      }
      case "index":
        return around(term.value, (value) =>
          expr(`${operand(value, BINDS.member)}[${this.flat(term.key).text}]`),
        );
      case "chain":
        return this.chain(term);
    }
  }

  private chain({ source, head, operations }: Chain): Layout {
    const { style } = this;
    let start = this.layout(head);
    let calls: Call[] = [];
    const soFar = (): Layout => (calls.length === 0 ? start : chain(start(ANY_ROOM), calls, style));
    for (const operation of operations) {
      const { form, owner, name } = operation;
      const call = this.call(operation, source.alias);
      const input = soFar();
      if (form === "method") calls = [...calls, call];
      else if (form === "await")
        [start, calls] = [mapLayout(input, ({ text }) => expr(`await ${text}`, BINDS.unary), "await "), []];
      else if (form === "spread")
        [start, calls] = [mapLayout(input, (values) => expr(`[...${operand(values)}]`)), []];
      else if (form === "function" || (owner && (call.callback || name === "from")))
        [start, calls] = [
          fixed(expr(owner ?? "")),
          [
            {
              ...call,
              before: [operand(input(ANY_ROOM)), ...(call.before ?? [])],
              isAttached: true,
              isFunction: !owner,
            },
          ],
        ];
      else {
        const callee = `${owner ? `${owner}.` : "new "}${name}${call.typeArgument ? `<${call.typeArgument}>` : ""}`;
        [start, calls] = [enclosed(`${callee}(`, input, ")", style), []];
      }
    }
    return soFar();
  }

  private call(
    { name, typeArguments, before, callback, second, after, commented = [] }: Operation,
    alias?: ts.VariableDeclaration,
  ): Call {
    const texts = (terms: readonly Term[] = []): string[] => terms.map((term) => operand(this.flat(term)));
    return {
      name,
      typeArgument: typeArguments && spelled(typeArguments),
      before: texts(before),
      callback: callback && (callback.bare?.text ?? this.callback(callback, alias)),
      after: [
        ...(second ? [second.bare?.text ?? arrow(this.callback(second), this.style)] : []),
        ...texts(after),
      ],
      comments: commented.filter((part) => !this.shared.includes(part)).flatMap((part) => commentsAt(part)),
    };
  }

  private callback(lambda: Lambda, alias?: ts.VariableDeclaration): Callback {
    const { stages, commented, returns } = lambda;
    const statements = stages.map((stage) => this.stage(stage, lambda.miss, alias));
    return {
      parameters: lambda.parameters.map(parameterText),
      isAsync: lambda.isAsync,
      returns: returns && spelled(returns),
      statements: stages.length > 0 ? [...statements, ...commentsAt(commented, stages)] : [],
      result: this.within(lambda).layout(lambda.result),
    };
  }

  private within({ held }: Lambda): TermPrinter {
    const { plan } = this;
    return held
      ? new TermPrinter(
          { ...plan, renames: [{ node: held.node, to: held.name }, ...plan.renames] },
          this.style,
        )
      : this;
  }

  private stage(stage: Stage, miss: Term | undefined, alias?: ts.VariableDeclaration): string {
    if (stage.kind === "filter")
      return `if (${this.flat(testOf(stage, true)).text}) return ${miss ? this.flat(miss).text : ""}${this.style.semicolon}`;
    const withoutAlias = alias && contains(stage.statement, alias) ? removeDeclarations([alias]) : [];
    return copyStatements(stage.statement, stage.statement, [...this.edits, ...withoutAlias]);
  }
}

export function spelled(spelling: Spelling, edits: readonly Edit[] = []): string {
  return spelling.map((part) => (typeof part === "string" ? part : copy(part, edits))).join("");
}

export function parameterText({ pattern, type }: Parameter): string {
  return spelled(type ? [...pattern, ": ", ...type] : pattern);
}

function pick(test: Expr, whenTrue: Expr, whenFalse: Expr, style: Style): Expr {
  const [yes, no] = [operand(whenTrue, BINDS.coalesce), whenFalse.broken ?? operand(whenFalse)];
  const [end, branches] = style.operatorsTrail ? [" ?", `${yes} :\n${no}`] : ["", `? ${yes}\n: ${no}`];
  return withBroken(
    conditional(test, whenTrue, whenFalse),
    `${operand(test, BINDS.coalesce)}${end}\n${indented(branches, style.indent)}`,
  );
}

function joinTests(parts: readonly Expr[], operator: "&&" | "||"): Expr {
  // `a || (b && c)` needs no parentheses, but is read wrongly without them.
  const tests = parts.map((part) =>
    parts.length > 1 && operator === "||" && part.binds === BINDS.and ? expr(`(${part.text})`) : part,
  );
  const joined = tests.reduce((all, test) => binary(all, operator, test));
  if (tests.length < 2) return joined;
  return withBroken(
    joined,
    tests.map((test) => operand(test, bindingOfOperator(operator))).join(` ${operator}\n`),
  );
}

function withBroken(flat: Expr, broken: string): Expr {
  return flat.text.includes("\n") ? { ...flat, text: broken } : { ...flat, broken };
}
