import type { AwaitingPicture } from "../../data/picture";
import { plain, svg, type Child } from "../dom";
import { chips, framed, paragraph } from "./parts";
import {
  described,
  GAP,
  moved,
  PADDING,
  share,
  sideBySide,
  stacked,
  token,
  wire,
  type Drawing,
} from "./shapes";

const WIDE = 480;
const INDENT = 18;
const BEAT = 20;
/** How long each of four rounds waits. */
const WAITS = [3, 2, 4, 2];
const WORK = 0.5;
const IN_TURN = WAITS.reduce((sum, wait) => sum + wait + WORK, 0);

/** Two charts on one scale of time. */
export function drawAwaiting({ header, waits, hindrance }: AwaitingPicture, width: number): Drawing {
  const boxWidth = width < WIDE ? width : share(width, 2);
  const inner = boxWidth - 2 * PADDING;
  const box = (title: string, chart: Drawing, caption: string, style?: string) =>
    framed(
      stacked([paragraph("name", title, inner), chart, paragraph("caption", caption, inner)], 4),
      boxWidth,
      style,
    );
  const inTurn = box(
    "In turn, as written",
    drawChart((round) => WAITS.slice(0, round).reduce((sum, wait) => sum + wait + WORK, 0), inner),
    "A round starts when the one before has ended. The waits add up, and a failure stops the rest.",
  );
  const overlapping = box(
    hindrance ? "Overlapping: not for this loop" : "Overlapping",
    drawChart((round) => round * WORK, inner, hindrance ? "unread" : ""),
    hindrance
      ? `${plain(hindrance)}.`
      : "All start at once, and end in any order. The longest wait counts, and a failure stops no other.",
    hindrance ? "fallback" : undefined,
  );
  const arrange = (boxes: Drawing[]) =>
    width < WIDE ? stacked(boxes, 6) : sideBySide(boxes, boxWidth + GAP);
  const code = stacked(
    [chips([header], "The loop", width), indented(chips(waits, "Waits", width - INDENT, 3))],
    4,
  );
  return stacked([code, arrange([inTurn, overlapping])], 6);
}

const indented = ({ nodes, height }: Drawing): Drawing => ({ nodes: [moved(nodes, INDENT, 0)], height });

function drawChart(startOf: (round: number) => number, width: number, style = ""): Drawing {
  const x = (time: number) => 24 + (time / IN_TURN) * (width - 28);
  const bar = (from: number, length: number, y: number, kind: string) =>
    svg("rect", {
      class: `${kind} ${style}`,
      x: x(from),
      y: y - 5,
      width: x(from + length) - x(from),
      height: 10,
    });
  const rows = WAITS.flatMap((wait, round): Child[] => {
    const y = (round + 0.5) * BEAT;
    return [
      token({ x: 9, y }, 0, String(round + 1), style),
      bar(startOf(round), WORK, y, "working"),
      bar(startOf(round) + WORK, wait, y, "waiting"),
    ];
  });
  const height = WAITS.length * BEAT;
  const end = x(Math.max(...WAITS.map((wait, round) => startOf(round) + WORK + wait)));
  const finish = wire(
    [0, height].map((y) => ({ x: end, y })),
    style || "fair",
  );
  return {
    nodes: [described("Four rounds over time: each works briefly, then waits.", ...rows, finish)],
    height,
  };
}
