import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { contributes } from "../../package.json";
import { ASSISTS, RULES } from "../../src/data/rules";

const ROOT = path.join(__dirname, "../..");
const read = (file) => fs.readFileSync(path.join(ROOT, file), "utf8");
const pagesIn = (folder) =>
  fs
    .readdirSync(path.join(ROOT, folder))
    .filter((file) => file.endsWith(".md"))
    .map((file) => `${folder}/${file}`);
const EXTENSION_PAGE = "docs/extension-page.md";
const [PAGES, RULE_PAGES] = ["docs", "docs/rules"].map(pagesIn);

describe("the manual", () => {
  it("lists each rule with its default level, and has a section for each rule and assist", () => {
    const index = read("docs/rules.md");
    const sections = RULE_PAGES.flatMap((page) =>
      [...read(page).matchAll(/^## (.*)/gm)].map(([, name]) => {
        assert.ok(index.includes(`[\`${name}\`](${page.replace("docs/", "")}#${name})`), name);
        return name;
      }),
    );
    for (const [name, { finds, level }] of Object.entries(RULES))
      assert.ok(index.includes(`#${name}) | ${finds} | ${level} |`), name);
    assert.deepEqual([...new Set(sections)].toSorted(), [...Object.keys(RULES), ...ASSISTS].toSorted());
  });

  it("has no link to a missing file, and no page that the README leaves out", () => {
    for (const page of ["README.md", ...PAGES, ...RULE_PAGES]) {
      for (const [, target] of read(page)
        .replace(/```[^]*?```|`[^`\n]*`/g, "")
        .matchAll(/\]\(([^)#:]+)[#)]/g)) {
        assert.ok(fs.existsSync(path.join(ROOT, path.dirname(page), target)), `${page} links to ${target}`);
      }
    }
    for (const page of PAGES.filter((each) => each !== EXTENSION_PAGE))
      assert.ok(read("README.md").includes(`(${page})`), page);
  });

  it("has a page for the extension that needs no image or other file, and names real commands", () => {
    const page = read(EXTENSION_PAGE);
    assert.doesNotMatch(page, /!\[|<img|\]\((?!https:)/);
    const titles = contributes.commands.map(({ title }) => title);
    const named = [...page.matchAll(/\*\*No Raw Loops: (.*?)\*\*/g)].map(([, title]) => title!);
    assert.ok(named.length > 0 && named.every((title) => titles.includes(title)), named.join());
  });
});
