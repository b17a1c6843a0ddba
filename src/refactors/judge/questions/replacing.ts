import type { ts } from "ts-morph";
import { type Concern, obstacle } from "../../../analysis/concern";
import type { FileContext } from "../../../analysis/context";
import { commentsIn, isCompilerDirective } from "../../../analysis/syntax/comments";

/** Code is taken apart and written anew. Whatever is in `removed` and not in `kept` is gone afterwards. */
export interface Replacement {
  readonly kind: "replace";
  readonly removed: readonly ts.Node[];
  /** The parts that the new code holds as they were written, apart from `renamed`. */
  readonly kept: readonly ts.Node[];
  /** Expressions in `kept` that give way to a new variable, as `items[i]` does to `item`. */
  readonly renamed?: readonly ts.Node[];
  /** Variables or properties that the new code assigns, once. */
  readonly assigned?: readonly ts.Expression[];
  /** The lines of `kept` stay as they are, each below its comments. */
  readonly keepsLines?: boolean;
}

export function* replacingConcerns(
  { file }: FileContext,
  { removed, keepsLines }: Replacement,
): Iterable<Concern> {
  const hasDirective = ({ pos: start, end }: ts.Node): boolean =>
    file.text.slice(start, end).includes("@ts-") &&
    commentsIn(file, { start, end }).some(({ text }) => isCompilerDirective(text));
  if (!keepsLines && removed.some(hasDirective))
    yield obstacle("a `@ts-` comment is tied to a line that the rewrite would move");
}
