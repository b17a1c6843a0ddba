import type { FileContext } from "../../../analysis/context";
import type { LoopModel, LoopNode } from "../../../analysis/loops/model";
import { spanOf } from "../../../analysis/syntax";
import type { Explanation } from "../../../data/explanation";
import type { Choice, Refusal } from "../../../data/finding";

export interface LoopFinding {
  readonly context: FileContext;
  readonly loop: LoopNode;
  /** Missing where the loop has no source that can be named. */
  readonly model: LoopModel | undefined;
  readonly choices: readonly Choice[];
  readonly refusals: readonly Refusal[];
  /** What the first choice is made of, such as `["filter", "map"]` or `["every"]`. */
  readonly algorithms: readonly string[];
}

export function explainLoop({ model, algorithms }: LoopFinding): Explanation {
  const walked = model?.source.collection;
  const steps = walked
    ? [{ name: "source", motion: "emit" as const, code: walked.getText(), span: spanOf(walked) }]
    : [];
  return { sentence: algorithms.join(", then "), picture: { kind: "pipeline", steps }, assessments: {} };
}
