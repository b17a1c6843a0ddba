import { parseArgs } from "node:util";
import { bundle } from "./lib/bundle.mjs";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { main } from "./lib/shell.mjs";

await main(async () => {
  const { values } = parseArgs({ options: { debug: { type: "boolean" }, installing: { type: "boolean" } } });
  // As npm's `prepare` step this runs inside an install, and must not start another.
  if (!values.installing) ensureDependencies();
  await bundle({ debug: values.debug });
});
