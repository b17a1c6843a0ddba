import assert from "node:assert/strict";
import { execFileSync, spawn } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import path from "node:path";
import { applyPatch, parsePatch } from "diff";
import fc from "fast-check";
import iconv from "iconv-lite";
import { patchOf } from "../../src/cli/patch";
import { applyEdits } from "../../src/data/edits";
import { saveText } from "../../src/engine/files/save";
import { scratchFolders } from "../engine/support/scratch";
import { CLI, FIXED, LOOP, PLAIN_LOOP, PROJECT, run } from "./support/run";

/** The same program as different people save it. */
const SAVED_AS: Record<string, (code: string) => Buffer> = {
  "plain.ts": (code) => Buffer.from(code),
  "bom.ts": (code) => Buffer.from(`\uFEFF${code}`),
  "crlf.ts": (code) => Buffer.from(code.replaceAll("\n", "\r\n")),
  "mixed.ts": (code) => Buffer.from(`// one\r\n${code}// two\r\n// three\n`),
  "no final newline.ts": (code) => Buffer.from(code.trimEnd()),
  "shebang.ts": (code) => Buffer.from(`#!/usr/bin/env node\n${code}`),
  "dossier é/ünï.ts": (code) => Buffer.from(`// 😀\n${code}`),
  "western.ts": (code) => iconv.encode(`// café… 5 €\n${code}`, "windows1252"),
  "cyrillic.ts": (code) => iconv.encode(`// Привет, Ђђ\n${code}`, "windows1251"),
  "every byte.ts": (code) =>
    Buffer.concat([
      Buffer.from("// "),
      Buffer.from(Array.from({ length: 128 }, (_, i) => i + 128)),
      Buffer.from(`\n${code}`),
    ]),
  "utf16 le.ts": (code) => iconv.encode(`\uFEFF// é😀\r\n${code.replaceAll("\n", "\r\n")}`, "utf16le"),
  "utf16 be.ts": (code) => iconv.encode(`\uFEFF${code}`, "utf16be"),
  "utf16 unmarked.ts": (code) => iconv.encode(code, "utf16le"),
};

