import type { Cell, Round, Run } from "../../data/watch";
import { html } from "../dom";
import { icon } from "../icons";

export function tableOf({ columns }: Run, rows: readonly HTMLElement[]): HTMLElement {
  const headings = columns.map(({ title }) => html("th", { scope: "col", class: "value", title }, title));
  const table = html(
    "table",
    { role: "grid", "aria-labelledby": "rounds" },
    html(
      "thead",
      {},
      html("tr", {}, html("th", { scope: "col" }, "#"), ...headings, html("th", { scope: "col" }, "Then")),
    ),
    html("tbody", {}, ...rows),
  );
  table.style.setProperty("--columns", String(columns.length + 1));
  return table;
}

export function rowOf({ columns }: Run, { cells, ending }: Round, index: number): HTMLElement {
  return html(
    "tr",
    { "data-key": `round:${index}` },
    html("th", { scope: "row" }, String(index + 1)),
    ...cells.map((cell, column) => cellOf(cell, columns[column]?.isTest ?? false)),
    html("td", { class: ending === "next" ? "aside" : undefined, title: ending }, ending),
  );
}

function cellOf(cell: Cell | null, isTest: boolean): HTMLElement {
  if (!cell) return html("td");
  const { text, isSame } = cell;
  if (isSame) return html("td", { class: "value same", title: `Unchanged: ${text}` }, text);
  const verdict = isTest && (text === "yes" || text === "no") && icon(text === "yes" ? "check" : "close");
  return html("td", { class: verdict ? "verdict" : "value", title: text }, verdict, text);
}
