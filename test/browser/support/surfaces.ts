import assert from "node:assert/strict";
import type { Locator } from "playwright-core";
import { eventually, PATIENCE_MS } from "../../support/eventually";
import { BRIEFLY, type Workbench } from "./workbench";

/** The parts of the workbench in which this extension shows itself. */

export async function problemRows(code: Workbench) {
  await code.runCommand("Problems: Focus on Problems View");
  return code.page.locator(".markers-panel .monaco-list-row");
}

export function treeRows(code: Workbench) {
  return findingsView(code).locator(".monaco-list-row");
}

export function findingsView(code: Workbench) {
  return code.page.locator("#workbench\\.view\\.extension\\.noRawLoops.viewlet");
}

export function previewRows(code: Workbench) {
  return code.page.locator(".bulk-edit-panel .monaco-list-row");
}

/** Opens the quick fix or refactor menu at a position, until it lists the given action. */
export async function openMenu(
  code: Workbench,
  menu: "Quick Fix..." | "Refactor...",
  at: [number, number],
  title: RegExp,
) {
  const widget = code.page.locator(".action-widget");
  const showDisabled = widget.getByText("Show Disabled");
  const row = widget.locator(".monaco-list-row", { hasText: title }).first();
  await eventually(async () => {
    await code.page.keyboard.press("Escape");
    await code.goTo(...at);
    await code.page.keyboard.press(menu === "Quick Fix..." ? "ControlOrMeta+." : "Control+Shift+R");
    await widget.waitFor({ timeout: PATIENCE_MS / 3 });
    if (await showDisabled.isVisible()) await clickAction(code, showDisabled);
    await row.waitFor(BRIEFLY);
  });
  return row;
}

/** A shield lies over the menu until the mouse moves, so a plain click would not reach the row. */
export async function clickAction(code: Workbench, row: Locator) {
  await row.hover({ force: true });
  await code.page.locator(".context-view-pointerBlock").waitFor({ state: "detached" });
  await row.click();
}

/** Waits until the language status item says the given thing. */
export async function expectStatus(code: Workbench, detail: RegExp) {
  const item = code.page.locator("#status\\.languageStatus");
  await eventually(async () => {
    const label = await item.getAttribute("aria-label", BRIEFLY);
    assert.match(/No Raw Loops, (.*?)(, next: |$)/s.exec(label)?.[1] ?? "", detail);
  });
}

export async function expectOutput(code: Workbench, pattern: RegExp) {
  await code.runCommand("No Raw Loops: Show Output");
  const lines = code.page.locator(".output-view .view-lines");
  await eventually(async () => assert.match((await lines.innerText()).replace(/\s+/g, " "), pattern));
}
