import type { Part } from "../../data/picture";
import { abridge } from "../../data/prose";
import { svg, type Child } from "../dom";
import { linkToCode } from "../host";
import { ICON_PATHS } from "../icons";

export interface Point {
  readonly x: number;
  readonly y: number;
}

export interface Box extends Point {
  readonly width: number;
  readonly height: number;
}

/** Something drawn from the origin down. */
export interface Drawing {
  readonly nodes: readonly Child[];
  readonly height: number;
}

export const PADDING = 10;
export const GAP = 12;

export function moved(nodes: readonly Child[], x: number, y: number): SVGElement {
  return svg("g", { transform: `translate(${x} ${y})` }, ...nodes);
}

export function stacked(drawings: readonly Drawing[], gap: number): Drawing {
  const topOf = (index: number) =>
    drawings.slice(0, index).reduce((top, { height }) => top + height + gap, 0);
  return {
    nodes: drawings.map(({ nodes }, index) => moved(nodes, 0, topOf(index))),
    height: Math.max(topOf(drawings.length) - gap, 0),
  };
}

export function sideBySide(drawings: readonly Drawing[], pitch: number): Drawing {
  return {
    nodes: drawings.map(({ nodes }, index) => moved(nodes, index * pitch, 0)),
    height: Math.max(0, ...drawings.map(({ height }) => height)),
  };
}

/** The width of each of `count` things that share a row. */
export function share(width: number, count: number, gap = GAP): number {
  return (width - gap * (count - 1)) / count;
}

export function frame(box: Box, style = ""): SVGElement {
  return svg("rect", { class: `frame ${style}`, ...box, rx: 4 });
}

/** A piece of the picture that stands for some code, and leads to it if it is in this file. */
export function partGroup(part: Part, spoken: string, ...children: Child[]): SVGElement {
  const tooltip = svg("title", {}, abridge(part.code, 400) + (part.type ? `\n${part.type}` : ""));
  const group = svg("g", { class: "part", role: "img", "aria-label": spoken }, tooltip, ...children);
  if (part.span) linkToCode(group, part.span);
  return group;
}

export function spokenPart({ code, type }: Part): string {
  return abridge(code, 200) + (type ? `, of type ${type}` : "");
}

/** A drawing that a screen reader hears as one sentence. */
export function described(sentence: string, ...children: Child[]): SVGElement {
  return svg("g", { role: "img", "aria-label": sentence }, ...children);
}

export function wire(points: readonly Point[], style = ""): SVGElement {
  return svg("polyline", { class: `wire ${style}`, points: points.map(({ x, y }) => `${x},${y}`).join(" ") });
}

/** A wire that leaves and arrives along the direction of flow. */
export function curve(from: Point, to: Point, downward: boolean, style = ""): SVGElement {
  const middle = { x: (from.x + to.x) / 2, y: (from.y + to.y) / 2 };
  const bends = downward
    ? `${from.x},${middle.y} ${to.x},${middle.y}`
    : `${middle.x},${from.y} ${middle.x},${to.y}`;
  return svg("path", { class: `wire ${style}`, d: `M${from.x},${from.y} C${bends} ${to.x},${to.y}` });
}

export function arrowhead(tip: Point, degrees: number, style = ""): SVGElement {
  const transform = `translate(${tip.x} ${tip.y}) rotate(${degrees})`;
  return svg("path", { class: `head ${style}`, d: "M0,0 l-7,-3.5 v7 z", transform });
}

export function arrow(from: Point, to: Point, style = ""): SVGElement {
  const degrees = (Math.atan2(to.y - from.y, to.x - from.x) * 180) / Math.PI;
  return svg("g", {}, wire([from, to], style), arrowhead(to, degrees, style));
}

/** An element that has been changed gets the next outline, so the change shows without colour. */
const OUTLINES = [
  "M-8.5,0 a8.5,8.5 0 1 0 17,0 a8.5,8.5 0 1 0 -17,0",
  "M-8,-8 h16 v16 h-16 z",
  "M0,-10 l10,10 l-10,10 l-10,-10 z",
  "M-9.5,0 l4.75,-8.5 h9.5 l4.75,8.5 l-4.75,8.5 h-9.5 z",
];

export function token(at: Point, form: number, text: string, style = ""): SVGElement {
  const outline = form % OUTLINES.length;
  return svg(
    "g",
    { class: `token form-${outline} ${style}`, transform: `translate(${at.x} ${at.y})` },
    svg("path", { d: OUTLINES[outline] }),
    svg("text", { y: 3.5 }, text),
  );
}

export function bolt({ x, y }: Point): SVGElement {
  return svg("path", { class: "effect", d: `M${x + 2},${y - 8} l-7,9.5 h4.5 l-1.5,6.5 l7,-9.5 h-4.5 z` });
}

export function mark(name: keyof typeof ICON_PATHS, at: Point, size = 14): SVGElement {
  const transform = `translate(${at.x - size / 2} ${at.y - size / 2}) scale(${size / 16})`;
  return svg("path", { class: `mark icon-${name}`, d: ICON_PATHS[name], transform });
}
