import { ts } from "ts-morph";
import { collectionOf, elementTypeOf } from "../../analysis/types/collections";
import { commentsIn, isCompilerDirective } from "../../analysis/syntax/comments";
import { caveat, obstacle } from "../../analysis/concern";
import type { FileContext } from "../../analysis/context";
import { holeConcern } from "../../analysis/objects/holes";
import type { Chain, Link } from "../../analysis/chains/chain";
import { chainConcerns } from "../../analysis/chains/concerns";
import { quoted } from "../../analysis/syntax";
import { canIterateAnything } from "../../analysis/platform";
import { typeOf } from "../../analysis/types";
import { block, copy } from "../print/code";
import { elementNames } from "../print/names";
import { BINDS, copyExpr, operand } from "../print/precedence";
import { replaceStatements } from "../print/statements";
import { verdictOf, type Verdict } from "../verdict";
import { type Ending, endingOf } from "./ending";
import { asStatement, Inliner } from "./inliner";

/** A forEach or a chain of array methods as one for-of loop. */
export function toLoop(context: FileContext, chain: Chain): Verdict {
  const { statement } = chain;
  const inliner = new Inliner(context, chain);
  const ending = endingOf(context, inliner, chain);
  const writer = new LoopWriter(context, chain, inliner, ending);
  const loop = writer.loop();
  const hasDirective = commentsIn(context.file, { start: statement.pos, end: statement.end }, statement).some(
    ({ text }) => isCompilerDirective(text),
  );
  const concerns = [
    ...inliner.concerns,
    ...(hasDirective ? [obstacle("a `@ts-` comment is tied to a line that the rewrite would move")] : []),
  ];
  const all = concerns.some(({ kind }) => kind === "obstacle")
    ? concerns
    : [...concerns, ...chainConcerns(context, chain)];
  return verdictOf({ id: "loop", title: "Rewrite as a for-of loop" }, all, () => [
    replaceStatements(statement, statement, [...ending.before, loop, ...ending.after]),
  ]);
}

/** The variables that hold the element and, while it is still the source's, its index. */
interface Current {
  readonly value: string;
  readonly index?: string;
}

class LoopWriter {
  constructor(
    private readonly context: FileContext,
    private readonly chain: Chain,
    private readonly inliner: Inliner,
    private readonly ending: Ending,
  ) {}

  loop(): string {
    const { context, chain, inliner } = this;
    const { collection, links } = chain;
    const [first] = links;
    if (!first) return "";
    const isMap = collectionOf(context, collection).kind === "map";
    const second = inliner.parameter(first, elementPosition(first) + 1);
    const needsIndex =
      second !== undefined ||
      links.at(-1)?.method === "findIndex" ||
      links.some((link) => inliner.parameter(link, elementPosition(link) + 1));
    if (needsIndex && !isMap && !canIterateAnything(context))
      inliner.concerns.push(obstacle("the project's `target` allows for-of on arrays only"));
    const index = !needsIndex
      ? undefined
      : second && !ts.isIdentifier(second)
        ? inliner.claim(second)
        : inliner.nameFor(second, ["index", "i"]);
    const isKeyOnly =
      second && links.length === 1 && first.method === "forEach" && !inliner.parameter(first, 0);
    const element = isKeyOnly
      ? { declared: "", value: "" }
      : this.declare(links, elementNames(collection, elementTypeOf(context, typeOf(context, collection))));
    const view = isKeyOnly ? ".keys()" : isMap ? (index ? "" : ".values()") : index ? ".entries()" : "";
    const variable = isKeyOnly ? index : index ? `[${index}, ${element.declared}]` : element.declared;
    const isAssigned = [0, 1].some((offset) =>
      inliner.isAssigned(first, inliner.parameter(first, elementPosition(first) + offset)),
    );
    const walked = operand(copyExpr(collection), view ? BINDS.member : BINDS.assignment) + view;
    const body = this.lines(links, {
      value: element.value,
      index: second && !ts.isIdentifier(second) ? "" : index,
    });
    return `${inliner.label ? `${inliner.label}: ` : ""}for (${isAssigned ? "let" : "const"} ${variable} of ${walked}) ${block(body, inliner.style)}`;
  }

  /** The variable or pattern for what `links` start with; a pattern only where the whole is not needed. */
  private declare([link]: readonly Link[], wishes: readonly string[]): { declared: string; value: string } {
    const binding = link && this.inliner.parameter(link, elementPosition(link));
    const handsOn = link?.method === "filter" || link?.method === "find";
    if (binding && !ts.isIdentifier(binding) && !handsOn)
      return { declared: this.inliner.claim(binding), value: "" };
    const isUnused = link && !binding && !handsOn && this.inliner.parts(link);
    const name = this.inliner.nameFor(binding, isUnused ? ["_", "_item"] : wishes);
    return { declared: name, value: name };
  }

