import type { Column } from "../data/comparison";
import type { Refusal } from "../data/finding";
import { capitalised, counted } from "../data/prose";
import { button, html, plain, prose, section } from "./dom";
import { linkToCode, sendChoice } from "./host";
import { icon } from "./icons";
import { listing, longestPiece } from "./listing";

const NARROWEST_CARD = 300;
const CHARACTER_WIDTH = 7.3;
const CARD_CHROME = 52;

/**
 * One row of cards goes above the table and the rest below it. A row holds as many as can show their code
 * unbroken; where that is one, it is the best choice.
 */
export function choicesSections(columns: readonly Column[], width: number): [HTMLElement, HTMLElement?] {
  const fitting = (some: readonly Column[]) => {
    const needed = longestPiece(some.flatMap(({ excerpts }) => excerpts)) * CHARACTER_WIDTH + CARD_CHROME;
    return Math.max(Math.floor(width / Math.max(needed, NARROWEST_CARD)), 1);
  };
  const count = columns.findLastIndex((_, index) => index < fitting(columns.slice(0, index + 1))) + 1;
  const leading = count === 1 ? columns.slice(0, 2).slice(-1) : columns.slice(0, count);
  const others = columns.filter((column) => !leading.includes(column));
  const grid = (some: readonly Column[]) => {
    const cards = html(
      "div",
      { class: "cards" },
      ...some.map((column) => card(column, columns.indexOf(column))),
    );
    // Cards that need several rows are spread evenly over them: two and two, not three and one.
    const rows = Math.ceil(some.length / fitting(some));
    cards.style.setProperty("--columns", String(Math.ceil(some.length / rows)));
    return cards;
  };
  const title = columns.length === 1 ? "Code" : count === 1 ? "Best choice" : "Choices";
  const first = section("choices", title, grid(leading));
  return others.length > 0 ? [first, section("others", "Other ways to write it", grid(others))] : [first];
}

export function refusalsSection(refusals: readonly Refusal[]): HTMLElement | undefined {
  if (refusals.length === 0) return undefined;
  return section("refusals", "Not possible here", html("ul", {}, ...refusals.map(refusalItem)));
}

/** The letter that ties a card to its column of the table. */
export function columnTitle(column: Column, index: number): HTMLElement {
  const letter = html("span", { class: "letter", "aria-hidden": true }, String.fromCharCode(65 + index));
  return html("span", { class: "column-title" }, letter, html("span", {}, ...prose(column.title)));
}

function card(column: Column, index: number): HTMLElement {
  const title = plain(column.title);
  const { caveats, otherFiles } = column;
  const alsoChanged = `Also changes ${counted(otherFiles.length, "other file")}: ${otherFiles.join(", ")}`;
  return html(
    "article",
    { class: "card", "aria-label": title, "data-choice": column.id },
    html("header", {}, html("h3", {}, columnTitle(column, index)), safetyBadge(column)),
    listing(column.excerpts, `Code: ${title}`),
    otherFiles.length > 0 && html("p", { class: "aside" }, alsoChanged),
    caveats.length > 0 &&
      html("ul", { class: "caveats", "aria-label": "Caveats" }, ...caveats.map(caveatItem)),
    html("footer", {}, ...actions(column, title)),
  );
}

function safetyBadge({ safety }: Column): HTMLElement | undefined {
  if (safety === undefined) return undefined;
  const [symbol, label, title] =
    safety === "safe"
      ? (["check", "Safe", "The same results, effects and exceptions as now"] as const)
      : (["warning", "Review", "Right unless one of its caveats applies"] as const);
  return html("span", { class: "safety", title }, icon(symbol), label);
}

function caveatItem(caveat: string): HTMLElement {
  return html("li", { class: "with-icon" }, icon("warning"), html("span", {}, ...prose(capitalised(caveat))));
}

function actions({ id, safety }: Column, title: string): HTMLElement[] {
  const action = (type: "apply" | "preview" | "copy", style: string, label: string, hint: string) =>
    button(
      `${type}:${id}`,
      { class: style, "aria-label": `${label}: ${title}`, title: hint },
      () => sendChoice(type, id),
      label,
    );
  const copy = action(
    "copy",
    "link",
    "Copy as Markdown",
    "Copy a decision record with this as the choice taken",
  );
  if (safety === undefined) return [copy];
  return [
    action("apply", "primary", "Apply", "Rewrite the code"),
    action("preview", "secondary", "Preview", "Open the change in the diff editor"),
    copy,
  ];
}

function refusalItem({ id, title, reason, blocker }: Refusal): HTMLElement {
  const text = html(
    "span",
    {},
    html("strong", {}, ...prose(title)),
    ": ",
    ...prose(reason.replace(/\.?$/, ". ")),
  );
  if (blocker) {
    const label = `Show the code that blocks ${plain(title)}`;
    const link = html(
      "button",
      { type: "button", class: "link", "data-key": `blocker:${id}`, "aria-label": label },
      "Show the code",
    );
    linkToCode(link, blocker);
    text.append(link);
  }
  return html("li", { class: "with-icon" }, icon("refused"), text);
}
