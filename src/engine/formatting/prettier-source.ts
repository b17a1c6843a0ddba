// The build replaces this module with its values, so that the bundle carries Prettier's own files as text.
import fs from "node:fs";

const textOf = (name: string): string => fs.readFileSync(require.resolve(`prettier/${name}`), "utf8");

export const SOURCES = {
  core: textOf("standalone"),
  estree: textOf("plugins/estree"),
  babel: textOf("plugins/babel"),
  typescript: textOf("plugins/typescript"),
};
