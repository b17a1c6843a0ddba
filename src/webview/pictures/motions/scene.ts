import { svg, type Child } from "../../dom";
import { curve, token, wire, type Point } from "../shapes";
import { LANES, type Element, type Journey, type Passage } from "./journey";

/** A step's strip of lanes, whichever way the picture runs. */
export interface Track {
  readonly downward: boolean;
  /** `along` is 0 where elements enter the step and 1 where they leave; `nudge` adds pixels. */
  at(along: number, lane: number, nudge?: number): Point;
  /** The pixels from one step to the next. */
  readonly gap: number;
}

export interface Scene {
  readonly track: Track;
  readonly passages: readonly Passage[];
  readonly journey: Journey;
  readonly isLast: boolean;
}

export const MIDDLE = (LANES - 1) / 2;
export const RADIUS = 10;

export const styleOf = ({ journey }: Scene, element: Element): string =>
  journey.isUnread(element) ? "unread" : "";
export const inputsOf = ({ passages }: Scene): Element[] => passages.map(({ input }) => input);

export function drawn(at: Point, { form, origin }: Element, style = ""): SVGElement {
  return token(at, form, String(origin), style);
}

export function entering({ track }: Scene, element: Element, to: Point, style = ""): SVGElement {
  return curve(track.at(0, element.lane), to, track.downward, style);
}

export function leaving(scene: Scene, element: Element, along: number): Child[] {
  const shape = drawn(scene.track.at(along, element.lane), element, styleOf(scene, element));
  return [onward(scene, element, along), shape];
}

export function onward(scene: Scene, element: Element, along: number): Child {
  const { at, gap } = scene.track;
  return (
    !scene.isLast &&
    wire([at(along, element.lane, RADIUS), at(1, element.lane, gap)], styleOf(scene, element))
  );
}

/** A box across some lanes. */
export function container(
  { track }: Scene,
  along: number,
  first: number,
  last: number,
  reach = 13,
): SVGElement {
  const from = track.at(along, first - 0.6, -reach);
  const to = track.at(along, last + 0.6, reach);
  return svg("rect", { class: "container", ...from, width: to.x - from.x, height: to.y - from.y, rx: 5 });
}

/** The bar behind the element at which a loop stops. */
export function barrier({ track }: Scene, after: Element): SVGElement {
  return wire([track.at(0.2, after.lane + 0.5), track.at(0.2, LANES - 0.9)], "barrier");
}
