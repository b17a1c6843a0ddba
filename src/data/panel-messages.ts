import * as v from "valibot";
import { CRITERION_IDS, type Comparison } from "./comparison";
import type { Criterion } from "./explanation";
import type { FindingKind, Severity } from "./rules";
import type { WatchView } from "./watch";

export interface ListedFinding {
  readonly rule: FindingKind;
  readonly severity: Severity;
  readonly onRequest: boolean;
  readonly message: string;
  readonly line: number;
  readonly header: string;
}

export type View =
  | { readonly kind: "comparison"; readonly comparison: Comparison }
  | { readonly kind: "list"; readonly file: string; readonly findings: readonly ListedFinding[] }
  | { readonly kind: "empty"; readonly text: string };

/** What came of the user's last action. */
export interface Notice {
  readonly tone: "done" | "declined";
  readonly text: string;
  /** Set once a choice is applied: its finding is gone, but its record can still be copied. */
  readonly hasRecord?: boolean;
}

/** The one message to the page: all that it shows. */
export interface PanelState {
  /** Changes with the view, so that a click on an older view can be told from one on this. */
  readonly revision: number;
  readonly view: View;
  readonly pinned: boolean;
  readonly marked: readonly Criterion[];
  readonly notice?: Notice;
  /** While it is not in front, the page only says that it is there. */
  readonly watch?: WatchView & { readonly isInFront: boolean };
}

const natural = v.pipe(v.number(), v.safeInteger(), v.minValue(0));
const span = v.pipe(
  v.strictObject({ start: natural, end: natural }),
  v.check(({ start, end }) => start <= end),
);

const watchMessage = v.variant("type", [
  v.strictObject({ type: v.picklist(["watch-again", "start-debugging"]) }),
  v.strictObject({ type: v.literal("round"), recording: natural, run: natural, round: natural }),
  v.strictObject({ type: v.picklist(["watch-highlight", "watch-reveal"]), span }),
]);

const pageMessage = v.variant("type", [
  watchMessage,
  v.strictObject({ type: v.picklist(["show-watch", "stop-watching"]) }),
  v.strictObject({ type: v.literal("watch"), revision: natural }),
  v.strictObject({ type: v.picklist(["ready", "unhighlight", "list", "copy-applied", "dismiss"]) }),
  v.strictObject({ type: v.literal("pin"), pinned: v.boolean() }),
  v.strictObject({ type: v.literal("mark"), criterion: v.picklist(CRITERION_IDS), marked: v.boolean() }),
  v.strictObject({ type: v.picklist(["highlight", "reveal"]), revision: natural, span }),
  v.strictObject({ type: v.picklist(["preview", "apply", "copy"]), revision: natural, choice: v.string() }),
  v.strictObject({ type: v.literal("open"), revision: natural, index: natural }),
]);

/** A message from the page names what the user picked. It never carries an edit. */
export type PageMessage = v.InferOutput<typeof pageMessage>;

export type WatchMessage = v.InferOutput<typeof watchMessage>;

export const isWatchMessage = (message: PageMessage): message is WatchMessage => v.is(watchMessage, message);

export function parsePageMessage(data: unknown): PageMessage | undefined {
  const result = v.safeParse(pageMessage, data);
  return result.success ? result.output : undefined;
}
