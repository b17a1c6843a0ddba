import { WATCH_LIMITS, type WatchStatus, type WatchView } from "../../data/watch";
import { button, html, prose, type Child } from "../dom";
import { send, watchFinding } from "../host";
import { icon } from "../icons";
import { drawPicture } from "../pictures";
import { roundsSections } from "./rounds";

type Action = readonly [label: string, type: "start-debugging" | "watch-again"];

const START: Action = ["Start Debugging", "start-debugging"];
const AGAIN: Action = ["Watch again", "watch-again"];

const STATUSES: Record<WatchStatus, readonly [text: string, action?: Action]> = {
  restricted: ["VS Code does not debug in Restricted Mode. Trust this folder to watch the code run."],
  unsaved: ["Save the file first: a program runs what is on disk."],
  idle: [
    "Armed. Start your program or its tests under the JavaScript debugger, with F5 or in a JavaScript Debug Terminal. The values appear when it gets here.",
    START,
  ],
  waiting: ["Armed, and waiting for the debug run to get here. If it is paused, continue it."],
  outdated: ["The text has changed since this debug run started. Save the file and restart the run."],
  recording: ["Watching the debug run."],
  full: [
    `Recording stopped at the limit of ${WATCH_LIMITS.rounds} rounds, and the program went on at full speed.`,
    AGAIN,
  ],
  ended: ["From the last debug run. The next one replaces it."],
  unreached: [
    "The debug run ended and never reached this code. If it should have, see whether a breakpoint here is hit: compiled code needs a source map that is up to date.",
    START,
  ],
  changed: ["The text has changed since it was armed, so it is no longer watched.", AGAIN],
  failed: ["The debugger could not be reached. The No Raw Loops output channel says why.", AGAIN],
};
const TROUBLES: readonly WatchStatus[] = [
  "restricted",
  "unsaved",
  "outdated",
  "unreached",
  "changed",
  "failed",
];

export function watchSections(watch: WatchView, width: number): Child[] {
  const [text, action] = STATUSES[watch.status];
  const status = html(
    "div",
    { class: "watch-status", "data-status": watch.status },
    icon(TROUBLES.includes(watch.status) ? "warning" : "eye"),
    html("p", { role: "status" }, ...prose([text, watch.note].join(" ").trim())),
    action &&
      button(
        action[1],
        { class: action === START ? "primary" : "secondary" },
        () => send({ type: action[1] }),
        action[0],
      ),
  );
  const body =
    watch.runs.length > 0
      ? roundsSections(watch, width)
      : [html("figure", {}, drawPicture(watch.picture, width))];
  return [status, ...body];
}

export function watchButton(): HTMLElement {
  const title = "See real values here when your debug run reaches this code";
  return button("watch", { class: "tool labelled", title }, watchFinding, icon("eye"), "Watch it run");
}

export function stopButton(): HTMLElement {
  const title = "Take the probes out and forget the values";
  return button(
    "stop-watching",
    { class: "tool labelled", title },
    () => send({ type: "stop-watching" }),
    icon("stop"),
    "Stop watching",
  );
}

/** For a page that is about something else. */
export function watchReminder({ file, line }: WatchView): HTMLElement {
  const show = button("show-watch", { class: "link" }, () => send({ type: "show-watch" }), `${file}:${line}`);
  return html("div", { class: "watch-status" }, icon("eye"), html("p", {}, "Watching ", show), stopButton());
}
