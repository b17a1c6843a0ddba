import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually } from "../support/eventually";
import { CHAIN, FILTER_MAP, SOME } from "../support/samples";
import {
  actionsAt,
  executeCommand,
  expectRules,
  findAction,
  findingsOf,
  perform,
  rangeOf,
  replace,
} from "./support/editing";
import { changeSetting, cleanUp, openOnly, Project } from "./support/project";
import { holdBack } from "./support/worker";

const PLAIN_JS = `export function doubled() {
  const values = [1, 2, 3];
  const result = [];
  for (const value of values) result.push(value * 2);
  return result;
}
`;

describe("diagnostics", () => {
  afterEach(cleanUp);

  it("name the algorithm and underline only the header", async () => {
    const document = await openOnly("a.ts", FILTER_MAP);
    const [finding] = await expectRules(document, ["raw-loop"]);
    assert.match(finding.message, /^This loop is a filter, then a map/);
    assert.equal(finding.severity, vscode.DiagnosticSeverity.Information);
    assert.equal(document.getText(finding.range), "for (const person of people)");
  });

  for (const [name, text] of [
    ["a.tsx", `${SOME}export const view = <p>{1}</p>;\n`],
    ["a.js", PLAIN_JS],
    ["a.jsx", `${PLAIN_JS}export const view = <p>{1}</p>;\n`],
  ]) {
    it(`are given in ${name}`, async () => {
      await expectRules(await openOnly(name, text), ["raw-loop"]);
    });
  }

  it("follow unsaved text", async () => {
    const document = await openOnly("a.ts", `${SOME}// more\n`);
    await expectRules(document, ["raw-loop"]);
    await replace(document, "// more\n", FILTER_MAP);
    await expectRules(document, ["raw-loop", "raw-loop"]);
    assert.ok(document.isDirty);
  });

  it("come first for the lines in view of a long file, hints too, while the others keep their place", async () => {
    const hint =
      "export function show(lines: string[]) {\n  for (const line of lines) void line.trim();\n}\n";
    const document = await openOnly("a.ts", `// top\n${"\n".repeat(1000)}${SOME}// bottom\n`);
    await expectRules(document, ["raw-loop"]);
    // Stands between the two steps, so that VS Code cannot announce them as one.
    let release = holdBack("analyse");
    try {
      const edit = new vscode.WorkspaceEdit();
      edit.replace(document.uri, rangeOf(document, "// top\n"), hint);
      edit.replace(document.uri, rangeOf(document, "// bottom\n"), FILTER_MAP);
      await vscode.workspace.applyEdit(edit);
      await eventually(() => {
        const places = findingsOf(document).map(({ code, range }) => `${code} ${range.start.line}`);
        // A late file event starts both steps anew, and they must not wait behind an outdated request.
        release();
        release = holdBack("analyse");
        assert.deepEqual(places, ["for-each 1", "raw-loop 1004"]);
      });
    } finally {
      release();
    }
    await expectRules(document, ["for-each", "raw-loop", "raw-loop"]);
  });

  it("are never shown for a text that a burst of edits has left behind", async () => {
    const document = await openOnly("a.ts", SOME);
    await expectRules(document, ["raw-loop"]);
    for (let line = 0; line < 20; line++) await replace(document, "export", "\nexport");
    await eventually(() => assert.equal(findingsOf(document)[0].range.start.line, 21));
    assert.equal(document.getText(findingsOf(document)[0].range), "for (const value of values)");
  });

  it("are given and fixed in an untitled document", async () => {
    const document = await vscode.workspace.openTextDocument({ language: "typescript", content: FILTER_MAP });
    await vscode.window.showTextDocument(document);
    await expectRules(document, ["raw-loop"]);
    await perform(await findAction(document, "for (", /filter/));
    assert.match(document.getText(), CHAIN);
  });

  it("go when the document is closed", async () => {
    const project = new Project({ "a.ts": SOME });
    await executeCommand("vscode.open", project.uri("a.ts"));
    await expectRules(project.uri("a.ts"), ["raw-loop"]);
    await executeCommand("workbench.action.closeActiveEditor");
    await expectRules(project.uri("a.ts"), []);
  });

  it("go when the document is no longer code", async () => {
    const document = await openOnly("a.ts", SOME);
    await expectRules(document, ["raw-loop"]);
    await vscode.languages.setTextDocumentLanguage(document, "plaintext");
    await expectRules(document, []);
  });

  it("leave the broken part of a half-typed file alone", async () => {
    const document = await openOnly("a.ts", SOME + FILTER_MAP);
    await expectRules(document, ["raw-loop", "raw-loop"]);
    await replace(document, "names.push(person.name);", "names.push(person.");
    const [finding] = await expectRules(document, ["raw-loop"]);
    assert.equal(document.getText(finding.range), "for (const value of values)");
    assert.deepEqual(await actionsAt(document, "for (const person"), []);
  });

  describe("in components", () => {
    const vue = `<template>\n  <p>é {{ activeNames([]) }}</p>\n</template>\n<script lang="ts">\n${FILTER_MAP}</script>\n`;
    const svelte = `<script module lang="ts">\n${FILTER_MAP}</script>\n\n<p>{activeNames([])}</p>\n`;

    for (const [name, text] of [
      ["a.vue", vue],
      ["a.svelte", svelte],
    ]) {
      it(`are given and fixed in the script of ${name}`, async () => {
        const document = await openOnly(name, text);
        const [finding] = await expectRules(document, ["raw-loop"]);
        assert.equal(document.getText(finding.range), "for (const person of people)");
        await perform(await findAction(document, "for (", /filter/));
        assert.match(document.getText(), CHAIN);
        assert.match(document.getText(), /<p>.*activeNames\(\[\]\).*<\/p>/);
      });
    }

    it("are given where the user has Vue files open as HTML", async () => {
      await changeSetting("files.associations", { "*.vue": "html" });
      const document = await openOnly("a.vue", vue);
      assert.equal(document.languageId, "html");
      await expectRules(document, ["raw-loop"]);
      await findAction(document, "for (", /filter/);
    });
  });
});
