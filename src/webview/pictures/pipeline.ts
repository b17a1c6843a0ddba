import type { PipelinePicture, PipelineStep } from "../../data/picture";
import type { Child } from "../dom";
import { captionOf, drawMotion } from "./motions";
import { LANES, travel } from "./motions/journey";
import type { Track } from "./motions/scene";
import {
  frame,
  GAP,
  PADDING,
  partGroup,
  share,
  sideBySide,
  spokenPart,
  stacked,
  type Drawing,
} from "./shapes";
import { heightOf, label, wrap, type Line } from "./text";

const LANE_WIDTH = 20;
const BAND = LANES * LANE_WIDTH;
const NARROWEST_STEP = 165;
const WIDEST_STEP = 400;
const SHORTEST_STEP = 76;
const ROW_GAP = 8;

/** Where a step's frame, words and lanes go. */
interface Layout {
  readonly width: number;
  readonly height: number;
  readonly words: readonly Child[];
  readonly track: Track;
}

/** Steps run left to right where they fit, and top to bottom where they do not. */
export function drawPipeline(picture: PipelinePicture, width: number): Drawing {
  const { steps } = picture;
  const stepWidth = Math.min(share(width, steps.length), WIDEST_STEP);
  const downward = stepWidth < NARROWEST_STEP;
  const journey = travel(picture);
  const drawStep = (step: PipelineStep, index: number): Drawing => {
    const { track, words, ...size } = downward ? asRow(step, width) : asColumn(step, steps, stepWidth);
    const group = partGroup(
      step,
      `${step.name}: ${spokenPart(step)}. ${captionOf(step)}.`,
      frame({ x: 0, y: 0, ...size }),
      ...words,
      ...drawMotion(step.motion, {
        track,
        passages: journey.steps[index] ?? [],
        journey,
        isLast: index === steps.length - 1,
      }),
    );
    return { nodes: [group], height: size.height };
  };
  return downward ? stacked(steps.map(drawStep), ROW_GAP) : sideBySide(steps.map(drawStep), stepWidth + GAP);
}

export function headingOf({ name, code, type }: PipelineStep, width: number): Line[] {
  return [...wrap("name", name, width, 1), ...wrap("code", code, width), ...wrap("type", type, width, 2)];
}

function asRow(step: PipelineStep, width: number): Layout {
  const left = BAND + 2 * PADDING;
  const textWidth = width - left - PADDING;
  const lines = [...headingOf(step, textWidth), ...wrap("caption", captionOf(step), textWidth)];
  const height = Math.max(heightOf(lines) + 2 * PADDING, SHORTEST_STEP);
  const at: Track["at"] = (along, lane, nudge = 0) => ({
    x: PADDING + (lane + 0.5) * LANE_WIDTH,
    y: along * height + nudge,
  });
  const words = [label(lines, left, (height - heightOf(lines)) / 2)];
  return { width, height, words, track: { downward: true, gap: ROW_GAP, at } };
}

/** The lanes of all the steps line up, so each leaves room for the longest words among them. */
function asColumn(step: PipelineStep, all: readonly PipelineStep[], width: number): Layout {
  const textWidth = width - 2 * PADDING;
  const captionLines = (of: PipelineStep) => wrap("caption", captionOf(of), textWidth);
  const top = PADDING + Math.max(...all.map((each) => heightOf(headingOf(each, textWidth)))) + 4;
  const height = top + BAND + 4 + Math.max(...all.map((each) => heightOf(captionLines(each)))) + PADDING;
  const at: Track["at"] = (along, lane, nudge = 0) => ({
    x: along * width + nudge,
    y: top + (lane + 0.5) * LANE_WIDTH,
  });
  const words = [
    label(headingOf(step, textWidth), PADDING, PADDING),
    label(captionLines(step), PADDING, top + BAND + 4),
  ];
  return { width, height, words, track: { downward: false, gap: GAP, at } };
}
