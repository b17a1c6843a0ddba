import { bundle } from "./lib/bundle.mjs";
import { ensureDependencies } from "./lib/dependencies.mjs";
import { main } from "./lib/shell.mjs";
import { writeVsix } from "./lib/vsix.mjs";

await main(async () => {
  ensureDependencies();
  await bundle();
  await writeVsix();
});
