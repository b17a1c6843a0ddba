import type { ShufflePicture } from "../../data/picture";
import { plain, svg } from "../dom";
import { chip, framed, paragraph } from "./parts";
import { described, PADDING, stacked, wire, type Drawing } from "./shapes";
import { label, LINE_HEIGHT, wrap } from "./text";

const WIDEST = 680;
const BAR_PITCH = 22;
const ORDER_WIDTH = 56;
const FIGURE_WIDTH = 48;

const percent = (chance: number): string => `${(chance * 100).toFixed(1)}%`;

/** A bar for each order, against the line that every bar of a fair shuffle would end on. */
export function drawShuffle({ shuffle, orders, note }: ShufflePicture, available: number): Drawing {
  const width = Math.min(available, WIDEST);
  const inner = width - 2 * PADDING;
  const content = [
    chip(shuffle, "The shuffle", inner),
    ...(orders.length > 0
      ? [paragraph("name", "The chance of each order of three elements", inner), drawBars(orders, inner)]
      : []),
    paragraph("caption", plain(note), inner),
  ];
  return framed(stacked(content, 8), width);
}

function drawBars(orders: ShufflePicture["orders"], width: number): Drawing {
  const fair = 1 / orders.length;
  const scale = (width - ORDER_WIDTH - FIGURE_WIDTH) / Math.max(fair, ...orders.map(({ chance }) => chance));
  const bars = orders.map(({ order, chance }, index) => {
    const y = index * BAR_PITCH;
    const style = chance > fair ? "bar over" : "bar";
    return described(
      `${order}: ${percent(chance)}`,
      label(wrap("code", order, ORDER_WIDTH, 1), 0, y),
      svg("rect", { class: style, x: ORDER_WIDTH, y: y + 1, width: chance * scale, height: 14, rx: 2 }),
      label(wrap("type", percent(chance), FIGURE_WIDTH, 1), width, y, "end"),
    );
  });
  const x = ORDER_WIDTH + fair * scale;
  const bottom = orders.length * BAR_PITCH;
  const fairLine = [
    wire(
      [
        { x, y: -3 },
        { x, y: bottom },
      ],
      "fair",
    ),
    label(wrap("caption", `fair: ${percent(fair)} each`, width, 1), x, bottom, "middle"),
  ];
  return { nodes: [...bars, ...fairLine], height: bottom + LINE_HEIGHT };
}
