import type { ts } from "ts-morph";

/** Something that stands between a rewrite and "safe". */
export interface Concern {
  /** A `caveat` makes the rewrite `review`; an `obstacle` refuses it. */
  readonly kind: "caveat" | "obstacle";
  /** One sentence, in lower case and without a full stop; code goes in backticks. */
  readonly text: string;
  readonly node?: ts.Node;
}

export function caveat(text: string, node?: ts.Node): Concern {
  return { kind: "caveat", text, node };
}

export function obstacle(text: string, node?: ts.Node): Concern {
  return { kind: "obstacle", text, node };
}

export function isObstacle(concern: Concern): boolean {
  return concern.kind === "obstacle";
}

/** A concern may be about code of another file, whose positions would mark the wrong text in this one. */
export function placedIn(file: ts.SourceFile, concern: Concern): Concern {
  return concern.node && concern.node.getSourceFile() !== file ? { ...concern, node: undefined } : concern;
}
