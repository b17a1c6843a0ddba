import type { ListedFinding } from "../data/panel-messages";
import { button, html, prose, section } from "./dom";
import { openFinding } from "./host";
import { icon } from "./icons";

/** What the panel shows while nothing is at the cursor. */
export function findingSections(findings: readonly ListedFinding[]): HTMLElement[] {
  const items = findings.map((finding, index) => ({ finding, item: findingItem(finding, index) }));
  const group = (id: string, title: string, onRequest: boolean): HTMLElement[] => {
    const members = items.filter(({ finding }) => finding.onRequest === onRequest).map(({ item }) => item);
    return members.length > 0 ? [section(id, title, html("ul", { class: "findings" }, ...members))] : [];
  };
  return [...group("reported", "Findings", false), ...group("unreported", "Refused or on request", true)];
}

function findingItem({ rule, severity, message, line, header }: ListedFinding, index: number): HTMLElement {
  const row = button(
    `finding:${index}`,
    { class: "finding with-icon" },
    () => openFinding(index),
    icon(severity),
    html(
      "span",
      {},
      html("span", { class: "message" }, ...prose(message), " "),
      html("span", { class: "header" }, header, " "),
      html("span", { class: "aside" }, `Line ${line} · ${rule}`),
    ),
  );
  return html("li", {}, row);
}
