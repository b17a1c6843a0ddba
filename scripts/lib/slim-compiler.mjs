import { createRequire } from "node:module";
import path from "node:path";

const require = createRequire(import.meta.url);

/**
 * Bundles just what the engine takes from ts-morph: the compiler and its lib files. Loading the wrappers
 * and parsing the libs' comments would slow every start.
 * @type {import("esbuild").Plugin}
 */
export const slimCompiler = {
  name: "slim-compiler",
  setup(build) {
    const resolveDir = path.dirname(require.resolve("@ts-morph/common"));
    build.onResolve({ filter: /^(ts-morph|@ts-morph\/common)$/ }, ({ path }) => ({
      path,
      namespace: "slim",
    }));
    build.onLoad({ filter: /./, namespace: "slim" }, ({ path }) => ({
      resolveDir,
      // The copy turns the compiler's getters into plain properties.
      contents: path === "ts-morph" ? `export const ts = { ...require("./typescript.js") };` : libsModule(),
    }));
  },
};

function libsModule() {
  const { getLibFiles, libFolderInMemoryPath } = require("@ts-morph/common");
  const libs = getLibFiles().map(({ fileName, text }) => ({
    fileName,
    text: text.replace(/^\s*\/\*\*[^]*?\*\//gm, "").replace(/^\s+/gm, ""),
  }));
  return `export const libFolderInMemoryPath = ${JSON.stringify(libFolderInMemoryPath)};
    export const getLibFiles = () => ${JSON.stringify(libs)};`;
}
