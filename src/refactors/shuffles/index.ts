import { ts } from "ts-morph";
import type { FileContext } from "../../analysis/context";
import { asMethodCall } from "../../analysis/syntax/expressions";
import { biasedSwapsOf } from "../../analysis/shuffles/biased-swaps";
import { isSortCall, randomSortOf, type SortCall } from "../../analysis/shuffles/random-sort";
import { RANDOM_WORDS } from "../../analysis/shuffles/randomness";
import { bodyOf, type SwapLoop } from "../../analysis/shuffles/swap-loop";
import { isLambda, isLoop, nodesOfKind, spanOf } from "../../analysis/syntax";
import type { Span } from "../../data/finding";
import type { Candidate, Draft, Finder } from "../finder";
import { sortVerdicts } from "../verdict";
import { explainSort, explainSwaps, FLAWS } from "./explain";
import { fixPick } from "./fix-pick";
import { toFunction, toLoop } from "./replace-sort";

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
  const { choices, refusals } = sortVerdicts([toFunction(context, sort), toLoop(context, sort) ?? []].flat());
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
