import type { GuardedPart, Part } from "../../data/picture";
import type { Child } from "../dom";
import { frame, moved, PADDING, partGroup, spokenPart, stacked, type Drawing } from "./shapes";
import { heightOf, label, wrap } from "./text";

const CHIP_PADDING = 3;
const CHIP_INDENT = 7;
const MOST_CHIPS = 6;

/** A box with some of the user's code and its type. `role` says what it is to the picture. */
export function chip(part: GuardedPart, role: string, width: number, style = "chip"): Drawing {
  const inner = width - 2 * CHIP_INDENT;
  const lines = [
    ...wrap("type", part.when, inner, 2),
    ...wrap("code", part.code, inner, 2),
    ...wrap("type", part.type, inner, 1),
  ];
  const height = heightOf(lines) + 2 * CHIP_PADDING;
  const box = frame({ x: 0, y: 0, width, height }, style);
  const text = label(lines, CHIP_INDENT, CHIP_PADDING);
  return {
    nodes: [partGroup(part, `${role}: ${part.when ? `${part.when}, ` : ""}${spokenPart(part)}`, box, text)],
    height,
  };
}

/** One chip under another, and how many are left out. */
export function chips(
  parts: readonly GuardedPart[],
  role: string,
  width: number,
  most = MOST_CHIPS,
): Drawing {
  const shown = parts.length > most ? parts.slice(0, most - 1) : parts;
  const hidden = parts.length - shown.length;
  const more = hidden > 0 ? [paragraph("caption", `and ${hidden} more`, width)] : [];
  return stacked([...shown.map((part) => chip(part, role, width)), ...more], 4);
}

export function paragraph(style: "name" | "caption", text: string, width: number): Drawing {
  const lines = wrap(style, text, width, 6);
  return { nodes: [label(lines, 0, 0)], height: heightOf(lines) };
}

export interface Group {
  readonly title: string;
  readonly caption: string;
  readonly parts: readonly Part[];
  /** Drawn under the caption, in a strip of `SKETCH_HEIGHT`. */
  readonly sketch?: readonly Child[];
  readonly style?: string;
}

export const SKETCH_HEIGHT = 22;

/** A titled frame around parts that play one role. */
export function groupBox({ title, caption, parts, sketch, style }: Group, width: number): Drawing {
  const inner = width - 2 * PADDING;
  const content = stacked(
    [
      stacked([paragraph("name", title, inner), paragraph("caption", caption, inner)], 0),
      ...(sketch ? [{ nodes: sketch, height: SKETCH_HEIGHT }] : []),
      chips(parts, title, inner),
    ],
    6,
  );
  return framed(content, width, style);
}

export function framed(content: Drawing, width: number, style?: string): Drawing {
  const height = content.height + 2 * PADDING;
  return {
    nodes: [frame({ x: 0, y: 0, width, height }, style), moved(content.nodes, PADDING, PADDING)],
    height,
  };
}
