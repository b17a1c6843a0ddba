import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { toJsonSchema } from "@valibot/to-json-schema";
import Ajv from "ajv";
import { CONFIG_SCHEMA } from "../../src/engine/settings/schema";
import { PROJECT, toyWorkspaces } from "./support/workspace";

const CONFIG = "no-raw-loops.json";

describe("settings", () => {
  const workspace = toyWorkspaces();
  const TWO_RULES = 'become("1"); become("2", "rule=for-each");';
  const levels = ({ engine, at }, name: string) =>
    engine.scan(at(name)).findings.map(({ severity }) => severity);

  it("takes the nearest config file, and what is set in the editor over it", () => {
    const files = {
      ...PROJECT,
      [CONFIG]: '{ "rules": { "raw-loop": "warning", "for-each": "warning" }, /* why not */ }',
      [`sub/${CONFIG}`]: "{}",
      "a.ts": TWO_RULES,
      "sub/a.ts": TWO_RULES,
    };
    const shared = workspace(files);
    assert.deepEqual(
      [levels(shared, "a.ts"), levels(shared, "sub/a.ts")],
      [
        ["warning", "warning"],
        ["information", "hint"],
      ],
    );
    assert.deepEqual(levels(workspace(files, { rules: { "for-each": "error" } }), "a.ts"), [
      "warning",
      "error",
    ]);
  });

  it("keeps a folder excluded though it has a config file of its own", () => {
    const nested = { [`sub/${CONFIG}`]: "{}", "a.ts": TWO_RULES, "sub/a.ts": TWO_RULES };
    const shared = workspace({ ...PROJECT, [CONFIG]: '{ "exclude": ["sub"] }', ...nested });
    assert.deepEqual([levels(shared, "a.ts"), levels(shared, "sub/a.ts")], [["information", "hint"], []]);
  });

  it("merges the lambda limits entry by entry", () => {
    const files = { [CONFIG]: '{ "longLambda": { "maxStatements": 1, "maxDepth": 1 } }', "a.ts": "facts();" };
    const [facts] = workspace(files, { longLambda: { maxDepth: 5 } }).messages("a.ts");
    assert.deepEqual(JSON.parse(facts!).longLambda, { maxStatements: 1, maxDepth: 5, strict: true });
    assert.equal(JSON.parse(workspace({ "a.ts": "facts();" }).messages("a.ts")[0]!).longLambda.strict, false);
  });

  it("adds up the excludes of both, each relative to its own folder", () => {
    const names = [
      "gen/a.ts",
      "pkg/a.spec.ts",
      "pkg/a.ts",
      "pkg/gen/a.ts",
      "pkg/x/gen/a.ts",
      "pkg/x/vendor/a.ts",
    ];
    const files = {
      ...Object.fromEntries(names.map((name) => [name, ""])),
      [`pkg/${CONFIG}`]: '{ "exclude": ["./gen/", "vendor"] }',
    };
    assert.deepEqual(workspace(files, { exclude: ["**/*.spec.ts"] }).listed(), [
      "gen/a.ts",
      "pkg/a.ts",
      "pkg/x/gen/a.ts",
    ]);
  });

  it("gives each root its own settings, and files outside them theirs", () => {
    const space = workspace({
      ...PROJECT,
      "a/a.ts": 'become("1");',
      "a/b/b.ts": 'become("1");',
      "c.ts": 'become("1");',
    });
    const rootAt = (name: string, level) => ({
      path: space.at(name),
      settings: { rules: { "raw-loop": level } },
    });
    space.engine.configure([rootAt("a", "hint"), rootAt("a/b", "error")], {
      rules: { "raw-loop": "warning" },
    });
    assert.deepEqual(
      ["a/a.ts", "a/b/b.ts", "c.ts"].flatMap((name) => levels(space, name)),
      ["hint", "error", "warning"],
    );
  });

  it("follows a change of the config file", () => {
    const space = workspace({ ...PROJECT, "a.ts": TWO_RULES });
    levels(space, "a.ts");
    space.change({ [CONFIG]: '{ "rules": { "raw-loop": "off" } }' });
    assert.deepEqual(levels(space, "a.ts"), ["hint"]);
  });

  it("names each fault of a config file and keeps the rest of it", () => {
    const config =
      '{ "rules": { "raw-lop": "off", "for-each": "loud", "raw-loop": "error" },\n"exclude": [3, "gen"] "longLambda": 2 }';
    const space = workspace({ ...PROJECT, [CONFIG]: config, "a.ts": TWO_RULES, "gen/a.ts": "" });
    const { problems } = space.engine.analyse(space.at("a.ts"));
    const expected = [
      /line 2: comma expected/,
      /"rules.for-each" must be one of off, hint/,
      /"rules.raw-lop" is not one of raw-loop/,
      /"exclude.0" must be a glob/,
      /"longLambda" must be an object/,
    ];
    assert.equal(problems.length, expected.length);
    expected.forEach((pattern, index) => assert.match(problems[index]!, pattern));
    assert.deepEqual([levels(space, "a.ts"), space.listed()], [["error", "hint"], ["a.ts"]]);
  });

  it("names a fault in the editor's settings", () => {
    const { engine, at } = workspace({ "a.ts": "" }, { exclude: "dist" } as never);
    assert.deepEqual(engine.analyse(at("a.ts")).problems, [
      `In the editor's settings, "exclude" must be a list of globs, so it is ignored.`,
    ]);
  });

  it("publishes the schema that it validates with (UPDATE=1 rewrites it)", () => {
    const file = path.join(__dirname, "../../schemas/config.schema.json");
    const schema = { ...toJsonSchema(CONFIG_SCHEMA), allowComments: true, allowTrailingCommas: true };
    if (process.env.UPDATE) fs.writeFileSync(file, JSON.stringify(schema, undefined, 2));
    assert.deepEqual(JSON.parse(fs.readFileSync(file, "utf8")), schema);
    const accepts = new Ajv({ strict: false }).compile(schema);
    assert.ok(
      accepts({
        $schema: "x",
        rules: { "raw-loop": "off" },
        exclude: ["a"],
        longLambda: { maxStatements: 1 },
      }),
    );
    assert.ok(!accepts({ rules: { "raw-lop": "off" } }));
  });
});
