import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import Ajv from "ajv";
import { contributes } from "../../package.json";
import { LOOP, PROJECT, run } from "../cli/support/run";
import { scratchFolders } from "../engine/support/scratch";
import commands from "./first-release/commands.json";
import settings from "./first-release/settings.json";

describe("what users wrote for the first release", () => {
  const scratch = scratchFolders();
  const fixture = (name: string) => fs.readFileSync(path.join(__dirname, "first-release", name), "utf8");

  it("gives, from its config and ignore comments, the findings that it gave then", () => {
    const folder = scratch({
      ...PROJECT,
      "no-raw-loops.json": fixture("no-raw-loops.json"),
      "comments.ts": fixture("comments.ts.txt"),
      "lib/vendor/a.ts": LOOP,
      "lib/a.spec.ts": LOOP,
      "nested/no-raw-loops.json": "{}",
      "nested/a.ts": LOOP,
    });
    const { status, stdout, stderr } = run(folder, "check", "--format", "json");
    const found = JSON.parse(stdout).files.flatMap((file) =>
      file.findings.map(({ line, rule, severity }) => `${file.path}:${line} ${rule} ${severity}`),
    );
    assert.deepEqual([status, stderr], [1, ""]);
    assert.deepEqual(found, [
      "comments.ts:3 raw-loop error",
      "comments.ts:39 raw-loop error",
      "comments.ts:44 long-lambda warning",
      "nested/a.ts:3 raw-loop information",
    ]);
  });

  it("finds each of its settings and commands in the manifest", () => {
    const ajv = new Ajv({ strict: false });
    const known = {
      type: "object",
      properties: contributes.configuration.properties,
      additionalProperties: false,
    };
    assert.ok(ajv.validate(known, settings), ajv.errorsText());
    const present = contributes.commands.map(({ command }) => command);
    assert.deepEqual(
      commands.filter((id) => !present.includes(id)),
      [],
    );
  });
});
