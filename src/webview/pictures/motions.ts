import type { Motion } from "../../data/picture";
import { svg, type Child } from "../dom";
import { LANES, type Element, type Journey, type Passage } from "./elements";
import { arrow, curve, mark, token, wire, type Point } from "./shapes";

/** A step's strip of lanes, whichever way the picture runs. */
export interface Track {
  readonly downward: boolean;
  /** `along` is 0 where elements enter the step and 1 where they leave; `nudge` adds pixels. */
  at(along: number, lane: number, nudge?: number): Point;
  /** The pixels from one step to the next. */
  readonly gap: number;
}

interface Scene {
  readonly track: Track;
  readonly passages: readonly Passage[];
  readonly journey: Journey;
  readonly isLast: boolean;
}

const MIDDLE = (LANES - 1) / 2;
const RADIUS = 10;

export const MOTIONS: Record<Motion, { caption: string; draw(scene: Scene): Child[] }> = {
  emit: { caption: "Hands over each element in turn", draw: emit },
  drop: { caption: "Drops those that fail the test", draw: transform },
  change: { caption: "Turns each into a new value", draw: transform },
  "fan-out": { caption: "Turns each into none, one or many", draw: transform },
  collect: { caption: "Gathers them, in order", draw: (scene) => gather(scene, 1) },
  group: { caption: "Sorts them into groups by key", draw: (scene) => gather(scene, 2) },
  fold: { caption: "Folds each into one running value", draw: fold },
  pick: { caption: "Sees them all and keeps one", draw: pick },
  stop: {
    caption: "Stops at the first match; the rest are never tested",
    draw: (scene) => stop(scene, true),
  },
  "stop-on-miss": {
    caption: "Stops at the first failure; the rest are never tested",
    draw: (scene) => stop(scene, false),
  },
  visit: { caption: "Runs once for each, for its effect", draw: visit },
};

const styleOf = ({ journey }: Scene, element: Element): string => (journey.isUnread(element) ? "unread" : "");
const inputsOf = ({ passages }: Scene): Element[] => passages.map(({ input }) => input);

function drawn(at: Point, { form, origin }: Element, style = ""): SVGElement {
  return token(at, form, String(origin), style);
}

function entering({ track }: Scene, element: Element, to: Point, style = ""): SVGElement {
  return curve(track.at(0, element.lane), to, track.downward, style);
}

function leaving(scene: Scene, element: Element, along: number): Child[] {
  const shape = drawn(scene.track.at(along, element.lane), element, styleOf(scene, element));
  return [onward(scene, element, along), shape];
}

function onward(scene: Scene, element: Element, along: number): Child {
  const { at, gap } = scene.track;
  return (
    !scene.isLast &&
    wire([at(along, element.lane, RADIUS), at(1, element.lane, gap)], styleOf(scene, element))
  );
}

function emit(scene: Scene): Child[] {
  return inputsOf(scene).flatMap((element) => leaving(scene, element, 0.5));
}

function transform(scene: Scene): Child[] {
  const { at, downward } = scene.track;
  return scene.passages.flatMap(({ input, outputs }) => {
    const style = styleOf(scene, input);
    if (outputs.length === 0) {
      const end = entering(scene, input, at(0.22, input.lane, -6), style);
      return [end, style === "" && mark("close", at(0.22, input.lane), 12)];
    }
    const fork = at(0.3, input.lane);
    const branches = outputs.flatMap((output) => [
      curve(fork, at(0.72, output.lane, -RADIUS), downward, style),
      ...leaving(scene, output, 0.72),
    ]);
    return [entering(scene, input, fork, style), ...branches];
  });
}

function container({ track }: Scene, firstLane: number, lastLane: number): SVGElement {
  const from = track.at(0.7, firstLane - 0.6, -13);
  const to = track.at(0.7, lastLane + 0.6, 13);
  return svg("rect", { class: "container", ...from, width: to.x - from.x, height: to.y - from.y, rx: 5 });
}

