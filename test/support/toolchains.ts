import { createRequire } from "node:module";
import path from "node:path";
import { CACHE, install } from "../../bench/support/packages";

/** Kept out of node_modules, where the compilers would compete for the name `tsc`. */
const FOLDER = path.join(CACHE, "toolchains");

const PACKAGES = {
  typescript4: "npm:typescript@4.9.5",
  typescript5: "npm:typescript@5.9.3",
  typescript7: "npm:typescript@7.1.2",
  svelte4: "npm:svelte@4.2.20",
  svelte5: "npm:svelte@5.61.1",
  vue: "3.5.48",
  jsdom: "24.1.3",
  lodash: "4.18.1",
  "lodash-es": "4.18.1",
  "@types/lodash": "4.17.28",
  "@types/lodash-es": "4.17.12",
  "es-toolkit": "1.54.0",
  remeda: "2.62.4",
};

/** The folder of a real compiler, framework or library; the first call installs them all. */
export function toolchain(name: keyof typeof PACKAGES): string {
  install(FOLDER, PACKAGES);
  return path.join(FOLDER, "node_modules", name);
}

/** Loads a module of one, such as `svelte4/compiler`. */
export function requireTool(specifier: string) {
  install(FOLDER, PACKAGES);
  return createRequire(path.join(FOLDER, "package.json"))(specifier);
}
