import { require } from "tsx/cjs/api";

/**
 * Ships the few columns that the engine takes from MDN's compatibility data, and the Browserslist that reads no
 * file and loads no code.
 * @type {import("esbuild").Plugin}
 */
export const compatData = {
  name: "compat-data",
  setup(build) {
    build.onLoad({ filter: /projects[\\/]compatibility\.ts$/ }, ({ path }) => ({
      contents: JSON.stringify({ ...require(path, import.meta.url) }),
      loader: "json",
    }));
    build.onResolve({ filter: /^\.\/node$/ }, ({ importer, resolveDir }) =>
      /[\\/]browserslist[\\/]index\.js$/.test(importer) ? { path: `${resolveDir}/browser.js` } : undefined,
    );
  },
};
