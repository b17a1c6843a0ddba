import type { Motion, Picture, PipelineStep } from "../../data/picture";
import { counted } from "../../data/prose";
import type { Fate, Round } from "../../data/watch";
import { svg, type Child } from "../dom";
import { drawRows, type Strip } from "./lanes";
import { headingOf } from "./pipeline";
import { bolt, frame, mark, moved, PADDING, partGroup, spokenPart, wire, type Drawing } from "./shapes";
import { heightOf, label, widthOf, wrap } from "./text";

/** The rounds of a real run, and the one that the user is at. */
export interface Sample {
  readonly rounds: readonly Round[];
  readonly current: number;
}

const ROWS = 8;
const ROW_HEIGHT = 23;
const GAP = 8;
const NARROWEST_STEP = 118;
const WIDEST_STEP = 440;
const MARK_ROOM = 18;
const PILL_PADDING = 6;
const CHANGES: readonly Motion[] = ["change", "fan-out", "zip", "pairs", "scan", "fold"];

/** A picture with real elements in place of the schematic ones; nothing for one that has no elements. */
export function drawWatched(picture: Picture, sample: Sample, width: number): Drawing | undefined {
  if (picture.kind === "lanes")
    return drawRows(picture.source, picture.lanes, width, stripOf(sample, picture.lanes), true);
  if (picture.kind !== "pipeline") return undefined;
  const [source, ...rest] = picture.steps;
  const fits = picture.steps.length * (NARROWEST_STEP + GAP) <= width;
  return fits || !source
    ? inColumns(picture.steps, sample, width)
    : drawRows(source, rest, width, stripOf(sample, rest), false);
}

/** The page of rounds that holds the current one. */
function pageOf({ rounds, current }: Sample, size: number): { first: number; shown: readonly Round[] } {
  const first = Math.max(Math.min(current - (current % size), rounds.length - size), 0);
  return { first, shown: rounds.slice(first, first + size) };
}

/** An element gets another colour each time that it is changed. */
function formAt(steps: readonly { readonly motion: Motion }[], index: number): number {
  return steps.slice(0, index + 1).filter(({ motion }) => CHANGES.includes(motion)).length % 4;
}

function inColumns(steps: readonly PipelineStep[], sample: Sample, width: number): Drawing {
  const { first, shown } = pageOf(sample, ROWS);
  const widths = widthsOf(steps, sample.rounds, width);
  const headings = steps.map((step, index) =>
    headingOf({ ...step, type: undefined }, (widths[index] ?? 0) - 2 * PADDING),
  );
  const top = PADDING + Math.max(...headings.map(heightOf)) + 4;
  const bottom = top + shown.length * ROW_HEIGHT + 4;
  const height = bottom + 16 + PADDING / 2;
  const nodes = steps.map((step, index) => {
    const own = widths[index] ?? 0;
    const cells = shown.map(({ fates }, row) => {
      const [fate, goesOn] = [fates[index], Boolean(fates[index + 1])];
      const y = top + (row + 0.5) * ROW_HEIGHT;
      const band = svg("rect", {
        class: "band",
        x: 1,
        y: -ROW_HEIGHT / 2,
        width: own - 2,
        height: ROW_HEIGHT,
      });
      const line = wire([index === 0 ? PADDING : 0, goesOn ? own + GAP : PADDING].map((x) => ({ x, y: 0 })));
      const drawn = fate
        ? [line, moved(drawFate(fate, step.motion, formAt(steps, index), own - 2 * PADDING), PADDING, 0)]
        : [];
      return moved([first + row === sample.current && band, ...drawn], 0, y);
    });
    const tally = tallyOf(
      sample.rounds,
      index,
      step.motion,
      index === 0 ? { first, count: shown.length } : undefined,
    );
    const group = partGroup(
      step,
      `${step.name}: ${spokenPart(step)}. ${tally}.`,
      frame({ x: 0, y: 0, width: own, height }),
      label(headings[index] ?? [], PADDING, PADDING),
      ...cells,
      label(wrap("caption", tally, own - 2 * PADDING, 1), PADDING, bottom),
    );
    return moved(
      [group],
      widths.slice(0, index).reduce((left, each) => left + each + GAP, 0),
      0,
    );
  });
  return { nodes, height };
}

