import type { ControlPicture, Part } from "../../data/picture";
import { svg, type Child } from "../dom";
import { chip, framed, groupBox, paragraph, type Group } from "./parts";
import {
  arrow,
  described,
  GAP,
  PADDING,
  share,
  sideBySide,
  stacked,
  token,
  wire,
  type Drawing,
} from "./shapes";
import { label, wrap } from "./text";

const WIDE = 600;
const BEAT = 26;

/** One arrow between the two sides. With `value`, it carries an element. */
interface Exchange {
  readonly from: "producer" | "consumer";
  readonly words?: string;
  readonly value?: number;
  readonly style?: "unread";
}

interface Sequence {
  readonly title: string;
  readonly caption: string;
  readonly consumer: Part;
  readonly driver: Exchange["from"];
  readonly exchanges: readonly Exchange[];
}

const handing = (value: number): Exchange => ({ from: "producer", value });
const asking = (words: string): Exchange => ({ from: "consumer", words });

/** Two sequence diagrams of the same stream, in which a solid bar marks the side that runs the loop. */
export function drawControl(picture: ControlPicture, width: number): Drawing {
  const { producer, sink, emits, callers, stopsEarly } = picture;
  const push: Sequence = {
    title: "Push: the producer holds control",
    caption: stopsEarly
      ? "It runs to the end unless the receiver answers with a signal that both sides must agree on."
      : "Once called, it runs to the end. The receiver takes every value, wanted or not.",
    consumer: sink,
    driver: "producer",
    exchanges: stopsEarly
      ? [
          asking("one call"),
          handing(1),
          handing(2),
          asking("a signal to stop"),
          { ...handing(3), style: "unread" },
        ]
      : [asking("one call"), handing(1), handing(2), handing(3), handing(4)],
  };
  const pull: Sequence = {
    title: "Pull: the caller holds control",
    caption: "The producer pauses after each value. When the caller stops asking, the rest is never made.",
    consumer: { code: "for (… of …)" },
    driver: "consumer",
    exchanges: [asking("next"), handing(1), asking("next"), handing(2), asking("break")],
  };
  const groups: Group[] = [
    { title: "Values handed over", caption: "Where the producer gives one away", parts: emits },
    { title: "Callers", caption: "Who receives the stream", parts: callers },
  ].filter(({ parts }) => parts.length > 0);
  const boxWidth = width < WIDE ? width : share(width, 2);
  const arrange = (boxes: Drawing[]) =>
    width < WIDE ? stacked(boxes, GAP) : sideBySide(boxes, boxWidth + GAP);
  const sequences = arrange([push, pull].map((sequence) => drawSequence(sequence, producer, boxWidth)));
  if (groups.length === 0) return sequences;
  return stacked([sequences, arrange(groups.map((group) => groupBox(group, boxWidth)))], GAP);
}

function drawSequence(sequence: Sequence, producer: Part, width: number): Drawing {
  const inner = width - 2 * PADDING;
  const side = share(inner, 2);
  const heads = [chip(producer, "Producer", side), chip(sequence.consumer, "Receiver", side)];
  const content = [
    paragraph("name", sequence.title, inner),
    sideBySide(heads, side + GAP),
    drawExchanges(sequence, { producer: side / 2, consumer: inner - side / 2 }),
    paragraph("caption", sequence.caption, inner),
  ];
  return framed(stacked(content, 6), width);
}

function drawExchanges({ exchanges, driver }: Sequence, x: Record<Exchange["from"], number>): Drawing {
  const height = (exchanges.length + 0.4) * BEAT;
  const middle = (x.producer + x.consumer) / 2;
  const draw = ({ from, words, value, style }: Exchange, index: number): Child[] => {
    const y = (index + 0.8) * BEAT;
    const [left, right] = [
      { x: x.producer + 5, y },
      { x: x.consumer - 5, y },
    ];
    return [
      from === "producer" ? arrow(left, right, style ?? "strong") : arrow(right, left),
      value !== undefined && token({ x: middle, y }, 0, String(value), style),
      label(wrap("caption", words, right.x - left.x, 1), middle, y - 16, "middle"),
    ];
  };
  const spoken = exchanges
    .filter(({ style }) => style === undefined)
    .map(({ words, value }) => (words ? `the caller: ${words}` : `the producer: value ${value}`));
  const diagram = described(
    `In order: ${spoken.join("; ")}.`,
    ...Object.values(x).map((at) =>
      wire(
        [
          { x: at, y: 0 },
          { x: at, y: height },
        ],
        "lifeline",
      ),
    ),
    svg("rect", {
      class: "driver",
      x: x[driver] - 4,
      y: 0.4 * BEAT,
      width: 8,
      height: height - 0.6 * BEAT,
      rx: 2,
    }),
    ...exchanges.flatMap(draw),
  );
  return { nodes: [diagram], height };
}
