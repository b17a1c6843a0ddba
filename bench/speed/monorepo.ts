import path from "node:path";
import { CACHE, CORPUS, provide } from "../support/packages";
import { inTurn, usageOfCheck } from "./command";
import { type Options, ratioOf, type Row } from "./row";

const PACKAGES = ["mongodb", "pm2", "prosemirror-model", "rxjs", "tldraw"];

/** Packages of the corpus, each with its own tsconfig and dependencies, checked in one call. */
export function monorepo({ runs }: Options): Row[] {
  const sources = CORPUS.filter(({ name }) => PACKAGES.includes(name)).map((pinned) =>
    path.join(provide(pinned), pinned.source),
  );
  const on = (workers: number) => () => usageOfCheck(CACHE, [...sources, `--workers=${workers}`]);
  const { one, two } = inTurn(runs, { one: on(1), two: on(2) });
  return [
    {
      what: `\`check\` of ${sources.length} projects on two workers, against one`,
      measured: ratioOf(two, one),
      reach: "at most 0.7",
      holds: two.ms <= 0.7 * one.ms,
    },
  ];
}
