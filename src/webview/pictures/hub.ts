import type { ClosurePicture, FlowPicture, Part } from "../../data/picture";
import type { Child } from "../dom";
import { groupBox, SKETCH_HEIGHT, type Group } from "./parts";
import {
  arrow,
  arrowhead,
  curve,
  described,
  GAP,
  moved,
  share,
  token,
  type Drawing,
  type Point,
} from "./shapes";
import { label, wrap } from "./text";

const WIDE = 600;
const WIDEST_BOX = 280;
const ARROW_ROOM = 44;

/** Groups of values that go into a function, and groups that come out of it. */
interface Hub {
  readonly inputs: readonly Group[];
  readonly centre: Group;
  readonly outputs: readonly Group[];
  /** The outputs are read again by the next call. */
  readonly feedsBack?: boolean;
}

/** The value on three calls in a row: new each time, the same each time, or built on the last. */
function overThreeCalls(kind: "varies" | "constant" | "evolves", form: number): Child[] {
  const at = (call: number, nudge = 0): Point => ({ x: 10 + call * 32 + nudge, y: SKETCH_HEIGHT / 2 });
  const texts = { varies: ["1", "2", "3"], constant: ["a", "a", "a"], evolves: ["a", "b", "c"] }[kind];
  const links = kind === "evolves" ? [0, 1].map((call) => arrow(at(call, 10), at(call + 1, -10))) : [];
  const tokens = texts.map((text, call) => token(at(call), form, text));
  return [
    described("Three calls in a row", ...links, ...tokens, label(wrap("caption", "3 calls", 60), 92, 3)),
  ];
}

function group(
  title: string,
  caption: string,
  parts: readonly Part[],
  sketch?: Child[],
  style?: string,
): Group[] {
  return parts.length > 0 ? [{ title, caption, parts, sketch, style }] : [];
}

export function drawFlow({ body, parameters, reads, writes, result }: FlowPicture, width: number): Drawing {
  const caption =
    writes.length > 0
      ? "Writes outside itself, so a named function must still reach what it writes"
      : reads.length > 0
        ? "Moved elsewhere, it must be handed what it captures"
        : "Captures no variable, so it can move anywhere";
  const inputs = [
    ...group("Parameters", "New on each call", parameters, overThreeCalls("varies", 0)),
    ...group("Captured", "Read from the scope around it", reads),
  ];
  const outputs = [
    ...group("Result", "Returned by each call", result ? [result] : [], overThreeCalls("varies", 1)),
    ...group("Written", "Outlives the call", writes, overThreeCalls("evolves", 2), "written"),
  ];
  return drawHub(
    { inputs, centre: { title: "The body", caption, parts: [body], style: "centre" }, outputs },
    width,
  );
}

export function drawClosure(
  { callable, fixed, state, perCall, isMerger }: ClosurePicture,
  width: number,
): Drawing {
  const made =
    state.length > 0
      ? "One function with a memory of its own"
      : "One function, made once and called many times";
  const [title, caption] = isMerger
    ? ["What they share", "One function behind all the wrappers"]
    : ["The callable", made];
  const inputs = [
    ...(isMerger
      ? group("What varies", "Handed over by each wrapper", fixed)
      : group("Fixed once", "The same for every call", fixed, overThreeCalls("constant", 1))),
    ...group("Given each time", "New on each call", perCall, overThreeCalls("varies", 0)),
  ];
  const outputs = group(
    "State",
    "Carried from one call to the next",
    state,
    overThreeCalls("evolves", 2),
    "written",
  );
  return drawHub(
    {
      inputs,
      centre: { title, caption, parts: [callable], style: "centre" },
      outputs,
      feedsBack: true,
    },
    width,
  );
}

/** A box in its place, with the points where arrows reach it and leave it. */
interface Placed {
  readonly node: SVGElement;
  readonly entry: Point;
  readonly exit: Point;
  readonly bottom: number;
}

function drawHub({ inputs, centre, outputs, feedsBack }: Hub, width: number): Drawing {
  const tiers = [inputs, [centre], outputs].filter((tier) => tier.length > 0);
  const downward = width < WIDE;
  const placed = downward ? inRows(tiers, width) : inColumns(tiers, width);
  const link = (from: Placed, to: Placed): Child[] => {
    const { x, y } = to.entry;
    const end = downward ? { x, y: y - 7 } : { x: x - 7, y };
    return [curve(from.exit, end, downward, "strong"), arrowhead(to.entry, downward ? 90 : 0, "strong")];
  };
  const links = placed.flatMap((tier, index) =>
    tier.flatMap((from) => (placed[index + 1] ?? []).flatMap((to) => link(from, to))),
  );
  const hub = placed[inputs.length > 0 ? 1 : 0]?.[0];
  if (hub && feedsBack && outputs.length > 0) links.push(arrowhead(hub.exit, downward ? -90 : 180, "strong"));
  const boxes = placed.flat();
  return {
    nodes: [...links, ...boxes.map((box) => box.node)],
    height: Math.max(...boxes.map((box) => box.bottom)),
  };
}

function inRows(tiers: readonly (readonly Group[])[], width: number): Placed[][] {
  const rows: Placed[][] = [];
  for (const [index, tier] of tiers.entries()) {
    const top = Math.max(-ARROW_ROOM, ...rows.flat().map((box) => box.bottom)) + ARROW_ROOM;
    const boxWidth = share(width, tier.length);
    const boxes = tier.map((each) => groupBox(each, boxWidth));
    const tallest = Math.max(...boxes.map((box) => box.height));
    // Boxes that feed the next row sit on the row's floor, so that their arrows cross no neighbour.
    const topOf = (box: Drawing) => (index < tiers.length - 1 ? top + tallest - box.height : top);
    rows.push(boxes.map((box, place) => inRow(box, place * (boxWidth + GAP), topOf(box), boxWidth)));
  }
  return rows;
}

function inRow({ nodes, height }: Drawing, x: number, y: number, width: number): Placed {
  const middle = x + width / 2;
  return {
    node: moved(nodes, x, y),
    entry: { x: middle, y },
    exit: { x: middle, y: y + height },
    bottom: y + height,
  };
}

function inColumns(tiers: readonly (readonly Group[])[], width: number): Placed[][] {
  const boxWidth = Math.min(share(width, tiers.length, ARROW_ROOM), WIDEST_BOX);
  const columns = tiers.map((tier) => tier.map((each) => groupBox(each, boxWidth)));
  const heightOfAll = (boxes: readonly Drawing[]) => boxes.reduce((sum, box) => sum + box.height + GAP, 0);
  const tallest = Math.max(...columns.map(heightOfAll));
  return columns.map((boxes, column) =>
    boxes.map(({ nodes, height }, place) => {
      const x = column * (boxWidth + ARROW_ROOM);
      const y = (tallest - heightOfAll(boxes)) / 2 + heightOfAll(boxes.slice(0, place));
      const middle = y + height / 2;
      return {
        node: moved(nodes, x, y),
        entry: { x, y: middle },
        exit: { x: x + boxWidth, y: middle },
        bottom: y + height,
      };
    }),
  );
}
