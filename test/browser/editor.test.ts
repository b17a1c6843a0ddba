import assert from "node:assert/strict";
import { eventually } from "../support/eventually";
import { AWAITING, CHAIN, FILTER_MAP, SOME, UNTYPED } from "../support/samples";
import { launch } from "./support/launch";
import { clickAction, expectStatus, openMenu } from "./support/surfaces";
import { BRIEFLY, type Workbench } from "./support/workbench";

const ODD_NAME = "100% (draft) #1.ts";
const DOLLAR = `declare function $(zap: string): boolean;
export function shown(zaps: string[]): string[] {
  const result: string[] = [];
  for (const zap of zaps) {
    if ($(zap)) result.push(zap);
  }
  return result;
}
`;
const files = {
  "names.ts": FILTER_MAP,
  "awaiting.ts": AWAITING,
  "untyped.js": UNTYPED,
  "typing.ts": SOME,
  "dollar.ts": DOLLAR,
  [ODD_NAME]: SOME + FILTER_MAP,
};

describe("in the editor", () => {
  let code: Workbench;
  before(async () => (code = await launch({ files, open: "names.ts" })));
  after(() => code?.close());
  afterEach(async () => {
    await code.page.keyboard.press("Escape");
    await code.runCommand("Notifications: Clear All Notifications");
  });

  it("a refused rewrite is listed disabled, with its reason", async () => {
    await code.openFile("awaiting.ts");
    const row = await openMenu(code, "Refactor...", [2, 3], /forEach.*await/);
    assert.match(await row.getAttribute("class"), /option-disabled/);
    await code.screenshot("refused");
  });

  it("a rewrite that needs review repeats its caveat once applied", async () => {
    await code.openFile("untyped.js");
    const row = await openMenu(code, "Quick Fix...", [3, 3], /map.*\(review: /);
    await code.screenshot("review");
    await clickAction(code, row);
    await code.notifications.filter({ hasText: /review.*rows/ }).waitFor();
  });

  it("Refactor at Cursor previews each choice, then applies one", async () => {
    await code.openFile("names.ts");
    await code.goTo(4, 5);
    await code.runCommand("No Raw Loops: Refactor at Cursor");
    await code.quickInput.getByText(CHAIN).waitFor();
    const modified = code.page.locator(".monaco-diff-editor .editor.modified .view-lines").last();
    await modified.getByText("filter").waitFor();
    await code.screenshot("refactor-at-cursor");
    await code.page.keyboard.press("Enter");
    await code.page.locator(".monaco-diff-editor").waitFor({ state: "hidden" });
    await code.waitForText(CHAIN);
  });

  it("code that looks like an icon's name stays text in the list", async () => {
    await code.openFile("dollar.ts");
    await code.goTo(4, 3);
    await code.runCommand("No Raw Loops: Refactor at Cursor");
    await code.quickInput
      .getByText(/\$\u200b?\(zap\)/)
      .first()
      .waitFor();
    assert.equal(await code.quickInput.locator(".codicon-zap").count(), 0);
  });

  it("a family's command says so when there is nothing for it", async () => {
    await code.openFile("awaiting.ts");
    await code.runCommand("No Raw Loops: Fix Biased Shuffle");
    await code.notifications.getByText("There is no biased shuffle at the cursor.").waitFor();
  });

  it("a half-typed loop brings no popup and no fault", async () => {
    await code.openFile("typing.ts");
    await expectStatus(code, /1 finding/);
    await code.goTo(3, 5);
    await code.page.keyboard.insertText("for (let i = 0; i < values.");
    await expectStatus(code, /0 findings/);
    assert.deepEqual(await code.notifications.allInnerTexts(), []);
  });

  it("the hover's link opens the panel on its finding, whatever the file's name", async () => {
    await code.page.locator(".explorer-folders-view").getByText(ODD_NAME).click();
    await code.waitForText(/hasNegative[^]*activeNames/);
    await code.goTo(2, 3);
    const link = code.page.locator(".monaco-hover").getByText("Compare Choices", { exact: true });
    await eventually(async () => {
      await code.page.mouse.move(0, 0);
      await code.editor
        .locator(".view-line", { hasText: /of\speople/ })
        .getByText("people")
        .hover(BRIEFLY);
      await link.waitFor(BRIEFLY);
    });
    await code.screenshot("hover");
    await link.click();
    await code.webview.getByText("person.active").first().waitFor();
  });
});
