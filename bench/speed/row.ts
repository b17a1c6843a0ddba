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

export interface Timing {
  readonly ms: number;
  /** Of all threads. On a busy machine it says more than the clock does. */
  readonly cpuMs: number;
}

/** Starts a watch, and returns the function that reads it. */
export function stopwatch(): () => Timing {
  const [start, usage] = [performance.now(), process.cpuUsage()];
  return () => {
    const { user, system } = process.cpuUsage(usage);
    return { ms: performance.now() - start, cpuMs: (user + system) / 1000 };
  };
}

export async function timingOf(work: () => unknown): Promise<Timing> {
  const read = stopwatch();
  await work();
  return read();
}

export function timingAt(timings: readonly Timing[], share: number): Timing {
  const of = (key: keyof Timing): number =>
    percentile(
      timings.map((timing) => timing[key]),
      share,
    );
  return { ms: of("ms"), cpuMs: of("cpuMs") };
}

export function ratioOf(timing: Timing, base: Timing): string {
  const [ratio, cpuRatio] = [timing.ms / base.ms, timing.cpuMs / base.cpuMs].map((value) => value.toFixed(2));
  return `${ratio} (${timing.ms.toFixed(0)} against ${base.ms.toFixed(0)} ms), CPU ${cpuRatio}`;
}
