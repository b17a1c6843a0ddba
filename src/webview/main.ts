import type { PanelState } from "../data/panel-messages";
import { html } from "./dom";
import { send, setShown } from "./host";
import { keepTableInSight, noticeBar, page } from "./page";
import { restoreRounds } from "./watch/rounds";

const main = html("main");
/** Stays in the document, since a screen reader announces only changes to a region that it knows. */
const status = html("div", { role: "status", class: "status" });
let shown: PanelState | undefined;
let drawn = { content: "", notice: "", subject: "" };

/** What the view is about, as opposed to what it says: an edit keeps the scroll position, a new subject does not. */
function subjectOf({ view, watch }: PanelState): string {
  if (watch?.isInFront) return `watch ${watch.file} ${watch.sentence}`;
  return view.kind === "comparison" ? `${view.comparison.file} ${view.comparison.sentence}` : view.kind;
}

function render(): void {
  if (!shown) return;
  const { view, pinned, marked, notice, watch } = shown;
  const width = main.clientWidth;
  const next = {
    content: JSON.stringify([view, pinned, marked, watch, width]),
    notice: JSON.stringify(notice ?? null),
    subject: subjectOf(shown),
  };
  const focused = document.hasFocus() ? document.activeElement?.getAttribute("data-key") : undefined;
  if (next.content !== drawn.content) {
    main.replaceChildren(html("div", {}, ...page(shown, width)));
    keepTableInSight(main);
    restoreRounds(main);
  }
  if (next.notice !== drawn.notice) status.replaceChildren(...(notice ? [noticeBar(notice)] : []));
  if (next.subject !== drawn.subject) window.scrollTo(0, 0);
  drawn = next;
  if (focused && document.activeElement === document.body) refocus(focused);
}

/** A control that is gone, such as Apply once applied, hands the focus to the nearest thing to do next. */
function refocus(key: string): void {
  const candidates = [`[data-key="${CSS.escape(key)}"]`, ".notice button", "main button"];
  candidates
    .map((selector) => document.querySelector<HTMLElement>(selector))
    .find((element) => element !== null)
    ?.focus();
}

window.addEventListener("message", ({ data }: MessageEvent<PanelState>) => {
  shown = data;
  setShown(data);
  render();
});

document.body.append(status, main);
new ResizeObserver(() => requestAnimationFrame(render)).observe(main);
// The pictures measure their text, and VS Code sets the fonts as variables on the root element.
new MutationObserver(() => {
  drawn.content = "";
  render();
}).observe(document.documentElement, { attributeFilter: ["style"] });
send({ type: "ready" });
