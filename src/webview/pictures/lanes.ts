import type { Lane, LanesPicture, PipelineStep } from "../../data/picture";
import { svg, type Child } from "../dom";
import {
  bolt,
  frame,
  mark,
  moved,
  PADDING,
  partGroup,
  spokenPart,
  token,
  wire,
  type Drawing,
} from "./shapes";
import { heightOf, label, wrap, type Line } from "./text";

const FORK_WIDTH = 22;
const ROW_GAP = 5;
const ROW_PADDING = 5;
const STRIP_HEIGHT = 26;
const NARROW = 520;
const MOST_LANES = 8;
const PLACES = [0, 1, 2, 3, 4, 5];
/** Which of six elements pass the first test, the second, and so on. */
const SIEVES = [
  [0, 2, 3, 5],
  [1, 2, 5],
  [0, 1, 3, 4],
];
const STOP_AT = 4;

/** Draws the elements of one row, around y = 0, in a strip of the given width. `lane` is none for the source. */
export type Strip = (lane: number | undefined, width: number) => Child[];

/** The source and a row for each job. An element keeps its column, so a column reads as one round. */
export function drawLanes(picture: LanesPicture, width: number): Drawing {
  return drawRows(picture.source, picture.lanes, width, schematic(picture), true);
}

/** Without `forks`, each row hands its elements on to the next. */
export function drawRows(
  source: PipelineStep,
  all: readonly (Lane | PipelineStep)[],
  width: number,
  strip: Strip,
  forks: boolean,
): Drawing {
  const lanes = all.slice(0, MOST_LANES);
  const indent = forks ? FORK_WIDTH : 0;
  const wordsWidth = width < NARROW ? width : Math.min(width * 0.36, 380);
  const stripLeft = width < NARROW ? indent + PADDING : wordsWidth + PADDING;
  const drawRow = (step: Lane | PipelineStep, lane?: number): Drawing => {
    const left = lane === undefined ? 0 : indent;
    const lines = wordsOf(step, wordsWidth - left - 2 * PADDING);
    const height = heightOf(lines) + 2 * ROW_PADDING + (width < NARROW ? STRIP_HEIGHT : 0);
    const middle = width < NARROW ? height - ROW_PADDING - STRIP_HEIGHT / 2 : height / 2;
    const group = partGroup(
      step,
      `${step.name}: ${spokenPart(step)}${"when" in step && step.when ? `, ${step.when}` : ""}`,
      frame({ x: left, y: 0, width: width - left, height }),
      label(lines, left + PADDING, ROW_PADDING),
      moved(strip(lane, Math.min(width - stripLeft - PADDING, 1000)), stripLeft, middle),
    );
    return { nodes: [group], height };
  };
  const rows = [drawRow(source), ...lanes.map(drawRow)];
  const topOf = (row: number) => rows.slice(0, row).reduce((top, { height }) => top + height + ROW_GAP, 0);
  const wires = rows.slice(forks ? 1 : rows.length).map(({ height }, lane) => {
    const y = topOf(lane + 1) + height / 2;
    return wire(
      [
        { x: 10, y: topOf(1) - ROW_GAP },
        { x: 10, y },
        { x: FORK_WIDTH, y },
      ],
      "strong",
    );
  });
  const hidden = all.length - lanes.length;
  const more = wrap("caption", hidden > 0 ? `and ${hidden} more` : "", width);
  return {
    nodes: [
      ...wires,
      ...rows.map(({ nodes }, row) => moved(nodes, 0, topOf(row))),
      label(more, FORK_WIDTH, topOf(rows.length)),
    ],
    height: topOf(rows.length) - ROW_GAP + heightOf(more),
  };
}

function wordsOf(step: Lane | PipelineStep, width: number): Line[] {
  const when = "when" in step ? step.when : undefined;
  return [
    ...wrap("name", step.name, width, 1),
    ...wrap("type", when, width, 2),
    ...wrap("code", step.code, width, 2),
  ];
}

function schematic({ lanes, backward }: LanesPicture): Strip {
  const exit = lanes.findIndex(({ motion }) => motion === "stop");
  const leaving = lanes[exit]?.tests ?? [];
  const codes = [...new Set(lanes.flatMap(({ tests }) => tests.map(({ code }) => code)))];
  const holdsFor = (place: number, code: string): boolean | undefined => {
    const forExit = leaving.find((test) => test.code === code);
    if (forExit && place === STOP_AT) return forExit.holds;
    if (forExit && forExit === leaving.at(-1)) return !forExit.holds;
    return SIEVES[codes.indexOf(code) % SIEVES.length]?.includes(place);
  };
  const numberOf = (place: number) => String(backward ? PLACES.length - place : place + 1);
  return (index, width) => {
    const at = (place: number) => ({ x: 12 + place * Math.min((width - 24) / PLACES.length, 64), y: 0 });
    const lane = index === undefined ? undefined : lanes[index];
    // The round that leaves the loop still runs the lanes above its way out.
    const last = exit < 0 ? PLACES.length - 1 : (index ?? 0) <= exit ? STOP_AT : STOP_AT - 1;
    if (!lane)
      return PLACES.map((place) => token(at(place), 0, numberOf(place), place > last ? "unread" : ""));
    const reached = PLACES.slice(0, last + 1);
    if (lane.motion === "stop") {
      const isTaken = (place: number) => index === exit && place === STOP_AT;
      const bar = wire(
        [-9, 9].map((y) => ({ x: at(STOP_AT).x + 14, y })),
        "barrier",
      );
      return [
        ...reached.map((place) => mark(isTaken(place) ? "check" : "close", at(place), 12)),
        index === exit && bar,
      ];
    }
    const { tests, motion } = lane;
    const taken = reached.filter((place) =>
      tests.every(({ code, holds }) => holdsFor(place, code) === holds),
    );
    const marks = reached.map((place) => {
      if (!taken.includes(place)) return mark("close", at(place), 12);
      if (motion === "visit") return bolt(at(place));
      if (motion === "collect") return token(at(place), 1, numberOf(place));
      return svg("circle", { class: "joint", cx: at(place).x, r: 2.5 + taken.indexOf(place) * 0.6 });
    });
    if (motion === "visit") return marks;
    const end = at(PLACES.length);
    const line = wire([{ x: 0, y: 0 }, end], motion === "fold" ? "strong" : "");
    return [line, ...marks, token(end, motion === "fold" ? 2 : 1, motion === "fold" ? "=" : "[ ]", "result")];
  };
}
