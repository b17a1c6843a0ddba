import type { Child } from "../../dom";
import { arrow, wire } from "../shapes";
import { container, inputsOf, leaving, RADIUS, styleOf, type Scene } from "./scene";

export function emit(scene: Scene): Child[] {
  return inputsOf(scene).flatMap((element) => leaving(scene, element, 0.5));
}

/** Elements that are reached from one another. `parents` gives the place of the one that leads to each. */
export function linked(scene: Scene, parents: readonly (number | undefined)[]): Child[] {
  const { at } = scene.track;
  const inputs = inputsOf(scene);
  const depthOf = (place: number | undefined): number =>
    place === undefined ? -1 : depthOf(parents[place]) + 1;
  const deepest = Math.max(...inputs.map((_, place) => depthOf(place)));
  const alongOf = (place: number) => 0.18 + (0.62 * depthOf(place)) / deepest;
  const links = inputs.map((element, place) => {
    const parent = parents[place];
    if (parent === undefined) return undefined;
    const from = at(alongOf(parent), inputs[parent]?.lane ?? 0);
    return wire([from, at(alongOf(place), element.lane)], styleOf(scene, element) || "strong");
  });
  return [...links, ...inputs.flatMap((element, place) => leaving(scene, element, alongOf(place)))];
}

/** A text, with a mark for each match. */
export function matches(scene: Scene): Child[] {
  const { at } = scene.track;
  const found = inputsOf(scene).flatMap((element) => [
    wire([at(0.25, element.lane - 0.28), at(0.25, element.lane + 0.28)], "barrier"),
    arrow(at(0.25, element.lane, 5), at(0.7, element.lane, -RADIUS), styleOf(scene, element)),
    ...leaving(scene, element, 0.7),
  ]);
  return [container(scene, 0.25, 0.4, 5.6, 5), ...found];
}