/** What is left over the least width goes to the steps whose values need it. */
function widthsOf(steps: readonly PipelineStep[], rounds: readonly Round[], width: number): number[] {
  const needs = steps.map(({ code }, index) => {
    const texts = [
      code.slice(0, 30),
      ...rounds.slice(0, 3 * ROWS).map(({ fates }) => fates[index]?.text ?? ""),
    ];
    const need = Math.max(...texts.map((text) => widthOf("value", text))) + 2 * (PADDING + PILL_PADDING) + 4;
    return Math.min(need, WIDEST_STEP) - NARROWEST_STEP;
  });
  const spare = width + GAP - steps.length * (NARROWEST_STEP + GAP);
  const granted = (most: number) => needs.map((need) => Math.max(Math.min(need, most), 0));
  const total = (extras: readonly number[]) => extras.reduce((sum, extra) => sum + extra, 0);
  const cap = Array.from({ length: WIDEST_STEP }, (_, most) => most).findLast(
    (most) => total(granted(most)) <= spare,
  );
  const extras = granted(cap ?? 0);
  return extras.map(
    (extra) => NARROWEST_STEP + extra + Math.min((spare - total(extras)) / steps.length, 120),
  );
}

function tallyOf(
  rounds: readonly Round[],
  step: number,
  motion: Motion,
  page?: { first: number; count: number },
): string {
  const fates = rounds.flatMap(({ fates: all }) => all[step] ?? []);
  const count = (kind: Fate["kind"]) => fates.filter((fate) => fate.kind === kind).length;
  if (page && page.count < rounds.length)
    return `${page.first + 1} to ${page.first + page.count} of ${rounds.length}`;
  if (motion === "stop" || motion === "stop-on-miss")
    return count("hit") > 0 ? `Stopped at number ${fates.length}` : `${fates.length} tested`;
  return motion === "drop" && count("through") === 0
    ? `Kept ${count("pass")} of ${fates.length}`
    : counted(fates.length, "element");
}

function stripOf(sample: Sample, rows: readonly { readonly motion: Motion }[]): Strip {
  const longest = Math.max(
    ...sample.rounds
      .slice(0, ROWS)
      .flatMap(({ fates }) => fates.map((fate) => widthOf("value", fate?.text ?? ""))),
  );
  return (row, width) => {
    const size = Math.max(
      Math.floor(width / Math.min(Math.max(longest + 2 * PILL_PADDING + GAP, 48), 110)),
      1,
    );
    const { first, shown } = pageOf(sample, size);
    const pitch = Math.min(width / shown.length, longest + MARK_ROOM + 4 * PILL_PADDING);
    const hasMore = row === undefined && first + shown.length < sample.rounds.length;
    const cells = shown.map(({ fates }, place) => {
      const fate = fates[row === undefined ? 0 : row + 1];
      const band = svg("rect", { class: "band", x: -3, y: -13, width: pitch, height: 26, rx: 3 });
      const motion = row === undefined ? "emit" : (rows[row]?.motion ?? "emit");
      const form = row === undefined ? 0 : motion === "fold" ? 2 : 1;
      const drawn = fate ? drawFate(fate, motion, form, pitch - 6) : [];
      return moved([first + place === sample.current && band, ...drawn], place * pitch, 0);
    });
    return [...cells, hasMore && label(wrap("caption", "…", 20), width - 6, -10)];
  };
}

/** Drawn from x = 0, around y = 0. */
function drawFate({ kind, text }: Fate, motion: Motion, form: number, width: number): Child[] {
  if (kind === "effect") return [bolt({ x: 7, y: 0 })];
  if (kind === "value") return [pill(text ?? "", `form-${form}`, 0, width)];
  const isMet = kind === "pass" || (kind === "hit" && motion !== "stop-on-miss");
  const sign =
    kind === "through"
      ? []
      : [svg("circle", { class: "disc", cx: 7, r: 8 }), mark(isMet ? "check" : "close", { x: 7, y: 0 }, 12)];
  const detail =
    text !== undefined &&
    pill(text, kind === "hit" ? "form-3 result" : "detail", MARK_ROOM, width - MARK_ROOM - 6);
  const stops = kind === "hit" && motion !== "pick";
  return [
    ...sign,
    detail,
    stops &&
      wire(
        [-10, 10].map((y) => ({ x: width - 2, y })),
        "barrier",
      ),
  ];
}

function pill(text: string, style: string, x: number, room: number): SVGElement {
  const lines = wrap("value", text, room - 2 * PILL_PADDING, 1);
  const width = widthOf("value", lines[0]?.text ?? "") + 2 * PILL_PADDING;
  return svg(
    "g",
    { class: `pill ${style}` },
    svg("title", {}, text),
    svg("rect", { x, y: -9, width, height: 18, rx: 9 }),
    label(lines, x + PILL_PADDING, -8),
  );
}
