import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import { inRoot } from "../../scripts/lib/paths.mjs";

describe("the project", () => {
  it("passes its own check", () => {
    const args = [inRoot("dist/cli.js"), "check", "src", "scripts", "bench", "test"];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, {
      cwd: inRoot("."),
      encoding: "utf8",
    });
    assert.equal(status, 0, stdout + stderr);
  });
});
