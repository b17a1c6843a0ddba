import { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { booleanOf } from "../../../analysis/syntax/expressions";
import { headerOf, statementOf } from "../../../analysis/loops/loop-nodes";
import type { LoopModel, LoopNode } from "../../../analysis/loops/model";
import { contains, spanOf, statementsOf, walk } from "../../../analysis/syntax";
import { spanContains } from "../../../data/edits";
import type { Explanation } from "../../../data/explanation";
import type { Finding, Span } from "../../../data/finding";
import type { PipelinePicture, PipelineStep } from "../../../data/picture";
import { capitalised } from "../../../data/prose";
import { assess } from "./assess";
import { chainOf } from "./chains";
import { scenesOf } from "./endings";
import { sourceStep, sourceSubject } from "./loop-scenes";
import { purposeOf, quote, sentenceOf, visitScene, type Scene } from "./scenes";

interface Subject extends Pick<Finding, "choices" | "refusals"> {
  readonly context: FileContext;
}

export interface LoopFinding extends Subject {
  readonly loop: LoopNode;
  /** Missing where the loop has no source that can be named. */
  readonly model: LoopModel | undefined;
}

export interface ChainFinding extends Subject {
  /** The last call of the chain. */
  readonly call: ts.CallExpression;
}

interface Story {
  readonly sentence: string;
  readonly source: PipelineStep;
  readonly scenes: readonly Scene[];
  readonly backward?: boolean;
  readonly eager?: boolean;
}

export function explainLoop(finding: LoopFinding): Explanation {
  const { context, loop, model } = finding;
  return explain(finding, statementOf(loop), model ? modelStory(context, model) : bareStory(context, loop));
}

export function explainChain(finding: ChainFinding): Explanation {
  return explain(finding, finding.call, chainStory(finding.context, finding.call));
}

function modelStory(context: FileContext, model: LoopModel): Story {
  const scenes = scenesOf(context, model);
  const sentence = sentenceOf(sourceSubject(context, model.source), scenes);
  return { sentence, scenes, source: sourceStep(context, model.source), backward: model.source.backward };
}

function chainStory(context: FileContext, call: ts.CallExpression): Story {
  const { subject, source, scenes } = chainOf(context, call);
  const backward = /Last|Right/.test(scenes.at(-1)?.step.name ?? "");
  return { sentence: sentenceOf(subject, scenes), source, scenes, backward, eager: scenes.length > 1 };
}

function bareStory(context: FileContext, loop: LoopNode): Story {
  if (ts.isCallExpression(loop)) return chainStory(context, loop);
  const span = ts.isDoStatement(loop) ? { start: loop.statement.end, end: loop.end } : headerOf(loop);
  const header = context.file.text.slice(span.start, span.end).trim().replace(/;$/, "");
  return {
    sentence: bareSentence(loop),
    source: {
      name: "rounds",
      motion: "emit",
      code: header,
      span,
      caption: "Decides whether there is another round",
    },
    scenes: [visitScene("body", statementsOf(loop.statement), "Runs once in each round")],
  };
}

function bareSentence(loop: ts.IterationStatement): string {
  if (ts.isForInStatement(loop)) return `Run the body for each key of ${quote(loop.expression)}.`;
  if (ts.isForOfStatement(loop)) {
    return `Run the body for each element of ${quote(loop.expression)}${loop.awaitModifier ? ", as it arrives" : ""}.`;
  }
  const isWhile = ts.isWhileStatement(loop) || ts.isDoStatement(loop);
  const test = ts.isForStatement(loop) ? loop.condition : isWhile ? loop.expression : undefined;
  if (!test || booleanOf(test)) return "Repeat the body until it leaves the loop.";
  return `${ts.isDoStatement(loop) ? "Run the body, and repeat it" : "Repeat the body"} while ${quote(test)}.`;
}

function explain(subject: Subject, node: ts.Node, story: Story): Explanation {
  const { sentence, source, scenes, backward, eager } = story;
  const steps = [source, ...scenes.map(({ step }) => step)];
  return {
    sentence,
    picture: { kind: "pipeline", steps, backward, eager, blocker: blockerOf(subject, node, source) },
    assessments: assess(subject.context, spanOf(node), subject.choices, purposeOf(scenes)),
  };
}

/** Only code with no choice at all is drawn as blocked. A refusal that points at nothing is about the source. */
function blockerOf(
  { context: { file }, choices, refusals }: Subject,
  node: ts.Node,
  source: PipelineStep,
): PipelinePicture["blocker"] {
  const refusal = refusals.find(({ blocker }) => blocker) ?? refusals[0];
  if (choices.length > 0 || !refusal) return undefined;
  const span = refusal.blocker ? statementAround(node, refusal.blocker) : source.span;
  const reason = capitalised(refusal.reason).replace(/\.?$/, ".");
  return { code: span ? file.text.slice(span.start, span.end) : source.code, span, reason };
}

/** The simple statement that holds the span. One that holds others would bury it. */
function statementAround(subject: ts.Node, span: Span): Span {
  let innermost = subject;
  walk(subject.getSourceFile(), (node) => {
    if (!spanContains(spanOf(node), span)) return "skip";
    if (ts.isStatement(node)) innermost = node;
  });
  const isSimple =
    ts.isExpressionStatement(innermost) ||
    ts.isVariableStatement(innermost) ||
    ts.isReturnStatement(innermost);
  return isSimple && !contains(innermost, subject) ? spanOf(innermost) : span;
}
