import { svg } from "./dom";

const RING = "M8 1.5a6.5 6.5 0 1 0 0 13a6.5 6.5 0 0 0 0-13z";

/** Strokes on a grid of 16. Each meaning has its own shape, so that none rests on colour. */
export const ICON_PATHS = {
  pro: "M8 3v10M3 8h10",
  con: "M3 8h10",
  neutral: "M8 7a1 1 0 1 0 0 2a1 1 0 0 0 0-2z",
  check: "M2.5 8.5l3.5 3.5l7.5-8",
  close: "M3.5 3.5l9 9M12.5 3.5l-9 9",
  warning: "M8 1.8l6.7 12.2H1.3zM8 6v4M8 11.9v.2",
  information: `${RING}M8 7.2v4.3M8 4.8v.2`,
  error: `${RING}M5.5 5.5l5 5M10.5 5.5l-5 5`,
  hint: "M3 8h.2M8 8h.2M13 8h.2",
  refused: `${RING}M3.4 3.4l9.2 9.2`,
  star: "M8 1.8l1.9 4l4.3.6l-3.1 3l.7 4.4L8 11.7l-3.8 2.1l.7-4.4l-3.1-3l4.3-.6z",
  pin: "M5 2h6l-1 1.5v4l2.5 2.5h-9L6 7.5v-4zM8 10v4.5",
  list: "M2 4h.5M5 4h9M2 8h.5M5 8h9M2 12h.5M5 12h9",
  eye: "M1.2 8q6.8-8.5 13.6 0q-6.8 8.5-13.6 0zM8 6a2 2 0 1 0 0 4a2 2 0 0 0 0-4z",
  stop: "M3.5 3.5h9v9h-9z",
  up: "M3.5 10l4.5-4.5l4.5 4.5",
  down: "M3.5 6l4.5 4.5l4.5-4.5",
  copy: "M5.5 5.5h8v8h-8zM3.5 10.5h-1v-8h8v1",
} as const;

export function icon(name: keyof typeof ICON_PATHS): SVGElement {
  return svg(
    "svg",
    { class: `icon icon-${name}`, viewBox: "0 0 16 16", "aria-hidden": true },
    svg("path", { d: ICON_PATHS[name] }),
  );
}
