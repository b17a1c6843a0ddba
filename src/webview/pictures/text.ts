import { abridge } from "../../data/prose";
import { svg } from "../dom";

/** SVG does not wrap text, so these sizes serve both to measure it and to set it. */
const STYLES = {
  name: { size: 12, weight: 600, family: "--vscode-font-family" },
  caption: { size: 11, weight: 400, family: "--vscode-font-family" },
  code: { size: 12, weight: 400, family: "--vscode-editor-font-family" },
  type: { size: 11, weight: 400, family: "--vscode-editor-font-family" },
  value: { size: 11, weight: 400, family: "--vscode-editor-font-family" },
} as const;
type Style = keyof typeof STYLES;

export const LINE_HEIGHT = 16;
/** More than any label shows, and little enough to measure quickly. */
const LABEL_LIMIT = 300;

export interface Line {
  readonly style: Style;
  readonly text: string;
}

const ruler = document.createElement("canvas").getContext("2d");

function measurer(style: Style): (text: string) => number {
  const { size, weight, family } = STYLES[style];
  if (!ruler) return (text) => text.length * size * 0.62;
  ruler.font = `${weight} ${size}px ${getComputedStyle(document.body).getPropertyValue(family) || "monospace"}`;
  return (text) => ruler.measureText(text).width;
}

export function widthOf(style: Style, text: string): number {
  return measurer(style)(text);
}

/** Breaks at a space if it can, else before a dot or after a bracket, else anywhere. */
export function wrap(style: Style, text: string | undefined, width: number, maxLines = 3): Line[] {
  const measure = measurer(style);
  const lines: Line[] = [];
  let rest = abridge(text ?? "", LABEL_LIMIT);
  while (rest !== "") {
    if (measure(rest) <= width) return [...lines, { style, text: rest }];
    if (lines.length === maxLines - 1) {
      return [...lines, { style, text: `${fitting(rest, width - measure("…"), measure)}…` }];
    }
    const line = rest.slice(0, breakAt(rest, fitting(rest, width, measure).length));
    lines.push({ style, text: line.trimEnd() });
    rest = rest.slice(line.length).trimStart();
  }
  return lines;
}

function fitting(text: string, width: number, measure: (text: string) => number): string {
  const characters = Array.from(text);
  const excess = characters.findIndex((_, index) => measure(characters.slice(0, index + 1).join("")) > width);
  return characters.slice(0, excess < 0 ? undefined : Math.max(excess, 1)).join("");
}

function breakAt(text: string, limit: number): number {
  const head = text.slice(0, limit + 1);
  const space = head.lastIndexOf(" ");
  if (space > limit / 3) return space;
  const joints = head.matchAll(/(?<!\?)(?=\??\.\w)|(?<=[([<,])(?=[^)\]])/g);
  const joint = Math.max(space, ...Array.from(joints, (match) => match.index));
  return joint > 0 ? joint : limit;
}

export function heightOf(lines: readonly Line[]): number {
  return lines.length * LINE_HEIGHT;
}

/** Lines of text with their top at `y`. What they say is spoken by the part that holds them. */
export function label(lines: readonly Line[], x: number, y: number, anchor = "start"): SVGElement {
  const texts = lines.map(({ style, text }, index) => {
    const font = { "font-size": STYLES[style].size, "font-weight": STYLES[style].weight };
    return svg("text", { class: style, x, y: y + index * LINE_HEIGHT + 12, ...font }, text);
  });
  return svg("g", { "text-anchor": anchor }, ...texts);
}
