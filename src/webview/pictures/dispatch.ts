import type { DispatchPicture, Part } from "../../data/picture";
import { svg, type Child } from "../dom";
import { chip, paragraph } from "./parts";
import {
  arrow,
  described,
  frame,
  GAP,
  mark,
  moved,
  partGroup,
  spokenPart,
  stacked,
  wire,
  type Drawing,
} from "./shapes";
import { heightOf, label, wrap } from "./text";

const MOST_ROWS = 8;
const WIDEST = 760;
const ROW_GAP = 4;
const HEAD_ROOM = 24;
/** The two ways to a row: a chain comes down the left side, a table down the right. */
const GUTTER = 38;

/** The same key finds the same row twice: by trying each label in turn, and by one look-up. */
export function drawDispatch({ key, branches, fallback }: DispatchPicture, available: number): Drawing {
  const width = Math.min(available, WIDEST);
  const rowWidth = width - 2 * GUTTER;
  const shown = branches.length > MOST_ROWS ? branches.slice(0, MOST_ROWS - 1) : branches;
  const hidden = branches.length - shown.length;
  const rows = [
    ...shown.map((branch) => drawRow(branch.labels.join(", "), branch, rowWidth, "")),
    ...(hidden > 0 ? [paragraph("caption", `and ${hidden} more`, rowWidth)] : []),
    ...(fallback ? [drawRow("anything else", fallback, rowWidth, "fallback")] : []),
  ];
  const head = chip(key, "Key", rowWidth, "centre");
  const top = head.height + HEAD_ROOM;
  const middles = shown.map((_, index) => top + stacked(rows.slice(0, index + 1), ROW_GAP).height);
  const centres = middles.map((bottom, index) => bottom - (rows[index]?.height ?? 0) / 2);
  const body = stacked([head, stacked(rows, ROW_GAP)], HEAD_ROOM);
  const tried = centres.slice(0, Math.max(shown.length - 1, 1));
  const routes = drawRoutes(head.height / 2, tried, width);
  const caption = `To reach the marked row, a chain tries ${tried.length === 1 ? "1 branch" : `${tried.length} branches in turn`}. A table is data: one look-up finds any row.`;
  const diagram = { nodes: [moved(body.nodes, GUTTER, 0), routes], height: body.height };
  return stacked([diagram, paragraph("caption", caption, width)], GAP);
}

function drawRow(labels: string, part: Part, width: number, style: string): Drawing {
  const split = Math.round(width * 0.38);
  const left = wrap(style === "fallback" ? "caption" : "code", labels, split - 26, 2);
  const right = wrap("code", part.code, width - split - 12, 2);
  const height = Math.max(heightOf(left), heightOf(right)) + 10;
  const group = partGroup(
    part,
    `For ${labels}: ${spokenPart(part)}`,
    frame({ x: 0, y: 0, width, height }, style),
    label(left, 8, (height - heightOf(left)) / 2),
    arrow({ x: split - 16, y: height / 2 }, { x: split - 2, y: height / 2 }),
    label(right, split + 6, (height - heightOf(right)) / 2),
  );
  return { nodes: [group], height };
}

function drawRoutes(start: number, tried: readonly number[], width: number): SVGElement {
  const target = tried.at(-1) ?? start;
  const route = (x: number, edge: number, name: string): Child[] => [
    wire(
      [
        { x: edge, y: start },
        { x, y: start },
        { x, y: target },
      ],
      "strong",
    ),
    arrow({ x, y: target }, { x: edge, y: target }, "strong"),
    label(wrap("caption", name, 80), x < edge ? x + 6 : x - 6, start + 22, x < edge ? "start" : "end"),
  ];
  const [left, right] = [11, width - 11];
  const tests = tried.flatMap((y) => [
    svg("circle", { class: "test", cx: left, cy: y, r: 9 }),
    mark(y === target ? "check" : "close", { x: left, y }, 11),
  ]);
  return described(
    "A chain tests one label after another; a table goes straight to the row.",
    ...route(left, GUTTER, "chain"),
    ...route(right, width - GUTTER, "table"),
    ...tests,
    svg("circle", { class: "test", cx: right, cy: target, r: 9 }),
    mark("check", { x: right, y: target }, 11),
  );
}
