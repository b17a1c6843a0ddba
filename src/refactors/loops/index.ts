import { headerOf, loopsIn, statementOf } from "../../analysis/loops/loop-nodes";
import { spanOf } from "../../analysis/syntax";
import type { Finder } from "../finder";
import { draftOf } from "./draft";
import { chains } from "../to-loop";

const loops: Finder = (context) =>
  loopsIn(context.file).map((loop) => ({
    rules: ["raw-loop", "indexed-loop", "for-each"],
    header: headerOf(loop),
    extent: spanOf(statementOf(loop)),
    examine: (wants) => draftOf(context, loop, wants),
  }));

export const loopFinders: readonly Finder[] = [loops, chains];
