import assert from "node:assert/strict";
import { execFileSync, spawnSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import { pathToFileURL } from "node:url";
import { inRoot, ROOT } from "../../scripts/lib/paths.mjs";
import { IS_WINDOWS, npm } from "../../scripts/lib/shell.mjs";
import { CHAIN, FILTER_MAP } from "../support/samples";
import { STRICT_TSCONFIG, writeFiles } from "../support/write-files";

const NOT_SOURCE = [".git", ...fs.readFileSync(inRoot(".gitignore"), "utf8").split(/\s+/)];
const QUIET = ["--no-audit", "--no-fund", "--prefer-offline", "--loglevel=error"];

describe("the command line, installed outside the checkout", function () {
  this.timeout(600_000);
  let temporary;
  beforeEach(() => (temporary = fs.mkdtempSync(path.join(os.tmpdir(), "no-raw-loops-"))));
  afterEach(() => fs.rmSync(temporary, { recursive: true, force: true }));

  function assertWorksFrom(source) {
    const cwd = path.join(temporary, "user");
    writeFiles(cwd, { "package.json": "{}", "tsconfig.json": STRICT_TSCONFIG, "src/a.ts": FILTER_MAP });
    npm(["install", source, ...QUIET], { cwd, stdio: ["ignore", "ignore", "inherit"] });
    const bin = path.join(cwd, "node_modules", ".bin", "no-raw-loops");
    const run = (...args) => spawnSync(bin, args, { cwd, encoding: "utf8", shell: IS_WINDOWS });

    const checked = run("check", "src");
    assert.match(checked.stdout, /This loop is a filter, then a map/, checked.stderr);
    assert.equal(checked.status, 1);
    assert.equal(run("fix", "src").status, 0);
    assert.match(fs.readFileSync(path.join(cwd, "src/a.ts"), "utf8"), CHAIN);
    assert.ok(!fs.existsSync(path.join(cwd, "node_modules", "no-raw-loops", "src")));
  }

  it("runs from the tarball of npm pack", () => {
    npm(["pack", "--pack-destination", temporary, ...QUIET], { stdio: ["ignore", "ignore", "inherit"] });
    assertWorksFrom(path.join(temporary, fs.readdirSync(temporary)[0]));
  });

  it("runs from a git URL", () => {
    // A repository of its own, so that changes not yet committed are tested too.
    const repository = path.join(temporary, "repository");
    fs.cpSync(ROOT, repository, {
      recursive: true,
      filter: (file) => !NOT_SOURCE.includes(path.basename(file)),
    });
    const identity = [
      "-c",
      "user.name=test",
      "-c",
      "user.email=test@example.com",
      "-c",
      "commit.gpgsign=false",
    ];
    const git = (...args) => execFileSync("git", [...identity, ...args], { cwd: repository, stdio: "pipe" });
    git("init");
    git("add", ".");
    git("commit", "--no-verify", "-m", "Snapshot");
    assertWorksFrom(`git+${pathToFileURL(repository)}`);
  });
});
