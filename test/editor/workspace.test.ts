import assert from "node:assert/strict";
import fs from "node:fs";
import * as vscode from "vscode";
import { eventually } from "../support/eventually";
import { CHAIN, FILTER_MAP, SOME } from "../support/samples";
import { STRICT_TSCONFIG } from "../support/write-files";
import {
  actionsAt,
  answerPreview,
  assertRules,
  executeCommand,
  expectRules,
  findAction,
  replace,
} from "./support/editing";
import { changeSetting, cleanUp, Project } from "./support/project";

const IMPORTING = `import type { Values } from "./types";\n${SOME.replace("number[]", "Values")}`;
const ARRAY = "export type Values = number[];\n";
const GENERATOR = "export type Values = Generator<number>;\n";
const LAST_EVEN = `export function lastEven(values: number[]): number | undefined {
  for (let i = values.length - 1; i >= 0; i--) {
    if (values[i] % 2 === 0) return values[i];
  }
  return undefined;
}
`;

async function assertNoAction(document, title) {
  const titles = (await actionsAt(document, "for (")).map((action) => action.title);
  assert.doesNotMatch(titles.join("; "), title);
}

/** A generator has no `some` under ES2023, so such a loop is no longer a reported algorithm. */
function assertNotReported(uri) {
  const shown = vscode.languages.getDiagnostics(uri).filter(({ code }) => code === "raw-loop");
  assert.deepEqual(
    shown.filter(({ severity }) => severity !== vscode.DiagnosticSeverity.Hint),
    [],
  );
}

describe("findings are refreshed", () => {
  afterEach(cleanUp);

  it("when an imported file changes on disk", async () => {
    const project = new Project({ "a.ts": IMPORTING, "types.ts": ARRAY });
    const document = await project.open("a.ts");
    await expectRules(document, ["raw-loop"]);
    await project.writeUntil({ "types.ts": GENERATOR }, () => assertNotReported(document.uri));
  });

  it("when an imported file has unsaved changes", async () => {
    const project = new Project({ "a.ts": IMPORTING, "types.ts": ARRAY });
    const types = await project.open("types.ts");
    const document = await project.open("a.ts");
    await expectRules(document, ["raw-loop"]);
    await replace(types, ARRAY, GENERATOR);
    await eventually(() => assertNotReported(document.uri));
  });

  it("when the tsconfig changes", async () => {
    const project = new Project({ "a.ts": LAST_EVEN });
    const document = await project.open("a.ts");
    await findAction(document, "for (", /findLast/);
    const older = STRICT_TSCONFIG.replaceAll("es2023", "es2020");
    await project.writeUntil({ "tsconfig.json": older }, () => assertNoAction(document, /findLast/));
  });
});

describe("Scan Workspace", () => {
  afterEach(async () => {
    await executeCommand("noRawLoops.clearScan");
    await cleanUp();
  });

  async function scanned(project: Project, name: string) {
    await executeCommand("noRawLoops.scanWorkspace");
    await expectRules(project.uri(name), ["raw-loop"]);
  }

  it("reports closed files in every root, and skips what is not the user's source", async () => {
    const skipped = ["ignored/c.ts", "node_modules/p/index.ts", "bundle.min.js"];
    const first = new Project({
      "a.ts": SOME,
      ".gitignore": "ignored\n",
      ...Object.fromEntries(skipped.map((name) => [name, SOME.replace(/: (number\[\]|boolean)/g, "")])),
    });
    const second = new Project({ "b.vue": `<script lang="ts">\n${FILTER_MAP}</script>\n` }, 1);
    await scanned(first, "a.ts");
    const [{ range }] = await expectRules(second.uri("b.vue"), ["raw-loop"]);
    assert.deepEqual([range.start.line, range.start.character, range.end.character], [3, 2, 30]);
    for (const name of skipped) assertRules(first.uri(name), []);
  });

  it("stays true as files are made, changed and deleted", async () => {
    const project = new Project({ "a.ts": IMPORTING, "types.ts": ARRAY, "old/b.ts": SOME });
    await scanned(project, "a.ts");
    await project.writeUntil({ "new.ts": SOME }, () => assertRules(project.uri("new.ts"), ["raw-loop"]));
    await project.writeUntil({ "types.ts": GENERATOR }, () => assertNotReported(project.uri("a.ts")));
    assertRules(project.uri("old/b.ts"), ["raw-loop"]);
    fs.rmSync(project.uri("old").fsPath, { recursive: true });
    await expectRules(project.uri("old/b.ts"), []);
  });

  it("follows the settings, and can be cleared", async () => {
    const project = new Project({ "a.ts": SOME, "b.ts": SOME });
    await scanned(project, "a.ts");
    await changeSetting("noRawLoops.exclude", ["**/a.ts"]);
    await expectRules(project.uri("a.ts"), []);
    assertRules(project.uri("b.ts"), ["raw-loop"]);
    await executeCommand("noRawLoops.clearScan");
    await expectRules(project.uri("b.ts"), []);
  });

  it("goes back to a file's text on disk when its edits are thrown away", async () => {
    const project = new Project({ "a.ts": SOME });
    await scanned(project, "a.ts");
    await executeCommand("vscode.open", project.uri("a.ts"));
    const { document } = await eventually(() => vscode.window.activeTextEditor ?? assert.fail("no editor"));
    await replace(document, SOME, "");
    await expectRules(document, []);
    await executeCommand("workbench.action.revertAndCloseActiveEditor");
    await expectRules(project.uri("a.ts"), ["raw-loop"]);
  });
});

describe("Fix All in Workspace", () => {
  afterEach(cleanUp);

  const fixAll = (answer) => answerPreview(executeCommand("noRawLoops.fixAllInWorkspace"), answer);
  const textOf = async (uri) => (await vscode.workspace.openTextDocument(uri)).getText();

  it("rewrites open and closed files in every root", async () => {
    const first = new Project({ "a.ts": `${SOME}// more\n` });
    const second = new Project({ "b.ts": `\ufeff${FILTER_MAP.replaceAll("\n", "\r\n")}` }, 1);
    const unsaved = await first.open("a.ts");
    await replace(unsaved, "// more\n", FILTER_MAP);
    await fixAll("apply");
    assert.match(unsaved.getText(), /return values\.some\(/);
    assert.match(unsaved.getText(), CHAIN);
    assert.match(
      await textOf(second.uri("b.ts")),
      new RegExp(`^export[^\n]*\\{\r\n  ${CHAIN.source}\r\n\\}\r\n$`),
    );
  });

  it("changes nothing when the preview is discarded", async () => {
    const project = new Project({ "a.ts": SOME });
    await fixAll("discard");
    assert.equal(await textOf(project.uri("a.ts")), SOME);
  });

  it("leaves out a file that VS Code would damage by reading it in another encoding", async () => {
    const project = new Project({ "a.ts": SOME, "b.ts": SOME });
    const legacy = Buffer.from(`// café\n${FILTER_MAP}`, "latin1");
    fs.writeFileSync(project.uri("legacy.ts").fsPath, legacy);
    await fixAll("apply");
    assert.match(await textOf(project.uri("a.ts")), /return values\.some\(/);
    assert.deepEqual(fs.readFileSync(project.uri("legacy.ts").fsPath), legacy);
    assert.doesNotMatch(await textOf(project.uri("legacy.ts")), CHAIN);
  });
});
