import assert from "node:assert/strict";
import { spawnSync } from "node:child_process";
import fs from "node:fs";
import { inRoot } from "../../scripts/lib/paths.mjs";
import { RULE_NAMES } from "../../src/data/rules";

const node = (...args) => spawnSync(process.execPath, args, { cwd: inRoot("examples"), encoding: "utf8" });

describe("the example project", () => {
  it("compiles", () => {
    const { stdout, status } = node(inRoot("node_modules/typescript/bin/tsc"));
    assert.equal(status, 0, stdout);
  });

  it("shows every rule, in the file that its README names", () => {
    const { files } = JSON.parse(node(inRoot("dist/cli.js"), "check", "--all", "--format", "json").stdout);
    const rows = fs.readFileSync(inRoot("examples/README.md"), "utf8").split("\n");
    const isShown = (rule) =>
      files.some(
        ({ path, findings }) =>
          rows.some((row) => row.includes(`\`${path}\``) && row.includes(`\`${rule}\``)) &&
          findings.some(
            (finding) => finding.rule === rule && !finding.onRequest && finding.choices.length > 0,
          ),
      );
    assert.deepEqual(
      RULE_NAMES.filter((rule) => !isShown(rule)),
      [],
    );
  });
});
