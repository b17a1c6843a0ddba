import type { Span } from "../data/finding";
import type { PageMessage, PanelState } from "../data/panel-messages";

declare function acquireVsCodeApi(): { postMessage(message: PageMessage): void };

const api = acquireVsCodeApi();
let shownRevision = 0;
/** The picture is the watch's, whose spans belong to the text that was armed. */
let isWatchShown = false;

export function setShown({ revision, watch }: PanelState): void {
  shownRevision = revision;
  isWatchShown = watch?.isInFront ?? false;
}

export function send(message: PageMessage): void {
  api.postMessage(message);
}

export function sendChoice(type: "preview" | "apply" | "copy", choice: string): void {
  send({ type, revision: shownRevision, choice });
}

export function watchFinding(): void {
  send({ type: "watch", revision: shownRevision });
}

export function openFinding(index: number): void {
  send({ type: "open", revision: shownRevision, index });
}

/** Pointing at the element or focusing it highlights its code in the editor; activating it goes there. */
export function linkToCode(element: HTMLElement | SVGElement, { start, end }: Span): void {
  const sendSpan = (type: "highlight" | "reveal") => () =>
    send(
      isWatchShown
        ? { type: `watch-${type}`, span: { start, end } }
        : { type, revision: shownRevision, span: { start, end } },
    );
  const unhighlight = () => send({ type: "unhighlight" });
  element.addEventListener("pointerenter", sendSpan("highlight"));
  element.addEventListener("focus", sendSpan("highlight"));
  element.addEventListener("pointerleave", unhighlight);
  element.addEventListener("blur", unhighlight);
  element.addEventListener("click", sendSpan("reveal"));
  if (element instanceof HTMLButtonElement) return;
  element.setAttribute("role", "button");
  element.setAttribute("tabindex", "0");
  element.onkeydown = (event) => {
    if (event.key !== "Enter" && event.key !== " ") return;
    event.preventDefault();
    sendSpan("reveal")();
  };
}
