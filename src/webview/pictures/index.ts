import type { Picture } from "../../data/picture";
import { svg } from "../dom";
import { drawAwaiting } from "./awaiting";
import { drawControl } from "./control";
import { drawDispatch } from "./dispatch";
import { drawClosure, drawFlow } from "./hub";
import { drawLanes } from "./lanes";
import { drawPipeline } from "./pipeline";
import type { Drawing } from "./shapes";
import { drawShuffle } from "./shuffle";
import { drawState } from "./state";
import { drawWatched, type Sample } from "./watched";

/** Past this, lines only get longer and labels further from what they label. */
const WIDEST = 1400;
/** Room for the strokes and focus rings at the edge. */
const MARGIN = 2;

const TITLES: Record<Picture["kind"], string> = {
  pipeline: "What happens to the elements, step by step",
  lanes: "What each job of the loop does with the elements",
  state: "What is set before the loop, what each round does, and the ways out",
  awaiting: "The rounds in turn, against the same rounds overlapping",
  control: "Who holds control: push against pull",
  flow: "What flows in and what is written",
  closure: "What is fixed once and what each call gives",
  dispatch: "How the key picks a branch",
  shuffle: "The chance of each order of three elements",
};

/** Pictures are laid out for the width at hand and never scaled, so that their text keeps its size. */
export function drawPicture(picture: Picture, available: number, sample?: Sample): SVGElement {
  const width = Math.min(Math.max(available, 240), WIDEST);
  const { nodes, height } =
    (sample && drawWatched(picture, sample, width - 2 * MARGIN)) ?? draw(picture, width - 2 * MARGIN);
  const size = { width, height: height + 2 * MARGIN };
  const viewBox = `${-MARGIN} ${-MARGIN} ${size.width} ${size.height}`;
  const label = { role: "group", "aria-label": TITLES[picture.kind], "data-picture": picture.kind };
  const element = svg("svg", { class: "picture", ...size, viewBox, ...label }, ...nodes);
  element
    .querySelectorAll("[tabindex]")
    .forEach((part, index) => part.setAttribute("data-key", `part:${index}`));
  return element;
}

function draw(picture: Picture, width: number): Drawing {
  switch (picture.kind) {
    case "pipeline":
      return drawPipeline(picture, width);
    case "lanes":
      return drawLanes(picture, width);
    case "state":
      return drawState(picture, width);
    case "awaiting":
      return drawAwaiting(picture, width);
    case "control":
      return drawControl(picture, width);
    case "flow":
      return drawFlow(picture, width);
    case "closure":
      return drawClosure(picture, width);
    case "dispatch":
      return drawDispatch(picture, width);
    case "shuffle":
      return drawShuffle(picture, width);
  }
}
