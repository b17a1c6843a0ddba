import type { Comparison } from "../data/comparison";
import type { Notice, PanelState } from "../data/panel-messages";
import { counted } from "../data/prose";
import { isWatchable } from "../data/watch";
import { choicesSections, refusalsSection } from "./choices";
import { button, html, prose, type Child } from "./dom";
import { findingSections } from "./findings";
import { send } from "./host";
import { icon } from "./icons";
import { drawPicture } from "./pictures";
import { tableSection } from "./table";
import { stopButton, watchButton, watchReminder, watchSections } from "./watch";

/** How far down the table's second row may start, to show in a window 1,000 pixels high. */
const FOLD = 860;
/** Below this width the page is one long column, whatever its order. */
const NARROW = 600;

export function page(state: PanelState, width: number): Child[] {
  const { view, watch, marked } = state;
  if (!watch?.isInFront) return [watch && watchReminder(watch), ...viewPage(state, width)];
  const isOfSameCode = view.kind === "comparison" && view.comparison.sentence === watch.sentence;
  const hasChoices = isOfSameCode && view.comparison.columns.length > 1;
  return [
    toolbar(`${watch.file}:${watch.line}`, listButton(), stopButton()),
    html("h1", {}, ...prose(watch.sentence)),
    ...watchSections(watch, width),
    ...(hasChoices ? weighingSections(view.comparison, marked, width) : []),
  ];
}

function viewPage(state: PanelState, width: number): Child[] {
  const { view, pinned } = state;
  if (view.kind === "comparison") return comparisonPage(view.comparison, state, width);
  if (view.kind === "empty")
    return [pinned && toolbar("", pinButton(true)), html("p", { class: "empty" }, view.text)];
  const reported = view.findings.filter((finding) => !finding.onRequest).length;
  const hint = pinned
    ? "The pinned finding is gone from the code. Unpin to follow the cursor again."
    : "Put the cursor in a loop or another finding to compare the ways to write it.";
  return [
    toolbar(view.file, pinned && pinButton(true)),
    html(
      "h1",
      {},
      reported > 0 ? `${counted(reported, "finding")} in this file` : "No findings in this file",
    ),
    html("p", { class: "aside" }, hint),
    ...findingSections(view.findings),
  ];
}

/** The pros and cons are the point of the page, so a picture that would push them out of sight goes below them. */
export function keepTableInSight(root: HTMLElement): void {
  const row = root.querySelector(".weighing tbody tr:nth-child(2)");
  const figure = root.querySelector("figure.schematic");
  if (!row || !figure || root.clientWidth < NARROW) return;
  const depth = row.getBoundingClientRect().top - root.getBoundingClientRect().top;
  if (depth > FOLD) root.querySelector(".weighing")?.after(figure);
}

export function noticeBar({ tone, text, hasRecord }: Notice): HTMLElement {
  return html(
    "div",
    { class: `notice ${tone}` },
    icon(tone === "done" ? "check" : "warning"),
    html("span", { class: "text" }, ...prose(text)),
    hasRecord &&
      button("copy-applied", { class: "link" }, () => send({ type: "copy-applied" }), "Copy as Markdown"),
    button(
      "dismiss",
      { class: "tool", "aria-label": "Dismiss" },
      () => send({ type: "dismiss" }),
      icon("close"),
    ),
  );
}

function comparisonPage(comparison: Comparison, { pinned, marked }: PanelState, width: number): Child[] {
  return [
    toolbar(
      `${comparison.file}:${comparison.line} · ${comparison.rule}`,
      isWatchable(comparison) && watchButton(),
      listButton(),
      pinButton(pinned),
    ),
    html("h1", {}, ...prose(comparison.sentence)),
    html("p", { class: "aside" }, ...prose(comparison.message)),
    html("figure", { class: "schematic" }, drawPicture(comparison.picture, width)),
    ...weighingSections(comparison, marked, width),
  ];
}

function weighingSections(
  { columns, refusals }: Comparison,
  marked: PanelState["marked"],
  width: number,
): Child[] {
  const [leading, others] = choicesSections(columns, width);
  return [leading, tableSection(columns, marked, width), others, refusalsSection(refusals)];
}

function toolbar(place: string, ...tools: Child[]): HTMLElement {
  return html("header", { class: "bar" }, html("span", { class: "place" }, place), ...tools);
}

function listButton(): HTMLElement {
  const title = "List the findings in this file";
  return button(
    "list",
    { class: "tool", "aria-label": title, title },
    () => send({ type: "list" }),
    icon("list"),
  );
}

function pinButton(pinned: boolean): HTMLElement {
  const title = pinned ? "Follow the cursor again" : "Stay on this finding when the cursor moves";
  return button(
    "pin",
    { class: "tool", "aria-label": "Pin", "aria-pressed": pinned, title },
    () => send({ type: "pin", pinned: !pinned }),
    icon("pin"),
    pinned && "Pinned",
  );
}
