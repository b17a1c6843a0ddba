import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { inRoot } from "../../scripts/lib/paths.mjs";
import { eventually } from "../support/eventually";
import { launch } from "./support/launch";
import { clickAction, openMenu } from "./support/surfaces";
import { WATCH_FILES } from "./support/watch-samples";
import { DEBUG_SETTINGS, LAUNCH, Watching } from "./support/watching";

const ADULTS = [
  "person | person.age >= 18 | names | Then",
  '{name: "Ada", age: 36} | yes | + "ADA" | next',
  '{name: "Bo", age: 9} | no | ["ADA"] | next',
  '{name: "<img src=x>", age: 20} | yes | + "<IMG SRC=X>" | no more elements',
];
const TYPED_TOTAL = [
  "line | cost | line.quantity === 0 | sum | Then",
  "{price: 3, quantity: 2} | 6 | no | 6 | next",
  "{price: 10, quantity: 0} |  | yes | 6 | continue; no more elements",
];

describe("Watch It Run", () => {
  let code;
  let watching: Watching;

  before(async () => {
    code = await launch({
      files: { ...WATCH_FILES, ...LAUNCH },
      open: "shop.js",
      settings: DEBUG_SETTINGS,
      browser: { viewport: { width: 1500, height: 1000 } },
    });
    watching = new Watching(code);
  });
  after(() => code?.close());
  afterEach(() => watching.debuggerIsIdle());

  const breakpointGlyphs = () => code.editor.locator('[class*="codicon-debug-breakpoint"]');

  async function watchRun(file: string, text: string, main: string) {
    await watching.arm(file, text);
    await watching.says("idle");
    await watching.start(main);
  }

  it("arms from the light bulb, says how to start a run, and fills a pipeline with its elements", async () => {
    await clickAction(code, await openMenu(code, "Quick Fix...", [5, 3], /Watch it run/));
    await watching.page.getByText("Start your program or its tests").waitFor();
    await watching.start('require("./shop").adults();');
    await watching.says("ended");
    await watching.hasTable(ADULTS);
    assert.deepEqual(await watching.elementsOf(/^filter:.*Kept 2 of 3/), ["36", "9", "20"]);
    assert.deepEqual(await watching.elementsOf(/^map:/), ['"ADA"', '"<IMG SRC=X>"']);
    assert.equal(await watching.page.locator("main img").count(), 0);
  });

  it("keeps the values out of a decision record", async () => {
    await watching
      .button(/^Copy as Markdown/)
      .last()
      .click();
    await watching.page.getByText("on the clipboard").waitFor();
    assert.match(await code.clipboard(), /person\.age >= 18/);
    assert.doesNotMatch(await code.clipboard(), /ADA/);
  });

  it("gives a while loop a row for each round, and lights the lines of the one at hand", async () => {
    await watchRun("shop.js", "while (n", 'require("./shop").steps(5);');
    await watching.hasTable([
      "count > 99 | n % 2 === 0 | n | count | Then",
      "no | no | 16 | 1 | next",
      "no | yes | 8 | 2 | next",
      "no | yes | 4 | 3 | next",
      "no | yes | 2 | 4 | next",
      "no | yes | 1 | 5 | the test fails",
    ]);
    const lights = (...lines: string[]) =>
      eventually(async () => assert.deepEqual((await watching.highlightedLines()).sort(), lines.sort()));
    const always = ["if (count > 99) return -1;", "if (n % 2 === 0) n /= 2;", "count++;"];
    await watching.rows.first().click();
    await lights(...always, "else n = 3 * n + 1;");
    await code.page.keyboard.press("ArrowDown");
    await lights(...always);
    await code.page.keyboard.press("End");
    await watching.button("Previous round").click();
    assert.equal(await watching.page.locator('tr[aria-selected="true"] th').textContent(), "4");
  });

  it("keeps overlapping runs of an awaiting loop apart", async () => {
    await watchRun(
      "shop.js",
      "for (const delay",
      'const { slowly } = require("./shop"); slowly([30, 1]); slowly([2, 3, 4]);',
    );
    await watching.says("ended");
    await watching.hasTable([
      "delay | answer | done | Then",
      "30 | 60 | + 60 | next",
      "1 | 2 | + 2 | no more elements",
    ]);
    await watching.page.getByRole("combobox", { name: "Run" }).selectOption("Run 2 of 2: 3 rounds");
    await watching.page.getByRole("list", { name: "After" }).getByText("[4, 6, 8]").waitFor();
  });

  it("watches a chain whose result is returned at once", async () => {
    await watchRun("shop.js", "people.filter", 'report(require("./shop").greetings());');
    await watching.hasTable([
      "element | filter | map | Then",
      '{name: "Ada", age: 36} | yes | "Hi Ada" | kept',
      '{name: "Bo", age: 9} | no |  | dropped',
      '{name: "<img src=x>", age: 20} | yes | "Hi <img src=x>" | kept',
    ]);
    await watching.says("ended");
  });

  for (const [how, main] of Object.entries({
    "compiled by tsc": 'require("./out/typed").total();',
    "run by tsx": `require(${JSON.stringify(require.resolve("tsx/cjs"))}); require("./typed.ts").total();`,
  })) {
    it(`watches TypeScript that is ${how}`, async () => {
      await watchRun("typed.ts", "for (const line", main);
      await watching.says("ended");
      await watching.hasTable(TYPED_TOTAL);
      assert.doesNotMatch(await watching.page.getByRole("list", { name: "Before" }).innerText(), /price: 4/);
      await watching.debuggerIsIdle();
      await watchRun("typed.ts", "lines\n    .filter", main);
      await watching.says("ended");
      assert.deepEqual(await watching.elementsOf(/^map:/), ["6", "20"]);
    });
  }

  it("runs no call, getter, trap or patched built-in of the program's", async () => {
    const main = 'report(require("./nosy").run());';
    await watching.button("Stop watching").click();
    await watching.start(main);
    const unwatched = await watching.reported();
    assert.deepEqual([unwatched.counts.call, unwatched.counts.getter, unwatched.counts.get], [4, 4, 8]);
    for (const text of ["for (const item", "items.filter"]) {
      await watching.debuggerIsIdle();
      await watchRun("nosy.js", text, main);
      await watching.says("ended");
      assert.deepEqual(await watching.elementsOf(/^source:/), [
        "Item {plain: 1}",
        "Proxy",
        "{price: (getter), inner: Proxy}",
        "{}",
      ]);
      assert.deepEqual(await watching.reported(), unwatched);
    }
  });

  it("stops at its limit in a million rounds, says so, and lets the program finish", async () => {
    await watchRun("shop.js", "for (let i", 'report(require("./shop").million());');
    await watching.page.getByText("Recording stopped at the limit of 200 rounds").waitFor();
    assert.equal(await watching.reported(), 2999997);
    assert.equal(await watching.rows.count(), 200);
  });

  it("says that a run never reached the loop", async () => {
    await watchRun("shop.js", "while (n", 'require("./shop");');
    await watching.says("unreached");
  });

  it("joins a run that is paused, and leaves the user's breakpoints and console as they were", async () => {
    await watching.button("Stop watching").click();
    await watching.command("Debug Console: Focus on Debug Console View");
    const line = await watching.find("typed.ts", "if (line.quantity");
    await code.runCommand("Debug: Toggle Breakpoint");
    await watching.start(
      'debugger; console.log("total", require("./out/typed").total()); debugger; require("./out/typed").total();',
    );
    await watching.isPausedAt(2);
    await watching.arm("typed.ts", "for (const line");
    await watching.says("waiting");
    const passBreakpoint = async () => {
      for (const round of [1, 2]) {
        await code.goTo(round);
        await watching.command("Debug: Continue");
        await watching.isPausedAt(line);
      }
      await watching.command("Debug: Continue");
    };
    await passBreakpoint();
    await watching.isPausedAt(2);
    await watching.hasTable(TYPED_TOTAL);
    await watching.button("Stop watching").click();
    await passBreakpoint();
    await watching.debuggerIsIdle();

    await eventually(async () => assert.equal(await breakpointGlyphs().count(), 1));
    const lines = code.page.locator(".repl .monaco-list-row .value");
    await eventually(async () =>
      assert.deepEqual(
        (await lines.allInnerTexts()).slice(1).map((text) => text.trim()),
        ["total 8"],
      ),
    );
    await watching.command("View: Toggle Panel Visibility");
    await code.goTo(line);
    await watching.command("Debug: Toggle Breakpoint");
  });

  it("does not lose a step that the user takes over a watched chain", async () => {
    await watchRun(
      "shop.js",
      "people.filter",
      'const shop = require("./shop");\ndebugger;\nshop.greetings();\ndebugger;\nshop.greetings();',
    );
    await watching.isPausedAt(3);
    for (const line of [4, 5]) {
      await watching.command("Debug: Step Over");
      await watching.isPausedAt(line);
    }
    await watching.command("Debug: Continue");
    await watching.says("ended");
    await watching.page.getByRole("combobox", { name: "Run" }).selectOption({ index: 1 });
    assert.deepEqual(await watching.elementsOf(/^map:/), ['"Hi Ada"', '"Hi <img src=x>"']);
  });

  it("says that the text has changed, and watches the new text when asked", async () => {
    await watchRun("shop.js", "for (const person", 'require("./shop").adults();');
    await watching.says("ended");
    await code.goTo(2, 1);
    await code.page.keyboard.press("Enter");
    await watching.says("changed");
    await watching.hasTable(ADULTS);
    await watching.button("Watch again").click();
    await watching.says("unsaved");
    await watching.command("File: Save");
    await watching.says("idle");
    await watching.button("Start Debugging").click();
    await watching.hasTable(ADULTS);
    await watching.page.getByText("shop.js:6").waitFor();
  });

  it("leaves no breakpoint and no value behind after a crash or a reload", async () => {
    const crash =
      'require("./shop").adults([{ name: "Secret" + 42, age: 50 }, { get age() { return process.exit(3); } }]);';
    await watchRun("shop.js", "for (const person", crash);
    await watching.says("ended");
    await watching.page.getByText("not seen: an exception, or the program's end").waitFor();
    await watching.debuggerIsIdle();

    await watching.start(
      'require("./shop").adults([{ name: "Secret" + 42, age: 50 }]); setTimeout(() => {}, 120000);',
    );
    await watching.says("recording");
    const reloaded = code.page.waitForEvent("load");
    await watching.command("Developer: Reload Window");
    await reloaded;
    await watching.heading.waitFor();
    assert.equal(await watching.page.locator(".watch-status").count(), 0);
    assert.equal(await breakpointGlyphs().count(), 0);
    const home = path.dirname(code.folder);
    const holders = fs
      .readdirSync(home, { recursive: true, withFileTypes: true })
      .filter((entry) => entry.isFile())
      .map((entry) => path.join(entry.parentPath, entry.name))
      .filter((file) => /Secret42|__noRawLoops/i.test(fs.readFileSync(file, "latin1")));
    assert.deepEqual(holders, []);
  });
});

