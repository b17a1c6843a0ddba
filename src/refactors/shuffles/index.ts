import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { asMethodCall } from "../../analysis/syntax/expressions";
import { type BiasedSwaps, biasedSwapsOf } from "../../analysis/shuffles/biased-swaps";
import {
  isSortCall,
  type RandomSort,
  randomSortOf,
  type SortCall,
} from "../../analysis/shuffles/random-sort";
import { RANDOM_WORDS } from "../../analysis/shuffles/randomness";
import { bodyOf, type SwapLoop } from "../../analysis/shuffles/swap-loop";
import { isLambda, isLoop, nodesOfKind, spanOf } from "../../analysis/syntax";
import { movedOffset } from "../../data/edits";
import type { Span } from "../../data/finding";
import type { Candidate, Draft, Finder } from "../finder";
import { judge } from "../judge";
import { helperInquiry, loopInquiry, pickInquiry } from "../judge/shuffles";
import { startOf } from "../print/code";
import { keepDirectives } from "../print/directives";
import { isChoice, refuseMisfit, sortVerdicts, type Verdict, verdictOf } from "../verdict";
import { explainSort, explainSwaps, FLAWS } from "./explain";
import { FISHER_YATES, fitsLoop, HELPER, planHelper, planPick } from "./plan";
import { printHelper, printLoop, printPick } from "./print";

const rule = "biased-shuffle";
const { SyntaxKind } = ts;

const findShuffles: Finder = (context) => {
  const { file } = context;
  if (!RANDOM_WORDS.test(file.text)) return [];
  const calls = nodesOfKind<ts.CallExpression>(file, SyntaxKind.CallExpression);
  const sorts = calls.filter(isSortCall).filter(mayTossCoin);
  const loops = [
    ...nodesOfKind<ts.ForStatement>(file, SyntaxKind.ForStatement),
    ...nodesOfKind<ts.WhileStatement>(file, SyntaxKind.WhileStatement),
    ...nodesOfKind<ts.ForInStatement>(file, SyntaxKind.ForInStatement),
    ...calls.filter((call) => asMethodCall(call)?.name === "forEach"),
  ].filter(mayPickAtRandom);
  const candidate = (node: ts.Node, header: Span, examine: Candidate["examine"]): Candidate => ({
    rules: [rule],
    header,
    extent: spanOf(node),
    examine,
  });
  return [
    ...sorts.map((call) => candidate(call, spanOf(call.expression.name), () => examineSort(context, call))),
    ...loops.map((loop) => candidate(loop, headerOf(loop), () => examineLoop(context, loop))),
  ];
};

export const shuffleFinders: readonly Finder[] = [findShuffles];

function mayTossCoin({ arguments: [comparator] }: SortCall): boolean {
  return !!comparator && (!isLambda(comparator) || RANDOM_WORDS.test(comparator.getText()));
}

function mayPickAtRandom(loop: SwapLoop["loop"]): boolean {
  const isPlain = (statement: ts.Statement): boolean =>
    ts.isVariableStatement(statement) || ts.isExpressionStatement(statement);
  return bodyOf(loop).some((statement) => isPlain(statement) && RANDOM_WORDS.test(statement.getText()));
}

function headerOf(loop: SwapLoop["loop"]): Span {
  if (isLoop(loop)) return { start: loop.getStart(), end: loop.statement.pos };
  return spanOf((loop.expression as ts.PropertyAccessExpression).name);
}

function examineSort(context: FileContext, call: SortCall): Draft | undefined {
  const sort = randomSortOf(context, call);
  if (!sort) return undefined;
  const { choices, refusals } = sortVerdicts([
    toHelper(context, sort),
    ...(fitsLoop(sort) ? [toLoop(context, sort)] : []),
  ]);
  return {
    rule,
    advice: "advised",
    message: "Sorting with a random comparator is a biased shuffle",
    algorithm: "shuffle",
    choices,
    refusals,
    explain: () => explainSort(sort, choices),
  };
}

function examineLoop(context: FileContext, loop: SwapLoop["loop"]): Draft | undefined {
  const shuffle = biasedSwapsOf(context, loop);
  if (!shuffle) return undefined;
  const { choices, refusals } = sortVerdicts([fixPick(context, shuffle)]);
  return {
    rule,
    advice: "advised",
    message: `This shuffle is biased: it ${FLAWS[shuffle.flaw]}`,
    algorithm: "shuffle",
    choices,
    refusals,
    explain: () => explainSwaps(shuffle, choices),
  };
}

function toHelper(context: FileContext, sort: RandomSort): Verdict {
  const plan = planHelper(context, sort);
  if ("reason" in plan) return refuseMisfit(HELPER, plan);
  const verdict = verdictOf(HELPER, judge(context, helperInquiry(context, plan)), () =>
    keepDirectives(context.file, printHelper(context, plan)),
  );
  return isChoice(verdict) && plan.isNew
    ? { ...verdict, renameAt: movedOffset(verdict.edits, startOf(sort.call)) }
    : verdict;
}

function toLoop(context: FileContext, sort: RandomSort): Verdict {
  return verdictOf(FISHER_YATES, judge(context, loopInquiry(context, sort)), () =>
    keepDirectives(context.file, printLoop(context, sort)),
  );
}

function fixPick(context: FileContext, shuffle: BiasedSwaps): Verdict {
  const plan = planPick(shuffle);
  if ("reason" in plan) return refuseMisfit(FISHER_YATES, plan);
  return verdictOf(FISHER_YATES, judge(context, pickInquiry(context, plan)), () =>
    keepDirectives(context.file, printPick(context, plan)),
  );
}
