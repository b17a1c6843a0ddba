import assert from "node:assert/strict";
import path from "node:path";
import type { Page } from "playwright-core";
import { inRoot } from "../../../scripts/lib/paths.mjs";
import { eventually } from "../../support/eventually";

const THEMES = {
  light: { name: "Default Light Modern", className: "vs" },
  dark: { name: "Default Dark Modern", className: "vs-dark" },
  "high-contrast": { name: "Default High Contrast", className: "hc-black" },
  "high-contrast-light": { name: "Default High Contrast Light", className: "hc-light" },
};
export type Theme = keyof typeof THEMES;

/** For one try at something that is tried again. */
export const BRIEFLY = { timeout: 5000 };

/** VS Code as a user drives it. Every step waits for its own effect. */
export class Workbench {
  constructor(
    readonly page: Page,
    readonly folder: string,
    /** Changes user settings; the caller waits for the effect that it expects. */
    readonly changeSettings: (changes: Record<string, unknown>) => void,
    readonly close: () => Promise<void>,
  ) {}

  /** The text editor of the first group. */
  get editor() {
    return this.page.locator(".editor-group-container .editor-instance > .monaco-editor").first();
  }

  get quickInput() {
    return this.page.locator(".quick-input-widget");
  }

  get webview() {
    return this.page.frameLocator("iframe.webview").frameLocator("#active-frame");
  }

  get notifications() {
    return this.page.locator(".notifications-toasts .notification-list-item-message");
  }

  /** Runs a palette command by its full label, such as "View: Close All Editors". */
  async runCommand(label: string) {
    await this.pick(`>${label}`, label);
  }

  async openFile(relativePath: string) {
    const name = path.basename(relativePath);
    await this.pick(relativePath, name);
    await this.page.locator(`.editor-group-container.active .monaco-editor[data-uri$="/${name}"]`).waitFor();
  }

  /** Puts the cursor in the first group's editor; lines and columns start at 1. */
  async goTo(line: number, column = 1) {
    await eventually(async () => {
      await this.editor.locator("textarea, .native-edit-context").first().focus(BRIEFLY);
      await this.typeInQuickOpen(`:${line}:${column}`);
      await this.quickInput.getByText(`Go to line ${line}`).waitFor(BRIEFLY);
      await this.page.keyboard.press("Enter");
      await this.page.locator(".statusbar").getByText(`Ln ${line}, Col ${column}`).waitFor(BRIEFLY);
    });
  }

  /** The lines in view. */
  async editorText() {
    const lines = await this.editor
      .locator(".lines-content > .view-lines > .view-line")
      .evaluateAll((all) => all.map((line) => ({ top: line.offsetTop, text: line.textContent })));
    return lines
      .sort((a, b) => a.top - b.top)
      .map((line) => line.text.replaceAll("\u00a0", " "))
      .join("\n");
  }

  async waitForText(pattern: RegExp) {
    await eventually(async () => assert.match(await this.editorText(), pattern));
  }

  async setTheme(theme: Theme) {
    const { name, className } = THEMES[theme];
    // Written on each try, since VS Code starts to watch its settings only a while after it shows.
    await eventually(async () => {
      this.changeSettings({ "workbench.colorTheme": name });
      await this.page.locator(`.monaco-workbench.${className}`).waitFor(BRIEFLY);
    });
  }

  clipboard() {
    return this.page.evaluate(() => navigator.clipboard.readText());
  }

  /** Saves .vscode-test/screenshots/NAME.png when SCREENSHOTS is set. */
  async screenshot(name: string) {
    if (process.env.SCREENSHOTS) await this.saveScreenshot(name);
  }

  async saveScreenshot(name: string) {
    await this.page.screenshot({ path: inRoot(".vscode-test", "screenshots", `${name}.png`) });
  }

  /** A list that is open does not show what an extension adds later, so each try opens it anew. */
  private async pick(query: string, label: string) {
    const name = this.page.locator(".label-name").getByText(label, { exact: true });
    const row = this.quickInput.locator(".monaco-list-row", { has: name }).first();
    await eventually(async () => {
      await this.typeInQuickOpen(query);
      await row.waitFor(BRIEFLY);
      // An editor that opens meanwhile takes the focus and closes the list.
      await row.click({ ...BRIEFLY, noWaitAfter: true });
    });
  }

  private async typeInQuickOpen(query: string) {
    if (await this.quickInput.isVisible()) await this.page.keyboard.press("Escape");
    await this.page.keyboard.press("F1");
    await this.quickInput.locator("input[type=text]").fill(query, BRIEFLY);
  }
}