describe("Watch It Run in the example project", () => {
  it("shows real values with the project's own launch configuration, in every theme and width", async () => {
    const browser = { viewport: { width: 1640, height: 1000 } };
    const code = await launch({
      copyOf: inRoot("examples"),
      open: "src/orders/queries.ts",
      settings: DEBUG_SETTINGS,
      browser,
    });
    try {
      fs.symlinkSync(inRoot("node_modules"), path.join(code.folder, "../node_modules"), "junction");
      const watching = new Watching(code);
      await watching.command("View: Toggle Primary Side Bar Visibility");
      await watching.arm("src/orders/queries.ts", "for (const order");
      await watching.button("Start Debugging").click();
      await watching.says("ended");
      for (const theme of ["light", "high-contrast", "dark"] as const) {
        await code.setTheme(theme);
        for (const width of [400, 960]) {
          await watching.resize(width);
          await watching.rows.nth(2).click();
          await eventually(async () =>
            assert.ok((await watching.elementsOf(/^map:/)).includes('"cyd@example.com"')),
          );
          await eventually(async () =>
            assert.ok(
              await watching.page.locator("html").evaluate((root) => root.scrollWidth <= root.clientWidth),
            ),
          );
          await code.screenshot(`watch-${theme}-${width}`);
        }
      }
    } finally {
      await code.close();
    }
  });
});

describe("Watch It Run in Restricted Mode", () => {
  it("says that there is no debugging", async () => {
    const settings = { "security.workspace.trust.startupPrompt": "never" };
    const code = await launch({ files: WATCH_FILES, open: "shop.js", restricted: true, settings });
    try {
      const watching = new Watching(code);
      await watching.arm("shop.js", "while (n");
      await watching.page.getByText("VS Code does not debug in Restricted Mode").waitFor();
    } finally {
      await code.close();
    }
  });
});
