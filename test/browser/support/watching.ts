import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { eventually } from "../../support/eventually";
import { writeFiles } from "../../support/write-files";
import { Panel } from "./panel";
import type { Workbench } from "./workbench";

export const DEBUG_SETTINGS = {
  "debug.openDebug": "neverOpen",
  "debug.toolBarLocation": "commandCenter",
  "window.restoreWindows": "preserve",
};

/** F5 runs main.js, which each test writes. */
export const LAUNCH = {
  ".vscode/launch.json": JSON.stringify({
    configurations: [
      {
        name: "main",
        type: "node",
        request: "launch",
        program: "${workspaceFolder}/main.js",
        runtimeExecutable: process.execPath,
        internalConsoleOptions: "neverOpen",
      },
    ],
  }),
};

/** Watch It Run and the debugger, as a user drives them. */
export class Watching extends Panel {
  constructor(private readonly workbench: Workbench) {
    super(workbench);
  }

  get rows() {
    return this.page.locator(".rounds tbody tr");
  }

  private get stopButton() {
    return this.workbench.page.locator(".command-center .codicon-debug-stop");
  }

  /** Opens a file, and puts the cursor where it has the given text. */
  async find(file: string, text: string) {
    const [before] = fs.readFileSync(path.join(this.workbench.folder, file), "utf8").split(text);
    const lines = before.split("\n");
    await this.focusEditor();
    await this.workbench.openFile(file);
    await this.workbench.goTo(lines.length, lines.at(-1).length + 1);
    return lines.length;
  }

  async arm(file: string, text: string) {
    const line = await this.find(file, text);
    await this.workbench.runCommand("No Raw Loops: Watch It Run");
    await this.page.locator(".bar:has([data-key=stop-watching])", { hasText: `${file}:${line}` }).waitFor();
  }

  async says(status: string) {
    await this.page.locator(`.watch-status[data-status="${status}"]`).waitFor();
  }

  async command(label: string) {
    await this.focusEditor();
    await this.workbench.runCommand(label);
  }

  /** `main` may call `report` with what the test is to get from `reported`. */
  async start(main: string) {
    const report = `const report = (value) => require("fs").writeFileSync(__dirname + "/report.json", JSON.stringify(value));`;
    fs.rmSync(path.join(this.workbench.folder, "report.json"), { force: true });
    writeFiles(this.workbench.folder, { "main.js": `${report}\n${main}` });
    await this.command("Debug: Start Debugging");
  }

  reported() {
    return eventually(() =>
      JSON.parse(fs.readFileSync(path.join(this.workbench.folder, "report.json"), "utf8")),
    );
  }

  async debuggerIsIdle() {
    await this.stopButton.waitFor({ state: "hidden" });
  }

  async isPausedAt(line: number) {
    await this.stopButton.waitFor();
    await this.workbench.editor.locator(".debug-top-stack-frame-line").waitFor();
    await this.workbench.page.locator(".statusbar").getByText(`Ln ${line},`).waitFor();
  }

  /** The table of rounds, a line for each row, without the round's number. */
  async hasTable(expected: string[]) {
    const read = () =>
      this.page.locator(".rounds tr").evaluateAll((rows) =>
        rows.map((row) =>
          [...row.children]
            .slice(1)
            .map((cell) => cell.textContent)
            .join(" | "),
        ),
      );
    await eventually(async () => assert.deepEqual(await read(), expected));
  }

  /** The values that the picture shows in one step. */
  elementsOf(step: RegExp) {
    return this.button(step).locator(".pill > title").allTextContents();
  }
}
