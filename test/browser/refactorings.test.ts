import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { inRoot } from "../../scripts/lib/paths.mjs";
import { eventually } from "../support/eventually";
import { launch } from "./support/launch";
import { clickAction, openMenu, previewRows } from "./support/surfaces";
import type { Workbench } from "./support/workbench";

const PRODUCER = "src/catalog/shelves.ts";
const CALLER = "src/reports/stock.ts";

describe("refactorings in the example project", () => {
  let code: Workbench;
  before(async () => (code = await launch({ copyOf: inRoot("examples"), open: PRODUCER })));
  after(() => code?.close());

  const original = (name) => fs.readFileSync(inRoot("examples", name), "utf8");
  const saved = (name) => fs.readFileSync(path.join(code.folder, name), "utf8");

  it("one that reaches another file goes through the preview, and one undo takes back both files", async () => {
    await clickAction(code, await openMenu(code, "Quick Fix...", [3, 17], /Convert to a generator/));
    await previewRows(code).getByText("stock.ts").waitFor();
    await code.screenshot("generator-preview");
    assert.equal(saved(CALLER), original(CALLER));
    await code.page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();
    await eventually(() => assert.match(saved(PRODUCER), /export function\* walkBooks\(shelf: Shelf\)/));
    await eventually(() => assert.match(saved(CALLER), /for \(const book of walkBooks\(shop\)\)/));

    await code.openFile(PRODUCER);
    await code.goTo(1, 1);
    await code.page.keyboard.press("ControlOrMeta+z");
    await eventually(async () => assert.equal(await code.editorText(), original(PRODUCER)));
    await code.openFile(CALLER);
    await eventually(async () => assert.equal(await code.editorText(), original(CALLER)));
  });

  it("one that invents a name starts Rename on it", async () => {
    await code.openFile("src/reports/invoices.ts");
    await code.goTo(6, 5);
    await code.runCommand("No Raw Loops: Extract Lambda");
    await code.quickInput.getByText("Extract a top-level function", { exact: true }).waitFor();
    await code.screenshot("extract-lambda");
    await code.page.keyboard.press("Enter");
    await code.page.locator(".rename-box input:focus").fill("formatLine");
    await code.page.keyboard.press("Enter");
    await code.waitForText(/function formatLine\([^]*=> formatLine\(line, taxRate\)/);
  });

  it("with nothing at the cursor, the file's findings are offered", async () => {
    await code.openFile("src/orders/queries.ts");
    await code.goTo(1, 1);
    await code.runCommand("No Raw Loops: Refactor at Cursor");
    await code.quickInput.getByText("line 14").click();
    await code.quickInput.getByText(/orders\.find\(/).click();
    await code.waitForText(/return orders\.find\(\(order\) => order\.id === id\);/);
  });
});
