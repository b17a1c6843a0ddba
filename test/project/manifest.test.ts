import assert from "node:assert/strict";
import fs from "node:fs";
import { inRoot } from "../../scripts/lib/paths.mjs";
import { ASSISTS, LEVELS, RULE_NAMES, RULES } from "../../src/data/rules";
import { CONFIG_FILE, DEFAULT_LAMBDA_LIMITS } from "../../src/data/settings";
import { FAMILIES } from "../../src/editor/actions/families";
import { COMMANDS } from "../../src/editor/names";

const manifest = JSON.parse(fs.readFileSync(inRoot("package.json"), "utf8"));
const { commands, configuration, jsonValidation, menus, viewsWelcome, walkthroughs } = manifest.contributes;
const commandIds = commands.map(({ command }) => command);

function settingsUnder(prefix) {
  return Object.entries(configuration.properties)
    .filter(([name]) => name.startsWith(prefix))
    .map(([name, setting]) => ({ name: name.slice(prefix.length), ...setting }));
}

describe("the manifest", () => {
  it("has a setting for each rule, with the rule's level and description", () => {
    assert.deepEqual(
      settingsUnder("noRawLoops.rules.").map((it) => [it.name, it.default, it.enum, it.description]),
      RULE_NAMES.map((name) => [name, RULES[name].level, LEVELS, `How to report ${RULES[name].finds}.`]),
    );
  });

  it("has the limits of a long lambda that the engine has", () => {
    const limits = settingsUnder("noRawLoops.longLambda.").map((it) => [it.name, it.default]);
    assert.deepEqual(Object.fromEntries(limits), DEFAULT_LAMBDA_LIMITS);
  });

  it("lists the commands that the extension has, all in its category", () => {
    assert.deepEqual(commandIds.toSorted(), [...Object.values(COMMANDS), ...Object.keys(FAMILIES)].sort());
    assert.deepEqual([...new Set(commands.map(({ category }) => category))], ["No Raw Loops"]);
  });

  it("has a palette command for each rewrite that bulk fixes leave alone", () => {
    const kinds = Object.values(FAMILIES).flatMap((family) => family.kinds);
    assert.deepEqual(kinds.sort(), [...RULE_NAMES.filter((name) => !RULES[name].bulk), ...ASSISTS].sort());
  });

  it("points menus and links at commands that exist", () => {
    const linked = JSON.stringify([viewsWelcome, walkthroughs]).match(/(?<=[cC]ommand:)noRawLoops\.\w+/g);
    const inMenus = Object.values(menus).flatMap((items) => items.map(({ command }) => command));
    assert.deepEqual(
      [...linked, ...inMenus].filter((id) => !commandIds.includes(id)),
      [],
    );
  });

  it("points at files that exist", () => {
    assert.equal(jsonValidation[0].fileMatch, CONFIG_FILE);
    const pages = walkthroughs.flatMap(({ steps }) => steps.map(({ media }) => media.markdown));
    const files = [
      manifest.icon,
      manifest.contributes.viewsContainers.activitybar[0].icon,
      jsonValidation[0].url,
      ...pages,
    ];
    assert.deepEqual(
      files.filter((file) => !fs.existsSync(inRoot(file))),
      [],
    );
  });
});
