import { svg, type Child } from "../../dom";
import { arrow, bolt, curve, mark, token, wire } from "../shapes";
import type { Element } from "./journey";
import { barrier, drawn, entering, inputsOf, leaving, onward, RADIUS, styleOf, type Scene } from "./scene";

/** Each element ends here, or goes on as one or several. */
export function transform(scene: Scene): Child[] {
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

/** Behind each that is dropped stands the earlier one that it repeats. */
export function distinct(scene: Scene): Child[] {
  const [first] = inputsOf(scene);
  const repeats = scene.passages.filter(
    ({ input, outputs }) => outputs.length === 0 && !styleOf(scene, input),
  );
  const twins = repeats.map(
    ({ input }) => first && drawn(scene.track.at(0.22, input.lane, 18), first, "unread"),
  );
  return [...transform(scene), ...twins];
}

export function takeWhile(scene: Scene): Child[] {
  const failed = scene.passages.find(({ outputs }) => outputs.length === 0);
  return [...transform(scene), failed && barrier(scene, failed.input)];
}

export function zip(scene: Scene): Child[] {
  const partners = inputsOf(scene).map((element, place) =>
    token(
      scene.track.at(0.3, element.lane),
      element.form + 2,
      "abcdefg".charAt(place),
      styleOf(scene, element),
    ),
  );
  return [...transform(scene), ...partners];
}

export function pairs(scene: Scene): Child[] {
  const { at, downward } = scene.track;
  const inputs = inputsOf(scene);
  return scene.passages.flatMap(({ input, outputs: [pair] }, place) => {
    const join = (from: Element | undefined) =>
      from && pair && curve(at(0.2, from.lane), at(0.72, pair.lane, -RADIUS), downward, styleOf(scene, pair));
    const own = pair ? leaving(scene, pair, 0.72) : [];
    return [
      entering(scene, input, at(0.2, input.lane), styleOf(scene, input)),
      join(inputs[place - 1]),
      join(input),
      ...own,
    ];
  });
}

export function scan(scene: Scene): Child[] {
  return [...transform(scene), ...runningValue(scene, 0.3)];
}

/** A line across the lanes, which grows at each element. */
export function runningValue(scene: Scene, along: number): Child[] {
  const { at } = scene.track;
  const inputs = inputsOf(scene).filter((element) => !styleOf(scene, element));
  const joints = inputs.map(({ lane }, index) => {
    const { x, y } = at(along, lane);
    return svg("circle", { class: "joint", cx: x, cy: y, r: 2.5 + index * 0.6 });
  });
  return [
    wire([at(along, (inputs[0]?.lane ?? 0) - 0.5), at(along, inputs.at(-1)?.lane ?? 0)], "strong"),
    ...joints,
  ];
}

export function visit(scene: Scene): Child[] {
  const { at } = scene.track;
  return inputsOf(scene).flatMap((element) => {
    const style = styleOf(scene, element);
    const reach = arrow(at(0, element.lane), at(0.7, element.lane, -RADIUS), style);
    return [reach, style === "" && bolt(at(0.7, element.lane)), onward(scene, element, 0.7)];
  });
}
