import assert from "node:assert/strict";
import * as vscode from "vscode";
import { eventually } from "../support/eventually";
import { CHAIN, FILTER_MAP, SOME, UNTYPED } from "../support/samples";
import {
  actionsAt,
  assertUndoes,
  executeCommand,
  expectRules,
  findAction,
  isShowingDiff,
  perform,
  putCursor,
  rangeOf,
  replace,
  takeFirstChoice,
} from "./support/editing";
import { cleanUp, openOnly, Project } from "./support/project";

describe("code actions", () => {
  afterEach(cleanUp);

  it("fix a finding in one undo step", async () => {
    const document = await openOnly("a.ts", FILTER_MAP);
    const action = await findAction(document, "for (", /filter/, "quickfix");
    assert.ok(action.isPreferred);
    await perform(action);
    assert.match(document.getText(), CHAIN);
    await expectRules(document, []);
    await assertUndoes(document, FILTER_MAP);
  });

  it("are refactorings on the header, and absent in the body", async () => {
    const document = await openOnly("a.ts", FILTER_MAP);
    const action = await findAction(document, "of people", /filter/, "refactor.rewrite");
    assert.deepEqual(await actionsAt(document, "names.push"), []);
    await perform(action);
    assert.match(document.getText(), CHAIN);
  });

  it("are listed once in the light bulb", async () => {
    const document = await openOnly("a.ts", FILTER_MAP);
    await findAction(document, "for (", /^Compare choices/);
    const titles = (await actionsAt(document, "for (")).map((action) => action.title);
    assert.deepEqual(titles, [...new Set(titles)]);
  });

  it("say in the title that a choice needs review, and never prefer it", async () => {
    const document = await openOnly("a.js", UNTYPED);
    const action = await findAction(document, "for (", /map.* \(review: .*rows/);
    assert.ok(!action.isPreferred);
    await perform(action);
    assert.match(document.getText(), /rows\.map\(/);
  });

  it("keep CRLF line ends", async () => {
    const document = await openOnly("a.ts", (SOME + FILTER_MAP).replaceAll("\n", "\r\n"));
    await perform(await findAction(document, "for (const person", /filter/));
    assert.match(document.getText(), CHAIN);
    assert.ok(document.getText().startsWith(SOME.replaceAll("\n", "\r\n")));
    assert.doesNotMatch(document.getText(), /[^\r]\n/);
  });

  it("are not applied to a text that has changed since they were offered", async () => {
    const document = await openOnly("a.ts", FILTER_MAP);
    const action = await findAction(document, "for (", /filter/);
    // The loop stays where it was, so that only the version tells the two texts apart.
    await replace(document, "if (person.active)", "if (!person.active)");
    const edited = document.getText();
    await perform(action);
    assert.equal(document.getText(), edited);
  });

  it("are not applied to a text that changes while the types are checked", async () => {
    const document = await openOnly("a.ts", `${FILTER_MAP}// end\n`);
    const action = await findAction(document, "for (", /filter/);
    await Promise.all([perform(action), replace(document, "export", "// moved\nexport")]);
    assert.equal(document.getText(), `// moved\n${FILTER_MAP}// end\n`);
  });

  it("are not applied once another file has made them wrong", async () => {
    const text = `import type { Values } from "./types";\n${SOME.replace("number[]", "Values")}`;
    const project = new Project({ "a.ts": text, "types.ts": "export type Values = number[];\n" });
    const types = await project.open("types.ts");
    const document = await project.open("a.ts");
    const action = await findAction(document, "for (", /some/);
    await replace(types, "number[]", "Generator<number>");
    await perform(action);
    assert.equal(document.getText(), text);
  });

  it("write the comment that silences a finding", async () => {
    const document = await openOnly("a.ts", FILTER_MAP);
    await expectRules(document, ["raw-loop"]);
    await perform(await findAction(document, "for (", /^Ignore raw-loop here/, "quickfix"));
    assert.equal(document.getText(), FILTER_MAP.replace("  for", "  // no-raw-loops-ignore raw-loop\n  for"));
    await expectRules(document, []);
  });

  it("write the comment that silences a file", async () => {
    const document = await openOnly("a.ts", FILTER_MAP + SOME);
    await expectRules(document, ["raw-loop", "raw-loop"]);
    await perform(await findAction(document, "for (", /^Ignore raw-loop in this file/, "quickfix"));
    assert.equal(document.getText(), `// no-raw-loops-ignore-file raw-loop\n${FILTER_MAP}${SOME}`);
    await expectRules(document, []);
  });

  it("link a finding's hover to the panel, and trust no other command", async () => {
    const document = await openOnly("a.ts", FILTER_MAP);
    await expectRules(document, ["raw-loop"]);
    const { start } = rangeOf(document, "for (");
    const hovers = await executeCommand<vscode.Hover[]>("vscode.executeHoverProvider", document.uri, start);
    const contents = hovers.flatMap((hover) => hover.contents as vscode.MarkdownString[]);
    const code = contents.find(({ value }) => CHAIN.test(value));
    const link = contents.find(({ value }) => value.includes("command:noRawLoops.compareChoices"));
    assert.ok(code && !code.isTrusted);
    assert.deepEqual(link?.isTrusted, { enabledCommands: ["noRawLoops.compareChoices"] });
  });
});

describe("Refactor at Cursor", () => {
  afterEach(cleanUp);

  it("shows a diff, applies the choice and closes the diff", async () => {
    const document = await openOnly("a.ts", FILTER_MAP);
    putCursor(document, "names.push");
    await takeFirstChoice("noRawLoops.refactorAtCursor");
    assert.match(document.getText(), CHAIN);
    await eventually(() => assert.ok(!isShowingDiff()));
    await assertUndoes(document, FILTER_MAP);
  });

  it("leaves nothing behind when it is dismissed", async () => {
    const document = await openOnly("a.ts", FILTER_MAP);
    putCursor(document, "for (");
    const done = executeCommand("noRawLoops.refactorAtCursor");
    await eventually(() => assert.ok(isShowingDiff()));
    await executeCommand("workbench.action.closeQuickOpen");
    await done;
    await eventually(() => assert.equal(vscode.window.activeTextEditor?.document, document));
    assert.ok(!isShowingDiff());
    assert.equal(document.getText(), FILTER_MAP);
  });
});

describe("fixing a whole file", () => {
  afterEach(cleanUp);

  it("applies every safe rewrite in one undo step", async () => {
    const document = await openOnly("a.ts", SOME + FILTER_MAP);
    await executeCommand("noRawLoops.fixAllInFile");
    assert.match(document.getText(), /return values\.some\(/);
    assert.match(document.getText(), CHAIN);
    await assertUndoes(document, SOME + FILTER_MAP);
  });

  it("leaves rewrites that need review", async () => {
    const document = await openOnly("a.js", UNTYPED);
    await executeCommand("noRawLoops.fixAllInFile");
    assert.equal(document.getText(), UNTYPED);
  });
});