  private lines(links: readonly Link[], { value, index }: Current): string[] {
    const { inliner, ending, chain } = this;
    const end = inliner.style.semicolon;
    const [link, ...rest] = links;
    if (!link) return [chain.counts ? `${ending.name}++${end}` : `${ending.name}.push(${value})${end}`];
    const binding = inliner.parameter(link, elementPosition(link));
    if (inliner.isAssigned(link, binding) && (link.method !== "forEach" || link !== chain.links[0])) {
      inliner.concerns.push(obstacle("a callback assigns its parameter", binding));
    }
    const { statements, result, negated } = inliner.inline(
      link,
      link.method === "reduce" ? [ending.name, value, index] : [value, index],
    );
    const guarded = (test: string, inner: readonly string[]): string[] => [
      ...statements,
      `if (${test}) ${inner.length === 1 && !/^if |\/\//.test(inner[0] ?? "") && (!inner[0]?.includes("\n") || inner[0].startsWith("{")) ? inner[0] : block(inner, inliner.style)}`,
    ];
    switch (link.method) {
      case "filter":
        return rest.length > 1 || rest[0]?.method === "forEach"
          ? [...statements, `if (${negated.text}) continue${end}`, ...this.lines(rest, { value })]
          : guarded(result.text, this.lines(rest, { value }));
      case "map": {
        if (rest.length === 0) return [...statements, `${ending.name}.push(${operand(result)})${end}`];
        const next = this.declare(rest, ["value", "mapped"]);
        const type = inliner.parts(link)?.returnType;
        return [
          ...statements,
          `const ${next.declared}${type ? `: ${copy(type)}` : ""} = ${operand(result)}${end}`,
          ...this.lines(rest, { value: next.value, index }),
        ];
      }
      case "flatMap":
        return [...statements, this.innerLoop(link, rest, operand(result))];
      case "forEach":
        return [...statements, ...(result.text ? [asStatement(result) + end] : [])];
      case "reduce":
        return [
          ...statements,
          `${ending.name} ${assignment(ending.name, inliner.parts(link), result.text)}${end}`,
        ];
      case "findIndex":
        if (!index) inliner.concerns.push(obstacle("the index after a filter is not the loop's", link.call));
        return guarded(result.text, [ending.stopWith(index ?? "")]);
      default:
        return link.method === "every"
          ? guarded(negated.text, [ending.stopWith("false")])
          : guarded(result.text, [ending.stopWith(link.method === "some" ? "true" : value)]);
    }
  }

  private innerLoop(link: Link, rest: readonly Link[], values: string): string {
    const { context, inliner, chain } = this;
    const result = inliner.parts(link)?.result;
    const kind = result && collectionOf(context, result);
    if (!result || !kind || kind.nullable || !["array", "unknown"].includes(kind.kind))
      inliner.concerns.push(obstacle("the callback of flatMap does not always give an array", link.callback));
    else if (kind.kind === "unknown")
      inliner.concerns.push(caveat(`${quoted(result)} has no known type; this assumes an array`, result));
    else
      inliner.concerns.push(
        ...[holeConcern(context, result, chain.call)].filter((concern) => concern !== undefined),
      );
    if (chain.declaration && /^(find|some|every)/.test(rest.at(-1)?.method ?? ""))
      inliner.concerns.push(obstacle("the search would have to break out of two loops", link.call));
    const next = this.declare(rest, result ? elementNames(result) : ["item"]);
    return `for (const ${next.declared} of ${values}) ${block(this.lines(rest, { value: next.value }), inliner.style)}`;
  }
}

function elementPosition({ method }: Link): number {
  return method === "reduce" ? 1 : 0;
}

/** `+= x` where the callback gave `sum + x`; else `= ...`. */
function assignment(name: string, parts: ReturnType<Inliner["parts"]>, result: string): string {
  const sum = parts?.result;
  const isCompound =
    sum &&
    ts.isBinaryExpression(sum) &&
    ts.isIdentifier(sum.left) &&
    new RegExp(`^${name.replaceAll("$", "\\$")} [-+*] `).test(result);
  return isCompound ? `${result.charAt(name.length + 1)}= ${result.slice(name.length + 3)}` : `= ${result}`;
}
