import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { eventually } from "../support/eventually";
import { CHAIN, FILTER_MAP, SOME } from "../support/samples";
import { writeFiles } from "../support/write-files";
import { launch } from "./support/launch";
import { findingsView, previewRows, problemRows, treeRows } from "./support/surfaces";
import type { Workbench } from "./support/workbench";

const FOR_EACH =
  "export function show(lines: string[]) {\n  for (const line of lines) {\n    print(line, 1);\n  }\n}\ndeclare function print(line: string, copies: number): void;\n";
const files = { "src/a.ts": SOME + FILTER_MAP, "src/b.ts": SOME, "src/c.ts": FOR_EACH };

describe("across the workspace", () => {
  let code: Workbench;
  before(async () => (code = await launch({ files })));
  after(() => code?.close());

  const read = (name) => fs.readFileSync(path.join(code.folder, name), "utf8");
  const expectRows = (rows) =>
    eventually(async () => {
      const texts = await treeRows(code).allInnerTexts();
      assert.deepEqual(
        texts.map((text) => text.replace(/\s+/g, "")),
        rows.map((row) => row.replaceAll(" ", "")),
      );
    });

  it("a scan fills the tree and the Problems panel, with no file open", async () => {
    await code.runCommand("No Raw Loops: Scan Workspace");
    await findingsView(code).getByText("3 findings in the 3 files scanned; 1 hint hidden.").waitFor();
    await expectRows(["a.ts 2 · src", "some line 2", "filter, map line 9", "b.ts 1 · src", "some line 2"]);
    const rows = (await problemRows(code)).filter({ hasText: "raw-loop" });
    await eventually(async () => assert.equal(await rows.count(), 3));
    await code.screenshot("scan-by-file");
  });

  it("the tree groups by algorithm, and a row leads to its loop", async () => {
    await code.runCommand("No Raw Loops: Group Findings by Algorithm");
    await expectRows(["some 2", "a.ts:2 src", "b.ts:2 src", "filter, map 1", "a.ts:9 src"]);
    await treeRows(code).getByText("a.ts:9").click();
    await code.page.locator(".statusbar").getByText("Ln 9, Col 3").waitFor();
    await code.screenshot("scan-by-algorithm");
  });

  it("the tree shows hints on request", async () => {
    await code.runCommand("No Raw Loops: Show Hints in Findings");
    await treeRows(code).getByText("c.ts:2").waitFor();
  });

  it("Fix All in Workspace waits in the refactor preview, with every edit ticked", async () => {
    await code.runCommand("No Raw Loops: Fix All in Workspace");
    await previewRows(code).getByText("b.ts").waitFor();
    await code.screenshot("fix-all-preview");
    const ticks = await previewRows(code)
      .locator("input")
      .evaluateAll((boxes) => boxes.map((box) => box.checked));
    assert.deepEqual([...new Set(ticks)], [true]);
    assert.equal(read("src/b.ts"), SOME);
    await code.page.locator(".bulk-edit-panel").getByRole("button", { name: "Apply" }).click();
    await eventually(() => assert.match(read("src/a.ts"), CHAIN));
    await eventually(() => assert.match(read("src/b.ts"), /values\.some\(/));
    assert.equal(read("src/c.ts"), FOR_EACH);
    await findingsView(code).getByText("1 finding in the 3 files scanned.").waitFor();
  });

  it("a long scan shows its progress and can be cancelled", async () => {
    await code.runCommand("No Raw Loops: Clear Scan Results");
    const many = Array.from({ length: 3000 }, (_, index) => [`many/${index}.ts`, SOME + FILTER_MAP]);
    writeFiles(code.folder, Object.fromEntries(many));
    await code.runCommand("No Raw Loops: Scan Workspace");
    await code.notifications.getByText(/\d+ of 3003 files/).waitFor();
    await code.page.locator(".notifications-toasts").getByRole("button", { name: "Cancel" }).click();
    const summary = await findingsView(code).getByText("The scan was cancelled.").innerText();
    assert.ok(Number(/the (\d+) files? scanned/.exec(summary)[1]) < 3003, summary);
  });
});
