import assert from "node:assert/strict";
import { execFileSync } from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import fc from "fast-check";
import { withSlashes } from "../../src/engine/files/paths";
import { Tree } from "../../src/engine/files/tree";
import { writeFiles } from "../support/write-files";
import { scratchFolders } from "./support/scratch";

const FOLDERS = ["", "build/", "build/keep/", "pkg/", "pkg/build/", "pkg/build/keep/", "pkg/[id]/", "é x/"];
const NAMES = FOLDERS.flatMap((folder) => [`${folder}a.ts`, `${folder}b.gen.ts`]);
const SOURCES = Object.fromEntries(NAMES.map((name) => [name, ""]));
const PATTERNS = [
  "build/",
  "/build",
  "build/*",
  "build/**",
  "keep",
  "**/keep/",
  "pkg/build",
  "*.gen.ts",
  "a.ts",
  "/a.ts",
]
  .concat(["*", "*/", "/*", "*.ts", "\\[id\\]/", "pkg/**/a.ts", "é x"])
  .flatMap((pattern) => [pattern, `!${pattern}`]);

function git(cwd: string, ...args: string[]) {
  const env = { PATH: process.env.PATH, GIT_CONFIG_GLOBAL: os.devNull, GIT_CONFIG_NOSYSTEM: "1" };
  const identity = ["-c", "user.name=test", "-c", "user.email=test@example.com"];
  return execFileSync("git", [...identity, ...args], { cwd, env, encoding: "utf8", stdio: "pipe" });
}

/** Holds the walk, and the answer for each single file, against git's own list. */
function agreedFiles(folder: string) {
  const root = withSlashes(folder);
  const listing = git(folder, "ls-files", "-z", "--cached", "--others", "--exclude-standard");
  const expected = listing.split("\0").filter((name) => name.endsWith(".ts"));
  const walked = [...new Tree().walk(root)].map((file) => file.slice(root.length + 1));
  assert.deepEqual(walked.sort(), expected.sort());
  const tree = new Tree();
  const present = NAMES.filter((name) => fs.existsSync(path.join(folder, name)));
  const kept = present.filter((name) => !tree.isIgnored(root, `${root}/${name}`));
  assert.deepEqual(
    kept.sort(),
    expected.filter((name) => present.includes(name)),
  );
  return expected;
}

describe("what git ignores", () => {
  const scratch = scratchFolders();
  function repository(files: Record<string, string>, ...options: string[]) {
    const folder = scratch({});
    git(folder, "init", ...options);
    writeFiles(folder, { ...SOURCES, ...files });
    return folder;
  }

  it("lets a deeper file take a folder back in, and reads info/exclude", () => {
    const files = { ".gitignore": "build/", "pkg/.gitignore": "!build/", ".git/info/exclude": "*.gen.ts" };
    const kept = agreedFiles(repository(files));
    assert.deepEqual(
      kept.filter((name) => /build|gen/.test(name)),
      ["pkg/build/a.ts", "pkg/build/keep/a.ts"],
    );
  });

  const INDEXES: Record<string, [init: string[], update: string[]]> = {
    "version 2": [[], []],
    "version 4": [[], ["--index-version", "4"]],
    "two parts": [[], ["--split-index"]],
    "more flags": [[], ["--skip-worktree", "build/keep/a.ts"]],
    "longer hashes": [["--object-format=sha256"], []],
  };
  for (const [kind, [init, update]] of Object.entries(INDEXES)) {
    it(`keeps tracked files, in an index with ${kind}`, () => {
      const long = `build/${"n".repeat(140)}.ts`;
      const folder = repository({ ".gitignore": "*", [long]: "" }, ...init);
      const tracked = ["build/keep/a.ts", long, "pkg/b.gen.ts", "é x/a.ts"];
      git(folder, "add", "--force", ...tracked);
      git(folder, "update-index", ...update);
      assert.deepEqual(agreedFiles(folder), tracked);
    });
  }

  it("reads a linked work tree's own index and its repository's excludes", () => {
    const folder = repository({ ".git/info/exclude": "*.gen.ts" });
    git(folder, "add", "--force", "b.gen.ts");
    git(folder, "commit", "-m", "First");
    const linked = path.join(scratch({}), "linked");
    git(folder, "worktree", "add", linked);
    writeFiles(linked, SOURCES);
    assert.deepEqual(
      agreedFiles(linked).filter((name) => name.includes("gen")),
      ["b.gen.ts"],
    );
  });

  it("agrees with git on random patterns, from the top and from a folder below", () => {
    const folder = repository({});
    git(folder, "add", "pkg/build/keep/b.gen.ts");
    const list = fc.array(fc.constantFrom(...PATTERNS), { maxLength: 4 }).map((lines) => lines.join("\n"));
    const places = [".git/info/exclude", ".gitignore", "pkg/.gitignore", "pkg/build/.gitignore"];
    const agrees = (files: Record<string, string>) => {
      writeFiles(folder, files);
      // A root that is ignored is analysed all the same, so there git is no guide.
      if (agreedFiles(folder).includes("pkg/a.ts")) agreedFiles(path.join(folder, "pkg"));
    };
    const lists = fc.record(Object.fromEntries(places.map((place) => [place, list])));
    fc.assert(fc.property(lists, agrees), { numRuns: 300, seed: 1 });
  });
});
