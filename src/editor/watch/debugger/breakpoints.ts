import type { Breakpoint } from "./targets";

export interface PlacedProbe {
  readonly line: number;
  readonly column: number;
  /** Nothing but blanks stands before it, so a breakpoint on its line is at the same place. */
  readonly startsLine: boolean;
  /** None for a probe that pauses. */
  readonly condition: string | undefined;
}

/** The debugger resumes at once from a breakpoint whose hit count is not met, and tells VS Code nothing. */
const NEVER = `=${Number.MAX_SAFE_INTEGER}`;

/**
 * The user's breakpoints, in their order, and then the probes. Behind a source map a place takes only one
 * breakpoint, so a probe at the place of theirs goes into its condition.
 */
export function withProbes(theirs: readonly Breakpoint[], probes: readonly PlacedProbe[]): Breakpoint[] {
  const conditionsAt = (place: Breakpoint) =>
    probes.flatMap((probe) => (isAt(place, probe) ? (probe.condition ?? []) : []));
  const shared = theirs.map((breakpoint) => {
    const conditions = isPlain(breakpoint) ? conditionsAt(breakpoint) : [];
    if (conditions.length === 0) return breakpoint;
    return { ...breakpoint, condition: [...conditions, `(${breakpoint.condition || "true"})`].join("||") };
  });
  const own = probes
    .filter((probe, index) => probes.findIndex((other) => isAt(other, probe)) === index)
    .filter((probe) => !theirs.some((breakpoint) => isPlain(breakpoint) && isAt(breakpoint, probe)))
    .map(({ line, column }) => {
      const condition = conditionsAt({ line, column }).join("||");
      return condition ? { line, column, condition } : { line, column, hitCondition: NEVER };
    });
  return [...shared, ...own];
}

/** The line of a logpoint or a hit count that cannot share its place with a probe. */
export function contestedLine(
  theirs: readonly Breakpoint[],
  probes: readonly PlacedProbe[],
): number | undefined {
  return theirs.find((breakpoint) => !isPlain(breakpoint) && probes.some((probe) => isAt(breakpoint, probe)))
    ?.line;
}

function isPlain({ logMessage, hitCondition }: Breakpoint): boolean {
  return !logMessage && !hitCondition;
}

function isAt({ line, column }: Breakpoint, probe: PlacedProbe): boolean {
  return line === probe.line && (column === undefined ? probe.startsLine : column === probe.column);
}
