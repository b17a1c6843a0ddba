import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import { version } from "../../package.json";
import { applyEdits } from "../../src/data/edits";
import { ASSISTS, RULE_NAMES } from "../../src/data/rules";
import { scratchFolders } from "../engine/support/scratch";
import { CLI, FIXED, LOOP, PLAIN_LOOP, PROJECT, run } from "./support/run";

describe("no-raw-loops check", () => {
  const scratch = scratchFolders();
  const manyLoops = (count: number) =>
    Array.from({ length: count }, (_, index) => LOOP.replace("doubled", `f${index}`)).join("");

  it("prints its help and its version", () => {
    const help = run(".", "--help");
    assert.equal(help.status, 0);
    for (const word of [...RULE_NAMES, "--dry-run", "sarif"]) assert.ok(help.stdout.includes(word), word);
    assert.equal(run(".", "--version").stdout, `${version}\n`);
  });

  const WRONG_CALLS: [string[], RegExp][] = [
    [[], /A command is missing/],
    [["lint"], /"lint" is not a command/],
    [["check", "--nope"], /Unknown option '--nope'/],
    [["check", "--rule"], /argument missing/],
    [["check", "--rule", "raw-lop"], /"raw-lop" is not a rule; use one of raw-loop/],
    [["check", "--format", "xml"], /"xml" is not a format/],
    [["check", "--dry-run"], /--dry-run is not an option of check/],
    [["fix", "--rule", "long-lambda"], /fixed in the editor/],
    [["check", "--update-baseline", "--all"], /neither --all nor --format/],
    [["check", "--workers", "0"], /whole number/],
    [["fix", "--cache"], /--cache is not an option of fix/],
    [["check", "missing.ts"], /missing\.ts: .*no such file/],
  ];
  for (const [args, message] of WRONG_CALLS) {
    it(`exits with 2 and one line for "${args.join(" ")}"`, () => {
      const { status, stdout, stderr } = run(scratch({}), ...args);
      assert.deepEqual([status, stdout, stderr.split("\n").length], [2, "", 2]);
      assert.match(stderr, message);
    });
  }

  it("lists findings and exits with 1; hints show only when asked for", () => {
    const folder = scratch({ ...PROJECT, "src/a.ts": LOOP, "src/b.ts": PLAIN_LOOP });
    const { status, stdout } = run(folder, "check");
    assert.equal(status, 1);
    assert.match(
      stdout,
      /^src\/a\.ts:3:3: information: .*map.* \[raw-loop\]\n {2}safe: .*\n\n1 finding in 2 files; .* can rewrite 1\.\n$/,
    );
    assert.equal(run(folder, "check", "src/b.ts").status, 0);
    const all = run(folder, "check", "src/b.ts", "--all");
    assert.deepEqual([all.status, /b\.ts:2:3: .*\[for-each\]/.test(all.stdout)], [0, true]);
    const picked = run(folder, "check", "--rule", "for-each");
    assert.deepEqual([picked.status, picked.stdout.match(/\[[\w-]+\]$/gm)], [1, ["[for-each]"]]);
  });

  it("prints JSON whose offsets count UTF-16 units after the byte-order mark", () => {
    const text = `// 😀\n${LOOP}`;
    const folder = scratch({ ...PROJECT, "a.ts": `\uFEFF${text}`, "b.min.js": "" });
    const { files, skipped } = JSON.parse(run(folder, "check", "--format", "json").stdout);
    const [{ rule, severity, start, line, column, choices }] = files[0].findings;
    assert.deepEqual(
      [files[0].path, rule, severity, start, line, column],
      ["a.ts", "raw-loop", "information", text.indexOf("for"), 4, 3],
    );
    assert.equal(applyEdits(text, choices[0].edits), `// 😀\n${FIXED}`);
    assert.deepEqual(skipped, [{ path: "b.min.js", reason: "it is minified" }]);
  });

  it("means, by edits that start at one offset, the insertions in their order and then the replacement", () => {
    const edits = [
      { start: 1, end: 2, text: "R" },
      { start: 1, end: 1, text: "1" },
      { start: 1, end: 1, text: "2" },
    ];
    assert.equal(applyEdits("abc", edits), "a12Rc");
  });

  it("prints SARIF with locations and fixes", () => {
    const sarif = JSON.parse(
      run(scratch({ ...PROJECT, "my src/a.ts": LOOP }), "check", "--format", "sarif").stdout,
    );
    const [{ tool, results }] = sarif.runs;
    const [{ ruleId, level, locations, fixes }] = results;
    const { artifactLocation, region } = locations[0].physicalLocation;
    assert.deepEqual(
      [sarif.version, ruleId, level, artifactLocation.uri, region.startLine],
      ["2.1.0", "raw-loop", "note", "my%20src/a.ts", 3],
    );
    assert.deepEqual(
      tool.driver.rules.map(({ id }) => id),
      [...RULE_NAMES, ...ASSISTS],
    );
    const edits = fixes[0].artifactChanges[0].replacements.map(
      ({ deletedRegion: { charOffset, charLength }, insertedContent }) => ({
        start: charOffset,
        end: charOffset + charLength,
        text: insertedContent.text,
      }),
    );
    assert.equal(applyEdits(LOOP, edits), FIXED);
  });

  it("describes in SARIF every rule that it names, and says when a file failed", () => {
    const folder = scratch({
      ...PROJECT,
      "a.ts": `${LOOP}[1].forEach((n) => console.log(n));\n`,
      "b.min.js": "",
    });
    const runOf = (...paths: string[]) =>
      JSON.parse(run(folder, "check", ...paths, "--all", "--format", "sarif").stdout).runs[0];
    const { tool, results, invocations } = runOf();
    assert.ok(results.some(({ ruleId }) => ruleId === "to-loop"));
    for (const { ruleId, ruleIndex } of results) assert.equal(tool.driver.rules[ruleIndex].id, ruleId);
    for (const { id, fullDescription, help } of tool.driver.rules)
      assert.match(`${fullDescription.text} ${help.text}`, /^[A-Z](?!.*undefined).{80,}\.$/, id);
    const outcomeOf = ([{ executionSuccessful, toolExecutionNotifications }]) => [
      executionSuccessful,
      ...toolExecutionNotifications.map(({ level }) => level),
    ];
    assert.deepEqual(outcomeOf(invocations), [true, "note"]);
    assert.deepEqual(outcomeOf(runOf("a.ts", "gone.ts").invocations), [false, "error"]);
  });

  it("prints the same with several workers as with one", () => {
    const packageOf = (name: string, files: number) => ({
      [`${name}/tsconfig.json`]: '{ "compilerOptions": { "target": "es2020", "oops": 1 } }',
      [`${name}/x.min.js`]: "",
      ...Object.fromEntries(Array.from({ length: files }, (_, index) => [`${name}/${index}.ts`, LOOP])),
    });
    const folder = scratch({ ...packageOf("a", 1), ...packageOf("b", 3), ...packageOf("c", 2) });
    const [one, three] = ["1", "3"].map((workers) =>
      run(folder, "check", "--format", "json", "--workers", workers),
    );
    assert.equal(JSON.parse(one!.stdout).files.flatMap(({ findings }) => findings).length, 6);
    assert.deepEqual([three!.status, three!.stdout, three!.stderr], [1, one!.stdout, one!.stderr]);
  });

  it("names a missing path and broken configs once each, and checks the rest", () => {
    const folder = scratch({
      "tsconfig.json": '{ "compilerOptions": ',
      "no-raw-loops.json": "{ oops",
      "a.ts": LOOP,
      "b.ts": LOOP,
    });
    const { status, stdout, stderr } = run(folder, "check", ".", "gone");
    assert.equal(status, 2);
    assert.match(stdout, /2 findings/);
    for (const start of [
      /^gone: /gm,
      /^tsconfig\.json:1: Expression expected/gm,
      /^no-raw-loops\.json: invalid JSON on line 1/gm,
    ]) {
      assert.equal(stderr.match(start)?.length, 1, stderr);
    }
  });

  it("skips a 30 MB file and 20,000 nested brackets under a 512 MB heap, naming the limits", () => {
    const folder = scratch({
      ...PROJECT,
      "a.ts": LOOP,
      "big.ts": LOOP.repeat((30 << 20) / LOOP.length),
      "deep.ts": `x = ${"[".repeat(20_000)}${"]".repeat(20_000)};`,
    });
    const { status, stderr } = spawnSync(process.execPath, ["--max-old-space-size=512", CLI, "check"], {
      cwd: folder,
      encoding: "utf8",
    });
    assert.equal(status, 1);
    assert.equal(
      stderr,
      "big.ts: skipped, because its size is over the limit of 4 MB.\n" +
        "deep.ts: skipped, because its brackets nest deeper than the limit of 500 levels.\n",
    );
  });

  it("analyses code just inside the limits", () => {
    const deep = `export const x = ${"[".repeat(490)}${"]".repeat(490)}, y = ${"'a' + ".repeat(4900)}'';\n`;
    const { stdout, stderr } = run(scratch({ ...PROJECT, "a.ts": deep + LOOP }), "check");
    assert.deepEqual([stderr, /1 finding/.test(stdout)], ["", true]);
  });

  it("gives a pipe all of a long output, and is silent when the reader leaves early", async () => {
    const cwd = scratch({ ...PROJECT, "a.ts": manyLoops(600) });
    assert.equal(JSON.parse(run(cwd, "check", "--format", "json").stdout).files[0].findings.length, 600);
    const child = spawn(process.execPath, [CLI, "check", "--format", "json"], { cwd });
    child.stdout.destroy();
    const [errors, [status]] = await Promise.all([child.stderr.toArray(), once(child, "exit")]);
    assert.deepEqual([errors.join(""), status], ["", 1]);
  });

  it("shows a progress bar on a terminal only", () => {
    const cwd = scratch({
      ...PROJECT,
      "a.ts": LOOP,
      "terminal.cjs": "Object.assign(process.stderr, { isTTY: true, columns: 80 });",
    });
    const env = { ...process.env, TERM: "xterm" };
    const { stderr } = spawnSync(process.execPath, ["-r", "./terminal.cjs", CLI, "check"], {
      cwd,
      env,
      encoding: "utf8",
    });
    assert.match(stderr, /Checking .* 0\/2 files/);
    assert.equal(run(cwd, "check").stderr, "");
  });
});
