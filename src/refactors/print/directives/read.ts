import type { ts } from "ts-morph";
import { memoize } from "../../../analysis/context";
import { type Comment, commentsIn } from "../../../analysis/syntax/comments";
import type { Span } from "../../../data/finding";
import { lineStartAt } from "../style";

/** A comment that turns a linter's rules off for some code. */
export interface Directive {
  readonly comment: Comment;
  readonly form: "line" | "next-line" | "range";
  /** `eslint-disable`, `biome-ignore` and their like. */
  readonly verb: string;
  /** The rules and the reason. */
  readonly rest: string;
  readonly rules: string;
  /** The comment that ends a range. */
  readonly closing?: Comment;
  readonly covers: Span;
}

export const MAY_HOLD_DIRECTIVE = /(es|ox)lint-disable|(biome|deno-lint)-ignore/;
const DIRECTIVE =
  /^\/[/*]\s*((?:es|ox)lint-(?:dis|en)able|(?:biome|deno-lint)-ignore)(-line|-next-line|-start|-end)?(?![\w-])\s*([^]*?)\s*(?:\*\/)?$/;

export function lineAt(text: string, position: number): Span {
  const end = text.slice(position).search(/\r?\n|$/);
  return { start: lineStartAt(text, position), end: position + end };
}

export const directivesIn = memoize((file: ts.SourceFile): Directive[] => {
  const { text } = file;
  const comments = [...text.matchAll(/(?:es|ox)lint-(?:dis|en)able|(?:biome|deno-lint)-ignore/g)].flatMap(
    ({ index }) => commentAround(file, index) ?? [],
  );
  const all = comments.flatMap((comment) => {
    const [, verb, suffix, rest = ""] = DIRECTIVE.exec(comment.text) ?? [];
    const rules = rest.replace(verb === "biome-ignore" ? /:[^]*/ : /(^|\s)--[^]*/, "").trim();
    const closes = suffix === "-end" || !!verb?.endsWith("enable");
    return verb ? [{ comment, verb, suffix, rest, rules, closes }] : [];
  });
  return all.flatMap(({ comment, verb, suffix, rest, rules, closes }, index): Directive | [] => {
    const own = { comment, verb, rest, rules };
    if (closes) return [];
    if (suffix === "-line") return { ...own, form: "line", covers: lineAt(text, comment.start) };
    if (suffix === "-next-line" || (!suffix && verb.endsWith("ignore")))
      return { ...own, form: "next-line", covers: lineBelow(text, comment, verb.endsWith("ignore")) };
    const closing = all
      .slice(index + 1)
      .find(
        (other) =>
          other.closes &&
          other.verb[0] === verb[0] &&
          (!other.rules || !rules || shareRule(other.rules, rules)),
      );
    const covers = { start: comment.end, end: closing?.comment.start ?? text.length };
    return { ...own, form: "range", closing: closing?.comment, covers };
  });
});

function shareRule(ours: string, theirs: string): boolean {
  return ours.split(/[\s,]+/).some((rule) => theirs.split(/[\s,]+/).includes(rule));
}

/** The comment that opens with the word at `position`. */
function commentAround(file: ts.SourceFile, position: number): Comment | undefined {
  const opening = /\/[/*]\s*$/.exec(file.text.slice(Math.max(0, position - 40), position))?.[0];
  if (!opening) return undefined;
  const start = position - opening.length;
  const end = opening[1] === "/" ? lineAt(file.text, start).end : file.text.indexOf("*/", start) + 2;
  return commentsIn(file, { start, end })[0];
}

/** Biome and Deno look past other comments, and ESLint does not. */
function lineBelow(text: string, { end }: Span, skipsComments: boolean): Span {
  const line = lineAt(text, text.indexOf("\n", end) + 1 || text.length);
  const isComment = /^\s*\/\//.test(text.slice(line.start, line.end)) && line.end < text.length;
  return skipsComments && isComment ? lineBelow(text, line, true) : line;
}
