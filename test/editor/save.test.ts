import assert from "node:assert/strict";
import { eventually } from "../support/eventually";
import { CHAIN, FILTER_MAP, SOME } from "../support/samples";
import { executeCommand, expectRules, findAction, replace } from "./support/editing";
import { changeSetting, cleanUp, Project } from "./support/project";
import { holdBack } from "./support/worker";

const OURS = { "source.fixAll.noRawLoops": "explicit" };
const GENERAL = { "source.fixAll": "explicit" };

describe("a save", () => {
  afterEach(cleanUp);

  async function edited(onSave: object) {
    await changeSetting("editor.codeActionsOnSave", onSave);
    const project = new Project({ "a.ts": `${SOME}// more\n` });
    const document = await project.open("a.ts");
    await expectRules(document, ["raw-loop"]);
    await replace(document, "// more\n", FILTER_MAP);
    const save = async () => {
      await executeCommand("workbench.action.files.save");
      await eventually(() => assert.ok(!document.isDirty));
      return project.read("a.ts");
    };
    return { document, save };
  }

  for (const onSave of [OURS, { ...GENERAL, ...OURS }]) {
    it(`fixes loops with ${Object.keys(onSave).join(" and ")}`, async () => {
      const { document, save } = await edited(onSave);
      // On a slow machine the first save may run out of patience.
      await eventually(async () => assert.match(await save(), CHAIN));
      assert.match(document.getText(), /return values\.some\(/);
    });
  }

  it("asks for no fixes with the general source.fixAll alone", async () => {
    const { save } = await edited(GENERAL);
    const release = holdBack("fixAll");
    const saved = await save().finally(() => assert.equal(release(), 0));
    assert.equal(saved, SOME + FILTER_MAP);
  });

  it("goes on without fixes that are late, and they are not applied after it", async () => {
    const { document, save } = await edited(OURS);
    // A worker that is still busy with the edit would not be asked before the save gives up.
    await expectRules(document, ["raw-loop", "raw-loop"]);
    const release = holdBack("fixAll");
    const saved = await save().finally(() => assert.equal(release(), 1));
    assert.equal(saved, SOME + FILTER_MAP);
    // The worker answers in order, so the late fixes have come in by the time this is found.
    const other = await new Project({ "b.ts": SOME }).open("b.ts");
    await findAction(other, "for (", /some/);
    assert.deepEqual([document.getText(), document.isDirty], [saved, false]);
  });
});
