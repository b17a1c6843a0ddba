import type { Comparison } from "../data/comparison";
import type { Notice, PanelState } from "../data/panel-messages";
import { counted } from "../data/prose";
import { choicesSection, refusalsSection } from "./choices";
import { button, html, prose, type Child } from "./dom";
import { findingSections } from "./findings";
import { send } from "./host";
import { icon } from "./icons";
import { drawPicture } from "./pictures";
import { tableSection } from "./table";

export function page(state: PanelState, width: number): Child[] {
  const { view } = state;
  if (view.kind === "comparison") return comparisonPage(view.comparison, state, width);
  if (view.kind === "empty") return [html("p", { class: "empty" }, view.text)];
  const reported = view.findings.filter((finding) => !finding.onRequest).length;
  return [
    html("header", { class: "bar" }, html("span", { class: "place" }, view.file)),
    html(
      "h1",
      {},
      reported > 0 ? `${counted(reported, "finding")} in this file` : "No findings in this file",
    ),
    html(
      "p",
      { class: "aside" },
      "Put the cursor in a loop or another finding to compare the ways to write it.",
    ),
    ...findingSections(view.findings),
  ];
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
    toolbar(comparison, pinned),
    html("h1", {}, ...prose(comparison.sentence)),
    html("p", { class: "aside" }, ...prose(comparison.message)),
    html("figure", {}, drawPicture(comparison.picture, width)),
    choicesSection(comparison.columns),
    refusalsSection(comparison.refusals),
    tableSection(comparison.columns, marked, width),
  ];
}

function toolbar({ file, line, rule }: Comparison, pinned: boolean): HTMLElement {
  const pinHint = pinned ? "Follow the cursor again" : "Stay on this finding when the cursor moves";
  const listHint = "List the findings in this file";
  return html(
    "header",
    { class: "bar" },
    html("span", { class: "place" }, `${file}:${line} · ${rule}`),
    button(
      "list",
      { class: "tool", "aria-label": listHint, title: listHint },
      () => send({ type: "list" }),
      icon("list"),
    ),
    button(
      "pin",
      { class: "tool", "aria-label": "Pin", "aria-pressed": pinned, title: pinHint },
      () => send({ type: "pin", pinned: !pinned }),
      icon("pin"),
      pinned && "Pinned",
    ),
  );
}
