import { eventually } from "../../support/eventually";
import { BRIEFLY, type Workbench } from "./workbench";

/** The Compare Choices panel as a user drives it. */
export class Panel {
  constructor(private readonly code: Workbench) {}

  get page() {
    return this.code.webview;
  }

  get heading() {
    return this.page.getByRole("heading", { level: 1 });
  }

  button(name: string | RegExp) {
    return this.page.getByRole("button", { name });
  }

  card(title: string) {
    return this.page.getByRole("article", { name: title, exact: true });
  }

  /** The cells of a criterion's row, as a screen reader hears them. */
  cells(criterion: string) {
    const row = this.page.getByRole("row").filter({ has: this.button(criterion) });
    return row
      .getByRole("cell")
      .evaluateAll((cells) =>
        cells.map((cell) => [...cell.querySelectorAll("li")].map((item) => item.textContent)),
      );
  }

  /** Keys that are pressed inside a webview do not always reach the workbench. */
  async focusEditor() {
    await this.code.editor.locator("textarea, .native-edit-context").first().focus();
  }

  async open() {
    await this.focusEditor();
    await this.code.runCommand("No Raw Loops: Compare Choices");
  }

  async shows(heading: RegExp) {
    await this.heading.filter({ hasText: heading }).waitFor();
  }

  /** The editor's lines on which the panel has outlined some code. */
  highlightedLines() {
    return this.code.editor.evaluate((editor) => {
      const outlined = [...editor.querySelectorAll('.view-overlays [class*="TextEditorDecorationType"]')];
      const tops = outlined.map((decoration) => decoration.parentElement.offsetTop);
      return [...editor.querySelectorAll<HTMLElement>(".lines-content > .view-lines > .view-line")]
        .filter((line) => tops.includes(line.offsetTop))
        .map((line) => line.textContent.replaceAll("\u00a0", " ").trim());
    });
  }

  /** Drags the sash between the editor and the panel. */
  async resize(width: number) {
    const { mouse } = this.code.page;
    const group = this.code.page.locator(".editor-group-container").nth(1);
    await eventually(async () => {
      const box = await group.boundingBox(BRIEFLY);
      if (Math.abs(box.width - width) <= 2) return;
      await mouse.move(box.x - 1, box.y + 15);
      await mouse.down();
      await mouse.move(box.x - 1 + box.width - width, box.y + 15, { steps: 3 });
      await mouse.up();
      throw new Error(`The panel was ${box.width} px wide, not ${width}.`);
    });
  }
}
