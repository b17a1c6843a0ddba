import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { writeVsix } from "../../scripts/lib/vsix.mjs";
import { eventually } from "../support/eventually";
import { CHAIN, FILTER_MAP } from "../support/samples";
import { launch } from "./support/launch";
import { clickAction, openMenu, problemRows } from "./support/surfaces";
import type { Workbench } from "./support/workbench";

describe("the packaged extension", () => {
  let folder: string;
  let vsix: string;
  let code: Workbench;

  before(async () => {
    folder = fs.mkdtempSync(path.join(os.tmpdir(), "no-raw-loops-"));
    vsix = await writeVsix(folder);
  });
  after(() => fs.rmSync(folder, { recursive: true, force: true }));

  async function fixFirstLoop() {
    const row = (await problemRows(code)).filter({ hasText: "This loop is a filter, then a map" });
    assert.match(await row.innerText(), /no-raw-loops\s*raw-loop\s*\[Ln 3, Col 3\]/);
    await clickAction(code, await openMenu(code, "Quick Fix...", [3, 3], /filter/));
    await code.waitForText(CHAIN);
    await row.waitFor({ state: "detached" });
    return row;
  }

  describe("in a clean VS Code", () => {
    before(async () => (code = await launch({ vsix, files: { "a.ts": FILTER_MAP }, open: "a.ts" })));
    after(() => code?.close());

    it("lists a loop under Problems, fixes it, and undoes the fix", async () => {
      const row = await fixFirstLoop();
      await code.page.keyboard.press("ControlOrMeta+z");
      await eventually(async () => assert.equal(await code.editorText(), FILTER_MAP));
      await row.waitFor();
    });

    it("has the panel's script and styles", async () => {
      await code.goTo(3, 3);
      await code.runCommand("No Raw Loops: Compare Choices");
      await code.webview.getByRole("table").waitFor();
      const sheets = code.webview.locator("link[rel=stylesheet]");
      const loaded = await sheets.evaluateAll((links) => links.map((link) => link.sheet !== null));
      assert.deepEqual([...new Set(loaded)], [true]);
    });

    it("checks no-raw-loops.json against its schema", async () => {
      await code.runCommand("View: Close Editors in Other Groups");
      fs.writeFileSync(path.join(code.folder, "no-raw-loops.json"), '{ "rules": { "raw-loop": "loud" } }');
      await code.openFile("no-raw-loops.json");
      await (await problemRows(code)).filter({ hasText: /Value is not accepted.*"warning"/ }).waitFor();
    });

    it("has a walkthrough that leads to a first finding", async () => {
      await code.runCommand("View: Toggle Panel Visibility");
      await code.runCommand("Welcome: Open Walkthrough...");
      await code.quickInput.getByText("Get Started with No Raw Loops").click();
      await code.webview.getByText("The quick fix turns it into").waitFor();
      await code.screenshot("walkthrough");
      await code.page.getByRole("button", { name: "Open a Sample" }).click();
      // Until the sample has the focus, it could take the keys that are meant for the palette.
      await code.page.locator('.monaco-editor.focused[data-uri^="untitled"]').waitFor();
      await (await problemRows(code)).filter({ hasText: /raw-loop.*Ln 16, Col 3/ }).waitFor();
    });
  });

  describe("in Restricted Mode", () => {
    const trap = 'require("node:fs").writeFileSync(require("node:path").join(__dirname, "../../ran"), "");';
    const files = {
      "a.ts": FILTER_MAP,
      "tsconfig.json": JSON.stringify({
        compilerOptions: { target: "es2023", plugins: [{ name: "plugin" }] },
      }),
      "node_modules/plugin/index.js": trap,
      "node_modules/typescript/index.js": trap,
      "node_modules/typescript/package.json": '{ "name": "typescript", "version": "5.8.0" }',
    };
    const settings = { "security.workspace.trust.startupPrompt": "never" };
    before(async () => (code = await launch({ vsix, files, settings, open: "a.ts", restricted: true })));
    after(() => code?.close());

    it("finds and fixes a loop, and runs none of the workspace's code", async () => {
      await code.page.locator(".statusbar").getByText("Restricted Mode").waitFor();
      await fixFirstLoop();
      assert.ok(!fs.existsSync(path.join(code.folder, "ran")));
    });
  });
});
