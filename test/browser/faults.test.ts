import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { inRoot } from "../../scripts/lib/paths.mjs";
import { SOME } from "../support/samples";
import { launch } from "./support/launch";
import { expectOutput, expectStatus, problemRows } from "./support/surfaces";
import type { Workbench } from "./support/workbench";

/** Put before the real worker: it dies of any document that holds the word. */
const SABOTAGE = `require("node:worker_threads").parentPort.on("message", (request) => {
  if (JSON.stringify(request).includes("poison")) throw new Error("bad luck");
});\n`;

/** In a component, since VS Code's own TypeScript service would crash on it. */
const NESTED = `<script>\nconst deep = ${"[\n".repeat(20_000)}${"]\n".repeat(20_000)};\n</script>\n`;

describe("faults", () => {
  let extensionPath: string;
  let code: Workbench;

  before(async () => {
    extensionPath = fs.mkdtempSync(path.join(os.tmpdir(), "no-raw-loops-"));
    for (const name of ["package.json", "dist", "media", "schemas"]) {
      fs.cpSync(inRoot(name), path.join(extensionPath, name), { recursive: true });
    }
    const worker = path.join(extensionPath, "dist", "worker.js");
    fs.writeFileSync(worker, SABOTAGE + fs.readFileSync(worker, "utf8"));
    const files = {
      "a.ts": SOME,
      "broken/tsconfig.json": '{ "compilerOptions": ',
      "broken/b.ts": SOME,
      "nested.vue": NESTED,
    };
    code = await launch({ extensionPath, files, open: "a.ts" });
  });

  after(async () => {
    await code?.close();
    fs.rmSync(extensionPath, { recursive: true, force: true });
  });

  it("a worker that crashes is reported, and the next one sees the unsaved text", async () => {
    await expectStatus(code, /1 finding/);
    await code.goTo(1, 1);
    await code.page.keyboard.insertText("/* poison */\n");
    await expectStatus(code, /crashed \(bad luck\)/);
    await expectOutput(code, /crashed \(bad luck\).*restarts in/);

    await code.goTo(1, 4);
    await code.page.keyboard.press("Delete");
    await expectStatus(code, /1 finding/);
    await (await problemRows(code)).filter({ hasText: /raw-loop.*Ln 3, Col 3/ }).waitFor();
  });

  it("a file past a limit is named in the status item and the output channel", async () => {
    await code.openFile("nested.vue");
    await expectStatus(code, /Skipped: .*limit of \d+/);
    await expectOutput(code, /Skipped .*nested\.vue.*limit of \d+/);
  });

  it("a broken tsconfig is named, and the file is analysed all the same", async () => {
    await code.openFile("broken/b.ts");
    await expectStatus(code, /tsconfig\.json/);
    await (await problemRows(code)).filter({ hasText: /raw-loop.*Ln 2, Col 3/ }).waitFor();
  });
});
