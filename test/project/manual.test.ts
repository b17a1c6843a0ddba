import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { ASSISTS, RULES } from "../../src/data/rules";

const ROOT = path.join(__dirname, "../..");
const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const PAGES = fs
  .readdirSync(path.join(ROOT, "docs"))
  .filter((file) => file.endsWith(".md"))
  .map((file) => `docs/${file}`);

describe("the manual", () => {
  it("lists each rule with its default level, and has a section for each rule and assist", () => {
    const page = read("docs/rules.md");
    for (const [name, { finds, level }] of Object.entries(RULES)) {
      assert.ok(page.includes(`| [\`${name}\`](#${name}) | ${finds} | ${level} |`), name);
    }
    const sections = [...page.matchAll(/^## (.*)/gm)].map(([, name]) => name);
    assert.deepEqual(sections.toSorted(), [...Object.keys(RULES), ...ASSISTS].toSorted());
  });

  it("has no link to a missing file, and no page that the README leaves out", () => {
    for (const page of ["README.md", ...PAGES]) {
      for (const [, target] of read(page)
        .replace(/```[^]*?```|`[^`\n]*`/g, "")
        .matchAll(/\]\(([^)#:]+)[#)]/g)) {
        assert.ok(fs.existsSync(path.join(ROOT, path.dirname(page), target)), `${page} links to ${target}`);
      }
    }
    for (const page of PAGES) assert.ok(read("README.md").includes(`(${page})`), page);
  });
});
