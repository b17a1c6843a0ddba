import assert from "node:assert/strict";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { buildSync } from "esbuild";
import { type ClientOptions, EngineClient, type EngineStatus } from "../../src/engine/client";
import { scratchFolders } from "./support/scratch";
import { PROJECT } from "./support/workspace";

describe("the engine in its worker", () => {
  const scratch = scratchFolders();
  const clients: EngineClient[] = [];
  let workerPath: string;

  before(() => {
    workerPath = path.join(fs.mkdtempSync(path.join(os.tmpdir(), "toy-worker-")), "worker.js");
    const entryPoints = {
      worker: path.join(__dirname, "support/toy-worker.ts"),
      "lib-files": path.join(__dirname, "../../src/engine/projects/lib-files.ts"),
    };
    buildSync({
      entryPoints,
      outdir: path.dirname(workerPath),
      bundle: true,
      platform: "node",
      mainFields: ["module", "main"],
    });
  });
  after(() => fs.rmSync(path.dirname(workerPath), { recursive: true }));
  afterEach(() => clients.splice(0).forEach((client) => client.dispose()));

  function start(options: Partial<ClientOptions> = {}) {
    const root = scratch({ ...PROJECT, "a.ts": "", "b.ts": "" });
    const statuses: EngineStatus[] = [];
    const logs: string[] = [];
    const listeners = { onStatus: (status) => statuses.push(status), onLog: (line) => logs.push(line) };
    const client = new EngineClient({ workerPath, backOffMs: 10, ...listeners, ...options });
    clients.push(client);
    void client.configure([{ path: root, settings: { rules: { "raw-loop": "error" } } }], {});
    const open = (name: string, text: string) =>
      client.setDocument({ path: path.join(root, name), onDisk: true, language: "ts", text });
    const found = async (name: string) =>
      (await client.analyse(path.join(root, name))).findings.map(
        ({ severity, message }) => `${severity} ${message}`,
      );
    return { client, statuses, logs, open, found };
  }

  const FAULTS: Record<string, [Partial<ClientOptions>, string]> = {
    crash: [{}, "The analysis stopped with exit code 7."],
    hang: [{ hangMs: 8000 }, "The analysis made no progress for 8 s."],
    hoard: [{ resourceLimits: { maxOldGenerationSizeMb: 200 } }, "The analysis ran out of memory."],
  };
  for (const [fault, [options, cause]] of Object.entries(FAULTS)) {
    it(`survives a ${fault} with its settings and unsaved text, and names the cause`, async () => {
      const { statuses, logs, open, found } = start(options);
      await open("a.ts", `fail("${fault}");`);
      await open("b.ts", "typeOf(1);");
      const [failing, waiting] = [found("a.ts"), found("b.ts")];
      await assert.rejects(failing, { message: cause });
      assert.deepEqual(await waiting, ["error 1"]);
      assert.deepEqual(statuses, [
        { state: "busy" },
        { state: "restarting", cause },
        { state: "busy" },
        { state: "idle" },
      ]);
      assert.match(logs.join(), /It was asked to analyse .*a\.ts/);
    });
  }

  it("waits twice as long after each failure", async () => {
    const { logs, found } = start({ workerPath: path.join(os.tmpdir(), "no such worker.js") });
    for (let attempt = 0; attempt < 3; attempt++)
      await assert.rejects(found("a.ts"), /crashed \(Cannot find module/);
    assert.deepEqual(
      logs.map((line) => /restarts in (\d+) ms/.exec(line)?.[1]),
      ["10", "20", "40"],
    );
  });

  it("does not take long work for a hang while it makes progress", async () => {
    const { open, found } = start({ hangMs: 8000 });
    await open("a.ts", 'fail("dawdle");'.repeat(100));
    assert.equal((await found("a.ts")).length, 100);
  });

  it("drops stale requests, running or waiting, and answers them from the newest text", async () => {
    const { open, found, logs } = start();
    // Either of the first two texts would kill the worker, if it were analysed to the end.
    const texts = [`${'fail("dawdle");'.repeat(50)} fail("crash");`, 'fail("crash");', "typeOf(3);"];
    const answers = texts.map((text) => (void open("a.ts", text), found("a.ts")));
    assert.deepEqual(await Promise.all(answers), [["error 3"], ["error 3"], ["error 3"]]);
    assert.deepEqual(logs, []);
  });

  it("finishes the running request after a restart, and rejects it when disposed", async () => {
    const { client, open, found } = start();
    await open("a.ts", "typeOf(1);");
    const interrupted = found("a.ts");
    client.restart();
    assert.deepEqual(await interrupted, ["error 1"]);
    const abandoned = found("a.ts");
    client.dispose();
    await assert.rejects(abandoned, /shut down/);
  });
});
