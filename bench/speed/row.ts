/** One line of the printed table. */
export interface Row {
  readonly what: string;
  readonly measured: string;
  readonly reach: string;
  readonly holds: boolean;
}

export interface Options {
  readonly runs: number;
  /** Only these packages, if any are named. */
  readonly packages?: readonly string[];
}

/** The nearest-rank percentile. */
export function percentile(values: readonly number[], share: number): number {
  return values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? NaN;
}

export function median(values: readonly number[]): number {
  return percentile(values, 0.5);
}

export async function millisecondsOf(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}
