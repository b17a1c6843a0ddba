import { independent, type Rewrite } from "./rewrites";

export interface Verdict {
  readonly accepted: readonly Rewrite[];
  /** A message for each rewrite that adds an error. */
  readonly dropped: readonly string[];
}

/**
 * Finds by halving which rewrites add an error. One that only clashes with another is computed anew in the
 * next pass, so the messages count only in a pass that accepts nothing.
 */
export function sift(
  rewrites: readonly Rewrite[],
  newErrorWith: (rewrites: readonly Rewrite[]) => string | undefined,
): Verdict {
  const accepted: Rewrite[] = [];
  const dropped: string[] = [];
  const attempt = (group: readonly Rewrite[]): void => {
    const error = newErrorWith([...accepted, ...group]);
    const half = Math.floor(group.length / 2);
    if (error === undefined) accepted.push(...group);
    else if (half > 0) [group.slice(0, half), group.slice(half)].forEach(attempt);
    else dropped.push(...group.map((rewrite) => dropMessage(rewrite, error)));
  };
  let waiting = rewrites;
  while (accepted.length === 0 && waiting.length > 0) {
    const group = new Set(independent(waiting));
    attempt([...group]);
    waiting = waiting.filter((rewrite) => !group.has(rewrite));
  }
  return { accepted, dropped };
}

function dropMessage({ finding, title }: Rewrite, error: string): string {
  return `Line ${finding.line}: "${title}" was dropped, because it ${error}`;
}
