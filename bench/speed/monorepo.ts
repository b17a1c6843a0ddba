import os from "node:os";
import path from "node:path";
import { CACHE, CORPUS, LARGE, provide } from "../support/packages";
import { inTurn, usageOfCheck } from "./command";
import { type Options, ratioOf, type Row } from "./row";

/** All the pinned packages, each with its own tsconfig and dependencies, checked in one call. */
export function monorepo({ runs }: Options): Row[] {
  const sources = [...CORPUS, LARGE].map((pinned) => path.join(provide(pinned), pinned.source));
  const on = (workers: number) => () => usageOfCheck(CACHE, [...sources, `--workers=${workers}`]);
  // A run this long evens out by itself.
  const { one, two } = inTurn(Math.ceil(runs / 3), { one: on(1), two: on(2) });
  return [
    {
      what: `\`check\` of ${sources.length} projects on two workers, against one`,
      // Two workers can do no better than spread the CPU time of one over all cores.
      measured: `${ratioOf(two, one)}; floor ${(one.cpuMs / os.availableParallelism() / one.ms).toFixed(2)}`,
      reach: "at most 0.7",
      holds: two.ms <= 0.7 * one.ms,
    },
  ];
}
