import type { StatePicture } from "../../data/picture";
import { svg } from "../dom";
import { chips, framed, paragraph } from "./parts";
import { arrow, arrowhead, moved, PADDING, stacked, type Drawing } from "./shapes";

const WIDE = 600;
const ARROW_ROOM = 22;
const RETURN_ROOM = 16;

/** Before, each round and the ways out: left to right, or top to bottom where that does not fit. */
export function drawState({ before, reads, header, round, exits }: StatePicture, width: number): Drawing {
  const isWide = width >= WIDE;
  const room = Math.min(width, 1100) - 2 * ARROW_ROOM;
  const [first, middle, last] = isWide ? [room * 0.25, room * 0.44, room * 0.31] : [width, width, width];
  const titled = (title: string, parts: StatePicture["round"], outer: number, most: number) =>
    parts.length > 0
      ? [paragraph("name", title, outer - 2 * PADDING), chips(parts, title, outer - 2 * PADDING, most)]
      : [];
  const orElse = (drawings: Drawing[], text: string, outer: number) =>
    stacked(drawings.length > 0 ? drawings : [paragraph("caption", text, outer - 2 * PADDING)], 4);

  const start = [...titled("Set before", before, first, 4), ...titled("Only read", reads, first, 3)];
  const steps = chips([header, ...round], "Each round", middle - 2 * PADDING - RETURN_ROOM, 7);
  const boxes = [
    framed(orElse(start, "It starts from no variable", first), first),
    framed(stacked([paragraph("name", "Each round", middle), repeating(steps)], 4), middle, "centre"),
    framed(orElse(titled("Ways out", exits, last, 5), "No way out but an exception", last), last),
  ];
  const sizes = isWide ? [first, middle, last] : boxes.map(({ height }) => height);
  const offsetOf = (box: number) => sizes.slice(0, box).reduce((sum, size) => sum + size + ARROW_ROOM, 0);
  const point = (along: number) => (isWide ? { x: along, y: PADDING + 8 } : { x: width / 2, y: along });
  const links = [1, 2].map((box) => arrow(point(offsetOf(box) - ARROW_ROOM), point(offsetOf(box)), "strong"));
  const placed = boxes.map(({ nodes }, box) =>
    isWide ? moved(nodes, offsetOf(box), 0) : moved(nodes, 0, offsetOf(box)),
  );
  const height = isWide ? Math.max(...boxes.map((box) => box.height)) : offsetOf(3) - ARROW_ROOM;
  return { nodes: [...links, ...placed], height };
}

/** An arrow from the last line back to the first. */
function repeating({ nodes, height }: Drawing): Drawing {
  const [top, bottom] = [9, height - 6];
  const back = svg("path", {
    class: "wire strong",
    d: `M${RETURN_ROOM},${bottom} H2 V${top} H${RETURN_ROOM}`,
  });
  return {
    nodes: [back, arrowhead({ x: RETURN_ROOM, y: top }, 0, "strong"), moved(nodes, RETURN_ROOM, 0)],
    height,
  };
}
