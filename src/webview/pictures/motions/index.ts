import type { Motion, PipelineStep } from "../../../data/picture";
import type { Child } from "../../dom";
import { fold, gather, halve, index, pick, repeat, stop, tally } from "./endings";
import type { Scene } from "./scene";
import { emit, linked, matches } from "./sources";
import { distinct, pairs, scan, takeWhile, transform, visit, zip } from "./stages";

export function captionOf({ caption, motion }: PipelineStep): string {
  return caption ?? MOTIONS[motion][0];
}

export function drawMotion(motion: Motion, scene: Scene): Child[] {
  return MOTIONS[motion][1](scene);
}

/** For each motion, its usual caption and how it is drawn with schematic elements. */
const MOTIONS: Record<Motion, readonly [caption: string, draw: (scene: Scene) => Child[]]> = {
  emit: ["Hands over each element in turn", emit],
  follow: ["Each leads to the next", (scene) => linked(scene, [undefined, 0, 1, 2, 3, 4])],
  "depth-first": [
    "Goes down each branch before the next",
    (scene) => linked(scene, [undefined, 0, 1, 1, 0, 4]),
  ],
  "breadth-first": ["Goes level by level", (scene) => linked(scene, [undefined, 0, 0, 1, 1, 2])],
  matches: ["Hands over each match in the text", matches],
  drop: ["Drops those that fail the test", transform],
  distinct: ["Drops those whose key has been seen", distinct],
  "take-while": ["Lets them through until one fails", takeWhile],
  "drop-while": ["Drops them until one fails, then none", transform],
  change: ["Turns each into a new value", transform],
  "fan-out": ["Turns each into none, one or many", transform],
  zip: ["Joins each with its counterpart", zip],
  pairs: ["Joins each with the one before", pairs],
  scan: ["Gives the running value after each", scan],
  collect: ["Gathers them, in order", (scene) => gather(scene, () => 0)],
  index: ["Files each under its key; a repeated key overwrites", index],
  group: ["Sorts them into groups by key", (scene) => gather(scene, (place) => place % 2)],
  tally: ["Counts how many have each key", tally],
  partition: [
    "Sends each one way or the other",
    (scene) => gather(scene, (place) => Number(place % 3 === 1), ["check", "close"]),
  ],
  chunk: ["Cuts them into runs of one size", (scene) => gather(scene, (place) => Math.floor(place / 2))],
  fold: ["Folds each into one running value", fold],
  repeat: ["Adds the same piece each time", repeat],
  pick: ["Sees them all and keeps one", pick],
  stop: ["Stops at the first match; the rest are never tested", (scene) => stop(scene, true)],
  "stop-on-miss": ["Stops at the first failure; the rest are never tested", (scene) => stop(scene, false)],
  halve: ["Tests the middle, and goes on with one half", halve],
  visit: ["Runs once for each, for its effect", visit],
};
