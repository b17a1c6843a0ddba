import assert from "node:assert/strict";
import { eventually } from "../support/eventually";
import { launch } from "./support/launch";
import { Panel } from "./support/panel";
import {
  BEYOND_LOOPS,
  LOOPS,
  OTHER_PICTURES,
  PEOPLE,
  ROUNDS,
  ROUNDS_PICTURES,
} from "./support/panel-samples";

const WIDTHS = [400, 1200];

/** With SCREENSHOTS set, this also saves each view, to be looked at. */
describe("how the panel looks", () => {
  let code;
  let panel: Panel;

  before(async () => {
    const files = { "src/people.ts": PEOPLE, "src/beyond.ts": BEYOND_LOOPS, "src/rounds.ts": ROUNDS };
    code = await launch({
      files,
      open: "src/people.ts",
      browser: { viewport: { width: 1900, height: 1200 } },
    });
    panel = new Panel(code);
    await panel.open();
    await panel.heading.waitFor();
  });
  after(() => code?.close());

  /** What runs off the page sideways, and the labels of a picture that run out of their frames. */
  const overflows = () =>
    panel.page.locator("html").evaluate((root) => {
      const labels = [...root.querySelectorAll(".part text")].filter((text) => {
        const frame = text.closest(".part").querySelector(".frame").getBoundingClientRect();
        const box = text.getBoundingClientRect();
        return box.right > frame.right || box.bottom > frame.bottom;
      });
      return [
        ...(root.scrollWidth > root.clientWidth ? ["the page"] : []),
        ...labels.map((text) => text.textContent),
      ];
    });

  async function check(name: string, line: number, column: number) {
    await code.goTo(line, column);
    await panel.page.getByText(`.ts:${line} ·`).waitFor();
    await eventually(async () => assert.deepEqual(await overflows(), []));
    await code.screenshot(`panel-${name}`);
  }

  for (const theme of ["dark", "light", "high-contrast"] as const) {
    it(`takes the colours of the ${theme} theme, and fits loops into both widths`, async () => {
      await code.setTheme(theme);
      const backgroundOf = (locator) =>
        locator.evaluate((element) => getComputedStyle(element).backgroundColor);
      await eventually(async () =>
        assert.equal(await backgroundOf(panel.page.locator("body")), await backgroundOf(code.editor)),
      );
      for (const width of WIDTHS) {
        await panel.resize(width);
        for (const [name, { line }] of Object.entries(LOOPS))
          await check(`${name}-${theme}-${width}`, line, 3);
      }
    });
  }

  it("shows the sentence, the best choice and the table's first rows at 800 by 1,000, with code unbroken", async () => {
    await code.page.setViewportSize({ width: 1900, height: 1000 });
    await panel.resize(800);
    const places = {
      "src/people.ts": [LOOPS.pipeline, LOOPS.search],
      "src/rounds.ts": [ROUNDS_PICTURES.lanes],
      "src/beyond.ts": Object.values(OTHER_PICTURES),
    };
    for (const [file, findings] of Object.entries(places)) {
      await panel.focusEditor();
      await code.openFile(file);
      for (const { line, column = 3 } of findings) {
        await check(`fold-${line}`, line, column);
        const flaws = await panel.page.locator("html").evaluate((root) => {
          const parts = root.querySelectorAll(
            "h1, [data-key^=apply]:is(.choices *), .weighing tbody tr:nth-child(-n + 2) button",
          );
          const hidden = [...parts].filter((part) => part.getBoundingClientRect().bottom > innerHeight);
          const wrapped = [...root.querySelectorAll(".unbroken")].filter(
            (piece) => piece.getBoundingClientRect().height > 20,
          );
          return parts.length < 4
            ? ["a part is missing"]
            : [...hidden, ...wrapped].map((part) => part.textContent);
        });
        assert.deepEqual(flaws, [], `${file}:${line}`);
      }
    }
    await code.page.setViewportSize({ width: 1900, height: 1200 });
  });

  it("draws lanes and state in both widths, with nothing red", async () => {
    await panel.focusEditor();
    await code.openFile("src/rounds.ts");
    for (const width of WIDTHS) {
      await panel.resize(width);
      for (const [kind, { line, column }] of Object.entries(ROUNDS_PICTURES)) {
        await check(`${kind}-${width}`, line, column);
        assert.equal(await panel.page.locator("svg.picture").getAttribute("data-picture"), kind);
      }
    }
    const reds = await panel.page.locator("main *").evaluateAll(
      (all) =>
        all.filter((part) => {
          const { color, fill, stroke } = getComputedStyle(part);
          return [color, fill, stroke].some((paint) => /^rgb\(2\d\d, \d\d?, \d\d?\)/.test(paint));
        }).length,
    );
    assert.equal(reds, 0);
  });

  it("draws the picture of each other rule in both widths", async () => {
    await code.setTheme("dark");
    await panel.focusEditor();
    await code.openFile("src/beyond.ts");
    for (const width of WIDTHS) {
      await panel.resize(width);
      for (const [kind, { line, column }] of Object.entries(OTHER_PICTURES)) {
        await check(`${kind}-${width}`, line, column);
        assert.equal(await panel.page.locator("svg.picture").getAttribute("data-picture"), kind);
        assert.ok((await panel.page.getByRole("rowheader").count()) > 0);
      }
    }
  });
});
