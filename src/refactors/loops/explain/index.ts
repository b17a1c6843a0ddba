import type { ts } from "ts-morph";
import type { FileContext } from "../../../analysis/context";
import { statementOf } from "../../../analysis/loops/loop-nodes";
import type { LoopModel, LoopNode } from "../../../analysis/loops/model";
import { spanOf } from "../../../analysis/syntax";
import type { Explanation } from "../../../data/explanation";
import type { Finding } from "../../../data/finding";
import { assess } from "./assess";
import { chainOf } from "./chains";
import { scenesOf } from "./endings";
import { sourceStep, sourceSubject } from "./loop-scenes";
import { roundsStory } from "./rounds";
import { pipelineStory, type Story } from "./scenes";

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

export function explainLoop(finding: LoopFinding): Explanation {
  const { context, loop, model } = finding;
  const pipeline = model ? modelStory(context, model) : undefined;
  const story = roundsStory(context, loop, model, pipeline) ?? pipeline;
  return explain(finding, statementOf(loop), story ?? chainStory(context, loop as ts.CallExpression));
}

export function explainChain(finding: ChainFinding): Explanation {
  return explain(finding, finding.call, chainStory(finding.context, finding.call));
}

function modelStory(context: FileContext, model: LoopModel): Story {
  const { source } = model;
  const scenes = scenesOf(context, model);
  return pipelineStory(sourceSubject(context, source), sourceStep(context, source), scenes, {
    backward: source.backward,
  });
}

function chainStory(context: FileContext, call: ts.CallExpression): Story {
  const { subject, source, scenes } = chainOf(context, call);
  const backward = /Last|Right/.test(scenes.at(-1)?.step.name ?? "");
  return pipelineStory(subject, source, scenes, { backward, eager: scenes.length > 1 });
}

function explain({ context, choices }: Subject, node: ts.Node, { purpose, ...told }: Story): Explanation {
  return { ...told, assessments: assess(context, spanOf(node), choices, purpose) };
}
