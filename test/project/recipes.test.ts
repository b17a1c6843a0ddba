import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import YAML from "yaml";
import { CLI, FIXED, LOOP, PROJECT } from "../cli/support/run";
import { scratchFolders } from "../engine/support/scratch";
import { writeFiles } from "../support/write-files";

const PAGE = fs.readFileSync(path.join(__dirname, "../../docs/adopting.md"), "utf8");
const [START, WORKFLOW, HOOK] = [...PAGE.matchAll(/```\w+\n([^]*?)```/g)].map(([, code]) => code) as [
  string,
  string,
  string,
];
const NEW_LOOP = LOOP.replace("n * 2", "n * 3");
/** It has only a review choice, so `fix` leaves it for the baseline. */
const OLD_SHUFFLE = "export const shuffled = (cards: number[]) => cards.sort(() => Math.random() - 0.5);\n";

describe("the recipes for adopting, as written", function () {
  this.timeout(600_000);
  const scratch = scratchFolders();

  function shell(cwd: string, script: string) {
    const inherited = Object.entries(process.env).filter(([name]) => !/^(GIT_|npm_)/.test(name));
    const env = {
      ...Object.fromEntries(inherited),
      GIT_CONFIG_GLOBAL: os.devNull,
      npm_config_offline: "true",
    };
    const { status, stdout, stderr } = spawnSync("sh", ["-ec", script], { cwd, env, encoding: "utf8" });
    return { status, output: stdout + stderr };
  }

  function succeed(cwd: string, script: string) {
    const { status, output } = shell(cwd, script);
    assert.equal(status, 0, output);
  }

  function adopted() {
    const tool = scratch({
      "package.json": '{ "name": "no-raw-loops", "version": "1.0.0", "bin": "cli.js" }',
    });
    fs.cpSync(path.dirname(CLI), tool, { recursive: true });
    const folder = scratch({
      ...PROJECT,
      "package.json": "{}",
      ".gitignore": "node_modules",
      "old.ts": OLD_SHUFFLE,
      "fixable.ts": LOOP,
    });
    succeed(
      folder,
      `git init; git config user.name t; git config user.email t@example.com; npm install -D "${tool}"`,
    );
    succeed(folder, `${START}\ngit add .; git commit -m Adopt`);
    assert.equal(fs.readFileSync(path.join(folder, "fixable.ts"), "utf8"), FIXED);
    return folder;
  }

  it("fail a CI run on a new finding only, and leave the SARIF file that is uploaded", () => {
    const folder = adopted();
    const { steps } = YAML.parse(WORKFLOW).jobs.check;
    const outcome = () => {
      const { status } = shell(folder, steps.flatMap((step) => step.run ?? []).join("\n"));
      const sarif = JSON.parse(fs.readFileSync(path.join(folder, steps.at(-1).with.sarif_file), "utf8"));
      return [status, ...sarif.runs[0].results.map(({ ruleId }) => ruleId)];
    };
    assert.deepEqual(outcome(), [0]);
    writeFiles(folder, { "new.ts": NEW_LOOP });
    assert.deepEqual(outcome(), [1, "raw-loop"]);
  });

  it("stop a commit on a new finding only", () => {
    const folder = adopted();
    fs.writeFileSync(path.join(folder, ".git/hooks/pre-commit"), HOOK, { mode: 0o755 });
    writeFiles(folder, { "notes.md": "", "src/my new.ts": NEW_LOOP });
    succeed(folder, "git add notes.md; git commit -m Notes");
    succeed(folder, "git mv old.ts ./-moved.ts; git rm fixable.ts; git commit -m Move");
    const { status, output } = shell(folder, "git add .; git commit -m Loop");
    assert.notEqual(status, 0);
    assert.match(output, /src\/my new\.ts:3:3: .*\[raw-loop\]/);
  });
});
