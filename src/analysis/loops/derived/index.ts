import { ts } from "ts-morph";
import type { FileContext } from "../../context";
import type { DerivedTerminal, LoopNode, Source } from "../model";
import type { Remainder } from "../terminals/remainder";
import { batchesSource } from "./batches";
import { bisectionSource } from "./bisection";
import { cursorSource } from "./cursor";
import { drainingSource } from "./draining";
import { frontierSource } from "./frontier";
import { halvingSource } from "./halving";
import { linksSource } from "./links";
import { matchesSource } from "./matches";
import { paddingSource } from "./padding";
import type { TestedLoop } from "./shared";
import { skippingSource } from "./skipping";

const READERS = [
  matchesSource,
  batchesSource,
  linksSource,
  frontierSource,
  drainingSource,
  skippingSource,
  cursorSource,
  paddingSource,
  halvingSource,
  bisectionSource,
];

/** The source of a `for` or `while` that has no counter over a collection. */
export function derivedSource(context: FileContext, loop: LoopNode): Source | undefined {
  const test = testOf(loop);
  for (const read of test ? READERS : []) {
    const source = test && read(context, loop as TestedLoop, test);
    if (source) return source;
  }
  return undefined;
}

/** Where the source is the whole algorithm, it leaves no body. */
export function derivedTerminal(_: FileContext, { source, steps }: Remainder): DerivedTerminal | undefined {
  return source.derivation && source.body.length === 0 ? { kind: "derived", steps } : undefined;
}

/** From syntax alone: the loop may have a derived source whose rewrite is advised. */
export function mayBeDerived(loop: LoopNode): boolean {
  return /\.exec\(|\.length <[^]/.test(ts.isWhileStatement(loop) ? loop.expression.getText() : "");
}

function testOf(loop: LoopNode): ts.Expression | undefined {
  return ts.isWhileStatement(loop) ? loop.expression : ts.isForStatement(loop) ? loop.condition : undefined;
}
