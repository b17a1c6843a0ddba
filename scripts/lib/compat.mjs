// Plugins that make libraries fit into a bundle which stands alone.
import fs from "node:fs";
import { createRequire } from "node:module";
import "tsx/cjs";

/**
 * Replaces a module with the values that it exports, so that what it reads is not shipped.
 * @param {RegExp} filter
 * @returns {import("esbuild").Plugin}
 */
export function precomputed(filter) {
  return {
    name: "precomputed",
    setup: (build) =>
      build.onLoad({ filter }, ({ path }) => ({
        contents: Object.entries(createRequire(import.meta.url)(path))
          .map(([name, value]) => `export const ${name} = ${JSON.stringify(value)};`)
          .join("\n"),
      })),
  };
}

/**
 * Takes the Browserslist that reads no file and loads no code.
 * @type {import("esbuild").Plugin}
 */
export const sealedBrowserslist = {
  name: "sealed-browserslist",
  setup: (build) =>
    build.onResolve({ filter: /^\.\/node$/ }, ({ importer, resolveDir }) =>
      /[\\/]browserslist[\\/]index\.js$/.test(importer) ? { path: `${resolveDir}/browser.js` } : undefined,
    ),
};

/**
 * Leaves out iconv-lite's East Asian tables, which nothing asks for and every start would read.
 * @type {import("esbuild").Plugin}
 */
export const slimEncodings = {
  name: "slim-encodings",
  setup: (build) => build.onLoad({ filter: /iconv-lite.encodings.dbcs-data\.js$/ }, () => ({ contents: "" })),
};

/**
 * EditorConfig's parser reads its WebAssembly from a file beside it.
 * @type {import("esbuild").Plugin}
 */
export const inlinedWasm = {
  name: "inlined-wasm",
  setup: (build) =>
    build.onLoad({ filter: /one_ini\.js$/ }, ({ path }) => {
      const bytes = fs.readFileSync(path.replace(/\.js$/, "_bg.wasm"), "base64");
      const [before, after] = fs.readFileSync(path, "utf8").split("require('fs').readFileSync(wasmPath)");
      if (after === undefined) throw new Error(`${path} no longer loads its WebAssembly as expected.`);
      return { contents: `${before}Buffer.from("${bytes}", "base64")${after}` };
    }),
};