describe("no-raw-loops fix", () => {
  const scratch = scratchFolders();
  const read = (folder: string, name: string) => fs.readFileSync(path.join(folder, name), "utf8");

  function withSaved(names: string[]) {
    const folder = scratch({ ...PROJECT, ...Object.fromEntries(names.map((name) => [name, ""])) });
    names.forEach((name) => fs.writeFileSync(path.join(folder, name), SAVED_AS[name]!(LOOP)));
    const assertAll = (code: string) =>
      names.forEach((name) =>
        assert.deepEqual(fs.readFileSync(path.join(folder, name)), SAVED_AS[name]!(code), name),
      );
    return { folder, assertAll };
  }

  it("rewrites loops, leaves hints unless they are picked, and changes nothing the second time", () => {
    const folder = scratch({ ...PROJECT, "a.ts": LOOP, "b.ts": PLAIN_LOOP });
    const { status, stdout } = run(folder, "fix");
    assert.deepEqual([status, stdout], [0, "a.ts: 1 loop\nRewrote 1 loop in 1 file.\n"]);
    assert.deepEqual([read(folder, "a.ts"), read(folder, "b.ts")], [FIXED, PLAIN_LOOP]);
    assert.equal(run(folder, "fix").stdout, "Nothing to rewrite.\n");
    run(folder, "fix", "--rule", "for-each");
    assert.match(read(folder, "b.ts"), /numbers\.forEach/);
  });

  it("keeps each file as it was saved", () => {
    const { folder, assertAll } = withSaved(Object.keys(SAVED_AS));
    assert.equal(run(folder, "fix").stderr, "");
    assertAll(FIXED);
  });

  it("prints with --dry-run a diff that git applies, and changes nothing itself", () => {
    const { folder, assertAll } = withSaved(
      Object.keys(SAVED_AS).filter((name) => !name.startsWith("utf16")),
    );
    const input = execFileSync(process.execPath, [CLI, "fix", "--dry-run"], { cwd: folder, stdio: "pipe" });
    assertAll(LOOP);
    execFileSync("git", ["-c", "core.autocrlf=false", "apply", "--whitespace=nowarn"], {
      cwd: folder,
      input,
    });
    assertAll(FIXED);
  });

  for (const [place, repository, top] of [
    ["the folder that holds both", undefined, ".."],
    ["the top of the repository", ".", "../.."],
    ["a repository of its own", "code/x", "../x"],
  ] as const) {
    it(`makes the patch of a path outside the current folder for ${place}`, () => {
      const folder = scratch({ ...PROJECT, "code/here/.keep": "", "code/x/src/a.ts": LOOP });
      if (repository) execFileSync("git", ["init", "-q", repository], { cwd: folder, stdio: "pipe" });
      const here = path.join(folder, "code/here");
      const { stdout, stderr } = run(here, "fix", "../x", "--dry-run");
      assert.equal(stderr, `Would rewrite 1 loop in 1 file. Apply the patch in ${top}/.\n`);
      execFileSync("git", ["-c", "core.autocrlf=false", "apply"], {
        cwd: path.join(here, top),
        input: stdout,
      });
      assert.equal(read(folder, "code/x/src/a.ts"), FIXED);
    });
  }

  it("stops a dry run at Ctrl+C", async function () {
    if (process.platform === "win32") this.skip();
    const loops = Array.from({ length: 4000 }, (_, index) => LOOP.replace("doubled", `f${index}`)).join("");
    const terminal = "Object.assign(process.stderr, { isTTY: true, columns: 80 });";
    const cwd = scratch({ ...PROJECT, "a.ts": loops, "terminal.cjs": terminal });
    const env = { ...process.env, TERM: "xterm" };
    const child = spawn(process.execPath, ["-r", "./terminal.cjs", CLI, "fix", "--dry-run"], { cwd, env });
    // The progress bar shows that the work has begun.
    await once(child.stderr, "data");
    child.kill("SIGINT");
    const [output, [status]] = await Promise.all([child.stdout.toArray(), once(child, "exit")]);
    assert.deepEqual([status, output, read(cwd, "a.ts")], [130, [], loops]);
  });

  it("turns any edits into a patch that gives their result", () => {
    const folder = scratch({ "a.ts": "" });
    const text = (maxLength: number) =>
      fc.string({ unit: fc.constantFrom("a", "b", "\n", "\n"), maxLength, size: "max" });
    const pieces = fc.array(fc.tuple(text(30), text(5), text(5)), { minLength: 1, maxLength: 6 });
    const holds = (parts: string[][], tail: string) => {
      let before = "";
      const edits = parts.map(([kept, old, fresh]) => {
        before += kept! + old!;
        return { start: before.length - old!.length, end: before.length, text: fresh! };
      });
      before += tail;
      const after = applyEdits(before, edits);
      fc.pre(before !== "" && after !== "" && after !== before);
      const patch = patchOf(folder, path.join(folder, "a.ts"), before, edits).toString();
      const [{ hunks }] = parsePatch(patch);
      for (const { oldStart, newStart, lines } of hunks) {
        const side = (other: string) =>
          lines.filter((line) => !`${other}\\`.includes(line[0]!)).map((line) => line.slice(1));
        assert.deepEqual(
          before
            .split("\n")
            .slice(oldStart - 1)
            .slice(0, side("+").length),
          side("+"),
        );
        assert.deepEqual(
          after
            .split("\n")
            .slice(newStart - 1)
            .slice(0, side("-").length),
          side("-"),
        );
      }
      assert.equal(applyPatch(before, patch), after);
    };
    fc.assert(fc.property(pieces, text(12), holds), { numRuns: 2000, seed: 1 });
  });

  describe("while another program holds the file", () => {
    const { renameSync } = fs;
    afterEach(() => (fs.renameSync = renameSync));

    function saveDespite(refusals: number, meanwhile?: (file: string) => void) {
      const folder = scratch({ "a.ts": LOOP });
      fs.renameSync = (from, to) => {
        if (refusals-- <= 0) return renameSync(from, to);
        meanwhile?.(String(to));
        throw Object.assign(new Error("held"), { code: "EPERM" });
      };
      let fault;
      try {
        saveText(path.join(folder, "a.ts"), LOOP, FIXED);
      } catch (error) {
        fault = (error as Error).message;
      }
      assert.deepEqual(fs.readdirSync(folder), ["a.ts"]);
      return [read(folder, "a.ts"), fault];
    }

    it("tries the rename again", () => assert.deepEqual(saveDespite(3), [FIXED, undefined]));
    it("gives up in the end, and leaves the file", () =>
      assert.deepEqual(saveDespite(Infinity), [LOOP, "held"]));
    it("keeps what that program writes", () => {
      const outcome = saveDespite(1, (file) => fs.writeFileSync(file, "theirs"));
      assert.deepEqual(outcome, ["theirs", "it changed while it was being fixed"]);
    });
  });

  it("keeps the mode, and writes through a link", () => {
    const folder = scratch({ ...PROJECT, "real/a.ts": LOOP, "src/.keep": "" });
    fs.chmodSync(path.join(folder, "real/a.ts"), 0o751);
    const { mode } = fs.statSync(path.join(folder, "real/a.ts"));
    fs.symlinkSync("../real/a.ts", path.join(folder, "src/link.ts"));
    run(folder, "fix", "src");
    assert.ok(fs.lstatSync(path.join(folder, "src/link.ts")).isSymbolicLink());
    assert.deepEqual(
      [read(folder, "real/a.ts"), fs.statSync(path.join(folder, "real/a.ts")).mode],
      [FIXED, mode],
    );
    assert.deepEqual(fs.readdirSync(path.join(folder, "real")), ["a.ts"]);
  });

  it("names a read-only file and goes on", () => {
    const folder = scratch({ ...PROJECT, "a.ts": LOOP, "b.ts": LOOP });
    fs.chmodSync(path.join(folder, "a.ts"), 0o444);
    const { status, stderr } = run(folder, "fix");
    assert.deepEqual([status, stderr], [2, "a.ts: skipped, because it is read-only.\n"]);
    assert.deepEqual([read(folder, "a.ts"), read(folder, "b.ts")], [LOOP, FIXED]);
  });

  it("fixes a folder inside node_modules when it is named", () => {
    const folder = scratch({ ".gitignore": "node_modules", "node_modules/p/src/a.ts": LOOP });
    assert.equal(run(folder, "fix").stdout, "Nothing to rewrite.\n");
    run(folder, "fix", "node_modules/p/src");
    assert.equal(read(folder, "node_modules/p/src/a.ts"), FIXED);
  });

  it("never writes over a file that has changed meanwhile", () => {
    const folder = scratch({ "a.ts": "edited by the user" });
    assert.throws(() => saveText(path.join(folder, "a.ts"), LOOP, FIXED), /changed while it was being fixed/);
    assert.deepEqual([read(folder, "a.ts"), fs.readdirSync(folder)], ["edited by the user", ["a.ts"]]);
  });

  it("leaves every file whole when it is killed in the middle of a write", async () => {
    const killer = `const fs = require("node:fs"), { writeFileSync } = fs;
      let writes = 0;
      fs.writeFileSync = (file, bytes) => {
        writeFileSync(file, ++writes === 2 ? bytes.subarray(0, 10) : bytes);
        if (writes === 2) process.kill(process.pid, "SIGKILL");
      };`;
    const cwd = scratch({ ...PROJECT, "a.ts": LOOP, "b.ts": LOOP, "killer.cjs": killer });
    const [status] = await once(spawn(process.execPath, ["-r", "./killer.cjs", CLI, "fix"], { cwd }), "exit");
    assert.notEqual(status, 0);
    assert.deepEqual([read(cwd, "a.ts"), read(cwd, "b.ts")], [FIXED, LOOP]);
  });
});
