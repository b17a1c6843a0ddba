import { openWorkbenches } from "./launch";

export const mochaHooks = {
  /** What was on the screen is often the only clue to a failure. */
  async afterEach(this: Mocha.Context) {
    if (!this.currentTest?.isFailed()) return;
    const name = `failed-${this.currentTest.title.replace(/\W+/g, "-")}`;
    for (const workbench of openWorkbenches) await workbench.saveScreenshot(name).catch(() => undefined);
  },
};