function gather(scene: Scene, groupCount: number): Child[] {
  const inputs = inputsOf(scene);
  const groups = Array.from({ length: groupCount }, (_, group) =>
    inputs.filter((_, index) => index % groupCount === group),
  ).filter((group) => group.length > 0);
  const spacing = 0.5;
  const top = MIDDLE - (inputs.length - 1 + (groups.length - 1) * spacing) / 2;
  return groups.flatMap((members, index) => {
    const first = top + groups.slice(0, index).flat().length + index * spacing;
    const placed = members.flatMap((element, place) => [
      entering(scene, element, scene.track.at(0.7, first + place, -13)),
      drawn(scene.track.at(0.7, first + place), element),
    ]);
    return [container(scene, first, first + members.length - 1), ...placed];
  });
}

/** Each element joins a running value that passes across the lanes and comes out as one. */
function fold(scene: Scene): Child[] {
  const { at, downward } = scene.track;
  const inputs = inputsOf(scene);
  const [first, last] = [inputs[0], inputs.at(-1)];
  if (!first || !last) return [];
  const joints = inputs.flatMap((element, index) => {
    const { x, y } = at(0.35, element.lane);
    return [
      entering(scene, element, { x, y }),
      svg("circle", { class: "joint", cx: x, cy: y, r: 2.5 + index * 0.6 }),
    ];
  });
  return [
    wire([at(0.35, first.lane - 0.5), at(0.35, last.lane)], "strong"),
    curve(at(0.35, last.lane), at(0.8, MIDDLE, -RADIUS), downward, "strong"),
    ...joints,
    token(at(0.8, MIDDLE), last.form + 1, "=", "result"),
  ];
}

function pick(scene: Scene): Child[] {
  const { at } = scene.track;
  const inputs = inputsOf(scene);
  const kept = inputs[Math.floor(inputs.length / 2)];
  return inputs.flatMap((element) => [
    entering(scene, element, at(0.3, element.lane, -7)),
    ...(element === kept ? chosen(scene, element, "check") : [mark("close", at(0.3, element.lane), 12)]),
  ]);
}

function chosen({ track: { at } }: Scene, element: Element, verdict: "check" | "close"): Child[] {
  return [
    mark(verdict, at(0.3, element.lane), 12),
    arrow(at(0.3, element.lane, 8), at(0.8, element.lane, -RADIUS), "strong"),
    drawn(at(0.8, element.lane), element, "result"),
  ];
}

function stop(scene: Scene, onMatch: boolean): Child[] {
  const { at } = scene.track;
  const { stopper } = scene.journey;
  if (!stopper) return pick(scene);
  const tested = inputsOf(scene).flatMap((element) => {
    if (element.lane > stopper.lane) return [entering(scene, element, at(0.2, element.lane), "unread")];
    const verdict =
      element === stopper
        ? chosen(scene, element, onMatch ? "check" : "close")
        : [mark(onMatch ? "close" : "check", at(0.3, element.lane), 12)];
    return [entering(scene, element, at(0.3, element.lane, -7)), ...verdict];
  });
  return [...tested, wire([at(0.2, stopper.lane + 0.5), at(0.2, LANES - 0.9)], "barrier")];
}

function visit(scene: Scene): Child[] {
  const { at } = scene.track;
  return inputsOf(scene).flatMap((element) => {
    const { x, y } = at(0.7, element.lane);
    const bolt = svg("path", {
      class: "effect",
      d: `M${x + 2},${y - 8} l-7,9.5 h4.5 l-1.5,6.5 l7,-9.5 h-4.5 z`,
    });
    const style = styleOf(scene, element);
    const reach = arrow(at(0, element.lane), at(0.7, element.lane, -RADIUS), style);
    return [reach, style === "" && bolt, onward(scene, element, 0.7)];
  });
}
