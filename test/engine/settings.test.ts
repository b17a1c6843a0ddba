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

  it("lets the last override that matches win, and the editor over it", () => {
    const overrides = [
      { files: ["*.test.ts", "legacy"], rules: { "raw-loop": "hint", "for-each": "warning" } },
      { files: "legacy/core/**", rules: { "raw-loop": "warning" } },
    ];
    const names = ["a.ts", "src/a.test.ts", "legacy/a.ts", "legacy/core/a.ts"];
    const files = {
      ...Object.fromEntries(names.map((name) => [name, TWO_RULES])),
      [CONFIG]: JSON.stringify({ rules: { "raw-loop": "error" }, overrides }),
    };
    const space = workspace(files);
    assert.deepEqual(
      names.map((name) => levels(space, name).join()),
      ["error,hint", "hint,warning", "hint,warning", "warning,warning"],
    );
    assert.deepEqual(levels(workspace(files, { rules: { "raw-loop": "error" } }), "legacy/a.ts"), [
      "error",
      "warning",
    ]);
  });

  it("extends an outer config, whose globs keep their folder, and a package, whose globs take the user's", () => {
    const names = ["pkg/a.ts", "pkg/old/a.ts", "pkg/spec/a.ts", "pkg/out/a.ts", "alone/a.ts"];
    const space = workspace({
      ...Object.fromEntries(names.map((name) => [name, TWO_RULES])),
      "node_modules/@team/style/no-raw-loops.json": JSON.stringify({
        exclude: ["./out"],
        overrides: [{ files: "spec/**", rules: { "raw-loop": "hint" } }],
      }),
      [CONFIG]: JSON.stringify({
        rules: { "raw-loop": "error", "for-each": "error" },
        overrides: [{ files: "pkg/old", rules: { "raw-loop": "warning", "for-each": "hint" } }],
      }),
      [`pkg/${CONFIG}`]: '{ "extends": ["..", "@team/style"], "rules": { "for-each": "warning" } }',
      [`alone/${CONFIG}`]: "{}",
    });
    assert.deepEqual(
      names.map((name) => levels(space, name).join()),
      ["error,warning", "warning,warning", "hint,warning", "", "information,hint"],
    );
  });

  it("follows an extended file as it is made, changed and deleted, whatever its name", () => {
    const space = workspace({
      ".gitignore": "team.json",
      [CONFIG]: '{ "extends": "./team.json" }',
      "a.ts": TWO_RULES,
    });
    const state = () => [levels(space, "a.ts")[0], space.engine.analyse(space.at("a.ts")).problems.length];
    assert.deepEqual(state(), ["information", 1]);
    for (const level of ["error", "warning"]) {
      space.change({ "team.json": JSON.stringify({ rules: { "raw-loop": level } }) });
      assert.deepEqual(state(), [level, 0]);
    }
    fs.rmSync(space.at("team.json"));
    space.engine.filesChanged([space.at("team.json")]);
    assert.deepEqual(state(), ["information", 1]);
  });

  it("names a circle of configs and a faulty override, and keeps the rest", () => {
    const overrides = [
      { rules: { "raw-loop": "off" } },
      { files: "a.ts", rules: { "for-each": "warning" }, x: 1 },
    ];
    const space = workspace({
      [CONFIG]: JSON.stringify({ extends: ["./b", "./gone.json"], overrides }),
      "b.json": `{ "extends": "./${CONFIG}", "rules": { "raw-loop": "error" } }`,
      "a.ts": TWO_RULES,
    });
    assert.match(
      space.engine.analyse(space.at("a.ts")).problems.join("\n"),
      /b\.json: .* leads back here.*\n.*gone\.json, which is not there.*\n.*"overrides.0" lacks "files".*\n.*\.x" is not one of files/,
    );
    assert.deepEqual(levels(space, "a.ts"), ["error", "warning"]);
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
