import assert from "node:assert/strict";
import MarkdownIt from "markdown-it";
import { eventually } from "../support/eventually";
import { launch } from "./support/launch";
import { Panel } from "./support/panel";
import { AWKWARD, AWKWARD_TEST, AWKWARD_VALUE, LOOPS, PEOPLE } from "./support/panel-samples";

const CHAIN = "Rewrite as filter and map";

describe("the Compare Choices panel", () => {
  let code;
  let panel: Panel;

  before(async () => {
    const files = { "src/people.ts": PEOPLE, "src/awkward.ts": AWKWARD };
    code = await launch({
      files,
      open: "src/people.ts",
      // A window that is opened on a file would otherwise not restore its tabs.
      settings: { "window.restoreWindows": "preserve" },
      browser: { viewport: { width: 1700, height: 1000 } },
    });
    panel = new Panel(code);
    await code.goTo(LOOPS.pipeline.line, 3);
    await panel.open();
    await panel.shows(LOOPS.pipeline.heading);
  });
  after(() => code?.close());

  async function visit({ line, heading }) {
    await code.goTo(line, 3);
    await panel.shows(heading);
  }

  async function revert() {
    await panel.focusEditor();
    await code.runCommand("File: Revert File");
    await code.waitForText(/^export interface Person[^]*names\.push\(person\.name\)/);
  }

  const cursorIsAt = (place: string) => code.page.locator(".statusbar").getByText(place).waitFor();

  it("opens from the palette, with the code as it stands among the choices", async () => {
    assert.match(await panel.card("The code as it stands").innerText(), /names\.push\(person\.name\)/);
    assert.match(await panel.card(CHAIN).textContent(), /Safe.*return people\.filter\(/s);
    assert.equal(await panel.card(CHAIN).locator('[data-scope="keyword"]').first().textContent(), "return");
  });

  it("weighs the choices with facts of this code", async () => {
    const firstTwo = async (criterion: string) => (await panel.cells(criterion)).slice(0, 2);
    assert.deepEqual(await firstTwo("Passes and temporary arrays"), [
      ["Pro: 1 pass, no temporary array"],
      ["Con: 2 passes, 1 temporary array"],
    ]);
    assert.deepEqual(await firstTwo("Nesting"), [["Con: Nesting 2"], ["Pro: Nesting 2 to 1"]]);
    assert.deepEqual(await firstTwo("Consistency with this project"), [
      ["Pro: Elsewhere this project has 2 for-of"],
      ["Con: This project has no other filter or map"],
    ]);
    assert.deepEqual(await panel.cells("Language level"), []);
  });

  it("highlights a step's lines while it is hovered or focused", async () => {
    await panel.button(/^map: person\.name, of type string/).hover();
    await eventually(async () =>
      assert.deepEqual(await panel.highlightedLines(), ["names.push(person.name);"]),
    );
    await panel.heading.hover();
    await eventually(async () => assert.deepEqual(await panel.highlightedLines(), []));
    await panel.button(/^Pin$/).focus();
    await code.page.keyboard.press("Tab");
    await code.page.keyboard.press("Tab");
    await eventually(async () => assert.deepEqual(await panel.highlightedLines(), ["if (person.active) {"]));
  });

  it("goes to a step on Enter or a click", async () => {
    await panel.button(/^filter:/).press("Enter");
    await cursorIsAt("Ln 10, Col 5");
    await panel.button(/^collect:/).click();
    await cursorIsAt("Ln 11, Col 7");
  });

  it("follows the cursor, and leads to where a loop waits", async () => {
    await visit(LOOPS.search);
    await visit(LOOPS.awaiting);
    assert.match(await panel.page.getByRole("region", { name: "Not possible here" }).innerText(), /awaits/);
    assert.equal(await panel.page.locator("svg.picture").getAttribute("data-picture"), "awaiting");
    await panel.button(/^Waits: if person\.active, await send\(text\)/).click();
    await cursorIsAt("Ln 30, Col 5");
  });

  it("lists the file's findings when nothing is at the cursor", async () => {
    await visit({ line: 2, heading: /^3 findings in this file$/ });
    await panel.button(/Line 18/).click();
    await panel.shows(LOOPS.search.heading);
    await panel.focusEditor();
    await cursorIsAt("Ln 18, Col 3");
  });

  it("stays on a pinned finding through cursor moves and edits", async () => {
    await panel.button(/^Pin$/).click();
    await panel.page.getByRole("button", { name: "Pin", pressed: true }).waitFor();
    await code.goTo(6, 1);
    await code.page.keyboard.press("Enter");
    await panel.page.getByText("src/people.ts:19").waitFor();
    await panel.shows(LOOPS.search.heading);
    await panel.button(/^Pin$/).click();
    await panel.shows(/findings in this file/);
    await revert();
  });

  it("previews a choice in the diff editor, and changes nothing", async () => {
    await visit(LOOPS.pipeline);
    await panel.button(`Preview: ${CHAIN}`).click();
    const diff = code.page.locator(".monaco-diff-editor");
    await diff.locator(".modified .view-line", { hasText: "people.filter" }).first().waitFor();
    await panel.shows(LOOPS.pipeline.heading);
    await code.page.locator(".tab", { hasText: CHAIN }).click({ button: "middle" });
    await diff.waitFor({ state: "hidden" });
    await code.waitForText(/names\.push\(person\.name\)/);
  });

  it("applies a choice, and can still copy its record", async () => {
    await panel.button(`Apply: ${CHAIN}`).click();
    await code.waitForText(/string\[\] \{\n {2}return people\s*\.filter\(\(person\) => person\.active\)/);
    const status = panel.page.getByRole("status");
    await status.getByRole("button", { name: "Copy as Markdown" }).click();
    await status.getByText("on the clipboard").waitFor();
    assert.match(
      await code.clipboard(),
      /^## Decision: Rewrite as filter and map\n[^]*#### The code as it stands[^]*\*\*Why not\*\*/,
    );
    await revert();
  });

  it("declines Apply from a page that shows older text, and applies once it has caught up", async () => {
    const body = panel.page.locator("body");
    await visit(LOOPS.search);
    await body.evaluate(`addEventListener("message", ({ data }) => (window.latest = data))`);
    await visit(LOOPS.pipeline);
    const older = await body.evaluate("window.latest");
    await code.goTo(11, 29);
    await code.page.keyboard.insertText(" + 1");
    await panel.shows(/take person\.name \+ 1,/);
    // A click that crosses an update: the page is put back to what it showed before the edit.
    await body.evaluate((element, data) => {
      dispatchEvent(new MessageEvent("message", { data }));
      element.querySelector<HTMLElement>("button.primary").click();
    }, older);
    await panel.page.getByRole("status").getByText("The code has changed").waitFor();
    assert.match(await code.editorText(), /names\.push\(person\.name \+ 1\)/);

    await panel.shows(/take person\.name \+ 1,/);
    await panel.button(`Apply: ${CHAIN}`).click();
    await code.waitForText(/\.map\(\(person\) => person\.name \+ 1\)/);
    await revert();
  });

  it("puts a marked criterion first, and remembers it", async () => {
    await visit(LOOPS.pipeline);
    const first = () => panel.page.getByRole("rowheader").first().innerText();
    assert.equal(await first(), "States the intent");
    await panel.button("Mutable state").press("Space");
    await eventually(async () => assert.equal(await first(), "Mutable state"));
    assert.equal(await panel.page.locator(":focus").innerText(), "Mutable state");

    await code.page.locator(".tab", { hasText: "Compare Choices" }).click({ button: "middle" });
    await code.page.locator("iframe.webview").waitFor({ state: "detached" });
    await panel.open();
    await panel.shows(LOOPS.pipeline.heading);
    assert.equal(await first(), "Mutable state");
  });

  it("comes back, with its marks, after a reload", async () => {
    await panel.focusEditor();
    const reloaded = code.page.waitForEvent("load");
    await code.runCommand("Developer: Reload Window");
    await reloaded;
    await panel.heading.waitFor();
    await visit(LOOPS.pipeline);
    assert.equal(await panel.page.getByRole("rowheader").first().innerText(), "Mutable state");
  });

  it("opens on the finding whose hover links to it, wherever the cursor is", async () => {
    await visit(LOOPS.pipeline);
    await code.editor.locator(".view-line", { hasText: "people.length" }).getByText("for").hover();
    await code.page.locator(".monaco-hover").getByText("Compare Choices").click();
    await panel.shows(LOOPS.search.heading);
  });

  it("shows and copies markup, pipes and backticks as text", async () => {
    await panel.focusEditor();
    await code.openFile("src/awkward.ts");
    await visit({ line: 3, heading: /^Keep the cells/ });
    assert.deepEqual(await panel.heading.locator("code").allTextContents(), [AWKWARD_TEST, AWKWARD_VALUE]);
    assert.ok((await panel.card(CHAIN).textContent()).includes(AWKWARD_VALUE));
    assert.match(await panel.page.locator("svg.picture").textContent(), /<\/script>.*<img/s);
    assert.equal(await panel.page.locator("main :is(img, script)").count(), 0);

    await panel.button(`Copy as Markdown: ${CHAIN}`).click();
    await panel.page.getByRole("status").getByText("on the clipboard").waitFor();
    const rendered = new MarkdownIt({ html: true }).render(await code.clipboard());
    assert.doesNotMatch(rendered, /<img|<\/script/);
    assert.match(rendered, /<code>`&lt;img src=x onerror=alert\(1\)&gt;\$\{cell\}\|`<\/code>/);
    assert.match(rendered, /<td>Mutable state ★<\/td>/);
  });

  it("runs no script but its own", async () => {
    const ran = await panel.heading.evaluate((heading) => {
      heading.append(Object.assign(document.createElement("script"), { text: "document.title = 'ran'" }));
      return document.title === "ran";
    });
    assert.equal(ran, false);
  });
});
