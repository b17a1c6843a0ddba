import type { Child } from "../../dom";
import { arrow, curve, mark, token, wire } from "../shapes";
import type { Element } from "./journey";
import { barrier, container, drawn, entering, inputsOf, MIDDLE, RADIUS, styleOf, type Scene } from "./scene";
import { runningValue } from "./stages";

type Sorting = (place: number) => number;

const readOf = (scene: Scene): Element[] => inputsOf(scene).filter((element) => !styleOf(scene, element));

function groupsOf(scene: Scene, groupOf: Sorting): Element[][] {
  const inputs = readOf(scene);
  return inputs
    .map((_, group) => inputs.filter((_, place) => groupOf(place) === group))
    .filter((group) => group.length > 0);
}

/** Boxes of elements. `badge` marks each box, beside it. */
export function gather(scene: Scene, groupOf: Sorting, badge?: readonly ("check" | "close")[]): Child[] {
  const { at } = scene.track;
  const groups = groupsOf(scene, groupOf);
  const spacing = 0.45;
  const top = MIDDLE - (groups.flat().length - 1 + (groups.length - 1) * spacing) / 2;
  return groups.flatMap((members, index) => {
    const first = top + groups.slice(0, index).flat().length + index * spacing;
    const last = first + members.length - 1;
    const placed = members.flatMap((element, place) => [
      entering(scene, element, at(0.62, first + place, -13)),
      drawn(at(0.62, first + place), element),
    ]);
    const name = badge?.[index];
    return [
      container(scene, 0.62, first, last),
      ...placed,
      name && mark(name, at(0.62, (first + last) / 2, 22), 12),
    ];
  });
}

export function index(scene: Scene): Child[] {
  const { at } = scene.track;
  const inputs = readOf(scene);
  const top = MIDDLE - (inputs.length - 1) / 2;
  const entries = inputs.flatMap((element, place) => [
    entering(scene, element, at(0.62, top + place, -23)),
    token(at(0.62, top + place, -10), element.form + 2, "abcdefg".charAt(place)),
    drawn(at(0.62, top + place, 10), element),
  ]);
  return [container(scene, 0.62, top, top + inputs.length - 1, 23), ...entries];
}

export function tally(scene: Scene): Child[] {
  const { at } = scene.track;
  return groupsOf(scene, (place) => Number(place % 3 === 1)).flatMap((members, group) => {
    const lane = MIDDLE - 1 + 2 * group;
    return [
      ...members.map((element) => entering(scene, element, at(0.75, lane, -RADIUS))),
      token(at(0.75, lane), 1, `×${members.length}`, "result"),
    ];
  });
}

/** Each element joins a running value that passes across the lanes and comes out as one. */
export function fold(scene: Scene): Child[] {
  const { at, downward } = scene.track;
  const inputs = readOf(scene);
  const last = inputs.at(-1);
  if (!last) return [];
  return [
    ...inputs.map((element) => entering(scene, element, at(0.35, element.lane))),
    ...runningValue(scene, 0.35),
    curve(at(0.35, last.lane), at(0.8, MIDDLE, -RADIUS), downward, "strong"),
    token(at(0.8, MIDDLE), last.form + 1, "=", "result"),
  ];
}

export function repeat(scene: Scene): Child[] {
  const { at } = scene.track;
  const inputs = readOf(scene);
  const pieces = inputs.flatMap((element) => [
    entering(scene, element, at(0.62, element.lane, -13)),
    token(at(0.62, element.lane), 1, "a"),
  ]);
  return [container(scene, 0.62, inputs[0]?.lane ?? 0, inputs.at(-1)?.lane ?? 0), ...pieces];
}

export function pick(scene: Scene): Child[] {
  const { at } = scene.track;
  const inputs = readOf(scene);
  const kept = inputs[Math.floor(inputs.length / 2)];
  return inputs.flatMap((element) => [
    entering(scene, element, at(0.3, element.lane, -7)),
    ...(element === kept ? chosen(scene, element, "check") : [mark("close", at(0.3, element.lane), 12)]),
  ]);
}

function chosen(
  { track: { at } }: Scene,
  element: Element,
  verdict: "check" | "close",
  along = 0.3,
): Child[] {
  return [
    mark(verdict, at(along, element.lane), 12),
    arrow(at(along, element.lane, 8), at(0.85, element.lane, -RADIUS), "strong"),
    drawn(at(0.85, element.lane), element, "result"),
  ];
}

export function stop(scene: Scene, onMatch: boolean): Child[] {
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
  return [...tested, barrier(scene, stopper)];
}

/** The places that a binary search for the fourth of six tests, each with the range that was left. */
const HALVINGS = [
  { tested: 2, from: 0, to: 5 },
  { tested: 4, from: 3, to: 5 },
  { tested: 3, from: 3, to: 3 },
];

export function halve(scene: Scene): Child[] {
  const { at } = scene.track;
  const inputs = inputsOf(scene);
  const laneOf = (place: number) => inputs[place]?.lane ?? MIDDLE;
  return HALVINGS.flatMap(({ tested, from, to }, turn) => {
    const along = 0.15 + turn * 0.18;
    const element = inputs[tested];
    if (!element) return [];
    return [
      entering(scene, element, at(along, element.lane, -7)),
      wire([at(along, laneOf(from) - 0.4, -7), at(along, laneOf(to) + 0.4, -7)], "strong"),
      ...(from === to
        ? chosen(scene, element, "check", along)
        : [mark("close", at(along, element.lane), 12)]),
    ];
  });
}
