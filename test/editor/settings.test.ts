import assert from "node:assert/strict";
import * as vscode from "vscode";
import firstRelease from "../project/first-release/settings.json";
import { eventually } from "../support/eventually";
import { SOME } from "../support/samples";
import { expectRules, findingsOf } from "./support/editing";
import { changeSetting, cleanUp, openOnly, Project } from "./support/project";

const { Information, Warning, Error: Failure } = vscode.DiagnosticSeverity;

const assertLevel = (document, level) =>
  assert.deepEqual(
    findingsOf(document).map(({ severity }) => severity),
    [level],
  );
const expectLevel = (document, level) => eventually(() => assertLevel(document, level));

describe("settings", () => {
  afterEach(cleanUp);

  it("give a rule its level or turn it off, with no reload", async () => {
    const document = await openOnly("a.ts", SOME);
    await expectLevel(document, Information);
    await changeSetting("noRawLoops.rules.raw-loop", "error");
    await expectLevel(document, Failure);
    await changeSetting("noRawLoops.rules.raw-loop", "off");
    await expectRules(document, []);
  });

  it("exclude files by glob", async () => {
    const project = new Project({ "a.ts": SOME, "generated/b.ts": SOME });
    const [kept, excluded] = [await project.open("a.ts"), await project.open("generated/b.ts")];
    await expectRules(excluded, ["raw-loop"]);
    await changeSetting("noRawLoops.exclude", ["**/generated/**"]);
    await expectRules(excluded, []);
    await expectRules(kept, ["raw-loop"]);
  });

  it("differ between the roots of a workspace", async () => {
    const [first, second] = [new Project({ "a.ts": SOME }, 0), new Project({ "a.ts": SOME }, 1)];
    await changeSetting("noRawLoops.rules.raw-loop", "warning", second.root);
    await expectLevel(await second.open("a.ts"), Warning);
    await expectLevel(await first.open("a.ts"), Information);
  });

  it("set the limit of a long lambda", async () => {
    const text = `export const squares = (sides: number[]) =>
  sides.map((side) => {
    const half = side / 2;
    const quarter = half * half;
    return quarter * 4;
  });
`;
    const document = await openOnly("a.ts", text + SOME);
    await expectRules(document, ["raw-loop"]);
    await changeSetting("noRawLoops.longLambda.maxStatements", 2);
    await expectRules(document, ["long-lambda", "raw-loop"]);
  });

  it("come from no-raw-loops.json as it changes, unless the user has set them", async () => {
    const config = (level) => ({ "no-raw-loops.json": JSON.stringify({ rules: { "raw-loop": level } }) });
    const project = new Project({ "a.ts": SOME, ...config("warning") });
    const document = await project.open("a.ts");
    await expectLevel(document, Warning);
    await project.writeUntil(config("error"), () => assertLevel(document, Failure));
    await changeSetting("noRawLoops.rules.raw-loop", "information");
    await expectLevel(document, Information);
  });

  it("of the first release still hold", async () => {
    for (const [name, value] of Object.entries(firstRelease)) await changeSetting(name, value);
    const project = new Project({ "a.ts": SOME, "vendor/b.ts": SOME });
    const excluded = await project.open("vendor/b.ts");
    await expectLevel(await project.open("a.ts"), Warning);
    assert.deepEqual(findingsOf(excluded), []);
  });

  it("leave what the baseline holds as a hint, for as long as it does", async () => {
    const entry = { rule: "raw-loop", at: "hasNegative: for (const value of values)", hash: "" };
    const baseline = (files) => ({ "no-raw-loops-baseline.json": JSON.stringify({ version: 1, files }) });
    const project = new Project({ "a.ts": SOME, ...baseline({ "a.ts": [entry] }) });
    const document = await project.open("a.ts");
    await expectLevel(document, vscode.DiagnosticSeverity.Hint);
    await project.writeUntil(baseline({}), () => assertLevel(document, Information));
  });

  it("that make no sense do not stop the analysis", async () => {
    await changeSetting("noRawLoops.rules.raw-loop", "loud");
    await changeSetting("noRawLoops.exclude", 7);
    await expectLevel(await openOnly("a.ts", SOME), Information);
  });
});
