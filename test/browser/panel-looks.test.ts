import assert from "node:assert/strict";
import { eventually } from "../support/eventually";
import { launch } from "./support/launch";
import { Panel } from "./support/panel";
import { BEYOND_LOOPS, LOOPS, OTHER_PICTURES, PEOPLE } from "./support/panel-samples";

const WIDTHS = [400, 1200];

/** With SCREENSHOTS set, this also saves each view, to be looked at. */
describe("how the panel looks", () => {
  let code;
  let panel: Panel;

  before(async () => {
    const files = { "src/people.ts": PEOPLE, "src/beyond.ts": BEYOND_LOOPS };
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
