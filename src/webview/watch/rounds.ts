import { counted } from "../../data/prose";
import type { NamedValue, Run, WatchView } from "../../data/watch";
import { button, html, prose, type Child } from "../dom";
import { send } from "../host";
import { icon } from "../icons";
import { drawPicture } from "../pictures";
import { rowOf, tableOf } from "./table";

const PAGE = 8;

/** Where the user is. It outlives a redraw, since rounds keep coming while they look. */
let place: { recording: number; run?: number; round?: number; scroll: [number, number] } | undefined;

/** The picture with one run's elements, and that run's table, which steps through both. */
export function roundsSections(watch: WatchView, width: number): Child[] {
  if (place?.recording !== watch.recording) place = { recording: watch.recording, scroll: [0, 0] };
  const at = place;
  const runIndex =
    at.run ??
    Math.max(
      watch.runs.findIndex(({ rounds }) => rounds.length > 0),
      0,
    );
  const run = watch.runs[runIndex];
  if (!run) return [];
  const { rounds } = run;
  const picture = () =>
    drawPicture(watch.picture, width, rounds.length > 0 ? { rounds, current: at.round ?? -1 } : undefined);
  const figure = html("figure", {}, picture());
  const rows = rounds.map((round, index) => rowOf(run, round, index));

  const mark = () =>
    rows.forEach((row, index) => {
      row.setAttribute("aria-selected", String(index === at.round));
      row.tabIndex = index === (at.round ?? 0) ? 0 : -1;
    });
  const select = (wanted: number): HTMLElement | undefined => {
    const round = Math.max(Math.min(wanted, rounds.length - 1), 0);
    Object.assign(at, { run: runIndex, round });
    mark();
    figure.replaceChildren(picture());
    rows[round]?.scrollIntoView({ block: "nearest" });
    send({ type: "round", recording: watch.recording, run: runIndex, round });
    return rows[round];
  };
  mark();
  rows.forEach((row, index) => row.addEventListener("focus", () => index !== at.round && select(index)));

  const scroller = html("div", { class: "scroller" }, tableOf(run, rows));
  scroller.addEventListener("scroll", () => (at.scroll = [scroller.scrollLeft, scroller.scrollTop]));
  scroller.addEventListener("keydown", (event) => {
    const steps: Record<string, number> = {
      ArrowUp: -1,
      ArrowDown: 1,
      PageUp: -PAGE,
      PageDown: PAGE,
      Home: -Infinity,
      End: Infinity,
    };
    const step = steps[event.key];
    if (step === undefined) return;
    event.preventDefault();
    select((at.round ?? 0) + step)?.focus();
  });
  const stepper = (name: "up" | "down", label: string, step: number) =>
    button(
      `round-${name}`,
      { class: "tool", "aria-label": label, title: label },
      () => select((at.round ?? -1) + step),
      icon(name),
    );
  const section = html(
    "section",
    { class: "rounds", "aria-labelledby": "rounds" },
    html(
      "header",
      {},
      html("h2", { id: "rounds" }, counted(rounds.length, "round")),
      watch.runs.length > 1 &&
        runPicker(watch.runs, runIndex, (picked) => {
          place = { recording: watch.recording, run: picked, scroll: [0, 0] };
          const [newFigure, newSection] = roundsSections(watch, width);
          figure.replaceWith(newFigure || "");
          section.replaceWith(newSection || "");
          document.querySelector<HTMLElement>(".rounds select")?.focus();
        }),
      rounds.length > 0 && stepper("up", "Previous round", -1),
      rounds.length > 0 && stepper("down", "Next round", 1),
    ),
    run.note !== undefined &&
      html("p", { class: "with-icon" }, icon("warning"), html("span", {}, ...prose(run.note))),
    valuesLine("Before", run.before),
    rounds.length > 0 && scroller,
    valuesLine("After", run.after),
  );
  return [figure, section];
}

/** A new table starts at its top. */
export function restoreRounds(root: HTMLElement): void {
  root.querySelector(".rounds .scroller")?.scrollTo(...(place?.scroll ?? [0, 0]));
}

function runPicker(runs: readonly Run[], current: number, pick: (run: number) => void): HTMLElement {
  const options = runs.map(({ rounds }, index) =>
    html(
      "option",
      { selected: index === current || undefined },
      `Run ${index + 1} of ${runs.length}: ${counted(rounds.length, "round")}`,
    ),
  );
  const picker = html("select", { "aria-label": "Run", "data-key": "run" }, ...options);
  picker.addEventListener("change", () => pick(picker.selectedIndex));
  return picker;
}

function valuesLine(title: string, values: readonly NamedValue[]): Child {
  const items = values.map(({ name, text }) =>
    html("li", { title: text }, html("span", { class: "aside" }, `${name} `), text),
  );
  return (
    items.length > 0 &&
    html(
      "div",
      { class: "values" },
      html("span", { class: "aside" }, title),
      html("ul", { "aria-label": title }, ...items),
    )
  );
}
