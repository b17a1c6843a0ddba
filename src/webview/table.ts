import { tellingRows, tiedCriteria, type Column, type Row } from "../data/comparison";
import { CRITERIA, type Criterion, type Remark } from "../data/explanation";
import { capitalised } from "../data/prose";
import { columnTitle } from "./choices";
import { button, html, prose, section } from "./dom";
import { send } from "./host";
import { icon } from "./icons";

const CRITERION_WIDTH = 130;
const CELL_WIDTH = 150;
const SPOKEN_TONES = { pro: "Pro: ", con: "Con: ", neutral: "" } as const;

/**
 * Where the columns do not fit, the style sheet stacks each row's cells. That takes a table's
 * meaning away from its elements, so their roles are spelled out.
 */
export function tableSection(
  columns: readonly Column[],
  marked: readonly Criterion[],
  width: number,
): HTMLElement | undefined {
  const rows = tellingRows(columns, marked);
  if (rows.length === 0) return undefined;
  const layout = width < CRITERION_WIDTH + CELL_WIDTH * columns.length ? "stacked" : "grid";
  const headings = ["Criterion", ...columns.map(columnTitle)].map((title) =>
    html("th", { role: "columnheader", scope: "col" }, title),
  );
  const tied = tiedCriteria(columns).map((criterion) => CRITERIA[criterion]);
  return section(
    "weighing",
    "Pros and cons",
    html(
      "table",
      { role: "table", class: layout, "aria-labelledby": "weighing" },
      html("thead", { role: "rowgroup" }, html("tr", { role: "row" }, ...headings)),
      html("tbody", { role: "rowgroup" }, ...rows.map((row) => rowElement(row, columns))),
    ),
    html(
      "p",
      { class: "aside" },
      "Star the criteria that matter to your team. They come first in this workspace.",
    ),
    tied.length > 0 && html("p", { class: "aside tied" }, `No difference here: ${tied.join(" · ")}`),
  );
}

function rowElement({ criterion, marked, cells }: Row, columns: readonly Column[]): HTMLElement {
  const star = button(
    `mark:${criterion}`,
    { class: "criterion", "aria-pressed": marked, title: "Matters to the team" },
    () => send({ type: "mark", criterion, marked: !marked }),
    icon("star"),
    CRITERIA[criterion],
  );
  return html(
    "tr",
    { role: "row", "data-criterion": criterion, class: marked ? "marked" : undefined },
    html("th", { role: "rowheader", scope: "row" }, star),
    ...columns.map((column, index) => cellElement(columnTitle(column, index), cells[index] ?? [])),
  );
}

function cellElement(title: HTMLElement, remarks: readonly Remark[]): HTMLElement {
  title.setAttribute("aria-hidden", "true");
  const shown = remarks.length > 0 ? remarks : [{ tone: "neutral", text: "Nothing to note" } as const];
  return html("td", { role: "cell" }, title, html("ul", {}, ...shown.map(remarkItem)));
}

function remarkItem({ tone, text }: Remark): HTMLElement {
  const spoken = html("span", { class: "spoken" }, SPOKEN_TONES[tone]);
  return html(
    "li",
    { class: `with-icon ${tone}` },
    icon(tone),
    html("span", {}, spoken, ...prose(capitalised(text))),
  );
}
